//! Makes the fill: a bar that begins as the scene does, and ends in a swelling roll over the snare and the
//! toms.

use fastrand::Rng;

use super::Original;
use super::notes::plays;
use crate::euclid::MAX_STEPS;
use crate::patch::{LaneParam, SceneContent};
use crate::role::DrumKind;
use crate::sequencer::{Edit, EditField, Rate};

const TIMEKEEPERS: [DrumKind; 3] = [DrumKind::ClosedHat, DrumKind::OpenHat, DrumKind::Cymbal];
const FEWEST_STEPS: f64 = 4.0;
/// A bar that the usual Rates do not divide gets this many steps.
const FITTED_STEPS: usize = 16;
/// Two steps that start this close together start at once.
const SAME_TIME_BEATS: f64 = 1e-6;

const START_VELOCITY: f32 = 72.0;
const VELOCITY_SWELL: f32 = 40.0;
const VELOCITY_SPREAD: f32 = 8.0;
const START_PITCH_SEMITONES: f32 = 6.0;
const PITCH_FALL_SEMITONES: f32 = 9.0;

/// Says how the fill divides its bar.
struct BarGrid {
    rate: Rate,
    steps: usize,
}

struct RollStep {
    /// A rest has no lane.
    lane: Option<usize>,
    edit: Edit,
}

pub(super) fn with_roll(original: &Original, random: &mut Rng) -> SceneContent {
    let grid = bar_grid(original);
    let drums = rolling_lanes(original);
    let eighths_of_the_bar = random.usize(2..=4);
    let roll_steps = (grid.steps * eighths_of_the_bar / 8).max(1);
    let roll = random_roll(&original.content, &drums, roll_steps, random);

    let mut content = original.content.clone();
    for &lane in &drums {
        write_bar(&mut content, original, lane, &grid, &roll);
        content.values.set(LaneParam::Chance.of(lane), 100.0);
    }
    // The cymbals have no strokes in the roll, so they stop for it.
    for lane in free_lanes_playing(original, &TIMEKEEPERS) {
        if !drums.contains(&lane) {
            write_bar(&mut content, original, lane, &grid, &roll);
        }
    }
    content
}

/// Picks sixteenths, or triplets if the first lane is in triplets.
fn bar_grid(original: &Original) -> BarGrid {
    let (rate, steps_per_beat) = match original.score.settings().lanes[0].rate {
        Rate::EighthTriplet => (Rate::EighthTriplet, 3.0),
        _ => (Rate::Sixteenth, 4.0),
    };
    let steps = steps_per_beat * original.bar_beats;
    if steps.fract() == 0.0 && (FEWEST_STEPS..=f64::from(MAX_STEPS)).contains(&steps) {
        BarGrid {
            rate,
            steps: steps as usize,
        }
    } else {
        BarGrid {
            rate: Rate::FitBar,
            steps: FITTED_STEPS,
        }
    }
}

/// Returns the lanes in the order that the roll passes over them. A kit with no snare or toms lends
/// two other lanes.
fn rolling_lanes(original: &Original) -> Vec<usize> {
    let mut drums = free_lanes_playing(original, &[DrumKind::Snare]);
    drums.extend(free_lanes_playing(original, &[DrumKind::Tom]));
    if drums.is_empty() {
        let unpitched = original
            .free_lanes
            .iter()
            .filter(|&&lane| !original.content.role(lane).is_melodic());
        drums.extend(unpitched.take(2));
    }
    drums
}

fn free_lanes_playing(original: &Original, kinds: &[DrumKind]) -> Vec<usize> {
    let mut lanes = original.free_lanes.clone();
    lanes.retain(|&lane| plays(&original.content, lane, kinds));
    lanes
}

fn random_roll(
    content: &SceneContent,
    drums: &[usize],
    steps: usize,
    random: &mut Rng,
) -> Vec<RollStep> {
    let mut roll = Vec::new();
    for place in 0..steps {
        let progress = (place + 1) as f32 / steps as f32;
        let is_first_or_last = place == 0 || place + 1 == steps;
        let is_rest = !is_first_or_last && random.u8(..6) == 0;
        let drum = random_drum(drums, progress, random);
        let lane = if is_rest { None } else { drum };

        let mut edit = random_edit(progress, random);
        if lane.is_some_and(|lane| !plays(content, lane, &[DrumKind::Snare])) {
            let pitch = START_PITCH_SEMITONES - PITCH_FALL_SEMITONES * progress;
            edit = edit.with(EditField::Pitch, Some(pitch.round()));
        }
        roll.push(RollStep { lane, edit });
    }
    roll
}

/// Moves through `drums` as `progress` rises to 1, straying by up to half a drum either way.
fn random_drum(drums: &[usize], progress: f32, random: &mut Rng) -> Option<usize> {
    let steady_place = (progress - 0.01) * drums.len() as f32;
    let strayed_place = steady_place + random.f32() - 0.5;
    let index = strayed_place.max(0.0) as usize;
    drums.get(index).or(drums.last()).copied()
}

/// The hit gets louder as `progress` rises to 1, and is doubled one time in four.
fn random_edit(progress: f32, random: &mut Rng) -> Edit {
    let velocity = START_VELOCITY + VELOCITY_SWELL * progress + VELOCITY_SPREAD * random.f32();
    let edit = Edit::default().with(EditField::Velocity, Some(velocity.round()));
    if random.u8(..4) == 0 {
        edit.with(EditField::Ratchet, Some(2.0))
    } else {
        edit
    }
}

/// Makes the lane play what it did until the roll begins, and then its strokes of the roll.
fn write_bar(
    content: &mut SceneContent,
    original: &Original,
    lane: usize,
    grid: &BarGrid,
    roll: &[RollStep],
) {
    let mut steps = Vec::new();
    for place in 0..grid.steps - roll.len() {
        let beats = place as f64 * original.bar_beats / grid.steps as f64;
        steps.push(original_hit_at(original, lane, beats));
    }
    for step in roll {
        if step.lane == Some(lane) {
            steps.push(Some(step.edit));
        } else {
            steps.push(None);
        }
    }
    content.fit_lane(lane, &steps);
    let rate = f32::from(grid.rate as u8);
    content.values.set(LaneParam::Rate.of(lane), rate);
}

/// Returns the edit of the hit that starts at `beats` in the original, if one does.
fn original_hit_at(original: &Original, lane: usize, beats: f64) -> Option<Edit> {
    let grid = original.score.grid(lane);
    let step = grid.step_at(beats);
    let decision = original.score.decide(lane, step);
    let starts_here = (grid.start(step) - beats).abs() < SAME_TIME_BEATS;
    if decision.is_hit && starts_here {
        Some(decision.edit)
    } else {
        None
    }
}
