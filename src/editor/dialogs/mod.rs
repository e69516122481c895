//! Dialogs drawn inside our own window, so that none can block the host or needs a desktop portal.

mod browser;
mod export;
mod save;
mod writer;

use egui::{Align, Context, Frame, Id, Layout, Modal, Stroke, Ui};

use self::browser::{Browser, Wanted};
use self::export::ExportForm;
use self::save::SaveForm;
use self::writer::Writer;
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::files::pasted_path;
use crate::files::presets::Entry;

#[derive(Clone, Copy, PartialEq)]
enum Dialog {
    Sample,
    Preset,
    Groove,
    Save,
    Export,
    ExportFolder,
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
        let beside_sample = session.sounds[session.view.lane]
            .source
            .path()
            .and_then(|path| path.parent());
        self.browser
            .open(Wanted::Audio, beside_sample.map(Into::into));
        self.open = Some(Dialog::Sample);
    }

    pub fn open_preset_browser(&mut self, session: &Session) {
        self.browser.open(
            Wanted::Preset,
            (!session.user_presets.is_empty()).then(|| session.preset_folder()),
        );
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
            if self.open == Some(Dialog::Save) {
                self.save.finish(session);
            }
            session.announce(format!("Saved {}", path.display()));
            self.open = None;
        }
        let Some(dialog) = self.open else { return };
        let frame = Frame::new()
            .fill(theme::PANEL)
            .stroke(Stroke::new(1.0, theme::FAINT))
            .corner_radius(10.0)
            .inner_margin(18.0);
        let modal = Modal::new(Id::unique(("dialog", dialog as u8)))
            .frame(frame)
            .show(ctx, |ui| {
                ui.set_width(if dialog == Dialog::Save { 380.0 } else { 540.0 });
                self.contents(ui, dialog, session)
            });
        self.open = if modal.should_close() && !self.writer.is_busy() {
            None
        } else {
            modal.inner
        };
        if self.open != Some(dialog) {
            self.writer.dismiss();
            ctx.request_repaint();
        }
    }

    /// Returns the dialog to show next.
    fn contents(&mut self, ui: &mut Ui, dialog: Dialog, session: &mut Session) -> Option<Dialog> {
        let lane = session.view.lane;
        match dialog {
            Dialog::Sample => {
                ui.heading(format!("Load a sample into lane {}", lane + 1));
                if let Some(path) = self.browser.show(ui, session.sounds[lane].source.path()) {
                    session.load_file(lane, path);
                }
                match session.sound_error(lane) {
                    Some(error) => ui.colored_label(theme::ERROR, format!("Cannot load {error}.")),
                    None => {
                        ui.weak("Click a file to load it. The sample is saved inside the project.")
                    }
                };
                buttons(ui, ["Done"]).is_none().then_some(dialog)
            }
            Dialog::Preset => {
                ui.heading("Open a preset file");
                let picked = self
                    .browser
                    .show(ui, None)
                    .map(|path| session.load_preset(Entry::File(path)));
                (buttons(ui, ["Cancel"]).is_none() && picked.is_none()).then_some(dialog)
            }
            Dialog::Groove => {
                ui.heading("Open a MIDI groove");
                let picked = self
                    .browser
                    .show(ui, None)
                    .map(|path| session.load_groove(path));
                ui.weak("Its first bars are fitted to the lanes, as Euclidean rhythms with the fewest edits.");
                (buttons(ui, ["Cancel"]).is_none() && picked.is_none()).then_some(dialog)
            }
            Dialog::ExportFolder => {
                ui.heading("Choose a folder");
                self.browser.show(ui, None);
                let pressed = buttons(ui, ["Use this folder", "Cancel"]);
                if pressed == Some(0) {
                    self.export.folder = self.browser.folder().display().to_string();
                }
                Some(if pressed.is_some() {
                    Dialog::Export
                } else {
                    dialog
                })
            }
            Dialog::Save => self
                .save
                .show(ui, session, &mut self.writer)
                .then_some(dialog),
            Dialog::Export => {
                let (stays, wants_folder) = self.export.show(ui, session, &mut self.writer);
                if wants_folder {
                    self.browser
                        .open(Wanted::Folder, Some(pasted_path(&self.export.folder)));
                }
                stays.then_some(if wants_folder {
                    Dialog::ExportFolder
                } else {
                    dialog
                })
            }
        }
    }
}

/// A dialog's last row, the first button being its main one. Returns which was pressed.
fn buttons<const N: usize>(ui: &mut Ui, labels: [&str; N]) -> Option<usize> {
    ui.add_space(6.0);
    let row = ui.allocate_ui_with_layout(
        [ui.available_width(), 28.0].into(),
        Layout::right_to_left(Align::Center),
        |ui| {
            let mut is_main = true;
            labels.map(|label| {
                let (ink, fill) = if std::mem::take(&mut is_main) {
                    (theme::BACKGROUND, theme::TEXT)
                } else {
                    (theme::TEXT, theme::RAISED)
                };
                let text = egui::RichText::new(label)
                    .font(theme::strong(theme::BODY))
                    .color(ink);
                ui.add(
                    egui::Button::new(text)
                        .fill(fill)
                        .min_size([76.0, 28.0].into()),
                )
                .clicked()
            })
        },
    );
    row.inner.iter().position(|&clicked| clicked)
}
