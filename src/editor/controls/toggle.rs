//! Draws a switch. On is dark ink on a bright plate, so it reads without colour.

use egui::{Align2, Color32, Rect, Ui};

use super::{behaviour, plate};
use crate::editor::control::Control;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;

pub struct Toggle<'a> {
    pub id: Control,
    pub label: &'a str,
    /// The icon is shown in place of the label.
    pub icon: Option<Icon>,
    pub colour: Color32,
    /// The tooltip gains this as an extra line.
    pub note: Option<&'a str>,
}

impl<'a> Toggle<'a> {
    pub fn new(id: impl Into<Control>, label: &'a str, colour: Color32) -> Self {
        Self {
            id: id.into(),
            label,
            icon: None,
            colour,
            note: None,
        }
    }

    pub fn show(self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let response = behaviour::interact(ui, rect, self.id, session);
        let is_on = session.is_on(self.id);
        plate(ui, &response, is_on.then_some(self.colour));
        let ink = if is_on { theme::BACKGROUND } else { theme::DIM };
        match self.icon {
            Some(icon) => icon.paint(ui.painter(), rect.center(), ink),
            None => {
                paint::text(
                    ui.painter(),
                    rect,
                    Align2::CENTER_CENTER,
                    self.label,
                    theme::strong(11.0),
                    ink,
                );
            }
        }
        behaviour::finish(ui, response, self.id, self.note, session);
    }
}
