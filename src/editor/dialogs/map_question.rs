//! Asks before a drum map replaces the user's own, or is laid over Notes that were set by hand.

use egui::Ui;

use super::buttons::{Pressed, two_buttons};
use crate::editor::actions::maps::{Harm, MapChoice};
use crate::editor::actions::own_map;
use crate::editor::session::Session;
use crate::editor::words::lanes_in_words;

/// Returns false once it has been answered.
pub fn show(ui: &mut Ui, session: &mut Session) -> bool {
    let Some(choice) = session.chosen_map.clone() else {
        return false;
    };
    let Some(harm) = choice.harm(&session.document) else {
        return false;
    };
    let pressed = match &harm {
        Harm::ReplacesOwnMap(own_name) => ask_about_own_map(ui, &choice, own_name),
        Harm::MapsNotesAgain(lanes) => ask_about_notes(ui, &choice, lanes),
    };
    let document = &mut session.document;
    match (pressed, harm) {
        (None, _) => return true,
        (Some(Pressed::Other), _) => choice.carry_out(document, &mut session.messages),
        (Some(Pressed::Main), Harm::MapsNotesAgain(_)) => own_map::make(document),
        (Some(Pressed::Main), Harm::ReplacesOwnMap(_)) => {}
    }
    session.chosen_map = None;
    false
}

fn ask_about_own_map(ui: &mut Ui, choice: &MapChoice, own_name: &str) -> Option<Pressed> {
    let name = name_of(choice);
    ui.heading("Your own map would be lost");
    ui.label(format!(
        "Choosing {name} takes {own_name} out of this song, with any changes that you made to it."
    ));
    ui.weak("Undo brings it back, until you close the song. Escape changes nothing.");
    two_buttons(ui, "Keep my map", "Give it up")
}

fn ask_about_notes(ui: &mut Ui, choice: &MapChoice, lanes: &[usize]) -> Option<Pressed> {
    let (name, lanes) = (name_of(choice), lanes_in_words(lanes));
    ui.heading("Your Notes would be mapped again");
    ui.label(format!(
        "You have set the Note of {lanes} by hand. {name} would treat those notes as General MIDI \
         drums and change them, so other pads may play."
    ));
    ui.weak(
        "If they play the right pads now, make a map of them instead. \
         Every preset then plays those pads. Escape changes nothing.",
    );
    two_buttons(ui, "Make a map of my Notes", "Use this map anyway")
}

fn name_of(choice: &MapChoice) -> &str {
    choice.map.as_ref().map_or("No map", |map| &map.name)
}
