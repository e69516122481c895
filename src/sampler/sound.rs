//! A sound is audio that is ready to play.

use std::ops::Range;

use super::marks::Marks;

/// A sound has one or two channels of finite samples, all of one length, at the host's rate. The
/// default is silence.
#[derive(Debug, Default, PartialEq)]
pub struct Sound {
    /// A very long sound that loses nothing at half the rate has no channels here.
    pub(super) channels: Vec<Vec<f32>>,
    /// This is the length before rate conversion rounded it up to whole frames.
    pub(super) exact_frames: f64,
    pub(super) sample_rate: u32,
    /// A loop goes round this, where rate conversion has left the ends unfit to join.
    pub(super) lap: Option<Lap>,
    /// This is the same sound at half the rate, which a fast voice reads with half as many taps.
    pub(super) half: Option<Box<Sound>>,
    /// The sound's file ends before its header says.
    pub is_cut_short: bool,
    /// Only a built-in tuned sound has a MIDI note.
    pub(super) note: Option<u8>,
    /// Only a file has marks.
    pub marks: Marks,
}

/// A loop plays a lap, which is the sound with other ends. A short one is all ends, and holds
/// several rounds.
#[derive(Debug, PartialEq)]
pub(super) struct Lap {
    /// Each channel has its own ends.
    pub ends: Vec<Ends>,
    pub frames: usize,
    pub exact_frames: f64,
}

/// A lap plays these in place of a channel's first and last frames.
#[derive(Debug, PartialEq)]
pub(super) struct Ends {
    pub head: Vec<f32>,
    pub tail: Vec<f32>,
}

impl Sound {
    /// Gives the sound itself, or its copy at half the rate.
    pub(super) fn at_rate(&self, halved: bool) -> &Self {
        match &self.half {
            Some(half) if halved => half,
            _ => self,
        }
    }

    pub(super) fn is_held_only_at_half(&self) -> bool {
        self.channels.is_empty()
    }

    /// Gives the sound at the highest rate at which it is held.
    pub(super) fn held(&self) -> &Self {
        self.at_rate(self.is_held_only_at_half())
    }

    /// Gives the frame in which this share of the sound ends.
    pub(super) fn frame_at(&self, share: f64) -> usize {
        // Rounding noise must not take a whole number down to the one below.
        (share * self.exact_frames + 1e-3) as usize
    }

    /// Gives a channel as the pieces that a voice plays one after another.
    pub(super) fn pieces(&self, channel: usize, loops: bool) -> [&[f32]; 3] {
        let whole = samples_or_silence(self.channels.get(channel));
        if loops
            && let Some(lap) = &self.lap
            && let Some(Ends { head, tail }) = lap.ends.get(channel)
        {
            let middle = whole.get(head.len()..lap.frames - tail.len());
            [head, middle.unwrap_or_default(), tail]
        } else {
            [whole, &[], &[]]
        }
    }

    /// Gives the length of a channel's pieces, and the exact one that keeps a loop locked to the
    /// song after many rounds.
    pub(super) fn lengths(&self, loops: bool) -> (usize, f64) {
        match &self.lap {
            Some(lap) if loops => (lap.frames, lap.exact_frames),
            _ => (self.frames(), self.exact_frames),
        }
    }

    /// Gives left and right, which are the same slice for a mono sound.
    pub fn stereo(&self) -> [&[f32]; 2] {
        let left = samples_or_silence(self.held().channels.first());
        let right = samples_or_silence(self.held().channels.last());
        [left, right]
    }

    pub fn is_mono(&self) -> bool {
        self.held().channels.len() == 1
    }

    pub fn frames(&self) -> usize {
        self.stereo()[0].len()
    }

    pub fn seconds(&self) -> f64 {
        self.exact_frames / f64::from(self.sample_rate.max(1))
    }

    /// Gives the share of the sound at which slice `number` of `count` begins, counted forwards.
    /// For `count` itself, that is where the last slice ends.
    pub fn slice_edge(&self, number: u32, count: u32, snaps: bool) -> f64 {
        if snaps {
            self.marks.snapped_edge(number, count, self.seconds())
        } else {
            f64::from(number) / f64::from(count)
        }
    }

    /// Gives the lowest and the highest sample in each of `parts` equal parts, for drawing.
    pub fn outline(&self, parts: usize) -> Vec<(f32, f32)> {
        let start_of = |part: usize| part * self.frames() / parts;
        let mut outline = Vec::with_capacity(parts);
        for part in 0..parts {
            let start = start_of(part);
            let end = start_of(part + 1).max(start + 1);
            outline.push(self.extremes(start..end));
        }
        outline
    }

    fn extremes(&self, frames: Range<usize>) -> (f32, f32) {
        let mut lowest = 0.0_f32;
        let mut highest = 0.0_f32;
        for channel in &self.held().channels {
            for &sample in channel.get(frames.clone()).unwrap_or_default() {
                lowest = lowest.min(sample);
                highest = highest.max(sample);
            }
        }
        (lowest, highest)
    }
}

fn samples_or_silence(channel: Option<&Vec<f32>>) -> &[f32] {
    channel.map_or(&[], Vec::as_slice)
}
