//! Draws dialogs inside our own window, so that none blocks the host or needs a desktop portal.

mod browser;
mod buttons;
mod controllers;
mod export;
mod fit;
mod map_question;
mod map_table;
mod save;
mod shelves;
mod writer;

use std::path::{Path, PathBuf};

use egui::{Context, Frame, Id, Modal, Stroke, Ui};

use self::browser::{Browser, Wanted};
use self::buttons::{Pressed, one_button, two_buttons};
use self::export::ExportForm;
use self::save::SaveForm;
use self::shelves::ShelvesForm;
use self::writer::Writer;
use crate::editor::actions::sounds;
use crate::editor::drawing::theme;
use crate::editor::loading::Request;
use crate::editor::session::Session;
use crate::files::export::Written;
use crate::files::pasted_path;
use crate::files::presets::{Entry, Shelf};

const WIDTH: f32 = 540.0;
const CONTROLLERS_WIDTH: f32 = 660.0;
const SAVE_WIDTH: f32 = 380.0;
const CORNER_RADIUS: f32 = 10.0;
const MARGIN: f32 = 18.0;

#[derive(Clone, Copy, PartialEq)]
enum Dialog {
    Sample,
    Preset,
    Groove,
    Fit,
    MapFile,
    MapQuestion,
    MapTable,
    Save,
    Shelves,
    Controllers,
    Export,
    ExportFolder,
}

impl Dialog {
    /// These dialogs play what is picked in them, and change the song only once it is kept.
    fn has_preview(self) -> bool {
        matches!(self, Self::Sample | Self::Fit)
    }

