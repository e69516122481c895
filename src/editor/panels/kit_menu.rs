//! The menu that changes all the lanes' sounds.

use egui::{Popup, Rect, Ui};

use crate::editor::controls::{Button, menu_item};
use crate::editor::session::Session;
use crate::sampler::Kit;

pub fn show(ui: &Ui, rect: Rect, session: &mut Session) {
    let current = session.built_in_kit();
    let shown = current.map_or("Kit", |kit| Kit::NAMES[kit as usize]);
    let help = "Gives each lane another drum of its kind, and leaves the rhythm.";
    let button = Button::menu("Kit", shown, help).show(ui, rect);
    Popup::menu(&button).show(|ui| {
        for (index, name) in Kit::NAMES.iter().enumerate() {
            let kit = Kit::from_index(index);
            if menu_item(ui, name, current == Some(kit)).clicked() {
                session.load_built_in_kit(kit);
            }
        }
    });
}
