//! Reads and writes what controls stand for, in the scene that is being edited.

use super::maps;
use crate::editor::control::Control;
use crate::editor::document::{Document, Gesture};
use crate::editor::session::Focus;
use crate::patch::{Arrangement, LaneParam, ParamId, Patch, SCENE_A, aim_sweep, lane_param_behind};
use crate::sequencer::{Chain, Edit, EditField, SweepTarget};

/// The bars of a link in the chain are reset to this.
const DEFAULT_LINK_BARS: f32 = 1.0;

/// A scope says how far a control's value reaches, which its mark shows.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Plain,
    /// The scene's value is not A's, or the step's is not the lane's.
    Own,
    /// One of B to H is being edited, and this value belongs to all scenes.
    AllScenes,
    /// Under Perform the control moves the parameter, but the scene that plays has this value.
    Overridden(f32),
}

/// Returns what the control plays, which includes the host's modulation.
pub fn played(document: &Document, focus: &Focus, control: Control) -> f32 {
    read(document, focus, control, &|id| document.param(id))
}

/// Returns the value that a change to the control starts from.
pub fn base(document: &Document, focus: &Focus, control: Control) -> f32 {
    read(document, focus, control, &|id| document.shown().values[id])
}

pub fn scope(document: &Document, focus: &Focus, control: Control) -> Scope {
    let is_own = match control {
        Control::Param(id) if document.is_performing() => {
            let own = document.arrangement().differences[document.scene()].get(&id);
            let own = own.filter(|_| !is_mute(id));
            return own.map_or(Scope::Plain, |&own| Scope::Overridden(own));
        }
        Control::Param(id) => {
            let scene = scene_written_by(document, focus, control);
            let can_differ = Arrangement::can_differ(scene, id, document.shown().values[id]);
            if document.scene() != SCENE_A && !can_differ && !id.is_wiring() {
                return Scope::AllScenes;
            }
            can_differ && document.arrangement().differences[scene].contains_key(&id)
        }
        Control::Step {
            lane,
            column,
            field,
        } => edit_at(document, lane, column).get(field).is_some(),
        Control::Rest(_)
        | Control::Bars(_)
        | Control::End { .. }
        | Control::SentNote(_)
        | Control::SentChannel(_) => false,
    };
    if is_own { Scope::Own } else { Scope::Plain }
}

pub fn set(document: &mut Document, focus: &Focus, control: Control, value: f32) {
    let scene = scene_written_by(document, focus, control);
    // Each flip of a switch stays a step of undo, however quickly it follows the last.
    let (_lowest, highest) = control.kind().bounds();
    let gesture = if highest > 1.0 {
        Gesture::Nudge(control)
    } else {
        Gesture::Click
    };
    document.commit(gesture, &control.name(), |draft| {
        write(&mut draft.patch, scene, control, value)
    });
}

pub fn drag_to(document: &mut Document, focus: &Focus, control: Control, value: f32) {
    let scene = scene_written_by(document, focus, control);
    document.drag(&control.name(), |patch| write(patch, scene, control, value));
}

/// Gives the control back to what it would otherwise follow: scene A, the lane, or the default.
pub fn reset(document: &mut Document, focus: &Focus, control: Control) {
    let scene = scene_written_by(document, focus, control);
    document.change(&control.name(), |patch| clear(patch, scene, control));
}

/// Returns a parameter's value in the scene that is being edited, as it is played.
pub fn in_scene(document: &Document, id: ParamId) -> f32 {
    in_other_scene(document, document.scene(), id)
}

pub fn in_other_scene(document: &Document, scene: usize, id: ParamId) -> f32 {
    document.arrangement().value(scene, id, document.param(id))
}

/// A scene's own Mute has a control of its own, so that M means the same in every scene.
fn stands_for_the_parameter(document: &Document, id: ParamId) -> bool {
    document.is_performing() || is_mute(id)
}

fn is_mute(id: ParamId) -> bool {
    matches!(id, ParamId::Lane(_, LaneParam::Mute))
}

/// A sound is usually meant for the whole song, which is what A's value is.
fn scene_written_by(document: &Document, focus: &Focus, control: Control) -> usize {
    let scene = document.scene();
    let Control::Param(id) = control else {
        return scene;
    };
    let is_the_scenes = focus.own_sound_scene == Some(scene)
        || document.arrangement().differences[scene].contains_key(&id);
    let is_for_all = id.is_of_the_sample() || id.is_of_the_sound() && !is_the_scenes;
    if stands_for_the_parameter(document, id) || is_for_all {
        SCENE_A
    } else {
        scene
    }
}

