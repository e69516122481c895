//! Finds the step that a stroke by hand is meant for, and keeps that step from sounding again.

use super::Sequencer;
use crate::sequencer::score::{Hit, Step};
use crate::sequencer::time::{EPSILON, HostLoop};

/// Nudge reaches this far, in steps.
const MOST_NUDGE: f64 = 0.5;
/// Swing and Even move a step by less than this many.
const STEPS_AROUND: usize = 2;

pub struct NearestStep {
    pub column: u32,
    /// How late the stroke was, in steps.
    pub nudge: f64,
}

/// A step that a hand has played. Its start is on the count of beats that never jumps back.
#[derive(Clone, Copy, Default)]
pub struct Claim {
    start: f64,
    /// A step that starts nearer than this is the same one.
    reach: f64,
}

/// A step, as seen from now.
struct Candidate {
    step: Step,
    /// To be added to its times, if it lies in the next pass of the host's loop or in the last.
    lap: f64,
    /// Of the stroke, in beats.
    lateness: f64,
}

impl Sequencer {
    /// For a stroke at the frame that has been reached. `None` while the clock is stopped.
    pub fn claim_nearest_step(&mut self, scene: usize, lane: usize) -> Option<NearestStep> {
        let nearest = self
            .nearest_step(scene, lane)
            .filter(|_| self.clock.is_running())?;
        let score = &self.scores.by_scene[scene];
        let grid = score.grid(lane);
        // A hand can be on its way to a step while the last one that it played is still to come.
        self.claims[lane].rotate_right(1);
        self.claims[lane][0] = Claim {
            start: grid.start(nearest.step) + nearest.lap + self.beats_jumped,
            reach: grid.leeway() / 2.0,
        };
        Some(NearestStep {
            column: score.decide(lane, nearest.step).column,
            nudge: (nearest.lateness / grid.leeway()).clamp(-MOST_NUDGE, MOST_NUDGE),
        })
    }

    pub(super) fn was_played_by_hand(&self, lane: usize, hit: &Hit) -> bool {
        let start = hit.step_start + self.beats_jumped;
        self.claims[lane]
            .iter()
            .any(|claim| (claim.start - start).abs() < claim.reach)
    }

    fn nearest_step(&self, scene: usize, lane: usize) -> Option<Candidate> {
        let now = self.clock.beats();
        let frame = self.clock.beats_per_frame();
        let score = &self.scores.by_scene[scene];
        let grid = score.grid(lane);
        let has_begun = |host_loop: &HostLoop| host_loop.start - frame <= now;
        let (played, laps) = match self.clock.followed_loop().filter(has_begun) {
            Some(around) => (
                around.start - frame..around.end - frame,
                [0.0, around.length(), -around.length()],
            ),
            None => (-EPSILON..f64::INFINITY, [0.0; 3]),
        };

        let mut nearest: Option<Candidate> = None;
        for lap in laps {
            let mut step = grid.steps_before(now - lap, STEPS_AROUND);
            for _ in 0..=2 * STEPS_AROUND {
                let time = score.moment(lane, step).unmoved;
                let lateness = now - lap - time;
                let is_nearer = nearest
                    .as_ref()
                    .is_none_or(|other| lateness.abs() < other.lateness.abs());
                if played.contains(&time) && time < grid.restart_after(step) - EPSILON && is_nearer
                {
                    nearest = Some(Candidate {
                        step,
                        lap,
                        lateness,
                    });
                }
                step = grid.after(step);
            }
        }
        nearest
    }
}
