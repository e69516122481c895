//! Gives a lane a rhythm at random.

use crate::editor::document::Document;
use crate::patch::LaneParam::{Hits, Rotation, Steps};

/// Most of these lengths fit a bar of 4/4, and a few drift against it.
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

/// The new rhythm always differs from the old by more than its rotation.
pub fn throw(document: &mut Document, lane: usize) {
    document.change_content("the dice", |content| {
        let values = &mut content.values;
        let mut throw = Throw::random();
        while throw.hits == values[Hits.of(lane)] && throw.steps == values[Steps.of(lane)] {
            throw = Throw::random();
        }
        values.set(Hits.of(lane), throw.hits);
        values.set(Steps.of(lane), throw.steps);
        values.set(Rotation.of(lane), throw.rotation);
    });
}
