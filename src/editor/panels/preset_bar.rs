//! Shows the preset's name, the list of presets, and the buttons to step through it and to save.

use egui::{Popup, PopupCloseBehavior, Rect, RichText, ScrollArea, Ui};

use crate::editor::actions::presets;
use crate::editor::controls::{Button, menu_item};
use crate::editor::dialogs::Dialogs;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::theme;
use crate::editor::loading::{Direction, Request};
use crate::editor::session::Session;
use crate::files::presets::{Entry, Shelf};

const COLUMN_WIDTH: f32 = 140.0;
/// A column of the list ends at the first style that takes it past this many lines.
const COLUMN_LINES: usize = 16;

pub fn show(ui: &Ui, mut row: Rect, session: &mut Session, dialogs: &mut Dialogs) {
    let save = Button::icon(
        Icon::Save,
        "Save preset",
        "Saves the groove and its samples as a preset of your own (Ctrl+S).",
    );
    if save.show(ui, row.cut_right(26.0)).clicked() {
        dialogs.open_save(Shelf::Presets, session);
    }
    row.cut_right(2.0);
    for (icon, name, direction) in [
        (Icon::Next, "Next preset", Direction::Forwards),
        (Icon::Previous, "Previous preset", Direction::Backwards),
    ] {
        if Button::icon(icon, name, name)
            .show(ui, row.cut_right(22.0))
            .clicked()
        {
            let list = session.library.presets();
            session.loader.ask(Request::NextPreset { list, direction });
        }
        row.cut_right(2.0);
    }
    let name = presets::name(&session.document);
    let (shown, help) = match presets::has_changed(&session.document) {
        true => (
            format!("• {name}"),
            "This preset has been changed. Click for the factory presets and your own.",
        ),
        false => (name.clone(), "The factory presets and your own."),
    };
    let shown = if session.view.locks_sounds {
        format!("{shown} (sounds locked)")
    } else {
        shown
    };
    let button = Button::menu("Presets", &shown, help).show(ui, row);
    if button.clicked() {
        session.library.refresh();
    }
    Popup::menu(&button)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .show(|ui| list(ui, &name, session, dialogs));
}

fn list(ui: &mut Ui, current: &str, session: &mut Session, dialogs: &mut Dialogs) {
    let entries = session.library.presets();
    let columns = columns_of(&entries);
    ui.set_width(COLUMN_WIDTH * columns.len() as f32);
    ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
        ui.columns(columns.len(), |uis| {
            for (ui, styles) in uis.iter_mut().zip(&columns) {
                for style in styles {
                    group(ui, style, current, session);
                }
            }
        });
    });
    ui.separator();
    let mut is_locked = session.view.locks_sounds;
    let lock = ui
        .checkbox(&mut is_locked, "Lock the sounds")
        .on_hover_text(
            "Keeps your sounds and their settings while you try the rhythms of other presets.",
        );
    if lock.changed() {
        session.change_view(|view| view.locks_sounds = is_locked);
    }
    if menu_item(ui, "Rename or delete yours…", false).clicked() {
        dialogs.open_shelves();
        ui.close();
    }
    if menu_item(ui, "Open a preset file…", false).clicked() {
        dialogs.open_preset_browser(session);
        ui.close();
    }
    if menu_item(ui, "Open a MIDI groove…", false).clicked() {
        dialogs.open_groove_browser();
        ui.close();
    }
}

/// Each column holds whole styles, and each style is a run of entries under a heading.
fn columns_of(entries: &[Entry]) -> Vec<Vec<&[Entry]>> {
    let lines = |style: &&[Entry]| style.len() + 1;
    let mut columns: Vec<Vec<&[Entry]>> = Vec::new();
    for style in entries.chunk_by(|a, b| a.style() == b.style()) {
        if let Some(column) = columns.last_mut()
            && column.iter().map(lines).sum::<usize>() + lines(&style) <= COLUMN_LINES
        {
            column.push(style);
        } else {
            columns.push(vec![style]);
        }
    }
    columns
}

fn group(ui: &mut Ui, entries: &[Entry], current: &str, session: &mut Session) {
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.add_space(8.0);
    let style = entries.first().map_or("", Entry::style).to_uppercase();
    ui.label(
        RichText::new(style)
            .font(theme::strong(10.0))
            .extra_letter_spacing(0.6)
            .color(theme::LANE[4]),
    );
    ui.add_space(2.0);
    for entry in entries {
        let name = entry.name();
        let item = ui.add(egui::Button::selectable(name == current, &name).truncate());
        let item = match entry {
            Entry::Factory(preset) => item.on_hover_text(&preset.about),
            Entry::File(path) => item.on_hover_text(path.display().to_string()),
        };
        if item.clicked() {
            session.loader.ask(Request::Preset(entry.clone()));
            ui.close();
        }
    }
}
