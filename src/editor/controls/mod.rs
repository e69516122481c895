//! Holds the controls. `behaviour` is what they all do; the other files are how each looks.

mod behaviour;
mod button;
mod context_menu;
mod drum_name;
mod fader;
mod field;
mod knob;
mod switch;
mod toggle;
mod typing;

pub use behaviour::keep_arrow_keys;
pub use button::{Button, menu_item};
pub use context_menu::controller_items;
pub use drum_name::drum_name;
pub use fader::{fader, fader_travel};
pub use field::Field;
pub use knob::knob;
pub use switch::Switch;
pub use toggle::Toggle;

use egui::{Color32, Response, Stroke, StrokeKind, Ui};

use crate::editor::control::Control;
use crate::editor::drawing::theme;
use crate::editor::session::Session;

/// Paints the plate under a control, with a ring while the control has the keyboard.
pub fn plate(ui: &Ui, response: &Response, lit: Option<Color32>) {
    let idle = if response.hovered() || response.dragged() {
        theme::HOVERED
    } else {
        theme::RAISED
    };
    ui.painter()
        .rect_filled(response.rect, theme::RADIUS, lit.unwrap_or(idle));
    focus_ring(ui, response);
}

/// Returns a control's value with its colour. Under Sweep that is the value of the moment, until
/// the hand comes to change the control's own.
fn value_to_show(
    id: Control,
    response: &Response,
    session: &Session,
    ink: Color32,
) -> (f32, Color32) {
    let is_in_hand = response.hovered() || response.dragged();
    match session.swept(id) {
        Some(swept) if !is_in_hand => (swept, theme::SWEEP),
        _ => (session.value(id), ink),
    }
}

fn focus_ring(ui: &Ui, response: &Response) {
    if response.has_focus() {
        ui.painter().rect_stroke(
            response.rect,
            theme::RADIUS,
            Stroke::new(1.0, theme::DIM),
            StrokeKind::Inside,
        );
    }
}
