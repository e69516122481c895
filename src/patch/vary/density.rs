//! Makes the sparser and the busier variation, lane by lane.

use fastrand::Rng;

use super::Original;
use super::notes::plays;
use crate::patch::LaneParam::{
    Hits, Invert, Mute, Ratchet, RatchetChance, SliceStride, Steps, Stride,
};
use crate::patch::SceneContent;
use crate::role::DrumKind;

/// A thinned lane loses the least share of its hits, and up to the spread more.
const LEAST_SHARE_REMOVED: f32 = 0.3;
const SPREAD_OF_SHARE_REMOVED: f32 = 0.3;
/// A filled lane gains hits on the least share of its steps, and up to the spread more.
const LEAST_SHARE_ADDED: f32 = 0.06;
const SPREAD_OF_SHARE_ADDED: f32 = 0.2;

/// Each of these Slice Strides leaves every fourth slice in its place.
const SHUFFLES: [f32; 4] = [5.0, 9.0, 13.0, -7.0];

pub(super) fn sparser(original: &Original, random: &mut Rng) -> SceneContent {
    let mut content = original.content.clone();
    for &lane in &original.heard_lanes {
        thin_out(&mut content, lane, random);
    }
    content
}

/// Fills in every lane that is heard, and now and then a silent one.
pub(super) fn busier(original: &Original, random: &mut Rng) -> SceneContent {
    let mut lanes = original.heard_lanes.clone();
    if let Some(&extra) = random.choice(&original.free_lanes)
        && !lanes.contains(&extra)
    {
        lanes.push(extra);
    }
    let mut content = original.content.clone();
    for lane in lanes {
        fill_in(&mut content, lane, random);
    }
    content
}

/// Leaves the lane alone, takes some of its hits, or mutes it.
fn thin_out(content: &mut SceneContent, lane: usize, random: &mut Rng) {
    let hits = hits_that_fit(content, lane);
    match random.u8(..4) {
        0 => {}
        1 | 2 if hits > 2.0 => {
            let share = LEAST_SHARE_REMOVED + SPREAD_OF_SHARE_REMOVED * random.f32();
            let removed = (hits * share).round();
            add_hits(content, lane, -removed);
        }
        _ => content.values.set(Mute.of(lane), 1.0),
    }
}

fn fill_in(content: &mut SceneContent, lane: usize, random: &mut Rng) {
    if content.role(lane).is_sliced() {
        content.values.set(
            SliceStride.of(lane),
            SHUFFLES[random.usize(..SHUFFLES.len())],
        );
    }
    // This plays the same notes the other way round.
    if content.role(lane).is_melodic() && random.bool() {
        content
            .values
            .set(Stride.of(lane), -content.values[Stride.of(lane)]);
    }
    // More hits on a backbeat would move it.
    if plays(content, lane, &[DrumKind::Snare]) || random.u8(..5) == 0 {
        double_some_hits(content, lane, random);
    } else {
        let steps = content.values[Steps.of(lane)];
        let share = LEAST_SHARE_ADDED + SPREAD_OF_SHARE_ADDED * random.f32();
        let added = (steps * share).round().max(1.0);
        add_hits(content, lane, added);
    }
}

/// A lane that has a Ratchet already keeps it.
fn double_some_hits(content: &mut SceneContent, lane: usize, random: &mut Rng) {
    if content.values[Ratchet.of(lane)] == 1.0 {
        let percent = f32::from(random.u8(3..=7) * 5);
        content.values.set(Ratchet.of(lane), 2.0);
        content.values.set(RatchetChance.of(lane), percent);
    }
}

fn add_hits(content: &mut SceneContent, lane: usize, more: f32) {
    // Invert turns more Hits into fewer.
    let is_inverted = content.values[Invert.of(lane)] > 0.0;
    let change = if is_inverted { -more } else { more };
    let hits = hits_that_fit(content, lane) + change;
    let steps = content.values[Steps.of(lane)];
    content.values.set(Hits.of(lane), hits.min(steps));
}

/// Hits may be set higher than Steps.
fn hits_that_fit(content: &SceneContent, lane: usize) -> f32 {
    let steps = content.values[Steps.of(lane)];
    content.values[Hits.of(lane)].min(steps)
}
