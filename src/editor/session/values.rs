//! Reads and writes what controls stand for, in the scene that is being edited.

use super::history::Change;
use super::{Control, Session};
use crate::patch::{Arrangement, LaneParam, ParamId, Patch};
use crate::sequencer::{Edit, EditField};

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
            Control::Param(id)
                if self.scene > 0
                    && !Arrangement::can_differ(self.scene, id, self.base_param(id)) =>
            {
                if id.is_wiring() {
                    Standing::Plain
                } else {
                    Standing::Shared
                }
            }
            Control::Param(id) if self.arrangement.differences[self.scene].contains_key(&id) => {
                Standing::Own
            }
            Control::Step {
                lane,
                column,
                field,
            } if self.edit(lane, column).get(field).is_some() => Standing::Own,
            _ => Standing::Plain,
        }
    }

    pub fn edit(&self, lane: usize, column: u32) -> Edit {
        self.arrangement
            .edits_and_chain
            .edits(self.scene, lane)
            .get(&column)
            .copied()
            .unwrap_or_default()
    }

    pub fn set(&mut self, control: impl Into<Control>, value: f32) {
        let (control, scene) = (control.into(), self.scene);
        let change = self.prepare(&control.name(), |patch| write(patch, scene, control, value));
        self.commit(Change {
            nudged: (control.kind().bounds().1 > 1.0).then_some(control),
            ..change
        });
    }

    pub fn flip(&mut self, control: impl Into<Control> + Copy) {
        self.set(control, 1.0 - self.base_value(control));
    }

    pub fn drag_to(&mut self, control: impl Into<Control>, value: f32) {
        let (control, scene) = (control.into(), self.scene);
        self.drag(&control.name(), |patch| write(patch, scene, control, value));
    }

    /// Gives it back to what it would otherwise follow: scene A, the lane, or the default.
    pub fn reset(&mut self, control: Control) {
        let scene = self.scene;
        self.change(&control.name(), |patch| match control {
            Control::Param(id) if Arrangement::can_differ(scene, id, patch.values[id]) => {
                patch.arrangement.differences[scene].remove(&id);
            }
            Control::Param(id) => patch.values.set(id, id.default()),
            Control::Step {
                lane,
                column,
                field,
            } => patch.change_content(scene, |content| {
                content.change_edit(lane, column, |edit| edit.with(field, None))
            }),
            Control::Bars(_) => write(patch, scene, control, 1.0),
        });
    }

    fn read(&self, control: Control, param: fn(&Self, ParamId) -> f32) -> f32 {
        match control {
            Control::Param(id) => self.arrangement.value(self.scene, id, param(self, id)),
            Control::Step {
                lane,
                column,
                field,
            } => match (field, self.edit(lane, column).get(field)) {
                (EditField::Hit, Some(value)) => value + 1.0,
                (_, Some(value)) => value,
                (EditField::Velocity, None) => {
                    self.read(LaneParam::Velocity.of(lane).into(), param)
                }
                (EditField::Chance, None) => self.read(LaneParam::Chance.of(lane).into(), param),
                (EditField::Ratchet, None) => self.read(LaneParam::Ratchet.of(lane).into(), param),
                (EditField::Nudge, None) => self.read(LaneParam::Nudge.of(lane).into(), param),
                (EditField::Hit | EditField::Pitch | EditField::Cycle, None) => 0.0,
            },
            Control::Bars(place) => self
                .arrangement
                .edits_and_chain
                .chain
                .0
                .get(place)
                .map_or(1.0, |link| link.bars as f32),
        }
    }
}

fn write(patch: &mut Patch, scene: usize, control: Control, value: f32) {
    let value = control.kind().snap(value);
    match control {
        Control::Param(id) => patch.change_content(scene, |content| content.values.set(id, value)),
        Control::Step {
            lane,
            column,
            field,
        } => {
            let value = match field {
                EditField::Hit => (value > 0.0).then_some(value - 1.0),
                EditField::Pitch | EditField::Cycle => (value != 0.0).then_some(value),
                _ => Some(value),
            };
            patch.change_content(scene, |content| {
                content.change_edit(lane, column, |edit| edit.with(field, value))
            });
        }
        Control::Bars(place) => patch
            .arrangement
            .chain_mut()
            .0
            .get_mut(place)
            .into_iter()
            .for_each(|link| link.bars = value as u32),
    }
}
