//! Offers the ways to fit a MIDI file.

use egui::{DragValue, Key, Ui};

use super::buttons::{Pressed, two_buttons};
use crate::editor::document::Document;
use crate::editor::drawing::theme;
use crate::editor::session::Fitting;
use crate::patch::{Fitted, Form, Global, Takes};
use crate::sequencer::Selection;

/// The words take this room whatever they are, so that the buttons stay under the pointer.
const WORDS_HEIGHT: f32 = 130.0;
const BARS_PER_POINT_DRAGGED: f64 = 0.05;

const FORMS: [(Form, &str, &str); 3] = [
    (
        Form::Simple,
        "Simple",
        "The main bar or two, quantised and easy to vary.",
    ),
    (
        Form::AsPlayed,
        "As played",
        "Up to four bars, with their timing and velocities.",
    ),
    (
        Form::Song,
        "Whole song",
        "The whole file. It replaces your scenes and chain.",
    ),
];

/// Returns the user's answer, once there is one. The main button keeps the fit.
pub fn show(ui: &mut Ui, fitting: &mut Fitting, document: &Document) -> Option<Pressed> {
    let fitted = fitting.result.clone().and_then(Result::ok);
    let is_typing = ui.ctx().text_edit_focused();
    ui.heading(format!("Fit {}", fitting.file_name));
    for (form, name, about) in FORMS {
        ui.horizontal(|ui| {
            ui.radio_value(&mut fitting.form, form, name);
            ui.weak(about);
        });
    }
    ui.horizontal(|ui| first_bar(ui, fitting));
    ui.horizontal(|ui| tick_boxes(ui, &mut fitting.takes, fitted.as_deref()));
    if let Some(map) = &document.arrangement().map {
        ui.checkbox(&mut fitting.is_mapped, format!("Written for {}", map.name))
            .on_hover_text(
                "Tick this if the file was made for your drum instrument. Its notes are then read \
                 with your drum map, and not as General MIDI.",
            );
    }
    ui.separator();
    ui.vertical(|ui| {
        ui.set_min_height(WORDS_HEIGHT);
        words(ui, fitting, document);
    });

    let is_entered = !is_typing && ui.input(|input| input.key_pressed(Key::Enter));
    let verb = if fitting.form == Form::Song {
        "Replace my scenes"
    } else {
        "Use it"
    };
    let pressed = two_buttons(ui, verb, "Cancel").or(is_entered.then_some(Pressed::Main));
    pressed.filter(|&pressed| pressed == Pressed::Other || fitted.is_some())
}

fn first_bar(ui: &mut Ui, fitting: &mut Fitting) {
    ui.label("From bar");
    let fitted_from = fitting.fitted().map(|fitted| fitted.bars[0]);
    let mut bar = fitting.from_bar.or(fitted_from).unwrap_or(1);
    let field = DragValue::new(&mut bar)
        .range(1..=fitting.clip.bar_count)
        .speed(BARS_PER_POINT_DRAGGED);
    if ui.add(field).accessible_name("First bar").changed() {
        fitting.from_bar = Some(bar);
    }
    ui.weak(format!("of {}", fitting.clip.bar_count));
}

fn tick_boxes(ui: &mut Ui, takes: &mut Takes, fitted: Option<&Fitted>) {
    ui.label("Also take its");
    ui.checkbox(&mut takes.sounds, "Drums")
        .on_hover_text("Replaces your sounds with built-in drums that match the file's notes.");
    let tempo = fitted.map_or(String::new(), |fitted| {
        format!(" of {}", fitted.patch.values[Global::Tempo])
    });
    let meter = fitted.map_or(String::new(), |fitted| format!(" of {}", fitted.meter));
    let help = "Sets this for Descent's Internal clock. Your DAW's setting does not change.";
    ui.checkbox(&mut takes.tempo, format!("Tempo{tempo}"))
        .on_hover_text(help);
    ui.checkbox(&mut takes.meter, format!("Meter{meter}"))
        .on_hover_text(help);
}

fn words(ui: &mut Ui, fitting: &Fitting, document: &Document) {
    match &fitting.result {
        None => _ = ui.weak("Fitting…"),
        Some(Err(cause)) => _ = ui.colored_label(theme::ERROR, format!("Cannot fit it: {cause}.")),
        Some(Ok(fitted)) => {
            if fitting.form == Form::Song {
                ui.colored_label(
                    theme::WARNING,
                    "This replaces the drums of all eight scenes, and the chain.",
                );
            } else {
                let letter = Selection::NAMES[document.scene()];
                ui.label(format!(
                    "It goes into scene {letter}. Other scenes that are not empty keep their notes."
                ));
            }
            ui.weak(fitted.report());
            let warnings = fitting.warnings(document);
            if !warnings.is_empty() {
                ui.colored_label(theme::WARNING, warnings.join(" "));
            }
        }
    }
}
