//! Asks before a drum map is laid over Notes that were set by hand.

use egui::Ui;

use super::buttons::{Pressed, two_buttons};
use crate::editor::actions::{maps, own_map};
use crate::editor::session::Session;
use crate::editor::words::lanes_in_words;

/// Returns false once it has been answered.
pub fn show(ui: &mut Ui, session: &mut Session) -> bool {
    let Some(map) = session.chosen_map.clone() else {
        return false;
    };
    let lanes = lanes_in_words(&own_map::lanes_set_by_hand(&session.document));
    let name = &map.name;
    ui.heading("Your Notes would be mapped again");
    ui.label(format!(
        "You have set the Note of {lanes} by hand. {name} would read those as General MIDI drums, \
         and send other notes for them."
    ));
    ui.weak(
        "If they play the right pads now, make a map of them instead. \
         Every preset then plays those pads. Escape changes nothing.",
    );
    match two_buttons(ui, "Make a map of my Notes", "Use this map anyway") {
        Some(Pressed::Main) => own_map::make(&mut session.document),
        Some(Pressed::Other) => maps::choose(&mut session.document, Some(map)),
        None => return true,
    }
    session.chosen_map = None;
    false
}
