//! Loads or discards a saved state that was refused, and is kept in the song.

use std::sync::Arc;

use crate::editor::document::{Document, Gesture};
use crate::patch::{Controllers, SCENE_A};
use crate::state::Kept;

/// Returns the state that the editor shows. A readable one goes first, so that none has to be
/// discarded to reach it.
pub fn shown(document: &Document) -> Option<Arc<Kept>> {
    let states = &document.draft().kept;
    let readable = states.iter().find(|state| state.contents.is_ok());
    readable.or(states.first()).cloned()
}

/// Puts the whole kept state in the place of the live work. Undo brings both back as they were.
pub fn load(document: &mut Document, state: &Arc<Kept>) {
    let Ok(contents) = &state.contents else {
        return;
    };
    document.commit(Gesture::Click, "loading the kept state", |draft| {
        draft.kept.retain(|other| other != state);
        let live_controllers = draft.patch.arrangement.controllers.clone();
        draft.patch = contents.patch.clone();
        if draft.patch.arrangement.controllers == Controllers::default() {
            draft.patch.arrangement.controllers = live_controllers;
        }
        draft.preset = contents.preset.clone();
        draft.kit = contents.kit.clone();
        draft.scene = SCENE_A;
    });
}

pub fn discard(document: &mut Document, state: &Arc<Kept>) {
    document.commit(Gesture::Click, "discarding the kept state", |draft| {
        draft.kept.retain(|other| other != state)
    });
}
