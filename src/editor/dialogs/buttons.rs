//! Draws the row of buttons that ends a dialog.

use egui::{Align, Button, Color32, Layout, RichText, Ui, Vec2, vec2};

use crate::editor::drawing::theme;

const GAP_ABOVE: f32 = 6.0;
const BUTTON_SIZE: Vec2 = vec2(76.0, 28.0);

#[derive(Clone, Copy, PartialEq)]
pub enum Pressed {
    Main,
    Other,
}

/// Returns true if the button was pressed.
pub fn one_button(ui: &mut Ui, label: &str) -> bool {
    row(ui, |ui| main_button(ui, label))
}

/// The main button is lit, and stands on the right.
pub fn two_buttons(ui: &mut Ui, main: &str, other: &str) -> Option<Pressed> {
    row(ui, |ui| {
        let main_is_pressed = main_button(ui, main);
        let other_is_pressed = button(ui, other, theme::TEXT, theme::RAISED);
        if main_is_pressed {
            Some(Pressed::Main)
        } else if other_is_pressed {
            Some(Pressed::Other)
        } else {
            None
        }
    })
}

fn row<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.add_space(GAP_ABOVE);
    let size = vec2(ui.available_width(), BUTTON_SIZE.y);
    let layout = Layout::right_to_left(Align::Center);
    ui.allocate_ui_with_layout(size, layout, contents).inner
}

fn main_button(ui: &mut Ui, label: &str) -> bool {
    button(ui, label, theme::BACKGROUND, theme::TEXT)
}

fn button(ui: &mut Ui, label: &str, ink: Color32, fill: Color32) -> bool {
    let text = RichText::new(label)
        .font(theme::strong(theme::BODY))
        .color(ink);
    let button = Button::new(text).fill(fill).min_size(BUTTON_SIZE);
    ui.add(button).clicked()
}
