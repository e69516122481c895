//! Finds the hits that pass while their lane is being erased.

use super::context::Context;
use crate::LANES;
use crate::sequencer::holds::Erasing;
use crate::sequencer::output::Output;
use crate::sequencer::score::STEPS_AROUND;
use crate::sequencer::time::{EPSILON, SongTime};

/// Reports the hits from the place that has been reached up to `horizon`. They go by their unmoved
/// times, so that one pass of a host's loop finds every hit that the loop plays.
#[cold]
pub fn erase_hits_before(
    horizon: SongTime,
    erasing: Erasing,
    context: &Context,
    output: &mut impl Output,
) {
    let score = &context.scores().by_scene[erasing.scene];
    let passed = context.progress.played_to.max(-EPSILON)..horizon;
    for lane in (0..LANES).filter(|&lane| erasing.includes(lane)) {
        let grid = score.grid(lane);
        let last_start = horizon + STEPS_AROUND as f64 * grid.step_beats;
        let mut step = grid.steps_before(passed.start, STEPS_AROUND);
        while grid.start(step) < last_start {
            let decision = score.decide(lane, step);
            let is_in_force = context.scores().scene_at(grid.start(step)) == erasing.scene;
            if is_in_force && decision.is_hit && passed.contains(&decision.at.unmoved) {
                output.erase(erasing.scene, lane, decision.column);
            }
            step = grid.after(step);
        }
    }
}
