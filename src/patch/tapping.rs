//! Writes recorded strokes into a patch, erases hits from it, and finds the k of a lane that was tapped.

use super::{LaneParam, Patch};
use crate::engine::{ErasedHit, TappedHit};
use crate::sequencer::{Bars, Decision, Edit, EditField, Logic, SCENES, Step};

/// The bars make no difference to a column.
const ANY_BAR_BEATS: f64 = 4.0;

impl Patch {
    /// Each edit holds only what the lane would not play by itself.
    pub fn add_tapped_hit(&mut self, hit: &TappedHit, keeps_timing: bool) {
        let score = self.score(hit.scene, &Bars::from_zero(ANY_BAR_BEATS));
        let own = &score.settings().lanes[hit.lane];
        let is_steady = own.evolve == 0 && own.logic == Logic::Off;
        let is_the_arrays = is_steady && score.pattern(hit.lane, 0).hits.is_hit(hit.column);
        let is_level = own.accents == 0 && own.contour == 0.0;
        let has_the_lanes_velocity = is_level && hit.velocity == own.velocity;

        self.change_content(hit.scene, |content| {
            content.change_edit(hit.lane, hit.column, |edit| {
                let velocity = (!has_the_lanes_velocity).then_some(hit.velocity.into());
                let edit = edit
                    .with_hit((!is_the_arrays).then_some(true))
                    .with(EditField::Velocity, velocity);
                if keeps_timing {
                    let percent = LaneParam::Nudge.of(0).kind().snap(100.0 * hit.nudge as f32);
                    edit.with(EditField::Nudge, Some(percent))
                } else {
                    edit
                }
            });
        });
    }

    /// A hit that only an edit gave goes with its whole edit, and any other is switched off.
    pub fn erase_hit(&mut self, hit: &ErasedHit) {
        let score = self.score(hit.scene, &Bars::from_zero(ANY_BAR_BEATS));
        let own = &score.settings().lanes[hit.lane];
        let is_steady = own.evolve == 0 && own.logic == Logic::Off;
        let is_a_rest = is_steady && !score.pattern(hit.lane, 0).hits.is_hit(hit.column);

        self.change_content(hit.scene, |content| {
            content.change_edit(hit.lane, hit.column, |edit| {
                if is_a_rest {
                    Edit::default()
                } else {
                    edit.with_hit(Some(false))
                }
            });
        });
    }

    /// Says whether the lane has no hit in any cycle.
    pub fn is_lane_empty(&self, scene: usize, lane: usize) -> bool {
        let cycles = self.content(scene).values[LaneParam::EvolveCycles.of(lane)] as i64;
        !self
            .first_steps(scene, lane, cycles)
            .iter()
            .any(|step| step.is_hit)
    }

    /// The lane keeps its Drift, so that each cycle plays as it did, and so do the other scenes
    /// that have a rhythm of their own. Returns what was found.
    pub fn fit_tapped_lane(&mut self, scene: usize, lane: usize) -> String {
        let before = self.clone();
        let steps = self.first_steps(scene, lane, 1).into_iter();
        let steps = Vec::from_iter(steps.map(|step| step.is_hit.then_some(step.edit)));
        let mut found = String::new();
        self.change_content(scene, |content| {
            let drift = content.values[LaneParam::Drift.of(lane)];
            found = content.fit_lane(lane, &steps).in_steps();
            content.values.set(LaneParam::Drift.of(lane), drift);
        });
        for other in (0..SCENES).filter(|&other| other != scene) {
            if before.arrangement.has_own_rhythm(other, lane) {
                self.set_content(other, &before.content(other));
            }
        }
        found
    }

    fn first_steps(&self, scene: usize, lane: usize, cycles: i64) -> Vec<Decision> {
        let score = self.score(scene, &Bars::from_zero(ANY_BAR_BEATS));
        let count = cycles * i64::from(score.settings().lanes[lane].steps);
        (0..count)
            .map(|index| score.decide(lane, Step { restart: 0, index }))
            .collect()
    }
}
