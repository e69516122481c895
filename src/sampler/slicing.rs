//! Works out where a slice lies in its sound, and how it ends.

use super::{LaneSettings, Sound, Trigger};
use crate::sequencer::Slice;

/// A next hit that is no further than this from a slice's end follows on from it.
const MOST_SECONDS_APART: f64 = 0.000_25;

/// A cut is the part of its sound that a sliced hit plays.
pub struct Cut {
    /// The hit starts at this share of the whole sound, in the direction of play.
    pub start: f64,
    /// The next slice begins at this share of the sound, counted forwards.
    pub end: f64,
    /// The slice lasts this long at the voice's speed.
    pub frames: f64,
    /// This is set if the next hit is due at the slice's end, with the next slice. That hit may be
    /// this many frames early or late.
    pub waits_for_next: Option<f64>,
}

impl Cut {
    pub fn new(
        slice: Slice,
        own: &LaneSettings,
        trigger: &Trigger,
        sound: &Sound,
        speed: f64,
    ) -> Self {
        let count = f64::from(slice.count);
        let slices_before = if own.reverse {
            slice.count - 1 - slice.number
        } else {
            slice.number
        };
        let frames = (1.0 - own.start) * sound.exact_frames / count / speed;

        let is_whole = own.start == 0.0 && !own.reverse && own.decay_seconds.is_none();
        let slack = 1.0 + MOST_SECONDS_APART * f64::from(sound.sample_rate);
        let is_followed = match (slice.followed_in, trigger.pulse) {
            (Some(beats), Some(pulse)) => (beats / pulse.beats_per_frame - frames).abs() <= slack,
            _ => false,
        };
        Self {
            start: (f64::from(slices_before) + own.start) / count,
            end: f64::from(slice.number + 1) / count,
            frames,
            waits_for_next: (is_whole && is_followed).then_some(slack),
        }
    }

    /// Gives the size of the first sample that the voice plays, which is the size of the click that
    /// it would begin with.
    pub fn first_step(&self, sound: &Sound, reverse: bool) -> f32 {
        let sound = sound.held();
        let skipped = (self.start * sound.exact_frames).round() as usize;
        let frame = if reverse {
            let last_own_frame = sound.frame_at(self.end).saturating_sub(1);
            let frame = sound.frames().saturating_sub(skipped + 1);
            frame.min(last_own_frame)
        } else {
            skipped
        };
        let [left, right] = sound
            .stereo()
            .map(|side| side.get(frame).map_or(0.0, |sample| sample.abs()));
        left.max(right)
    }
}
