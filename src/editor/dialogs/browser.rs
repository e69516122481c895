//! Lists one folder. Only a worker ever touches the disk.

use std::path::{Path, PathBuf};

use egui::{
    Align2, Frame, Id, Key, Label, Modifiers, Popup, RichText, Role, ScrollArea, Sense, TextEdit,
    Ui, WidgetInfo, vec2,
};

use crate::editor::controls::menu_item;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Library;
use crate::editor::worker::Worker;
use crate::files::{FolderEntry, is_audio, is_midi_file, list_folder, name_of, pasted_path};
use crate::files::{maps, presets};
use crate::state::Repaint;

const ROW_HEIGHT: f32 = 24.0;
const LIST_HEIGHT: f32 = 12.0 * ROW_HEIGHT;
const LIST_MARGIN: f32 = 4.0;
const ICON_WIDTH: f32 = 30.0;
const PATH_BOX_HEIGHT: f32 = 24.0;
/// The path box leaves this much room for the "All files" checkbox.
const ALL_FILES_WIDTH: f32 = 86.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Audio,
    Preset,
    Groove,
    Map,
    Folder,
}

/// The worker finds one of these at a path.
enum Found {
    Folder {
        path: PathBuf,
        entries: Result<Vec<FolderEntry>, String>,
    },
    File(PathBuf),
}

