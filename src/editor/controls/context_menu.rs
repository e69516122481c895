//! Shows the menu that a right-click on a control opens.

use egui::{Popup, Response, Ui};

use super::menu_item;
use crate::editor::control::Control;
use crate::editor::session::Session;
use crate::patch::ParamId;

/// Returns true if the user wants to type a value, which is all that some controls offer.
pub fn show(response: &Response, id: Control, session: &mut Session) -> bool {
    let Control::Param(param) = id else {
        return response.secondary_clicked();
    };
    let menu = Popup::context_menu(response)
        .id(response.id.with("context"))
        .show(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let types = menu_item(ui, "Type a value", false).clicked();
            controller_items(ui, param, "Learn a controller", session);
            types
        });
    menu.is_some_and(|menu| menu.inner)
}

pub fn controller_items(ui: &mut Ui, id: ParamId, learn: &str, session: &mut Session) {
    if menu_item(ui, learn, false).clicked() {
        session
            .learning
            .start(&session.document, &mut session.messages, id);
    }
    if let Some(controller) = session.document.arrangement().controllers.of(id)
        && menu_item(ui, &format!("Forget {}", controller.knob.name()), false).clicked()
    {
        session.document.change("forgetting a controller", |patch| {
            patch.arrangement.controllers.forget(id)
        });
    }
    if menu_item(ui, "All controllers…", false).clicked() {
        session.learning.wants_list = true;
    }
}
