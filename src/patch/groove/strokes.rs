//! Puts the notes of one drum on their nearest steps, and finds the ratchets among them.

use super::{SIXTEENTH, TINY};
use crate::sequencer::MAX_RATCHET;

/// A ratchet's stroke may miss its place by this share of a step in a clean file, and by the next
/// when it is played by hand.
const EXACT_STEPS: f64 = 0.01;
const LOOSE_STEPS: f64 = 0.1;

/// Describes a note, or the notes of a ratchet, on one step.
#[derive(Clone, Copy)]
pub struct OnStep {
    pub step: i64,
    /// The first note has this index among the times.
    pub first: usize,
    pub strokes: usize,
    pub is_evenly_spaced: bool,
}

/// A time halfway between two steps goes to the earlier, so that the last step can have it.
pub fn nearest_step(beats: f64, step_beats: f64) -> i64 {
    (beats / step_beats - 0.5 - TINY).ceil() as i64
}

/// `times` are in order, in beats.
pub fn on_steps(times: &[f64], step_beats: f64) -> Vec<OnStep> {
    let mut found = Vec::new();
    let mut first = 0;
    while first < times.len() {
        let rest = &times[first..];
        // On a long step, loose strokes are notes of their own that a finer Rate should hold.
        let tolerance = if step_beats <= SIXTEENTH {
            LOOSE_STEPS
        } else {
            EXACT_STEPS
        };
        let mut counts = (2..=rest.len().min(MAX_RATCHET as usize)).rev();
        let ratchet = counts.find(|&count| is_ratchet(&rest[..count], step_beats, tolerance));
        let strokes = ratchet.unwrap_or(1);
        found.push(OnStep {
            step: nearest_step(rest[0], step_beats),
            first,
            strokes,
            is_evenly_spaced: is_even(&rest[..strokes], step_beats, EXACT_STEPS),
        });
        first += strokes;
    }
    found
}

/// Two notes that each have a step of their own are no ratchet.
fn is_ratchet(times: &[f64], step_beats: f64, tolerance: f64) -> bool {
    let share_a_step =
        |pair: &[f64]| nearest_step(pair[0], step_beats) == nearest_step(pair[1], step_beats);
    // More strokes lie nearer together, and so leave less room for error.
    let tolerance = tolerance.min(0.25 / times.len() as f64);
    is_even(times, step_beats, tolerance) && times.windows(2).any(share_a_step)
}

fn is_even(times: &[f64], step_beats: f64, tolerance: f64) -> bool {
    let spacing = step_beats / times.len() as f64;
    times.iter().enumerate().all(|(stroke, time)| {
        let wanted = times[0] + stroke as f64 * spacing;
        (time - wanted).abs() <= tolerance * step_beats
    })
}
