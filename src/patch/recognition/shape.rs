//! A shape is a sound's level over time, which tells one stroke from many.

use std::ops::Range;

use crate::sampler::Sound;

/// A slot is long enough to hold a period of the lowest tone.
const SLOT_SECONDS: f64 = 0.04;
/// A bar of 4/4 lasts this long at 200 BPM.
const SHORTEST_LOOP_SECONDS: f64 = 1.2;
/// A hit dies away. Of a loop's quarters, none is this much softer than the loudest.
const SOFTEST_QUARTER: f32 = 0.15;
/// A sound's body is louder than this share of its peak, and so is a stroke that counts.
const SOFTEST_BODY: f32 = 0.08;
/// A stroke is this many times as loud as the gap before it.
const LEAST_RISE: f32 = 3.0;
/// The bursts of a clap and the strokes of a flam are over within this many slots.
const SLOTS_OF_AN_ATTACK: usize = 4;

pub struct Shape {
    peaks: Vec<f32>,
    loudest: f32,
    slot_frames: usize,
    seconds: f64,
}

impl Shape {
    pub fn of(sound: &Sound) -> Self {
        let seconds = sound.seconds();
        let slots = ((seconds / SLOT_SECONDS) as usize).max(1);
        let outline = sound.outline(slots).into_iter();
        let peaks = Vec::from_iter(outline.map(|(low, high)| high.max(-low)));
        Self {
            loudest: highest(&peaks),
            peaks,
            slot_frames: sound.frames() / slots,
            seconds,
        }
    }

    /// Returns the frames from where the sound sets in to where it has died down.
    pub fn body(&self) -> Range<usize> {
        let slots = self.loud_slots();
        slots.start * self.slot_frames..slots.end * self.slot_frames
    }

    pub fn is_struck_again(&self) -> bool {
        let body = &self.peaks[self.loud_slots()];
        let mut loudest_so_far = 0.0_f32;
        for (slot, three) in body.windows(3).enumerate() {
            loudest_so_far = loudest_so_far.max(three[0]);
            let has_fallen = LEAST_RISE * three[0] < loudest_so_far;
            let rises = three[2] > (LEAST_RISE * three[0]).max(SOFTEST_BODY * self.loudest);
            if slot + 2 >= SLOTS_OF_AN_ATTACK && has_fallen && rises {
                return true;
            }
        }
        false
    }

    pub fn is_like_a_loop(&self) -> bool {
        let mut quarters = self.peaks.chunks(self.peaks.len().div_ceil(4));
        self.seconds >= SHORTEST_LOOP_SECONDS
            && quarters.all(|quarter| highest(quarter) > SOFTEST_QUARTER * self.loudest)
    }

    fn loud_slots(&self) -> Range<usize> {
        let is_loud = |&peak: &f32| peak > SOFTEST_BODY * self.loudest;
        let first = self.peaks.iter().position(is_loud).unwrap_or(0);
        let last = self.peaks.iter().rposition(is_loud);
        first..last.map_or(0, |last| last + 1)
    }
}

fn highest(peaks: &[f32]) -> f32 {
    peaks.iter().copied().fold(0.0, f32::max)
}