    fn width(self) -> f32 {
        match self {
            Self::Save => SAVE_WIDTH,
            Self::Controllers => CONTROLLERS_WIDTH,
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
    shelves: ShelvesForm,
    export: ExportForm,
    writer: Writer,
}

impl Dialogs {
    pub fn new(session: &Session) -> Self {
        let repaint = &session.shared().telemetry.repaint;
        Self {
            open: None,
            browser: Browser::new(repaint.clone()),
            save: SaveForm::default(),
            shelves: ShelvesForm::default(),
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

    pub fn open_sample_browser(&mut self, session: &mut Session) {
        session
            .recording
            .stop(&mut session.document, &mut session.messages);
        let sample = session.document.shown().sources[session.view.lane].path();
        let last_used = session.library.recent_folders().first().cloned();
        let folder = sample.and_then(Path::parent).map(Path::to_path_buf);
        let folder = folder.or(last_used);
        self.browser.open(Wanted::Audio, folder);
        self.open = Some(Dialog::Sample);
    }

    pub fn open_preset_browser(&mut self, session: &Session) {
        let folder = if session.library.shelf(Shelf::Presets).is_empty() {
            None
        } else {
            Some(session.library.shelf_folder(Shelf::Presets))
        };
        self.browser.open(Wanted::Preset, folder);
        self.open = Some(Dialog::Preset);
    }

    pub fn open_groove_browser(&mut self) {
        self.browser.open(Wanted::Groove, None);
        self.open = Some(Dialog::Groove);
    }

    pub fn open_map_browser(&mut self) {
        self.browser.open(Wanted::Map, None);
        self.open = Some(Dialog::MapFile);
    }

    pub fn open_map_table(&mut self) {
        self.open = Some(Dialog::MapTable);
    }

    pub fn open_shelves(&mut self) {
        self.shelves = ShelvesForm::default();
        self.open = Some(Dialog::Shelves);
    }

    pub fn open_save(&mut self, shelf: Shelf, session: &Session) {
        self.save = SaveForm::new(shelf, session);
        self.open = Some(Dialog::Save);
    }

    pub fn open_export(&mut self, session: &Session) {
        self.export.refresh(session);
        self.open = Some(Dialog::Export);
    }

    pub fn show(&mut self, ctx: &Context, session: &mut Session) {
        if let Some((path, written)) = self.writer.take_written() {
            self.finish_writing(&path, &written, session);
            // The footer has been drawn already.
            ctx.request_repaint();
        }
        if self.open.is_none() && session.fitting.is_some() {
            session
                .recording
                .stop(&mut session.document, &mut session.messages);
            self.open = Some(Dialog::Fit);
        }
        let has_no_other = matches!(self.open, None | Some(Dialog::MapTable));
        if has_no_other
            && let Some(choice) = &session.chosen_map
            && choice.harm(&session.document).is_some()
        {
            self.open = Some(Dialog::MapQuestion);
        }
        if std::mem::take(&mut session.learning.wants_list) {
            self.open = Some(Dialog::Controllers);
        }
        let Some(dialog) = self.open else { return };
        let modal = dialog.modal().show(ctx, |ui| {
            ui.set_width(dialog.width());
            self.contents(ui, dialog, session)
        });
        // A stray click beside a dialog that is trying something out must not decide for the user.
        let is_stray_click = dialog.has_preview() && modal.backdrop_response.clicked();
        let is_dismissed = !is_stray_click && modal.should_close() && !self.writer.is_busy();
        if is_dismissed {
            self.cancel_preview(session);
            session
                .chosen_map
                .take_if(|_| dialog == Dialog::MapQuestion);
        }
        self.open = if is_dismissed { None } else { modal.inner };
        if self.open != Some(dialog) {
            self.writer.dismiss();
            ctx.request_repaint();
        }
    }

    /// Closes the dialog if it is trying something out, and cancels that.
    pub fn cancel_preview(&mut self, session: &mut Session) {
        if self.open.take_if(|dialog| dialog.has_preview()).is_some() {
            session.loader.ask(Request::CancelPreview);
            session.fitting = None;
        }
    }

    fn finish_writing(&mut self, path: &Path, written: &Written, session: &mut Session) {
        if self.open == Some(Dialog::Save) {
            self.save.finish(session);
        }
        export::announce(path, written, &mut session.messages);
        self.open = None;
    }

    /// Returns the dialog to show next, as does each of the functions that it calls.
    fn contents(&mut self, ui: &mut Ui, dialog: Dialog, session: &mut Session) -> Option<Dialog> {
        match dialog {
            Dialog::Sample => self.sample_dialog(ui, session),
            Dialog::Preset => {
                let words = ["Open a preset file", "Undo brings back what you have now."];
                let request = |path| Request::Preset(Entry::File(path));
                self.pick_file(ui, session, words, request)
                    .then_some(dialog)
            }
            Dialog::Groove => {
                let words = [
                    "Open a MIDI groove",
                    "You hear it before anything is replaced.",
                ];
                self.pick_file(ui, session, words, Request::Groove)
                    .then_some(dialog)
            }
            Dialog::Fit => fit_dialog(ui, session),
            Dialog::MapFile => {
                let remark =
                    "Descent reads Cubase's .drm, .midnam, and REAPER's note names in .txt.";
                self.pick_file(ui, session, ["Open a drum map", remark], Request::Map)
                    .then_some(dialog)
            }
            Dialog::MapQuestion => map_question::show(ui, session).then_some(dialog),
            Dialog::MapTable => map_table::show(ui, session).then_some(dialog),
            Dialog::Save => self.save_dialog(ui, session),
            Dialog::Shelves => self.shelves.show(ui, session).then_some(Dialog::Shelves),
            Dialog::Controllers => controllers::show(ui, session).then_some(Dialog::Controllers),
            Dialog::Export => self.export_dialog(ui, session),
            Dialog::ExportFolder => self.export_folder_dialog(ui, session),
        }
    }

    fn sample_dialog(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Dialog> {
        let lane = session.view.lane;
        ui.heading(format!("Load a sample into lane {}", lane + 1));
        let current = session.document.shown().sources[lane].path();
        if let Some(path) = self.browser.show(ui, current, &mut session.library) {
            session.loader.ask(Request::TrySample { lane, path });
        }
        match sounds::error(&session.document, &session.messages, lane) {
            Some(error) => ui.colored_label(theme::ERROR, format!("Cannot load {error}.")),
            None => ui.weak("Click a file or use Up and Down to hear it. Type to filter."),
        };
        let answer = match two_buttons(ui, "Done", "Cancel") {
            Some(Pressed::Other) => Request::CancelPreview,
            Some(Pressed::Main) => Request::KeepPreview,
            None if self.browser.is_confirmed() => Request::KeepPreview,
            None => return Some(Dialog::Sample),
        };
        session.loader.ask(answer);
        None
    }

    /// Lets the user pick a file, and asks the loader for it. Returns false once that is over.
    fn pick_file(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        [heading, remark]: [&str; 2],
        request: fn(PathBuf) -> Request,
    ) -> bool {
        ui.heading(heading);
        let picked = self.browser.show(ui, None, &mut session.library);
        ui.weak(remark);
        let is_cancelled = one_button(ui, "Cancel");
        let Some(path) = picked else {
            return !is_cancelled;
        };
        session.loader.ask(request(path));
        false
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

    fn export_folder_dialog(&mut self, ui: &mut Ui, session: &mut Session) -> Option<Dialog> {
        ui.heading("Choose a folder");
        self.browser.show(ui, None, &mut session.library);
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

fn fit_dialog(ui: &mut Ui, session: &mut Session) -> Option<Dialog> {
    let fitting = session.fitting.as_mut()?;
    let pressed = fit::show(ui, fitting, &session.document);
    // The fit is asked for first, so that an answer in the same frame means the new choice.
    fitting.refit(&session.document, &mut session.loader);
    session.loader.ask(match pressed {
        Some(Pressed::Main) => Request::KeepPreview,
        Some(Pressed::Other) => Request::CancelPreview,
        None => return Some(Dialog::Fit),
    });
    session.fitting = None;
    None
}