pub struct Browser {
    wanted: Wanted,
    folder: PathBuf,
    /// The path box holds this text.
    typed: String,
    entries: Result<Vec<FolderEntry>, String>,
    all_files: bool,
    /// Only names that contain this text are listed.
    filter: String,
    /// Up and Down have come to this entry.
    cursor: Option<PathBuf>,
    /// Enter was pressed on a file in this frame.
    is_confirmed: bool,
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
            filter: String::new(),
            cursor: None,
            is_confirmed: false,
            worker: Worker::new(repaint),
        }
    }

    /// Opens the browser at `folder` or, without one, where it was left.
    pub fn open(&mut self, wanted: Wanted, folder: Option<PathBuf>) {
        self.wanted = wanted;
        let folder = folder.unwrap_or_else(|| self.folder.clone());
        self.worker.run(move || read_folder(folder));
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn is_confirmed(&self) -> bool {
        self.is_confirmed
    }

    /// Returns a file when one is picked. `current` is marked in the list.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        current: Option<&Path>,
        library: &mut Library,
    ) -> Option<PathBuf> {
        let mut picked = None;
        match self.worker.poll() {
            Some(Found::Folder { path, entries }) => {
                self.typed = path.display().to_string();
                self.folder = path;
                self.entries = entries;
                self.filter.clear();
                self.cursor = current.map(Path::to_path_buf);
            }
            Some(Found::File(path)) => picked = Some(path),
            None => {}
        }
        ui.horizontal(|ui| self.toolbar(ui, library.recent_folders()));
        let moved_to = self.take_keys(ui, &mut picked);
        self.filter_box(ui);
        let frame = Frame::new()
            .fill(theme::BACKGROUND)
            .corner_radius(theme::RADIUS)
            .inner_margin(LIST_MARGIN);
        let clicked = frame.show(ui, |ui| self.list(ui, moved_to)).inner;
        if let Some(entry) = clicked {
            let path = entry.path.clone();
            if entry.is_folder {
                self.go_to(path);
            } else {
                self.cursor = Some(path.clone());
                picked = Some(path);
            }
        }
        picked.inspect(|file| library.remember_folder_of(file))
    }

    /// Up and Down pick each sample that they come to; other files wait for Enter. Returns the row
    /// that the cursor has moved to.
    fn take_keys(&mut self, ui: &Ui, picked: &mut Option<PathBuf>) -> Option<usize> {
        self.is_confirmed = false;
        let count = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        let by = count(Key::ArrowDown) as isize - count(Key::ArrowUp) as isize;
        let is_entered = ui.memory(|memory| memory.has_focus(filter_id())) && count(Key::Enter) > 0;
        let entries = self.listed_entries();
        let last = entries.len().checked_sub(1)?;
        let row = match entries
            .iter()
            .position(|entry| Some(&entry.path) == self.cursor.as_ref())
        {
            Some(row) => row.saturating_add_signed(by).min(last),
            None => 0,
        };
        if by == 0 && !is_entered {
            return None;
        }
        let path = entries[row].path.clone();
        let is_folder = entries[row].is_folder;
        let has_moved = self.cursor.replace(path.clone()).as_ref() != Some(&path);
        let is_picked = if self.wanted == Wanted::Audio {
            has_moved
        } else {
            is_entered
        };
        if is_folder && is_entered {
            self.go_to(path);
        } else if !is_folder {
            self.is_confirmed = is_entered;
            *picked = is_picked.then_some(path);
        }
        Some(row)
    }

    /// The box takes the keys whenever no other box has them, so that typing filters.
    fn filter_box(&mut self, ui: &mut Ui) {
        let text_edit = TextEdit::singleline(&mut self.filter)
            .id(filter_id())
            .hint_text("Type to filter")
            .align(Align2::LEFT_CENTER);
        let size = [ui.available_width(), PATH_BOX_HEIGHT];
        let response = ui.add_sized(size, text_edit).accessible_name("Name filter");
        let is_escaping = ui.input(|input| input.key_pressed(Key::Escape));
        if !ui.ctx().text_edit_focused() && !is_escaping && !ui.is_sizing_pass() {
            response.request_focus();
        }
    }

    fn takes_files(&self) -> bool {
        self.wanted != Wanted::Folder
    }

    fn go_to(&mut self, path: PathBuf) {
        let takes_files = self.takes_files();
        self.worker.run(move || {
            if takes_files && !path.is_dir() && !path.as_os_str().is_empty() {
                Found::File(path)
            } else {
                read_folder(path)
            }
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, recent_folders: &[PathBuf]) {
        let parent = self.folder.parent().map(Path::to_path_buf);
        self.place_button(ui, "Up", parent.or_else(list_of_drives));
        self.place_button(ui, "Home", dirs::home_dir());
        if let Some(drives) = list_of_drives() {
            self.place_button(ui, "Drives", Some(drives));
        }
        if !recent_folders.is_empty() {
            self.recent_menu(ui, recent_folders);
        }
        self.path_box(ui);
        if self.takes_files() {
            ui.checkbox(&mut self.all_files, "All files")
                .on_hover_text("Lists files whatever their names end in.");
        }
    }

    fn recent_menu(&mut self, ui: &mut Ui, folders: &[PathBuf]) {
        let help = "Goes back to a folder that you have picked a file from.";
        let button = ui.button("Recent").on_hover_text(help);
        Popup::menu(&button).show(|ui| {
            for folder in folders {
                let item = menu_item(ui, &last_two_names(folder), *folder == self.folder);
                if item.on_hover_text(folder.display().to_string()).clicked() {
                    let folder = folder.clone();
                    self.worker.run(move || read_folder(folder));
                }
            }
        });
    }

    /// Without a place, the button is there but does nothing.
    fn place_button(&mut self, ui: &mut Ui, label: &str, place: Option<PathBuf>) {
        if ui.button(label).clicked()
            && let Some(place) = place
        {
            self.go_to(place);
        }
    }

    fn path_box(&mut self, ui: &mut Ui) {
        let mut width = ui.available_width();
        if self.takes_files() {
            width -= ALL_FILES_WIDTH;
        }
        let text_edit = TextEdit::singleline(&mut self.typed).align(Align2::LEFT_CENTER);
        let response = ui
            .add_sized([width, PATH_BOX_HEIGHT], text_edit)
            .accessible_name("Path")
            .on_hover_text("Type or paste the path of a folder or a file, and press Enter.");
        if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
            self.go_to(self.folder.join(pasted_path(&self.typed)));
        }
    }

    /// Scrolls to the row `moved_to`. Returns the entry that was clicked.
    fn list(&self, ui: &mut Ui, moved_to: Option<usize>) -> Option<&FolderEntry> {
        let entries = self.listed_entries();
        if entries.is_empty() {
            self.explain_empty_list(ui);
            return None;
        }
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut area = ScrollArea::vertical()
            .id_salt(&self.folder)
            .auto_shrink(false)
            .min_scrolled_height(LIST_HEIGHT)
            .max_height(LIST_HEIGHT);
        if let Some(row) = moved_to {
            let middle = (row as f32 + 0.5) * ROW_HEIGHT;
            area = area.vertical_scroll_offset((middle - LIST_HEIGHT / 2.0).max(0.0));
        }
        let mut clicked = None;
        area.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, visible| {
            for &entry in &entries[visible] {
                let is_current = self.cursor.as_ref() == Some(&entry.path);
                if row(ui, entry, is_current) {
                    clicked = Some(entry);
                }
            }
        });
        clicked
    }

    fn listed_entries(&self) -> Vec<&FolderEntry> {
        let Ok(entries) = &self.entries else {
            return Vec::new();
        };
        let filter = self.filter.trim().to_lowercase();
        entries
            .iter()
            .filter(|entry| entry.is_folder || self.lists_file(&entry.path))
            .filter(|entry| filter.is_empty() || entry.name.to_lowercase().contains(&filter))
            .collect()
    }

    fn lists_file(&self, path: &Path) -> bool {
        match self.wanted {
            Wanted::Folder => false,
            Wanted::Audio => self.all_files || is_audio(path),
            Wanted::Groove => self.all_files || is_midi_file(path),
            Wanted::Map => self.all_files || maps::is_map_file(path),
            Wanted::Preset => self.all_files || presets::is_preset_file(path),
        }
    }

    fn explain_empty_list(&self, ui: &mut Ui) {
        let text = if self.is_busy() {
            RichText::new("Reading…").color(theme::DIM)
        } else if let Err(error) = &self.entries {
            RichText::new(error).color(theme::ERROR)
        } else {
            RichText::new("Nothing to pick in this folder.").color(theme::DIM)
        };
        ui.add_sized([ui.available_width(), LIST_HEIGHT], Label::new(text).wrap());
    }
}

