//! Changes to a lane as a whole, and to its steps.

use super::Session;
use crate::files::presets::NamedRhythm;
use crate::patch::LaneParam::{Hits, Invert, Rotation, Sequence, Steps};
use crate::patch::SceneContent;
use crate::sequencer::{Decision, Edit};

impl Session {
    pub fn set_rhythm(&mut self, lane: usize, named: &NamedRhythm) {
        let values = [
            (Hits, named.hits as f32),
            (Steps, named.steps as f32),
            (Rotation, named.rotation as f32),
            (Sequence, 0.0),
            (Invert, 0.0),
        ];
        self.change_content(named.name, |content| {
            for (param, value) in values {
                content.values.set(param.of(lane), value);
            }
            content.edits[lane].clear();
        });
    }

    /// Rotates the lane by `turns` of its cycle from the rotation that the drag began with.
    pub fn drag_rotation(&mut self, lane: usize, start: f32, turns: f32) {
        let steps = self.value(Steps.of(lane));
        let moved = (turns * steps).round();
        let rotation = if moved == 0.0 {
            start
        } else {
            (start + moved) % steps
        };
        self.drag_to(Rotation.of(lane), rotation);
    }

    /// Adds or removes the hit. The step keeps its other fields for when it is a hit again.
    pub fn toggle_step(&mut self, lane: usize, step: &Decision) {
        self.change_content("editing a step", |content| {
            set_hit(content, lane, step, !step.is_hit)
        });
    }

    /// One move of a drag across steps.
    pub fn paint_steps(&mut self, lane: usize, steps: &[Decision], adds_hits: bool) {
        let scene = self.scene;
        self.drag("across steps", |patch| {
            patch.change_content(scene, |content| {
                for step in steps.iter().filter(|step| step.is_hit != adds_hits) {
                    set_hit(content, lane, step, adds_hits);
                }
            });
        });
    }

    pub fn clear_step(&mut self, lane: usize, column: u32) {
        self.change_content("clearing a step", |content| {
            content.edits[lane].remove(&column);
        });
    }

    pub fn clear_edits(&mut self, lane: usize) {
        self.change_content("clearing the edits", |content| content.edits[lane].clear());
    }

    pub fn has_own_edits(&self, lane: usize) -> bool {
        self.scene > 0 && self.arrangement.edits_and_chain.edits[self.scene][lane].is_some()
    }

    pub fn follow_a(&mut self, lane: usize) {
        let scene = self.scene;
        self.change("making a lane follow A", |patch| {
            patch.arrangement.clear_lane(scene, lane)
        });
    }

    /// `cycle` is what the lane plays now.
    pub fn fit_lane(&mut self, lane: usize, cycle: impl Iterator<Item = Decision>) {
        let steps: Vec<Option<Edit>> = cycle
            .map(|step| if step.is_hit { Some(step.edit) } else { None })
            .collect();
        let mut found = String::new();
        self.change_content("fitting a lane", |content| {
            let fit = content.fit_lane(lane, &steps);
            found = fit.to_string();
        });
        self.announce(format!("Lane {} is {found}", lane + 1));
    }
}

/// Where that is what the array plays, the choice goes back to the array.
fn set_hit(content: &mut SceneContent, lane: usize, step: &Decision, is_hit: bool) {
    let hit = (is_hit != step.after_logic).then_some(is_hit);
    content.change_edit(lane, step.column, |edit| edit.with_hit(hit));
}
