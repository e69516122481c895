//! Draws the tools over the Song view, which act on its selected entries.

use egui::{Align2, Popup, Rect, Ui, vec2};

use crate::editor::actions::chain;
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::panels::chain::{scene_items, signed};
use crate::editor::session::Session;
use crate::sequencer::{Link, Selection};

pub const WIDTH: f32 = 432.0;

pub fn show(ui: &mut Ui, mut row: Rect, session: &mut Session) {
    let entries = session.focus.entries.clone();
    let links = session.document.arrangement().chain().0[entries.clone()].to_vec();
    if links.is_empty() {
        if !session.document.arrangement().chain().0.is_empty() {
            let text = "Click a block to change it. Shift-click selects several.";
            paint::caption(ui.painter(), row, Align2::LEFT_CENTER, text);
        }
        return;
    }
    let letter = shared_by(&links, |link| Selection::NAMES[link.scene].into());
    let help = "Chooses the scene that the selected blocks play.";
    let menu = Button::menu("Scene of the selection", &letter, help).show(ui, row.cut_left(48.0));
    Popup::menu(&menu).show(|ui| scene_items(ui, entries.clone(), session));

    caption(ui, row.cut_left(40.0), "Bars");
    let place = row.cut_left(40.0);
    if links.len() == 1 {
        Field::new(Control::Bars(entries.start)).show(ui, place, session);
    } else {
        value(
            ui,
            place,
            &links.iter().map(|link| link.bars).sum::<u32>().to_string(),
        );
    }
    caption(ui, row.cut_left(70.0), "Transpose");
    transpose(ui, row.cut_left(76.0), &links, session);
    row.cut_left(12.0);

    let duplicate = Button::text("Duplicate", "Repeats the selected blocks after themselves.")
        .enabled(chain::has_room_for(&session.document, links.len()));
    if duplicate.show(ui, row.cut_left(74.0)).clicked() {
        session.focus.entries = chain::duplicate(&mut session.document, entries.clone());
    }
    row.cut_left(3.0);
    let help = "Takes the selected blocks out of the song (Delete). Their scenes stay.";
    if Button::text("Remove", help)
        .show(ui, row.cut_left(64.0))
        .clicked()
    {
        session.focus.entries = chain::remove(&mut session.document, entries);
    }
}

fn transpose(ui: &Ui, mut row: Rect, links: &[Link], session: &mut Session) {
    let help = "Changes the chord of the selected blocks, by moving their melodies along the scale \
        (Up and Down).";
    for (name, sign, degrees, place) in [
        ("Transpose down", "−", -1, row.cut_left(24.0)),
        ("Transpose up", "+", 1, row.cut_right(24.0)),
    ] {
        let entries = session.focus.entries.clone();
        let has_room = chain::can_transpose(&session.document, entries.clone(), degrees);
        let button = Button::text(name, help).showing(sign).enabled(has_room);
        if button.show(ui, place).clicked() {
            chain::transpose(&mut session.document, entries, degrees);
        }
    }
    value(ui, row, &shared_by(links, |link| signed(link.transpose)));
}

/// Returns the text that all the links have, or dots if they differ.
fn shared_by(links: &[Link], text_of: impl Fn(&Link) -> String) -> String {
    let first = text_of(&links[0]);
    if links.iter().all(|link| text_of(link) == first) {
        first
    } else {
        "…".into()
    }
}

fn caption(ui: &Ui, rect: Rect, text: &str) {
    let place = rect.shrink2(vec2(5.0, 0.0));
    paint::caption(ui.painter(), place, Align2::RIGHT_CENTER, text);
}

fn value(ui: &Ui, rect: Rect, text: &str) {
    let font = theme::strong(12.0);
    paint::text(
        ui.painter(),
        rect,
        Align2::CENTER_CENTER,
        text,
        font,
        theme::TEXT,
    );
}