fn filter_id() -> Id {
    Id::unique("name filter")
}

/// Every pack has a folder named Kicks, so its own name alone would not do.
fn last_two_names(folder: &Path) -> String {
    match folder
        .parent()
        .filter(|parent| parent.file_name().is_some())
    {
        Some(parent) => format!("{} / {}", name_of(parent), name_of(folder)),
        None => folder.display().to_string(),
    }
}

fn read_folder(path: PathBuf) -> Found {
    let entries = list_folder(&path);
    Found::Folder { path, entries }
}

/// On Windows, the empty path stands for a folder that holds the drives.
fn list_of_drives() -> Option<PathBuf> {
    if cfg!(windows) {
        Some(PathBuf::new())
    } else {
        None
    }
}

/// Returns true if the row was clicked.
fn row(ui: &mut Ui, entry: &FolderEntry, is_current: bool) -> bool {
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let (mut rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_current, &entry.name));

    let painter = ui.painter();
    if is_current {
        painter.rect_filled(rect, theme::RADIUS, theme::FAINT);
    } else if response.hovered() || response.has_focus() {
        painter.rect_filled(rect, theme::RADIUS, theme::RAISED);
    }
    let icon = if entry.is_folder {
        Icon::Folder
    } else {
        Icon::Wave
    };
    let icon_rect = rect.cut_left(ICON_WIDTH);
    icon.paint(painter, icon_rect.center(), theme::DIM);
    let font = if is_current {
        theme::strong(theme::BODY)
    } else {
        theme::regular(theme::BODY)
    };
    paint::text(
        painter,
        rect,
        Align2::LEFT_CENTER,
        &entry.name,
        font,
        theme::TEXT,
    );

    // The second click of a double-click would land on whatever the new folder has in this place.
    response.clicked() && !response.double_clicked()
}
