//! A list of one folder. The disk is only ever touched by a worker.

use std::path::{Path, PathBuf};

use crate::state::Repaint;
use egui::{Align2, Frame, Key, Role, ScrollArea, Sense, TextEdit, Ui, WidgetInfo, vec2};

use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Worker;
use crate::files::presets;
use crate::files::{FolderEntry, is_audio, is_midi_file, list_folder, pasted_path};

const ROW_HEIGHT: f32 = 24.0;
const LIST_HEIGHT: f32 = 12.0 * ROW_HEIGHT;

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Audio,
    Preset,
    Groove,
    Folder,
}

enum Found {
    Folder(PathBuf, Result<Vec<FolderEntry>, String>),
    File(PathBuf),
}

pub struct Browser {
    wanted: Wanted,
    folder: PathBuf,
    /// What the path box holds.
    typed: String,
    entries: Result<Vec<FolderEntry>, String>,
    all_files: bool,
    worker: Worker<Found>,
}

impl Browser {
    pub fn new(repaint: Repaint) -> Self {
        let folder = dirs::home_dir().unwrap_or_else(|| "/".into());
        Self {
            wanted: Wanted::Audio,
            folder,
            typed: String::new(),
            entries: Ok(Vec::new()),
            all_files: false,
            worker: Worker::new(repaint),
        }
    }

    /// Without a folder, it opens where it was left.
    pub fn open(&mut self, wanted: Wanted, folder: Option<PathBuf>) {
        self.wanted = wanted;
        let folder = folder.unwrap_or_else(|| self.folder.clone());
        self.worker
            .run(move || Found::Folder(folder.clone(), list_folder(&folder)));
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Returns a file when one is picked. `current` is marked in the list.
    pub fn show(&mut self, ui: &mut Ui, current: Option<&Path>) -> Option<PathBuf> {
        let mut picked = None;
        match self.worker.poll() {
            Some(Found::Folder(folder, entries)) => {
                (self.typed, self.folder, self.entries) =
                    (folder.display().to_string(), folder, entries)
            }
            Some(Found::File(path)) => picked = Some(path),
            None => {}
        }
        self.toolbar(ui);
        let list = Frame::new()
            .fill(theme::BACKGROUND)
            .corner_radius(theme::RADIUS)
            .inner_margin(4.0);
        match list.show(ui, |ui| self.list(ui, current)).inner {
            Some((folder, true)) => self.go_to(folder),
            Some((file, false)) => picked = Some(file),
            None => {}
        }
        picked
    }

    fn go_to(&mut self, path: PathBuf) {
        let takes_files = self.wanted != Wanted::Folder;
        self.worker.run(move || {
            if takes_files && !path.is_dir() && !path.as_os_str().is_empty() {
                Found::File(path)
            } else {
                Found::Folder(path.clone(), list_folder(&path))
            }
        });
    }

    fn toolbar(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let drives = cfg!(windows).then(PathBuf::new);
            let places = [
                (
                    "Up",
                    self.folder.parent().map(Into::into).or(drives.clone()),
                ),
                ("Home", dirs::home_dir()),
            ];
            for (label, place) in places
                .into_iter()
                .chain(drives.map(|drives| ("Drives", Some(drives))))
            {
                if let (true, Some(place)) = (ui.button(label).clicked(), place) {
                    self.go_to(place);
                }
            }
            let width = ui.available_width()
                - if self.wanted == Wanted::Folder {
                    0.0
                } else {
                    86.0
                };
            let path_box = ui.add_sized(
                [width, 24.0],
                TextEdit::singleline(&mut self.typed).align(Align2::LEFT_CENTER),
            );
            let path_box = path_box
                .accessible_name("Path")
                .on_hover_text("Type or paste the path of a folder or a file, and press Enter.");
            if path_box.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
                self.go_to(self.folder.join(pasted_path(&self.typed)));
            }
            if self.wanted != Wanted::Folder {
                ui.checkbox(&mut self.all_files, "All files")
                    .on_hover_text("Lists files whatever their names end in.");
            }
        });
    }

    /// Returns the path that was clicked, and whether it is a folder.
    fn list(&self, ui: &mut Ui, current: Option<&Path>) -> Option<(PathBuf, bool)> {
        let is_wanted = |entry: &&FolderEntry| match self.wanted {
            _ if entry.is_folder => true,
            Wanted::Folder => false,
            Wanted::Audio => self.all_files || is_audio(&entry.path),
            Wanted::Groove => self.all_files || is_midi_file(&entry.path),
            Wanted::Preset => self.all_files || presets::is_preset_file(&entry.path),
        };
        let entries: Vec<_> = self.entries.iter().flatten().filter(is_wanted).collect();
        if entries.is_empty() {
            let (text, ink) = match &self.entries {
                _ if self.is_busy() => ("Reading…", theme::DIM),
                Ok(_) => ("Nothing to pick in this folder.", theme::DIM),
                Err(error) => (error.as_str(), theme::ERROR),
            };
            ui.add_sized(
                [ui.available_width(), LIST_HEIGHT],
                egui::Label::new(egui::RichText::new(text).color(ink)).wrap(),
            );
            return None;
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::vertical()
            .id_salt(&self.folder)
            .auto_shrink(false)
            .min_scrolled_height(LIST_HEIGHT)
            .max_height(LIST_HEIGHT);
        let rows = area.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, visible| {
            entries[visible]
                .iter()
                .filter(|entry| row(ui, entry, current == Some(&entry.path)))
                .last()
                .map(|entry| (entry.path.clone(), entry.is_folder))
        });
        rows.inner
    }
}

/// True if it was clicked.
fn row(ui: &mut Ui, entry: &FolderEntry, is_current: bool) -> bool {
    let (mut rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, &entry.name));
    if is_current || response.hovered() || response.has_focus() {
        ui.painter().rect_filled(
            rect,
            theme::RADIUS,
            if is_current {
                theme::FAINT
            } else {
                theme::RAISED
            },
        );
    }
    if entry.is_folder {
        Icon::Folder
    } else {
        Icon::Wave
    }
    .paint(ui.painter(), rect.cut_left(30.0).center(), theme::DIM);
    let font = if is_current {
        theme::strong(theme::BODY)
    } else {
        theme::regular(theme::BODY)
    };
    paint::text(
        ui.painter(),
        rect,
        Align2::LEFT_CENTER,
        &entry.name,
        font,
        theme::TEXT,
    );
    // The second click of a double-click would land on whatever the new folder has in this place.
    response.clicked() && !response.double_clicked()
}
