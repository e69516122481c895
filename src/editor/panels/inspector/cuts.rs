//! Says where a sound's slices lie in its picture, which is mirrored when it plays in reverse.

use std::ops::Range;

use crate::sampler::{LaneSettings, Sound};

pub struct Cuts {
    /// Each slice takes these shares of the picture's width. An unsliced sound has one.
    slices: Vec<Range<f64>>,
}

impl Cuts {
    pub fn of(sound: &Sound, count: u32, own: &LaneSettings) -> Self {
        let as_drawn = |number| {
            let edge = |number| sound.slice_edge(number, count, own.snaps_slices);
            let (start, end) = (edge(number), edge(number + 1));
            if own.reverse {
                1.0 - end..1.0 - start
            } else {
                start..end
            }
        };
        Self {
            slices: (0..count).map(as_drawn).collect(),
        }
    }

    pub fn slices(&self) -> &[Range<f64>] {
        &self.slices
    }

    /// Returns the number of the slice that is nearest to a share of the picture.
    pub fn slice_at(&self, share: f64) -> usize {
        let share = share.clamp(0.0, 1.0 - f64::EPSILON);
        let found = self.slices.iter().position(|slice| slice.contains(&share));
        found.unwrap_or(0)
    }

    /// Returns how far into its slice a share of the picture lies, from 0 to 1.
    pub fn depth_at(&self, share: f64) -> f64 {
        let slice = &self.slices[self.slice_at(share)];
        (share - slice.start) / (slice.end - slice.start)
    }

    /// Start is shown, and dragged, in the slice that is drawn first.
    pub fn first_width(&self) -> f64 {
        self.slices[self.slice_at(0.0)].end
    }
}
