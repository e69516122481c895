//! A lane's strip of the mixer has its voices, and the filter that they share.

use std::ops::Range;
use std::sync::Arc;

use super::filter::Filter;
use super::voice::{Scratch, Voice};
use super::{Cause, MOST_VOICES, Ports, Sound, Tone};

/// The slots beyond the voices hold stolen ones while they fade.
const SLOTS: usize = 2 * MOST_VOICES;
/// A filtered lane is summed this many frames at a time.
const BUS_FRAMES: usize = 128;

/// A slot holds a voice, and what started it.
pub struct Slot {
    pub voice: Voice,
    pub velocity_gain: f32,
    /// This is the lane's own port, if the voice goes there.
    pub port: Option<usize>,
    pub gated: bool,
    pub cause: Cause,
    /// Some of the voice has been rendered.
    pub has_sounded: bool,
    pub awaited: Option<AwaitedSlice>,
}

/// A slice expects this one to take over from it.
#[derive(Clone, Copy)]
pub struct AwaitedSlice {
    /// It starts at this share of the sound.
    pub start: f64,
    /// It may come once the voice that waits is this old.
    pub from_age: i32,
}

impl Slot {
    pub fn is_open(&self) -> bool {
        !self.voice.envelope.is_closing()
    }
}

#[derive(Default)]
pub struct Strip {
    /// The gains and the tone are the lane's in the scene in force, and act on all its voices.
    gains: [f32; 2],
    tone: Tone,
    slots: [Option<Slot>; SLOTS],
    /// This many slots are in use.
    voices: usize,
    filter: Filter,
    is_ringing: bool,
    /// The filter's output goes where the last hit went.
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

    pub fn gains(&self) -> [f32; 2] {
        self.gains
    }

    /// The voices take `frames` to glide to the gains.
    pub fn set_mix(&mut self, gains: [f32; 2], tone: Tone, frames: i32) {
        self.filter.wake(self.tone);
        self.tone = tone;
        if gains == self.gains {
            return;
        }
        self.gains = gains;
        for slot in self.slots() {
            let gains = gains.map(|gain| gain * slot.velocity_gain);
            slot.voice.envelope.glide_to(gains, frames);
        }
    }

    /// Readies the filter before a scene comes into force with this tone.
    pub fn prepare_for(&mut self, tone: Tone) {
        if tone != self.tone {
            self.filter.tick_now();
        }
    }

    /// Falls silent at once.
    pub fn reset(&mut self) {
        *self = Self {
            gains: self.gains,
            tone: self.tone,
            ..Self::default()
        };
    }

    /// Fades out the voices that are meant.
    pub fn close(&mut self, is_meant: impl Fn(&Slot) -> bool) {
        for slot in self.slots() {
            if is_meant(slot) {
                slot.voice.envelope.close_in(0);
            }
        }
    }

    /// Makes way for the next voice of a loop, which is one stream. Returns false if nothing was
    /// sounding.
    pub fn hand_over(&mut self) -> bool {
        for place in &mut self.slots {
            if place.take_if(|slot| !slot.has_sounded).is_some() {
                self.voices -= 1;
            }
        }
        self.close(|_| true);
        self.has_voices()
    }

    /// Fades out a slice that has reached its end and waits for the one at `start` of `sound`.
    /// Returns false if there is none.
    pub fn hand_over_slice(&mut self, sound: &Arc<Sound>, start: f64) -> bool {
        let is_waiting = |slot: &&mut Slot| {
            let age = slot.voice.envelope.age;
            let is_due = |next: AwaitedSlice| next.start == start && next.from_age <= age;
            slot.awaited.is_some_and(is_due) && slot.voice.plays(sound)
        };
        let Some(slot) = self.slots().find(is_waiting) else {
            return false;
        };
        slot.awaited = None;
        slot.voice.run_into_next_slice();
        true
    }

    /// The oldest voices fade out, so that no more than `most_voices` go on.
    pub fn start(&mut self, slot: Slot, most_voices: usize, sample_rate: f64) {
        if self.is_silent() {
            self.filter = Filter::settled(self.tone, sample_rate);
        }
        self.port = slot.port;
        let open = self.slots().filter(|slot| slot.is_open()).count();
        for _ in most_voices..=open {
            self.close_oldest();
        }
        let index = self.least_missed_slot();
        if self.slots[index].replace(slot).is_none() {
            self.voices += 1;
        }
    }

    fn close_oldest(&mut self) {
        let open = self.slots().filter(|slot| slot.is_open());
        if let Some(oldest) = open.max_by_key(|slot| slot.voice.envelope.age) {
            oldest.voice.envelope.close_in(0);
        }
    }

    /// Gives an empty slot, or else that of the voice whose fade is nearest to its end.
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
        sample_rate: f64,
        scratch: &mut Scratch,
    ) {
        let tone = self.tone;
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
        let mut voices_left = self.voices;
        for place in &mut self.slots {
            // The empty slots after the last voice stay out of the processor's cache.
            if voices_left == 0 {
                break;
            }
            let Some(slot) = place else {
                continue;
            };
            voices_left -= 1;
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
