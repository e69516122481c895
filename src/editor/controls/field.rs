//! Draws a value on a plate, either a number to drag or a choice with its menu.

use egui::{Align2, Color32, Rect, Ui};

use super::{behaviour, plate};
use crate::editor::actions::{maps, texts};
use crate::editor::control::Control;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::Kind;

pub struct Field<'a> {
    pub id: Control,
    /// This text is shown in place of the value's own.
    pub text: Option<String>,
    pub ink: Color32,
    /// The tooltip gains this as an extra line.
    pub note: Option<&'a str>,
}

impl<'a> Field<'a> {
    pub fn new(id: impl Into<Control>) -> Self {
        Self {
            id: id.into(),
            text: None,
            ink: theme::TEXT,
            note: None,
        }
    }

    /// Makes the field for the note that a drum lane sends under the map.
    pub fn sent_note(lane: usize, session: &Session) -> Self {
        let sends_nothing = maps::sent_by(&session.document, lane).is_none();
        Self {
            text: sends_nothing.then(|| "Nothing".into()),
            ink: if sends_nothing {
                theme::WARNING
            } else {
                theme::TEXT
            },
            note: sends_nothing
                .then_some("The map has no drum of this kind. Set a note to add one."),
            ..Self::new(Control::SentNote(lane))
        }
    }

    /// Greys the field, if there is a reason why it has no effect just now.
    pub fn idle_because(self, note: Option<&'a str>) -> Self {
        Self {
            ink: if note.is_some() { theme::DIM } else { self.ink },
            note,
            ..self
        }
    }

    pub fn show(self, ui: &mut Ui, mut rect: Rect, session: &mut Session) {
        let response = behaviour::interact(ui, rect, self.id, session);
        plate(ui, &response, None);
        if let Kind::Choice(_) = self.id.kind() {
            Icon::Down.paint(
                ui.painter(),
                rect.cut_right(12.0).left_center() + egui::vec2(3.0, 0.0),
                theme::DIM,
            );
        }
        let (value, ink) = super::value_to_show(self.id, &response, session, self.ink);
        let text = self
            .text
            .unwrap_or_else(|| texts::show(&session.document, self.id, value));
        paint::text(
            ui.painter(),
            rect,
            Align2::CENTER_CENTER,
            text,
            theme::strong(12.0),
            ink,
        );
        behaviour::finish(ui, response, self.id, self.note, session);
    }
}
