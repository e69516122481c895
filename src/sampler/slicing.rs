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
        let (start, frames) = if own.snaps_slices {
            snapped_place(slice, own, sound)
        } else {
            equal_place(slice, own, sound)
        };
        let frames = frames / speed;
        let end = sound.slice_edge(slice.number + 1, slice.count, own.snaps_slices);

        // A last slice that stops short of an early downbeat does not lead into the first.
        let meets_next = !slice.is_last() || end == 1.0;
        let is_whole = own.start == 0.0 && !own.reverse && own.decay_seconds.is_none();
        let slack = 1.0 + MOST_SECONDS_APART * f64::from(sound.sample_rate);
        let is_followed = match (slice.followed_in, trigger.pulse) {
            (Some(beats), Some(pulse)) => (beats / pulse.beats_per_frame - frames).abs() <= slack,
            _ => false,
        };
        Self {
            start,
            end,
            frames,
            waits_for_next: (is_whole && meets_next && is_followed).then_some(slack),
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

/// Returns a `Cut`'s start, and its frames at the sound's own speed.
fn equal_place(slice: Slice, own: &LaneSettings, sound: &Sound) -> (f64, f64) {
    let count = f64::from(slice.count);
    let slices_before = if own.reverse {
        slice.count - 1 - slice.number
    } else {
        slice.number
    };
    let start = (f64::from(slices_before) + own.start) / count;
    (start, (1.0 - own.start) * sound.exact_frames / count)
}

/// Does the same for a slice whose edges have moved to the sound's marks.
fn snapped_place(slice: Slice, own: &LaneSettings, sound: &Sound) -> (f64, f64) {
    let [from, to] = [0, 1].map(|next| sound.slice_edge(slice.number + next, slice.count, true));
    let before = if own.reverse { 1.0 - to } else { from };
    let start = before + own.start * (to - from);
    (start, (1.0 - own.start) * (to - from) * sound.exact_frames)
}
