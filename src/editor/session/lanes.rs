//! Changes to a lane as a whole, and to its steps.

use super::Session;
use crate::files::presets::NamedRhythm;
use crate::patch::LaneParam::{Hits, Invert, Rotation, Sequence, Steps};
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

    /// Adds or removes the hit. Where that is what the array plays, the step goes back to the
    /// array.
    pub fn toggle_step(&mut self, lane: usize, step: &Decision) {
        let wants_hit = !step.is_hit;
        let toggled = |edit: Edit| {
            if wants_hit == step.after_logic {
                Edit::default()
            } else {
                edit.with_hit(Some(wants_hit))
            }
        };
        self.change_content("editing a step", |content| {
            content.change_edit(lane, step.column, toggled)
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

    pub fn take_edits_of_a(&mut self, lane: usize) {
        let scene = self.scene;
        self.change("taking A's edits", |patch| {
            patch.arrangement.set_edits(scene, lane, None)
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
