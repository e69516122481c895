//! One lane's strip of the mixer: its voices, and the filter that they share.

use std::ops::Range;

use super::filter::Filter;
use super::voice::{Scratch, Voice};
use super::{Cause, Ports, Tone};

const VOICES: usize = 4;
/// The slots beyond the voices hold stolen ones while they fade.
const SLOTS: usize = 8;
/// A filtered lane is summed this many frames at a time.
const BUS_FRAMES: usize = 128;

/// A voice, and what started it.
pub struct Slot {
    pub voice: Voice,
    pub velocity_gain: f32,
    /// The lane's own port, if the voice goes there.
    pub port: Option<usize>,
    pub gated: bool,
    pub cause: Cause,
    /// Some of it has been rendered.
    pub has_sounded: bool,
}

impl Slot {
    pub fn is_open(&self) -> bool {
        !self.voice.envelope.is_closing()
    }
}

#[derive(Default)]
pub struct Strip {
    slots: [Option<Slot>; SLOTS],
    /// How many slots are in use.
    voices: usize,
    filter: Filter,
    is_ringing: bool,
    /// Where the last hit went, and so where the filter does.
    port: Option<usize>,
}

impl Strip {
    pub fn has_voices(&self) -> bool {
        self.voices > 0
    }

    pub fn is_silent(&self) -> bool {
        !self.has_voices() && !self.is_ringing
    }

    pub fn slots(&mut self) -> impl Iterator<Item = &mut Slot> {
        self.slots.iter_mut().flatten()
    }

    pub fn wake_filter(&mut self, tone_before: Tone) {
        self.filter.wake(tone_before);
    }

    /// Fades out the voices that are meant.
    pub fn close(&mut self, is_meant: impl Fn(&Slot) -> bool) {
        for slot in self.slots() {
            if is_meant(slot) {
                slot.voice.envelope.close_in(0);
            }
        }
    }

    /// Makes way for the next voice of a loop, which is one stream. False if nothing was sounding.
    pub fn hand_over(&mut self) -> bool {
        for place in &mut self.slots {
            if place.take_if(|slot| !slot.has_sounded).is_some() {
                self.voices -= 1;
            }
        }
        self.close(|_| true);
        self.has_voices()
    }

    pub fn start(&mut self, slot: Slot, tone: Tone, sample_rate: f64) {
        if self.is_silent() {
            self.filter = Filter::settled(tone, sample_rate);
        }
        self.port = slot.port;
        self.steal_if_full();
        let index = self.least_missed_slot();
        if self.slots[index].replace(slot).is_none() {
            self.voices += 1;
        }
    }

    fn steal_if_full(&mut self) {
        if self.slots().filter(|slot| slot.is_open()).count() < VOICES {
            return;
        }
        let open = self.slots().filter(|slot| slot.is_open());
        if let Some(oldest) = open.max_by_key(|slot| slot.voice.envelope.age) {
            oldest.voice.envelope.close_in(0);
        }
    }

    /// An empty one, or else that of the voice whose fade is nearest to its end.
    fn least_missed_slot(&self) -> usize {
        let loss = |&index: &usize| {
            let slot = self.slots[index].as_ref()?;
            Some((slot.is_open(), slot.voice.envelope.frames_left()))
        };
        (0..SLOTS).min_by_key(loss).unwrap_or(0)
    }

    /// Adds the lane to `range` of the ports.
    pub fn render(
        &mut self,
        ports: &mut impl Ports,
        range: Range<usize>,
        tone: Tone,
        sample_rate: f64,
        scratch: &mut Scratch,
    ) {
        if self.filter.is_bypassed(tone) {
            self.render_voices(ports, range, scratch);
            return;
        }
        for start in range.clone().step_by(BUS_FRAMES) {
            let frames = BUS_FRAMES.min(range.end - start);
            let [mut left, mut right] = [[0.0; BUS_FRAMES]; 2];
            self.render_voices(&mut [&mut left[..], &mut right[..]], 0..frames, scratch);
            let output = ports.part(self.port, start..start + frames);
            self.filter.mix(tone, sample_rate, [&left, &right], output);
        }
        self.is_ringing = self.filter.is_ringing();
    }

    fn render_voices(
        &mut self,
        ports: &mut impl Ports,
        range: Range<usize>,
        scratch: &mut Scratch,
    ) {
        for place in &mut self.slots {
            let Some(slot) = place else {
                continue;
            };
            let output = ports.part(slot.port, range.clone());
            let plays_on = slot.voice.render(output, scratch);
            slot.has_sounded = true;
            if !plays_on {
                *place = None;
                self.voices -= 1;
            }
        }
    }
}
