//! Shows the menu that chooses the drum map.

use egui::{Popup, Rect, Ui};

use crate::editor::actions::maps::{self, MapChoice};
use crate::editor::actions::own_map;
use crate::editor::controls::{Button, menu_item};
use crate::editor::dialogs::Dialogs;
use crate::editor::session::Session;
use crate::files::maps::built_in;

const HELP: &str = "A drum map sends each lane to the right note of your drum instrument, \
                    in every preset.";

pub fn show(ui: &Ui, rect: Rect, session: &mut Session, dialogs: &mut Dialogs) {
    let current = session.document.arrangement().map.clone();
    let shown = current.as_deref().map_or("No drum map".into(), maps::title);
    let button = Button::menu("Drum map", &shown, HELP).show(ui, rect);
    Popup::menu(&button).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let none = menu_item(ui, "No map", current.is_none())
            .on_hover_text("Each lane sends its Note as it is, which suits General MIDI drums.");
        if none.clicked() {
            session.chosen_map = Some(MapChoice::of(None));
        }
        for choice in built_in() {
            let item = menu_item(ui, &choice.map.name, current.as_ref() == Some(&choice.map));
            if item.on_hover_text(choice.about).clicked() {
                session.chosen_map = Some(MapChoice::of(Some(choice.map.clone())));
            }
        }
        ui.separator();
        if menu_item(ui, "Open a map file…", false).clicked() {
            dialogs.open_map_browser();
        }
        if current.is_none() && menu_item(ui, "Make my own map…", false).clicked() {
            own_map::make(&mut session.document);
            dialogs.open_map_table();
        }
        if menu_item(ui, "See what each lane sends…", false).clicked() {
            dialogs.open_map_table();
        }
        if menu_item(ui, "Make this the default for new instances", false).clicked() {
            session.library.make_default_map(current.clone());
        }
    });
}
