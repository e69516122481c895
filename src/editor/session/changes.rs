//! Makes changes to the patch, each as one step of undo. Every write to a parameter is inside one
//! begin and end, so that hosts record it.

use std::array;

use super::Session;
use super::history::{Change, if_different};
use crate::patch::{Arrangement, ParamId, Patch, SceneContent, Values};

/// A host that has not taken a value by then is not going to, as when it is playing automation.
const PATIENCE_SECONDS: f64 = 0.5;

/// All that the pointer has changed since it was pressed.
pub struct Drag {
    title: String,
    /// The parameters whose gestures are open, and their values before.
    values: Vec<(ParamId, f32)>,
    arrangement: Arrangement,
}

impl Session {
    pub fn patch(&self) -> Patch {
        let sources = self.shared.bank.sources();
        Patch {
            values: Values::from_fn(|id| self.base_param(id)),
            sources: array::from_fn(|lane| {
                self.coming[lane].as_ref().unwrap_or(&sources[lane]).clone()
            }),
            arrangement: self.arrangement.clone(),
        }
    }

    /// With the host's modulation, and whichever scene is being edited.
    pub fn param(&self, id: ParamId) -> f32 {
        self.sent
            .get(&id)
            .map_or_else(|| id.kind().snap(self.host.value(id)), |sent| sent.0)
    }

    pub(super) fn base_param(&self, id: ParamId) -> f32 {
        self.sent
            .get(&id)
            .map_or_else(|| id.kind().snap(self.host.base_value(id)), |sent| sent.0)
    }

    /// What has its value already is left untouched.
    pub fn change(&mut self, title: &str, change: impl FnOnce(&mut Patch)) {
        let change = self.prepare(title, change);
        self.commit(change);
    }

    /// The same for the scene that is being edited.
    pub fn change_content(&mut self, title: &str, change: impl FnOnce(&mut SceneContent)) {
        let scene = self.scene;
        self.change(title, |patch| patch.change_content(scene, change));
    }

    /// One move of a drag, which ends when the pointer is released.
    pub fn drag(&mut self, title: &str, change: impl FnOnce(&mut Patch)) {
        let change = self.difference(title, change);
        let begin = || Drag {
            title: format!("dragging {title}"),
            values: Vec::new(),
            arrangement: self.arrangement.clone(),
        };
        let mut drag = self.drag.take().unwrap_or_else(begin);
        for (id, [before, after]) in change.values {
            if !drag.values.iter().any(|&(open, _)| open == id) {
                self.host.begin_gesture(id);
                drag.values.push((id, before));
            }
            self.send(id, after);
        }
        change
            .arrangement
            .into_iter()
            .for_each(|[_, after]| self.rearrange(after));
        self.drag = Some(drag);
    }

    pub fn end_drag(&mut self) {
        let Some(Drag {
            title,
            values,
            arrangement,
        }) = self.drag.take()
        else {
            return;
        };
        values.iter().for_each(|&(id, _)| self.host.end_gesture(id));
        let values = values
            .into_iter()
            .filter_map(|(id, before)| Some((id, if_different([before, self.base_param(id)])?)));
        let arrangement = if_different([arrangement, self.arrangement.clone()]);
        arrangement
            .iter()
            .for_each(|_| self.host.mark_song_changed());
        self.history.record(
            Change {
                title,
                values: values.collect(),
                arrangement,
                ..Change::default()
            },
            self.now,
        );
    }

    pub fn undo(&mut self) {
        self.end_drag();
        self.history
            .undo()
            .into_iter()
            .for_each(|change| self.carry_out(&change));
    }

    pub fn redo(&mut self) {
        self.end_drag();
        self.history
            .redo()
            .into_iter()
            .for_each(|change| self.carry_out(&change));
    }

    pub(super) fn prepare(&mut self, title: &str, change: impl FnOnce(&mut Patch)) -> Change {
        self.end_drag();
        self.difference(title, change)
    }

    pub(super) fn commit(&mut self, change: Change) {
        self.carry_out(&change);
        self.history.record(change, self.now);
    }

    fn difference(&self, title: &str, change: impl FnOnce(&mut Patch)) -> Change {
        let before = self.patch();
        let mut after = before.clone();
        change(&mut after);
        Change::between(title.into(), [&before, &after])
    }

    fn carry_out(&mut self, change: &Change) {
        self.message.take_if(|message| message.is_error());
        if let Some([_, label]) = &change.label {
            self.shared.desk().preset.clone_from(label);
        }
        change
            .arrangement
            .iter()
            .for_each(|[_, after]| self.rearrange(after.clone()));
        change
            .values
            .iter()
            .for_each(|&(id, [_, value])| self.send_gesture(id, value));
        change
            .arrangement
            .iter()
            .for_each(|_| self.host.mark_song_changed());
        if !change.sounds.is_empty() {
            self.restore_sounds(
                change
                    .sounds
                    .iter()
                    .map(|(lane, [_, source])| (*lane, source.clone()))
                    .collect(),
            );
        }
    }

    fn rearrange(&mut self, arrangement: Arrangement) {
        self.shared.arranger.set(arrangement.clone());
        self.shared.telemetry.repaint.request();
        self.arrangement = arrangement;
    }

    pub(super) fn send_gesture(&mut self, id: ParamId, value: f32) {
        if value != self.base_param(id) {
            self.host.begin_gesture(id);
            self.send(id, value);
            self.host.end_gesture(id);
        }
    }

    pub(super) fn forget_confirmed(&mut self) {
        let host = &self.host;
        self.sent.retain(|id, &mut (value, time)| {
            id.kind().snap(host.base_value(*id)) != value && self.now < time + PATIENCE_SECONDS
        });
    }

    fn send(&mut self, id: ParamId, value: f32) {
        self.host.set_in_gesture(id, value);
        self.sent.insert(id, (value, self.now));
    }
}
