//! Loads or discards a saved state that was refused, and is kept in the song.

use crate::editor::document::{Document, Gesture};
use crate::patch::{Controllers, SCENE_A};

/// Puts the whole kept state in the place of the live work. Undo brings both back as they were.
pub fn load(document: &mut Document) {
    document.commit(Gesture::Click, "loading the kept state", |draft| {
        let readable = draft.kept.take_if(|kept| kept.contents.is_ok());
        let Some(Ok((patch, label))) = readable.as_ref().map(|kept| &kept.contents) else {
            return;
        };
        let live_controllers = draft.patch.arrangement.controllers.clone();
        draft.patch = patch.clone();
        if patch.arrangement.controllers == Controllers::default() {
            draft.patch.arrangement.controllers = live_controllers;
        }
        draft.preset = label.clone();
        draft.scene = SCENE_A;
    });
}

pub fn discard(document: &mut Document) {
    let title = "discarding the kept state";
    document.commit(Gesture::Click, title, |draft| draft.kept = None);
}
