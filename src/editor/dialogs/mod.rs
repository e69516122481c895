//! Dialogs drawn inside our own window, so that none can block the host or needs a desktop portal.

mod browser;
mod buttons;
mod export;
mod save;
mod writer;

use std::path::Path;

use egui::{Context, Frame, Id, Modal, Stroke, Ui};

use self::browser::{Browser, Wanted};
use self::buttons::{Pressed, one_button, two_buttons};
use self::export::ExportForm;
use self::save::SaveForm;
use self::writer::Writer;
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::files::pasted_path;
use crate::files::presets::Entry;

const WIDTH: f32 = 540.0;
const SAVE_WIDTH: f32 = 380.0;
const CORNER_RADIUS: f32 = 10.0;
const MARGIN: f32 = 18.0;

#[derive(Clone, Copy, PartialEq)]
enum Dialog {
    Sample,
    Preset,
    Groove,
    Save,
    Export,
    ExportFolder,
}

impl Dialog {
    fn width(self) -> f32 {
        match self {
            Self::Save => SAVE_WIDTH,
            _ => WIDTH,
        }
    }

    fn modal(self) -> Modal {
        let frame = Frame::new()
            .fill(theme::PANEL)
            .stroke(Stroke::new(1.0, theme::FAINT))
            .corner_radius(CORNER_RADIUS)
            .inner_margin(MARGIN);
        Modal::new(Id::unique(("dialog", self as u8))).frame(frame)
    }
}

pub struct Dialogs {
    open: Option<Dialog>,
    browser: Browser,
    save: SaveForm,
    export: ExportForm,
    writer: Writer,
}

impl Dialogs {
    pub fn new(session: &Session) -> Self {
        let repaint = &session.shared.telemetry.repaint;
        Self {
            open: None,
            browser: Browser::new(repaint.clone()),
            save: SaveForm::default(),
            export: ExportForm::default(),
            writer: Writer::new(repaint.clone()),
        }
    }

    pub fn is_open(&self) -> bool {
        self.open.is_some()
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.browser.is_busy() || self.writer.is_busy()
    }

    pub fn open_sample_browser(&mut self, session: &Session) {
        let sample = session.sounds[session.view.lane].source.path();
        let folder = sample.and_then(Path::parent).map(Path::to_path_buf);
        self.browser.open(Wanted::Audio, folder);
        self.open = Some(Dialog::Sample);
    }

    pub fn open_preset_browser(&mut self, session: &Session) {
        let folder = if session.user_presets.is_empty() {
            None
        } else {
            Some(session.preset_folder())
        };
        self.browser.open(Wanted::Preset, folder);
        self.open = Some(Dialog::Preset);
    }

    pub fn open_groove_browser(&mut self) {
        self.browser.open(Wanted::Groove, None);
        self.open = Some(Dialog::Groove);
    }

    pub fn open_save(&mut self, session: &Session) {
        self.save = SaveForm::new(session);
        self.open = Some(Dialog::Save);
    }

    pub fn open_export(&mut self, session: &Session) {
        self.export.refresh(session);
        self.open = Some(Dialog::Export);
    }

    pub fn show(&mut self, ctx: &Context, session: &mut Session) {
        if let Some(path) = self.writer.take_written() {
            self.finish_writing(&path, session);
        }
        let Some(dialog) = self.open else { return };
        let modal = dialog.modal().show(ctx, |ui| {
            ui.set_width(dialog.width());
            self.contents(ui, dialog, session)
        });
        let is_dismissed = modal.should_close() && !self.writer.is_busy();
        self.open = if is_dismissed { None } else { modal.inner };
        if self.open != Some(dialog) {
            self.writer.dismiss();
            ctx.request_repaint();
        }
    }

    fn finish_writing(&mut self, path: &Path, session: &mut Session) {
        if self.open == Some(Dialog::Save) {
            self.save.finish(session);
        }
        session.announce(format!("Saved {}", path.display()));
        self.open = None;
    }

    /// Returns the dialog to show next, as does each of the functions that it calls.
    fn contents(&mut self, ui: &mut Ui, dialog: Dialog, session: &mut Session) -> Option<Dialog> {
        match dialog {
            Dialog::Sample => self.sample_dialog(ui, session),
            Dialog::Preset => self.preset_dialog(ui, session),
            Dialog::Groove => self.groove_dialog(ui, session),
            Dialog::Save => self.save_dialog(ui, session),
            Dialog::Export => self.export_dialog(ui, session),
            Dialog::ExportFolder => self.export_folder_dialog(ui),
        }
    }

    fn sample_dialog(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Dialog> {
        let lane = session.view.lane;
        ui.heading(format!("Load a sample into lane {}", lane + 1));
        if let Some(path) = self.browser.show(ui, session.sounds[lane].source.path()) {
            session.load_file(lane, path);
        }
        match session.sound_error(lane) {
            Some(error) => ui.colored_label(theme::ERROR, format!("Cannot load {error}.")),
            None => ui.weak("Click a file to load it. The sample is saved inside the project."),
        };
        if one_button(ui, "Done") {
            return None;
        }
        Some(Dialog::Sample)
    }

    fn preset_dialog(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Dialog> {
        ui.heading("Open a preset file");
        let mut next = Some(Dialog::Preset);
        if let Some(path) = self.browser.show(ui, None) {
            session.load_preset(Entry::File(path));
            next = None;
        }
        if one_button(ui, "Cancel") {
            next = None;
        }
        next
    }

    fn groove_dialog(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Dialog> {
        ui.heading("Open a MIDI groove");
        let mut next = Some(Dialog::Groove);
        if let Some(path) = self.browser.show(ui, None) {
            session.load_groove(path);
            next = None;
        }
        ui.weak(
            "Its first bars are fitted to the lanes, as Euclidean rhythms with the fewest edits.",
        );
        if one_button(ui, "Cancel") {
            next = None;
        }
        next
    }

    fn save_dialog(&mut self, ui: &mut Ui, session: &Session) -> Option<Dialog> {
        let stays_open = self.save.show(ui, session, &mut self.writer);
        if stays_open { Some(Dialog::Save) } else { None }
    }

    fn export_dialog(&mut self, ui: &mut Ui, session: &Session) -> Option<Dialog> {
        let wishes = self.export.show(ui, session, &mut self.writer);
        let mut next = Some(Dialog::Export);
        if wishes.choose_folder {
            let folder = pasted_path(&self.export.folder);
            self.browser.open(Wanted::Folder, Some(folder));
            next = Some(Dialog::ExportFolder);
        }
        if wishes.close {
            next = None;
        }
        next
    }

    fn export_folder_dialog(&mut self, ui: &mut Ui) -> Option<Dialog> {
        ui.heading("Choose a folder");
        self.browser.show(ui, None);
        match two_buttons(ui, "Use this folder", "Cancel") {
            Some(Pressed::Main) => {
                self.export.folder = self.browser.folder().display().to_string();
                Some(Dialog::Export)
            }
            Some(Pressed::Other) => Some(Dialog::Export),
            None => Some(Dialog::ExportFolder),
        }
    }
}
