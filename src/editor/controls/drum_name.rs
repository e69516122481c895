//! Draws the text box that names a lane's drum in the drum map.

use egui::{Align2, Rect, TextEdit, Ui};

use crate::drum_map::plain_name;
use crate::editor::actions::maps;
use crate::editor::document::{Document, Gesture};

const MAX_CHARS: usize = 40;

/// Shows nothing unless the lane is a drum that the map has a note for.
pub fn drum_name(ui: &mut Ui, rect: Rect, lane: usize, document: &mut Document) {
    let Some(note) = maps::mapped_note(document, lane) else {
        return;
    };
    let Some(entry) = maps::entry_for(document, note) else {
        return;
    };
    let mut name = entry.name.clone();
    let text_box = TextEdit::singleline(&mut name)
        .id(ui.scope_id().with(("drum name", lane)))
        .hint_text(plain_name(entry.general_midi))
        .char_limit(MAX_CHARS)
        .align(Align2::LEFT_CENTER);
    let response = ui
        .place(rect, text_box)
        .accessible_name(format!("Name of lane {}'s drum", lane + 1))
        .on_hover_text("Name the drum as your instrument does. The name holds for every preset.");
    if response.changed() {
        document.commit(Gesture::Typing, "naming a drum", |draft| {
            maps::change_entry(&mut draft.patch, note, |entry| entry.name = name);
        });
    }
    if response.lost_focus() {
        document.end(Gesture::Typing);
    }
}
