//! Draws a keyboard that shows every lane's note, and sets the note of the selected lane.

use std::array;
use std::ops::RangeInclusive;

use egui::{Align2, CursorIcon, Id, Rect, Role, Sense, Ui, WidgetInfo, pos2, vec2};

use super::groups::heading;
use crate::LANES;
use crate::editor::actions::{maps, texts, tunes};
use crate::editor::control::Control;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::{LaneParam, note_name};

/// The keyboard spans five octaves around the General MIDI drums. The Note knob reaches the rest.
const NOTES: RangeInclusive<u8> = 24..=84;

fn is_black(note: u8) -> bool {
    matches!(note % 12, 1 | 3 | 6 | 8 | 10)
}

/// The keys are painted in this order, as black keys lie on top.
fn white_then_black() -> impl DoubleEndedIterator<Item = u8> {
    let white = NOTES.filter(|&note| !is_black(note));
    let black = NOTES.filter(|&note| is_black(note));
    white.chain(black)
}

fn white_keys_below(note: u8) -> f32 {
    (*NOTES.start()..note)
        .filter(|&note| !is_black(note))
        .count() as f32
}

fn key_rect(keyboard: Rect, note: u8) -> Rect {
    let width = keyboard.width() / white_keys_below(NOTES.end() + 1);
    let left = keyboard.left() + width * white_keys_below(note);
    if is_black(note) {
        let size = vec2(0.72 * width, 0.6 * keyboard.height());
        Rect::from_min_size(pos2(left - 0.38 * width, keyboard.top()), size)
    } else {
        let size = vec2(width - 1.0, keyboard.height());
        Rect::from_min_size(pos2(left, keyboard.top()), size)
    }
}

pub fn show(ui: &Ui, mut rect: Rect, session: &mut Session) {
    let caption = if tunes::is_melodic(&session.document, session.view.lane) {
        "Click a key to move the tune near it"
    } else if maps::mapped_note(&session.document, session.view.lane).is_some() {
        "Click the key that plays this drum"
    } else {
        "Click a key to set the lane's note"
    };
    heading(ui, &mut rect, caption);
    let names = rect.cut_bottom(15.0);
    let key = |note| key_rect(rect, note);

    let response = ui.interact(rect, Id::unique("keyboard"), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Keyboard"));
    let pointed = response
        .hover_pos()
        .and_then(|point| white_then_black().rfind(|&note| key(note).expand(0.5).contains(point)));
    let selected = session.view.lane;
    let sent: [_; LANES] = array::from_fn(|lane| maps::sent_by(&session.document, lane));
    for note in white_then_black() {
        let sends = |lane: &usize| sent[*lane].is_some_and(|sent| sent.note == note);
        let lane = [selected].into_iter().chain(0..LANES).find(sends);
        let plain = match (is_black(note), pointed == Some(note)) {
            (true, false) => theme::BACKGROUND,
            (false, false) => theme::HOVERED,
            (_, true) => theme::FAINT,
        };
        let fill = if lane == Some(selected) {
            theme::LANE[selected]
        } else {
            plain
        };
        ui.painter().rect_filled(key(note), 2.0, fill);
        if let Some(lane) = lane {
            let ink = if lane == selected {
                theme::BACKGROUND
            } else if pointed == Some(note) {
                theme::TEXT
            } else {
                theme::LANE[lane]
            };
            ui.painter().text(
                key(note).center_bottom() - vec2(0.0, 9.0),
                Align2::CENTER_CENTER,
                lane + 1,
                theme::strong(11.0),
                ink,
            );
        }
        if note % 12 == 0 {
            paint::caption(
                ui.painter(),
                Rect::from_center_size(
                    pos2(key(note).center().x, names.center().y),
                    vec2(30.0, 15.0),
                ),
                Align2::CENTER_CENTER,
                &note_name(note),
            );
        }
    }
    let Some(note) = pointed else {
        return;
    };
    let control = match maps::mapped_note(&session.document, selected) {
        Some(_) => Control::SentNote(selected),
        None => LaneParam::Note.of(selected).into(),
    };
    let name = texts::show(&session.document, control, note.into());
    let response = response.on_hover_cursor(CursorIcon::PointingHand);
    if response.on_hover_text_at_pointer(name).clicked() {
        session.set(control, note.into());
    }
}
