//! Renames and deletes the user's presets and kits.

use std::path::{Path, PathBuf};

use egui::{Align, Key, Label, Layout, ScrollArea, TextEdit, Ui};

use super::buttons::one_button;
use super::writer::named_file;
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::files::presets::{EXTENSION, Entry, Shelf};

const LIST_HEIGHT: f32 = 320.0;

/// The user has begun to do this to one file.
enum Action {
    Rename { name: String, has_focus: bool },
    Delete,
}

#[derive(Default)]
pub struct ShelvesForm {
    begun: Option<(PathBuf, Action)>,
}

impl ShelvesForm {
    /// Returns false once the dialog is dismissed.
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) -> bool {
        ui.heading("Your presets and kits");
        ScrollArea::vertical()
            .max_height(LIST_HEIGHT)
            .show(ui, |ui| {
                for shelf in Shelf::ALL {
                    let entries = session.library.shelf(shelf).to_vec();
                    let none = if entries.is_empty() { ": none yet" } else { "" };
                    ui.weak(format!("Your {}s{none}", shelf.noun()));
                    for entry in entries {
                        if let Entry::File(path) = &entry {
                            ui.horizontal(|ui| self.row(ui, path, &entry.name(), session));
                        }
                    }
                }
            });
        if let Some(message) = session
            .messages
            .current()
            .filter(|message| message.is_error())
        {
            ui.colored_label(theme::ERROR, &message.text);
        }
        !one_button(ui, "Done")
    }

    fn row(&mut self, ui: &mut Ui, path: &Path, name: &str, session: &mut Session) {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let begun = self.begun.as_mut().filter(|(other, _)| other == path);
            let is_over = match begun {
                Some((_, Action::Delete)) => confirm_delete(ui, path, name, session),
                Some((_, Action::Rename { name, has_focus })) => {
                    type_name(ui, path, name, has_focus, session)
                }
                None => return self.offer(ui, path, name),
            };
            if is_over {
                self.begun = None;
            }
        });
    }

    fn offer(&mut self, ui: &mut Ui, path: &Path, name: &str) {
        if ui
            .button("Delete…")
            .accessible_name(format!("Delete {name}"))
            .clicked()
        {
            self.begun = Some((path.into(), Action::Delete));
        }
        if ui
            .button("Rename")
            .accessible_name(format!("Rename {name}"))
            .clicked()
        {
            let rename = Action::Rename {
                name: name.into(),
                has_focus: false,
            };
            self.begun = Some((path.into(), rename));
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(name).truncate())
        });
    }
}

/// "Keep" takes the place of "Delete…", so that a double-click deletes nothing.
fn confirm_delete(ui: &mut Ui, path: &Path, name: &str, session: &mut Session) -> bool {
    let keeps = ui.button("Keep it").clicked();
    let deletes = ui.button("Delete for good").clicked();
    ui.colored_label(theme::WARNING, format!("Undo cannot bring {name} back."));
    if deletes {
        session.library.delete(path.into());
    }
    keeps || deletes
}

fn type_name(
    ui: &mut Ui,
    path: &Path,
    name: &mut String,
    has_focus: &mut bool,
    session: &mut Session,
) -> bool {
    let is_confirmed = ui.button("OK").clicked();
    let text_box = ui.add(TextEdit::singleline(name).desired_width(f32::INFINITY));
    let text_box = text_box.accessible_name("New name");
    if !*has_focus {
        *has_focus = true;
        text_box.request_focus();
    }
    let is_entered = text_box.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if is_confirmed || is_entered {
        match named_file(path.parent().unwrap_or(path), name, EXTENSION) {
            Ok(new_path) => session.library.rename(path.into(), new_path),
            Err(reason) => session.messages.fail(reason.into()),
        }
    }
    is_confirmed || is_entered
}
