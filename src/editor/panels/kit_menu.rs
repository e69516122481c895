//! Shows the menu that changes all the lanes' sounds.

use egui::{Popup, Rect, Ui};

use crate::editor::actions::kits;
use crate::editor::controls::{Button, menu_item};
use crate::editor::dialogs::Dialogs;
use crate::editor::loading::Request;
use crate::editor::session::Session;
use crate::files::presets::Shelf;
use crate::sampler::Kit;

pub fn show(ui: &Ui, rect: Rect, session: &mut Session, dialogs: &mut Dialogs) {
    let own = kits::own_name(&session.document).map(str::to_owned);
    let current = kits::built_in(&session.document).filter(|_| own.is_none());
    let built_in = current.map(|kit| Kit::NAMES[kit as usize]);
    let shown = own.as_deref().or(built_in).unwrap_or("Kit");
    let help = "Changes the sounds and keeps your rhythm. A kit puts its kick on your kick lane, \
        its snare on your snare lane, and so on.";
    let button = Button::menu("Kit", shown, help).show(ui, rect);
    if button.clicked() {
        session.library.refresh();
    }
    Popup::menu(&button).show(|ui| {
        for (index, name) in Kit::NAMES.iter().enumerate() {
            let kit = Kit::from_index(index);
            if menu_item(ui, name, current == Some(kit)).clicked() {
                kits::load_built_in(&mut session.document, &mut session.messages, kit);
            }
        }
        ui.separator();
        for entry in session.library.shelf(Shelf::Kits).to_vec() {
            if menu_item(ui, &entry.name(), own == Some(entry.name())).clicked() {
                session.loader.ask(Request::Preset(entry));
            }
        }
        if menu_item(ui, "Save these sounds as a kit…", false).clicked() {
            dialogs.open_save(Shelf::Kits, session);
        }
        if menu_item(ui, "Rename or delete yours…", false).clicked() {
            dialogs.open_shelves();
        }
    });
}
