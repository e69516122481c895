//! Finds the step that a recorded hit is meant for, and keeps that step from sounding again.

use super::context::Context;
use crate::sequencer::score::{STEPS_AROUND, Score, Step};
use crate::sequencer::time::{Clock, EPSILON, RunningTime, SongTime};

/// Nudge reaches this many steps either way.
const MOST_NUDGE: f64 = 0.5;

pub struct ClaimedStep {
    pub column: u32,
    /// The hand was this many steps late.
    pub nudge: f64,
}

#[derive(Clone, Copy)]
struct Claim {
    start: RunningTime,
    /// A step that starts nearer than this is the same one.
    reach: f64,
}

/// A lane keeps the last two steps that a hand has played, as it can be on its way to one while
/// the one before is still to come.
#[derive(Default)]
pub struct Claims([Option<Claim>; 2]);

impl Claims {
    /// Claims the step nearest to the frame that has been reached, unless the clock is stopped.
    pub fn claim_nearest(
        &mut self,
        context: &Context,
        scene: usize,
        lane: usize,
    ) -> Option<ClaimedStep> {
        if !context.clock.is_running() {
            return None;
        }
        let score = &context.scores().by_scene[scene];
        let grid = score.grid(lane);
        let nearest = nearest_step(&context.clock, score, lane)?;
        let claim = Claim {
            start: context
                .progress
                .running_time(grid.start(nearest.step) + nearest.lap),
            reach: grid.leeway() / 2.0,
        };
        self.0 = [Some(claim), self.0[0]];
        Some(ClaimedStep {
            column: score.decide(lane, nearest.step).column,
            nudge: (nearest.lateness / grid.leeway()).clamp(-MOST_NUDGE, MOST_NUDGE),
        })
    }

    pub fn cover(&self, step_start: RunningTime) -> bool {
        let mut claims = self.0.iter().flatten();
        claims.any(|claim| claim.start.distance_to(step_start) < claim.reach)
    }
}

struct Candidate {
    step: Step,
    /// If the step lies in the next pass of the host's loop or in the last, it is this much later.
    lap: f64,
    /// The hand was this many beats late for the step.
    lateness: f64,
}

fn nearest_step(clock: &Clock, score: &Score, lane: usize) -> Option<Candidate> {
    let now = clock.beats();
    let frame = clock.beats_per_frame();
    let grid = score.grid(lane);
    let host_loop = clock
        .followed_loop()
        .filter(|host_loop| host_loop.start - frame <= now);
    let is_played = |time: SongTime| match host_loop {
        Some(host_loop) => (host_loop.start - frame..host_loop.end - frame).contains(&time),
        None => time >= -EPSILON,
    };
    let loop_length = host_loop.map_or(0.0, |host_loop| host_loop.length());

    let mut nearest: Option<Candidate> = None;
    for lap in [0.0, loop_length, -loop_length] {
        let mut step = grid.steps_before(now - lap, STEPS_AROUND);
        for _ in 0..=2 * STEPS_AROUND {
            let time = score.moment(lane, step).unmoved;
            let lateness = now - lap - time;
            let is_nearer = nearest
                .as_ref()
                .is_none_or(|other| lateness.abs() < other.lateness.abs());
            if is_nearer && is_played(time) && grid.is_before_restart(time, step) {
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
