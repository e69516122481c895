//! Saves the groove as one of the user's presets, or its sounds as a kit.

use std::fs;

use egui::{Align2, Key, Response, TextEdit, Ui};

use super::writer::{Answer, Writer, named_file};
use crate::editor::actions::presets;
use crate::editor::session::Session;
use crate::files::IfPresent;
use crate::files::export::Written;
use crate::files::presets::{EXTENSION, Preset, Shelf};
use crate::state::{KitLabel, Label};

const MAX_NAME_CHARS: usize = 80;
const NAME_BOX_HEIGHT: f32 = 26.0;

#[derive(Default)]
pub struct SaveForm {
    shelf: Shelf,
    name: String,
    has_been_shown: bool,
}

impl SaveForm {
    /// Offers the name only of a preset or a kit that is the user's own.
    pub fn new(shelf: Shelf, session: &Session) -> Self {
        let name = match (shelf, &session.document.draft().kit) {
            (Shelf::Presets, _) => presets::name(&session.document),
            (Shelf::Kits, Some(kit)) => kit.name.clone(),
            (Shelf::Kits, None) => String::new(),
        };
        let is_users = session
            .library
            .shelf(shelf)
            .iter()
            .any(|entry| entry.name() == name);
        Self {
            shelf,
            name: if is_users { name } else { String::new() },
            has_been_shown: false,
        }
    }

    /// Returns false once the dialog is dismissed.
    pub fn show(&mut self, ui: &mut Ui, session: &Session, writer: &mut Writer) -> bool {
        ui.heading(format!("Save as a {}", self.shelf.noun()));
        let name_box = self.name_box(ui, writer);
        let folder = session.library.shelf_folder(self.shelf);
        ui.weak(format!(
            "It is saved with its samples in {}",
            folder.display()
        ));

        let target = named_file(&folder, &self.name, EXTENSION);
        let entered = name_box.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let mut answer = writer.foot(ui, "Save", &target);
        if answer.is_none() && entered {
            answer = Some(Answer::Write(IfPresent::Keep));
        }
        if let Some(Answer::Write(if_present)) = answer
            && let Ok(path) = target
        {
            let preset = self.preset(session);
            writer.start(path, move |path, _progress| {
                fs::create_dir_all(folder)?;
                preset.save(path, if_present)?;
                Ok(Written::default())
            });
        }
        answer != Some(Answer::Close)
    }

    /// Updates the label and the shelves, once the file has been written.
    pub fn finish(&self, session: &mut Session) {
        let saved = self.preset(session);
        session
            .document
            .commit_without_undo(|draft| match self.shelf {
                Shelf::Presets => draft.preset = Label::of(&saved),
                Shelf::Kits => draft.kit = Some(KitLabel::new(saved.name, &draft.patch)),
            });
        session.library.refresh();
    }

    /// The box takes the focus when it first appears.
    fn name_box(&mut self, ui: &mut Ui, writer: &Writer) -> Response {
        let text_edit = TextEdit::singleline(&mut self.name)
            .hint_text("Name")
            .char_limit(MAX_NAME_CHARS)
            .align(Align2::LEFT_CENTER)
            .interactive(!writer.is_busy());
        let response = ui
            .add_sized([ui.available_width(), NAME_BOX_HEIGHT], text_edit)
            .accessible_name("Preset name");
        if !ui.is_sizing_pass() && !self.has_been_shown {
            self.has_been_shown = true;
            response.request_focus();
        }
        response
    }

    fn preset(&self, session: &Session) -> Preset {
        let name = self.name.trim().into();
        match self.shelf {
            Shelf::Presets => presets::of(&session.document, name),
            Shelf::Kits => Preset::kit(name, session.document.patch()),
        }
    }
}
