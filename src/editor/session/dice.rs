//! Gives a lane a rhythm at random.

use super::Session;
use crate::patch::LaneParam::{Hits, Rotation, Steps};

/// Mostly lengths that fit a bar of 4/4, and now and then one that drifts against it.
const LENGTHS: [i32; 12] = [16, 16, 16, 16, 8, 8, 32, 12, 5, 7, 9, 13];
const FEWEST_HITS: i32 = 2;

struct Throw {
    hits: f32,
    steps: f32,
    rotation: f32,
}

impl Throw {
    fn random() -> Self {
        let steps = LENGTHS[fastrand::usize(..LENGTHS.len())];
        let most_hits = steps * 2 / 3;
        Self {
            hits: fastrand::i32(FEWEST_HITS..=most_hits) as f32,
            steps: steps as f32,
            rotation: fastrand::i32(0..steps) as f32,
        }
    }
}

impl Session {
    /// The new rhythm always differs from the old by more than its rotation.
    pub fn throw_dice(&mut self, lane: usize) {
        let old_hits = self.base_value(Hits.of(lane));
        let old_steps = self.base_value(Steps.of(lane));
        let mut throw = Throw::random();
        while throw.hits == old_hits && throw.steps == old_steps {
            throw = Throw::random();
        }
        self.change_content("the dice", |content| {
            content.values.set(Hits.of(lane), throw.hits);
            content.values.set(Steps.of(lane), throw.steps);
            content.values.set(Rotation.of(lane), throw.rotation);
        });
    }
}
