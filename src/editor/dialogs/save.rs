//! Saves the groove as one of the user's presets.

use std::fs;

use egui::{Align2, Key, TextEdit, Ui};

use super::writer::{Answer, Writer, named_file};
use crate::editor::session::Session;
use crate::files::IfPresent;
use crate::files::presets::EXTENSION;
use crate::state::Label;

#[derive(Default)]
pub struct SaveForm {
    name: String,
    has_been_shown: bool,
}

impl SaveForm {
    pub fn new(session: &Session) -> Self {
        let name = session.preset_name();
        let is_users = session
            .user_presets
            .iter()
            .any(|entry| entry.name() == name);
        Self {
            name: if is_users { name } else { String::new() },
            has_been_shown: false,
        }
    }

    /// False once it is dismissed.
    pub fn show(&mut self, ui: &mut Ui, session: &Session, writer: &mut Writer) -> bool {
        ui.heading("Save as a preset");
        let name_box = TextEdit::singleline(&mut self.name)
            .hint_text("Name")
            .char_limit(80)
            .align(Align2::LEFT_CENTER)
            .interactive(!writer.is_busy());
        let name_box = ui
            .add_sized([ui.available_width(), 26.0], name_box)
            .accessible_name("Preset name");
        if !ui.is_sizing_pass() && !std::mem::replace(&mut self.has_been_shown, true) {
            name_box.request_focus();
        }
        ui.weak(format!(
            "It is saved with its samples in {}",
            session.preset_folder().display()
        ));

        let target = named_file(&session.preset_folder(), &self.name, EXTENSION);
        let entered = name_box.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        let answer = writer
            .foot(ui, "Save", &target)
            .or(entered.then_some(Answer::Write(IfPresent::Keep)));
        if let (Some(Answer::Write(if_present)), Ok(path)) = (answer, target) {
            let (preset, folder) = (
                session.as_preset(self.name.trim().into()),
                session.preset_folder(),
            );
            writer.start(path, move |path, _| {
                fs::create_dir_all(folder).and_then(|()| preset.save(path, if_present))
            });
        }
        answer != Some(Answer::Close)
    }

    pub fn finish(&self, session: &mut Session) {
        let label = Label::of(&session.as_preset(self.name.trim().into()));
        session.shared.desk().preset = label;
        session.list_user_presets();
    }
}
