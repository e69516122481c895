//! Reads and writes what controls stand for, in the scene that is being edited.

use super::{Control, Session};
use crate::patch::{Arrangement, LaneParam, ParamId, Patch, SCENE_A};
use crate::sequencer::{Chain, Edit, EditField};

/// What the bars of a link in the chain are reset to.
const DEFAULT_LINK_BARS: f32 = 1.0;

/// `Session::param` or `Session::base_param`.
type ReadParam = fn(&Session, ParamId) -> f32;

/// How a control stands to what it would otherwise follow.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Plain,
    /// The scene's value is not A's, or the step's is not the lane's.
    Own,
    /// B to H is being edited, and this belongs to all scenes.
    Shared,
}

impl Session {
    /// What is played, modulation included.
    pub fn value(&self, control: impl Into<Control>) -> f32 {
        self.read(control.into(), Self::param)
    }

    /// What a change starts from.
    pub fn base_value(&self, control: impl Into<Control>) -> f32 {
        self.read(control.into(), Self::base_param)
    }

    pub fn is_on(&self, control: impl Into<Control>) -> bool {
        self.value(control) > 0.0
    }

    pub fn standing(&self, control: Control) -> Standing {
        match control {
            Control::Param(id) => self.standing_of_param(id),
            Control::Step {
                lane,
                column,
                field,
            } => match self.edit(lane, column).get(field) {
                Some(_) => Standing::Own,
                None => Standing::Plain,
            },
            Control::Bars(_) | Control::End { .. } => Standing::Plain,
        }
    }

    pub fn edit(&self, lane: usize, column: u32) -> Edit {
        let edits = self.arrangement.edits_and_chain.edits(self.scene, lane);
        edits.get(&column).copied().unwrap_or_default()
    }

    pub fn set(&mut self, control: impl Into<Control>, value: f32) {
        let control = control.into();
        let scene = self.scene_written_by(control);
        let mut change = self.prepare(&control.name(), |patch| write(patch, scene, control, value));
        // Each flip of a switch stays a step of undo, however quickly it follows the last.
        let (_lowest, highest) = control.kind().bounds();
        if highest > 1.0 {
            change.nudged = Some(control);
        }
        self.commit(change);
    }

    pub fn flip(&mut self, control: impl Into<Control> + Copy) {
        self.set(control, 1.0 - self.base_value(control));
    }

    pub fn drag_to(&mut self, control: impl Into<Control>, value: f32) {
        let control = control.into();
        let scene = self.scene_written_by(control);
        self.drag(&control.name(), |patch| write(patch, scene, control, value));
    }

    /// Gives it back to what it would otherwise follow: scene A, the lane, or the default.
    pub fn reset(&mut self, control: Control) {
        let scene = self.scene_written_by(control);
        self.change(&control.name(), |patch| clear(patch, scene, control));
    }

    /// A sound is usually meant for the whole song, which is what A's value is.
    pub(super) fn scene_written_by(&self, control: Control) -> usize {
        let Control::Param(id) = control else {
            return self.scene;
        };
        let is_the_scenes = self.own_sound_scene == Some(self.scene)
            || self.arrangement.differences[self.scene].contains_key(&id);
        if id.is_of_the_sound() && !is_the_scenes {
            SCENE_A
        } else {
            self.scene
        }
    }

    fn standing_of_param(&self, id: ParamId) -> Standing {
        let scene = self.scene_written_by(id.into());
        let belongs_to_all_scenes =
            self.scene > 0 && !Arrangement::can_differ(scene, id, self.base_param(id));
        if belongs_to_all_scenes {
            if id.is_wiring() {
                Standing::Plain
            } else {
                Standing::Shared
            }
        } else if self.arrangement.differences[self.scene].contains_key(&id) {
            Standing::Own
        } else {
            Standing::Plain
        }
    }

    fn given_by_the_array(&self, field: EditField) -> Option<f32> {
        let step = self.shown_step?;
        match field {
            EditField::Degree => Some(step.degree? as f32),
            EditField::Slice => Some(step.voicing.slice?.number as f32),
            _ => None,
        }
    }

