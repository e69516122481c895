//! Draws the box in which the chain is read and typed as text.

use egui::{Align2, Id, Key, Rect, TextEdit, Ui};

use crate::editor::actions::chain;
use crate::editor::drawing::theme;
use crate::editor::session::Session;

const HELP: &str = "Type the whole song here, and press Enter. A4 B2:-2 C is four bars of A, then two \
                    of B moved two notes down the scale, then one of C.";
/// The longest chain has 448 characters.
const MAX_CHARS: usize = 1000;

#[derive(Default)]
pub struct ChainText {
    typed: Option<Typed>,
}

/// Text with a mistake stays in the box to be put right, until the chain changes in another way.
struct Typed {
    text: String,
    /// The chain read like this when the typing began.
    in_place_of: String,
    is_refused: bool,
}

impl ChainText {
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let current = session.document.arrangement().chain().to_string();
        self.typed.take_if(|typed| typed.in_place_of != current);
        let (mut text, ink) = match &self.typed {
            Some(typed) if typed.is_refused => (typed.text.clone(), theme::ERROR),
            Some(typed) => (typed.text.clone(), theme::TEXT),
            None => (current.clone(), theme::TEXT),
        };
        let text_box = TextEdit::singleline(&mut text)
            .id(Id::unique("chain text"))
            .hint_text("Type a song, such as A4 B3 C")
            .text_color(ink)
            .char_limit(MAX_CHARS)
            .desired_width(rect.width())
            .align(Align2::LEFT_CENTER);
        let response = ui.place(rect, text_box).accessible_name("Chain as text");
        if response.changed() {
            self.typed = Some(Typed {
                text,
                in_place_of: current,
                is_refused: false,
            });
        }
        if response.lost_focus() {
            self.finish(ui, session);
        }
        response.on_hover_text(HELP);
    }

    fn finish(&mut self, ui: &Ui, session: &mut Session) {
        let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
        let Some(typed) = self.typed.take().filter(|_| !is_escaped) else {
            return;
        };
        match chain::set_text(&mut session.document, &typed.text) {
            Ok(()) => session.focus.entries = 0..0,
            Err(cause) => {
                session
                    .messages
                    .fail(format!("Nothing changed, as {cause}."));
                self.typed = Some(Typed {
                    is_refused: true,
                    ..typed
                });
            }
        }
    }
}
