//! Changes to a lane as a whole, and to its steps.

use super::Session;
use crate::files::presets::NamedRhythm;
use crate::patch::LaneParam::{self, Hits, Invert, Mute, Rotation, Sequence, Solo, Steps};
use crate::patch::{SceneContent, Source};
use crate::sequencer::{Decision, Edit};

/// Mostly lengths that fit a bar of 4/4, and now and then one that drifts against it.
const DICE_STEPS: [i32; 12] = [16, 16, 16, 16, 8, 8, 32, 12, 5, 7, 9, 13];

pub struct Copied {
    lane: usize,
    content: SceneContent,
    source: Source,
}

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
            values
                .into_iter()
                .for_each(|(param, value)| content.values.set(param.of(lane), value));
            content.edits[lane].clear();
        });
    }

    /// Rotates the lane by `turns` of its cycle from the rotation that the drag began with.
    pub fn drag_rotation(&mut self, lane: usize, start: f32, turns: f32) {
        let steps = self.value(Steps.of(lane));
        let moved = (turns * steps).round();
        self.drag_to(
            Rotation.of(lane),
            if moved == 0.0 {
                start
            } else {
                (start + moved) % steps
            },
        );
    }

    pub fn throw_dice(&mut self, lane: usize) {
        let ids = [Hits, Steps, Rotation].map(|param| param.of(lane));
        let throws = std::iter::repeat_with(|| {
            let steps = DICE_STEPS[fastrand::usize(..DICE_STEPS.len())];
            [
                fastrand::i32(2..=steps * 2 / 3),
                steps,
                fastrand::i32(0..steps),
            ]
            .map(|number| number as f32)
        });
        let throw = throws
            .into_iter()
            .find(|throw| throw[..2] != ids.map(|id| self.base_value(id))[..2]);
        let values = ids.into_iter().zip(throw.into_iter().flatten());
        self.change_content("the dice", |content| {
            values.for_each(|(id, value)| content.values.set(id, value))
        });
    }

    /// Adds or removes the hit. Where that is what the array plays, the step goes back to the array.
    pub fn toggle_step(&mut self, lane: usize, step: &Decision) {
        let toggled = |edit: Edit| match !step.is_hit {
            is_hit if is_hit == step.after_logic => Edit::default(),
            is_hit => edit.with_hit(Some(is_hit)),
        };
        self.change_content("editing a step", |content| {
            content.change_edit(lane, step.column, toggled)
        });
    }

    pub fn clear_step(&mut self, lane: usize, column: u32) {
        self.change_content("clearing a step", |content| {
            _ = content.edits[lane].remove(&column)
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
        let (steps, mut found) = (
            Vec::from_iter(cycle.map(|step| step.is_hit.then_some(step.edit))),
            String::new(),
        );
        self.change_content("fitting a lane", |content| {
            found = content.fit_lane(lane, &steps).to_string()
        });
        self.announce(format!("Lane {} is {found}", lane + 1));
    }

    pub fn copy_lane(&mut self, lane: usize) {
        let patch = self.patch();
        self.copied = Some(Copied {
            lane,
            content: patch.content(self.scene),
            source: patch.sources[lane].clone(),
        });
        self.announce(format!(
            "Copied lane {}. Select another lane and paste.",
            lane + 1
        ));
    }

    pub fn can_paste(&self) -> bool {
        self.copied.is_some()
    }

    /// Mute and Solo are left behind, as they belong to the mix.
    pub fn paste_lane(&mut self, lane: usize) {
        let (Some(copied), scene) = (self.copied.take(), self.scene) else {
            return;
        };
        self.change("pasting a lane", |patch| {
            patch.sources[lane] = copied.source.clone();
            patch.change_content(scene, |content| {
                let params = LaneParam::ALL
                    .iter()
                    .filter(|param| ![Mute, Solo].contains(param));
                params.for_each(|param| {
                    content
                        .values
                        .set(param.of(lane), copied.content.values[param.of(copied.lane)])
                });
                content.edits[lane].clone_from(&copied.content.edits[copied.lane]);
            });
        });
        self.copied = Some(copied);
    }
}
