//! Lists, renames and deletes the user's presets and kits.

use std::fs;
use std::path::PathBuf;

use super::Session;
use super::outcomes::Outcome;
use crate::files::presets::{self, Entry, Shelf};
use crate::files::{cause_of, name_of};

impl Session {
    pub fn shelf(&self, shelf: Shelf) -> &[Entry] {
        &self.shelves[shelf as usize]
    }

    pub fn shelf_folder(&self, shelf: Shelf) -> PathBuf {
        shelf.folder(&self.folder)
    }

    pub fn list_shelves(&mut self) {
        let folders = Shelf::ALL.map(|shelf| self.shelf_folder(shelf));
        let list = move || folders.map(|folder| presets::user_presets(&folder));
        self.worker.run(|| Outcome::Shelves(list()));
    }

    pub fn rename_on_shelf(&mut self, from: PathBuf, to: PathBuf) {
        self.clear_error();
        self.worker.run(move || match presets::rename(&from, &to) {
            Ok(()) => Outcome::Renamed { from, to },
            Err(error) => Outcome::Failed(format!(
                "Cannot rename {}: {}.",
                name_of(&from),
                cause_of(&error)
            )),
        });
        self.list_shelves();
    }

    /// The preset that is loaded goes by its new name too.
    pub(super) fn follow_rename(&mut self, from: PathBuf, to: PathBuf) {
        let is_preset = from.starts_with(self.shelf_folder(Shelf::Presets));
        let label = &mut self.shared.desk().preset;
        if is_preset && label.name == Entry::File(from).name() {
            label.name = Entry::File(to).name();
        }
    }

    pub fn delete_from_shelf(&mut self, path: PathBuf) {
        self.clear_error();
        self.worker.run(move || match fs::remove_file(&path) {
            Ok(()) => Outcome::Notice(format!("Deleted {}.", name_of(&path))),
            Err(error) => Outcome::Failed(format!(
                "Cannot delete {}: {}.",
                name_of(&path),
                cause_of(&error)
            )),
        });
        self.list_shelves();
    }
}
