//! Runs the engine offline, to write a MIDI or a WAV file.

mod midi;
mod progress;
mod stems;
#[cfg(test)]
mod tests;
mod wav;
mod wav_file;
#[cfg(test)]
mod wav_tests;

use std::io;
use std::path::Path;

pub use self::progress::Progress;
pub use self::wav_file::{Bits, Peak};
use crate::LANES;
use crate::files::{self, IfPresent};
use crate::patch::{Global, Patch};
use crate::role::Role;
use crate::sequencer::{BarReport, ClockSource, HostLoop, Mapping, Meter, SCENES, Transport};

const BLOCK_FRAMES: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Midi { track_per_lane: bool },
    Wav(Wav),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wav {
    pub sample_rate: u32,
    pub ending: Ending,
    pub bits: Bits,
    /// Each lane that sounds gets a file of its own too, beside the mix.
    pub stems: bool,
}

impl Wav {
    /// Asks for the mix alone, in 32-bit float.
    pub fn new(sample_rate: u32, ending: Ending) -> Self {
        Self {
            sample_rate,
            ending,
            bits: Bits::Float,
            stems: false,
        }
    }
}

/// Says what becomes of the sound that still rings at the end of a WAV file's last bar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Cut,
    /// The file goes on until the sound has died away.
    Tail,
    /// The file begins with that ringing, as every pass of a loop but the first does.
    Loop,
}

pub struct Export {
    pub name: String,
    pub patch: Patch,
    pub tempo: f64,
    pub meter: Meter,
    pub bars: u32,
    pub format: Format,
}

/// This is what there is to say of a finished export.
#[derive(Debug, Default)]
pub struct Written {
    /// A sound's peak is the highest in any of its files.
    pub peak: Option<Peak>,
    pub stems: usize,
    /// The files are in whole numbers, and so stop at full scale.
    can_clip: bool,
}

impl Written {
    /// Says what a peak over full scale means, and how to mend it.
    pub fn warning(&self) -> Option<String> {
        let peak = self.peak.filter(|peak| peak.is_over())?;
        let harm = if self.can_clip {
            "is clipped"
        } else {
            "may clip when played"
        };
        let excess = peak.decibels();
        Some(format!(
            "the peak is {peak}, so the sound {harm}. Turn Volume down by {excess:.1} dB"
        ))
    }
}

impl Export {
    /// Returns what the user should know, if the file will not play what the song does.
    pub fn warning(&self) -> Option<&'static str> {
        let mut roles = (0..LANES).flat_map(|lane| self.patch.roles(lane));
        let has_chord_keys = self.patch.values[Global::ChordKeys] > 0.0;
        let follows_chords = has_chord_keys && roles.any(Role::is_melodic);
        if matches!(self.format, Format::Midi { .. }) && self.has_unsent_hits() {
            Some("the drum map sends nothing for some lanes, so the file lacks their notes")
        } else if follows_chords {
            Some("an export has no chord keys down, so its melodies go by Key and Scale")
        } else {
            None
        }
    }

    fn has_unsent_hits(&self) -> bool {
        let settings = self.patch.settings().rhythm;
        let is_unsent_in = |scene: usize, lane: usize| {
            let own = &settings.scenes[scene].lanes[lane];
            let mut edits = self.patch.arrangement.edits(scene, lane).values();
            let has_hits = own.hits > 0 || edits.any(|edit| edit.hit() == Some(true));
            has_hits && own.mapping == Mapping::Unsent
        };
        let mut audible = (0..LANES).filter(|&lane| settings.is_audible(lane));
        audible.any(|lane| (0..SCENES).any(|scene| is_unsent_in(scene, lane)))
    }

    /// On an error, or when cancelled, this leaves no file behind and replaces none.
    pub fn write(
        mut self,
        path: &Path,
        if_present: IfPresent,
        progress: &Progress,
    ) -> io::Result<Written> {
        // We are the host here, and a song from beat 0 is the same under every clock.
        self.patch
            .values
            .set(Global::Clock, ClockSource::Song as u8 as f32);
        self.patch.values.set(Global::ChordKeys, 0.0);
        match self.format {
            Format::Midi { track_per_lane } => {
                files::write_whole(path, if_present, |file| {
                    midi::write(&self, track_per_lane, file, progress)
                })?;
                Ok(Written::default())
            }
            Format::Wav(options) => wav::write(&self, options, path, if_present, progress),
        }
    }

    fn bar(&self) -> BarReport {
        BarReport::of_meter(Some(self.meter))
    }

    fn beats(&self) -> f64 {
        f64::from(self.bars) * self.meter.bar_beats()
    }

    fn frames(&self, sample_rate: f64) -> u64 {
        (self.beats() * 60.0 / self.tempo * sample_rate).round() as u64
    }

    /// The clock leaves a loop's last frame to the next pass. In a MIDI file that is a whole tick,
    /// so there the loop is longer, and leaves about as little as it does at a sound's rate.
    fn host_loop(&self, sample_rate: f64) -> HostLoop {
        let spare_frames = match self.format {
            Format::Midi { .. } => 0.96,
            Format::Wav(_) => 0.0,
        };
        let frames = self.frames(sample_rate) as f64 + spare_frames;
        HostLoop::between(0.0, frames / sample_rate * self.tempo / 60.0)
    }

    /// Calls `play` with each block's transport, first frame and length, from `first_frame` on.
    /// The file ends as a loop does.
    fn run(
        &self,
        first_frame: u64,
        sample_rate: f64,
        mut play: impl FnMut(&Transport, u64, u32) -> io::Result<()>,
    ) -> io::Result<()> {
        let total = self.frames(sample_rate);
        let host_loop = Some(self.host_loop(sample_rate));
        for start in (first_frame..total).step_by(BLOCK_FRAMES) {
            let beats = start as f64 / sample_rate * self.tempo / 60.0;
            let transport = Transport {
                bar: self.bar(),
                host_loop,
                ..Transport::playing_at(beats, self.tempo)
            };
            let frames = (total - start).min(BLOCK_FRAMES as u64) as u32;
            play(&transport, start, frames)?;
        }
        Ok(())
    }
}