fn edit_at(document: &Document, lane: usize, column: u32) -> Edit {
    let edits = document.arrangement().edits(document.scene(), lane);
    edits.get(&column).copied().unwrap_or_default()
}

fn given_by_the_array(focus: &Focus, field: EditField) -> Option<f32> {
    let step = focus.shown_step?;
    match field {
        EditField::Degree => Some(step.degree? as f32),
        EditField::Slice => Some(step.voicing.slice?.number as f32),
        _ => None,
    }
}

fn read(
    document: &Document,
    focus: &Focus,
    control: Control,
    param: &dyn Fn(ParamId) -> f32,
) -> f32 {
    let arrangement = document.arrangement();
    match control {
        Control::Param(id) if stands_for_the_parameter(document, id) => param(id),
        Control::Param(id) => arrangement.value(document.scene(), id, param(id)),
        Control::Rest(lane) => {
            let own = arrangement.differences[document.scene()].get(&LaneParam::Mute.of(lane));
            own.copied().unwrap_or(0.0)
        }
        Control::Step {
            lane,
            column,
            field,
        } => {
            if let Some(stored) = edit_at(document, lane, column).get(field) {
                shown_value(field, stored)
            } else if let Some(behind) = lane_param_behind(field) {
                let id = behind.of(lane);
                arrangement.value(document.scene(), id, param(id))
            } else {
                given_by_the_array(focus, field).unwrap_or(0.0)
            }
        }
        Control::End { place, which, .. } => {
            let controller = arrangement.controllers.list.get(place);
            controller.map_or(0.0, |controller| controller.end(which))
        }
        Control::SentNote(lane) => match maps::sent_by(document, lane) {
            Some(sent) => sent.note.into(),
            None => in_scene(document, LaneParam::Note.of(lane)),
        },
        Control::SentChannel(lane) => {
            let note = in_scene(document, LaneParam::Note.of(lane)) as u8;
            let channel = maps::entry_for(document, note).and_then(|entry| entry.channel);
            channel.map_or(0.0, |channel| f32::from(channel + 1))
        }
        Control::Bars(place) => {
            let link = arrangement.chain().0.get(place);
            link.map_or(DEFAULT_LINK_BARS, |link| link.bars as f32)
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
        Control::Param(ParamId::Lane(lane, LaneParam::Sweep)) => {
            let target = SweepTarget::from_index(value as usize);
            patch.change_content(scene, |content| {
                aim_sweep(&mut content.values, lane, target)
            });
        }
        Control::Param(id) => patch.change_content(scene, |content| content.values.set(id, value)),
        Control::Rest(lane) => patch.arrangement.set_resting(scene, lane, value > 0.0),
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
        Control::SentNote(lane) => {
            maps::change_entry(patch, note_of(patch, scene, lane), |entry| {
                // A stand-in had another drum's name along with its note.
                if entry.is_stand_in && entry.note != value as u8 {
                    entry.is_stand_in = false;
                    entry.name.clear();
                }
                entry.note = value as u8;
            })
        }
        Control::SentChannel(lane) => {
            maps::change_entry(patch, note_of(patch, scene, lane), |entry| {
                entry.channel = (value as u8).checked_sub(1);
            })
        }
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
        Control::SentNote(lane) => write(patch, scene, control, note_of(patch, scene, lane).into()),
        Control::Rest(_) | Control::SentChannel(_) => write(patch, scene, control, 0.0),
    }
}

fn note_of(patch: &Patch, scene: usize, lane: usize) -> u8 {
    let id = LaneParam::Note.of(lane);
    patch.arrangement.value(scene, id, patch.values[id]) as u8
}

fn set_end(patch: &mut Patch, place: usize, which: usize, value: Option<f32>) {
    if let Some(controller) = patch.arrangement.controllers.list.get_mut(place) {
        controller.ends[which] = value;
    }
}

/// Returns what a step's control shows for what its edit stores.
fn shown_value(field: EditField, stored: f32) -> f32 {
    match field {
        // The control has "Array" before "Off" and "On".
        EditField::Hit => stored + 1.0,
        _ => stored,
    }
}

/// Reverses `shown_value`. A field that follows no parameter stores nothing for zero.
fn stored_value(field: EditField, shown: f32) -> Option<f32> {
    match field {
        EditField::Hit if shown > 0.0 => Some(shown - 1.0),
        EditField::Hit => None,
        EditField::Pitch | EditField::Cycle if shown == 0.0 => None,
        _ => Some(shown),
    }
}