    fn read(&self, control: Control, read_param: ReadParam) -> f32 {
        match control {
            Control::Param(id) => self.arrangement.value(self.scene, id, read_param(self, id)),
            Control::Step {
                lane,
                column,
                field,
            } => {
                if let Some(stored) = self.edit(lane, column).get(field) {
                    shown_value(field, stored)
                } else if let Some(param) = lane_param_behind(field) {
                    self.read(param.of(lane).into(), read_param)
                } else {
                    self.given_by_the_array(field).unwrap_or(0.0)
                }
            }
            Control::End { place, which, .. } => {
                let controller = self.arrangement.controllers.list.get(place);
                controller.map_or(0.0, |controller| controller.end(which))
            }
            Control::Bars(place) => {
                let Chain(links) = &self.arrangement.edits_and_chain.chain;
                links
                    .get(place)
                    .map_or(DEFAULT_LINK_BARS, |link| link.bars as f32)
            }
        }
    }
}

fn write(patch: &mut Patch, scene: usize, control: Control, value: f32) {
    let value = control.kind().snap(value);
    match control {
        // It stays the scene's own even where it equals A's, or a drag would go on in all scenes.
        Control::Param(id) if id.is_of_the_sound() && scene != SCENE_A => {
            patch.arrangement.differences[scene].insert(id, value);
        }
        Control::Param(id) => patch.change_content(scene, |content| content.values.set(id, value)),
        Control::Step {
            lane,
            column,
            field,
        } => {
            let stored = stored_value(field, value);
            patch.change_content(scene, |content| {
                content.change_edit(lane, column, |edit| edit.with(field, stored))
            });
        }
        Control::End { place, which, .. } => set_end(patch, place, which, Some(value)),
        Control::Bars(place) => {
            let Chain(links) = patch.arrangement.chain_mut();
            if let Some(link) = links.get_mut(place) {
                link.bars = value as u32;
            }
        }
    }
}

fn clear(patch: &mut Patch, scene: usize, control: Control) {
    match control {
        Control::Param(id) => {
            if Arrangement::can_differ(scene, id, patch.values[id]) {
                patch.arrangement.differences[scene].remove(&id);
            } else {
                patch.values.set(id, id.default());
            }
        }
        Control::Step {
            lane,
            column,
            field,
        } => patch.change_content(scene, |content| {
            content.change_edit(lane, column, |edit| edit.with(field, None))
        }),
        Control::End { place, which, .. } => set_end(patch, place, which, None),
        Control::Bars(_) => write(patch, scene, control, DEFAULT_LINK_BARS),
    }
}

fn set_end(patch: &mut Patch, place: usize, which: usize, value: Option<f32>) {
    if let Some(controller) = patch.arrangement.controllers.list.get_mut(place) {
        controller.ends[which] = value;
    }
}

/// The lane's parameter that a step follows while it has no value of its own for `field`.
fn lane_param_behind(field: EditField) -> Option<LaneParam> {
    match field {
        EditField::Velocity => Some(LaneParam::Velocity),
        EditField::Chance => Some(LaneParam::Chance),
        EditField::Ratchet => Some(LaneParam::Ratchet),
        EditField::Nudge => Some(LaneParam::Nudge),
        EditField::Length => Some(LaneParam::Length),
        EditField::Decay => Some(LaneParam::Decay),
        EditField::Reverse => Some(LaneParam::Reverse),
        EditField::Hit
        | EditField::Pitch
        | EditField::Cycle
        | EditField::Degree
        | EditField::Slice => None,
    }
}

/// What a step's control shows for what its edit stores.
fn shown_value(field: EditField, stored: f32) -> f32 {
    match field {
        // The control has "Array" before "Off" and "On".
        EditField::Hit => stored + 1.0,
        _ => stored,
    }
}

/// The reverse of `shown_value`. A field that follows no parameter stores nothing for zero.
fn stored_value(field: EditField, shown: f32) -> Option<f32> {
    match field {
        EditField::Hit if shown > 0.0 => Some(shown - 1.0),
        EditField::Hit => None,
        EditField::Pitch | EditField::Cycle if shown == 0.0 => None,
        _ => Some(shown),
    }
}
