//! Puts a text box in a control's place when the user starts to type.

use egui::{Align2, Event, Key, Rect, Response, TextEdit, Ui, vec2};

use crate::editor::actions::texts;
use crate::editor::control::Control;
use crate::editor::session::Session;
use crate::patch::Kind;

/// Returns true while the text box is showing.
pub fn show(
    ui: &mut Ui,
    control: &Response,
    id: Control,
    is_asked_for: bool,
    session: &mut Session,
) -> bool {
    let box_id = control.id.with("typing");
    let Some(mut text) = ui.data(|data| data.get_temp::<String>(box_id)) else {
        if let Some(first) = first_text(ui, control, id, session).or(is_asked_for.then(String::new))
        {
            ui.data_mut(|data| data.insert_temp(box_id, first));
            ui.ctx().request_repaint();
        }
        return false;
    };

    let started_id = box_id.with("started");
    let has_started = ui
        .data_mut(|data| std::mem::replace(data.get_temp_mut_or_default::<bool>(started_id), true));
    if !has_started {
        ui.memory_mut(|memory| memory.request_focus(box_id));
    }
    let rect = Rect::from_center_size(
        control.rect.center(),
        vec2(control.rect.width().max(56.0), 24.0),
    );
    let shown = texts::show(&session.document, id, session.base_value(id));
    let editor = TextEdit::singleline(&mut text)
        .id(box_id)
        .hint_text(shown)
        .align(Align2::CENTER_CENTER)
        .char_limit(32);
    let text_box = ui
        .place(rect, editor)
        .accessible_name(format!("Type {}", id.name()));
    if text_box.has_focus() {
        ui.data_mut(|data| data.insert_temp(box_id, text));
        return true;
    }

    ui.data_mut(|data| {
        data.remove::<String>(box_id);
        data.remove::<bool>(started_id);
        data.remove::<egui::text_edit::TextEditState>(box_id);
    });
    if ui.input(|input| input.key_pressed(Key::Enter)) {
        control.request_focus();
    }
    let escaped = ui.input(|input| input.key_pressed(Key::Escape));
    if !escaped && !text.trim().is_empty() {
        apply(&text, id, session);
    }
    false
}

fn apply(text: &str, id: Control, session: &mut Session) {
    match texts::parse(id, text) {
        Some(value) => session.set(id, value),
        None => session.messages.fail(format!(
            "{} cannot be '{text}': expected {}.",
            id.name(),
            id.kind().expectation()
        )),
    }
}

/// Letters are pads, so typing begins with a digit or a sign, or with Enter on a number. Under
/// Perform the digits are scenes, which leaves Enter.
fn first_text(ui: &Ui, control: &Response, id: Control, session: &Session) -> Option<String> {
    let typed = |event: &Event| {
        if let Event::Text(text) = event {
            Some(text.trim().to_owned())
        } else {
            None
        }
    };
    let text: String = if control.has_focus() && !session.document.is_performing() {
        ui.input(|input| input.events.iter().filter_map(typed).collect())
    } else {
        String::new()
    };
    let is_number = !matches!(id.kind(), Kind::Switch | Kind::Choice(_));
    let entered =
        is_number && control.has_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    let begins_a_number = text.starts_with(|c: char| c.is_ascii_digit() || "+-−".contains(c));
    (begins_a_number || entered).then_some(text)
}
