//! Makes changes to the patch, each as one step of undo, and takes them back.

use std::array;

use super::Session;
use super::change::{Change, Replacement};
use crate::patch::{Arrangement, Patch, SceneContent, Values};

impl Session {
    /// As the user has made it, with the values and sounds that are still on their way.
    pub fn patch(&self) -> Patch {
        let in_bank = self.shared.bank.sources();
        let source_of = |lane: usize| match &self.coming_sources[lane] {
            Some(coming) => coming.clone(),
            None => in_bank[lane].clone(),
        };
        Patch {
            values: Values::from_fn(|id| self.base_param(id)),
            sources: array::from_fn(source_of),
            arrangement: self.arrangement.clone(),
        }
    }

    /// What has its value already is left untouched.
    pub fn change(&mut self, title: &str, alter: impl FnOnce(&mut Patch)) {
        let change = self.prepare(title, alter);
        self.commit(change);
    }

    /// The same for the scene that is being edited.
    pub fn change_content(&mut self, title: &str, alter: impl FnOnce(&mut SceneContent)) {
        let scene = self.scene;
        self.change(title, |patch| patch.change_content(scene, alter));
    }

    /// A change that leaves the user editing `scene`. Undo brings them back.
    pub(super) fn change_and_edit(
        &mut self,
        title: &str,
        scene: usize,
        alter: impl FnOnce(&mut Patch),
    ) {
        let mut change = self.prepare(title, alter);
        change.scene = Replacement::if_different(self.scene, scene);
        self.commit(change);
    }

    pub fn undo(&mut self) {
        self.end_drag();
        self.stop_recording();
        if let Some(change) = self.history.undo() {
            self.carry_out(&change);
        }
    }

    pub fn redo(&mut self) {
        self.end_drag();
        self.stop_recording();
        if let Some(change) = self.history.redo() {
            self.carry_out(&change);
        }
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.title_of_take().or(self.history.undo_title())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.history.redo_title()
    }

    /// The first half of `change`, for a caller that adds to the change before it commits it.
    pub(super) fn prepare(&mut self, title: &str, alter: impl FnOnce(&mut Patch)) -> Change {
        self.end_drag();
        self.difference(title, alter)
    }

    pub(super) fn commit(&mut self, change: Change) {
        self.carry_out(&change);
        self.record(change);
    }

    /// What `alter` would change. It works on a copy of the patch.
    pub(super) fn difference(&self, title: &str, alter: impl FnOnce(&mut Patch)) -> Change {
        let before = self.patch();
        let mut after = before.clone();
        alter(&mut after);
        Change::between(title.into(), before, after)
    }

    pub(super) fn set_arrangement(&mut self, arrangement: Arrangement) {
        self.shared.arranger.set(arrangement.clone());
        self.shared.telemetry.repaint.request();
        self.arrangement = arrangement;
    }

    pub(super) fn carry_out(&mut self, change: &Change) {
        self.clear_error();
        if let Some(scene) = &change.scene {
            self.scene = scene.after;
        }
        if let Some(label) = &change.label {
            self.shared.desk().preset = label.after.clone();
        }
        if let Some(arrangement) = &change.arrangement {
            self.set_arrangement(arrangement.after.clone());
        }
        for value in &change.values {
            self.send_gesture(value.id, value.after);
        }
        if change.arrangement.is_some() {
            self.host.mark_song_changed();
        }
        if !change.sounds.is_empty() {
            self.restore_sounds(&change.sounds);
        }
    }
}
