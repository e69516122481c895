//! Looks after the user's own folder, off the window's thread: their presets, kits, defaults and
//! recent folders.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use super::Messages;
use crate::drum_map::DrumMap;
use crate::editor::document::Document;
use crate::editor::worker::Worker;
use crate::files::presets::{self, Entry, Shelf};
use crate::files::{cause_of, controllers, maps, name_of, recent};
use crate::patch::Controllers;
use crate::state::Repaint;

type Shelves = [Vec<Entry>; Shelf::ALL.len()];

pub struct Library {
    folder: PathBuf,
    shelves: Shelves,
    recent_folders: Vec<PathBuf>,
    worker: Worker<Result<Done, String>>,
}

enum Done {
    Listed(Shelves),
    Recent(Vec<PathBuf>),
    Nothing,
    Renamed { from: PathBuf, to: PathBuf },
    Notice(String),
}

impl Library {
    pub fn new(folder: PathBuf, repaint: Repaint) -> Self {
        let mut library = Self {
            folder,
            shelves: Shelves::default(),
            recent_folders: Vec::new(),
            worker: Worker::new(repaint),
        };
        library.refresh();
        library
    }

    pub fn shelf(&self, shelf: Shelf) -> &[Entry] {
        &self.shelves[shelf as usize]
    }

    pub fn shelf_folder(&self, shelf: Shelf) -> PathBuf {
        shelf.folder(&self.folder)
    }

    /// Returns the factory's presets, and then the user's.
    pub fn presets(&self) -> Vec<Entry> {
        let own = self.shelf(Shelf::Presets).iter().cloned();
        presets::factory().chain(own).collect()
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn refresh(&mut self) {
        let folders = Shelf::ALL.map(|shelf| self.shelf_folder(shelf));
        let list = move || folders.map(|folder| presets::user_presets(&folder));
        self.worker.run(|| Ok(Done::Listed(list())));
        let folder = self.folder.clone();
        self.worker
            .run(move || Ok(Done::Recent(recent::read(&folder))));
    }

    /// Files were picked from these folders, with the newest first.
    pub fn recent_folders(&self) -> &[PathBuf] {
        &self.recent_folders
    }

    pub fn remember_folder_of(&mut self, file: &Path) {
        let is_news = |folder: &&Path| {
            self.recent_folders
                .first()
                .is_none_or(|last| last != folder)
        };
        let Some(picked) = file.parent().filter(is_news).map(Path::to_path_buf) else {
            return;
        };
        recent::put_first(&mut self.recent_folders, picked.clone());
        let folder = self.folder.clone();
        self.worker.run(move || {
            // An error here would cover what the footer has to say about the file itself.
            _ = recent::remember(&folder, picked);
            Ok(Done::Nothing)
        });
    }

    pub fn rename(&mut self, from: PathBuf, to: PathBuf) {
        self.worker.run(move || {
            presets::rename(&from, &to).map_err(|error| failure("rename", &from, &error))?;
            Ok(Done::Renamed { from, to })
        });
        self.refresh();
    }

    pub fn delete(&mut self, path: PathBuf) {
        self.worker.run(move || {
            fs::remove_file(&path).map_err(|error| failure("delete", &path, &error))?;
            Ok(Done::Notice(format!("Deleted {}.", name_of(&path))))
        });
        self.refresh();
    }

    pub fn make_default_controllers(&mut self, list: Controllers) {
        let folder = self.folder.clone();
        self.worker.run(move || {
            controllers::write_default(&folder, &list)
                .map_err(|error| cannot_write_to(&folder, &error))?;
            let notice = "New instances will start with these controllers.";
            Ok(Done::Notice(notice.into()))
        });
    }

    pub fn make_default_map(&mut self, map: Option<Arc<DrumMap>>) {
        let folder = self.folder.clone();
        self.worker.run(move || {
            maps::write_default(&folder, map.as_deref())
                .map_err(|error| cannot_write_to(&folder, &error))?;
            let name = map.as_ref().map_or("no drum map", |map| &map.name);
            Ok(Done::Notice(format!(
                "New instances will start with {name}."
            )))
        });
    }

    /// Takes in what the worker has finished.
    pub fn catch_up(&mut self, document: &mut Document, messages: &mut Messages) {
        while let Some(result) = self.worker.poll() {
            match result {
                Ok(Done::Listed(shelves)) => self.shelves = shelves,
                Ok(Done::Recent(folders)) => self.recent_folders = folders,
                Ok(Done::Nothing) => {}
                Ok(Done::Renamed { from, to }) => {
                    messages.clear_error();
                    self.follow_rename(document, from, to);
                }
                Ok(Done::Notice(text)) => messages.announce(text),
                Err(text) => messages.fail(text),
            }
        }
    }

    /// The preset or the kit that is loaded goes by its new name too.
    fn follow_rename(&self, document: &mut Document, from: PathBuf, to: PathBuf) {
        let is_preset = from.starts_with(self.shelf_folder(Shelf::Presets));
        let [old_name, new_name] = [from, to].map(|path| Entry::File(path).name());
        document.commit_without_undo(|draft| {
            let name = match &mut draft.kit {
                _ if is_preset => &mut draft.preset.name,
                Some(kit) => &mut kit.name,
                None => return,
            };
            if *name == old_name {
                *name = new_name;
            }
        });
    }
}

fn failure(verb: &str, path: &Path, error: &io::Error) -> String {
    format!("Cannot {verb} {}: {}.", name_of(path), cause_of(error))
}

pub fn cannot_write_to(folder: &Path, error: &io::Error) -> String {
    format!("Cannot write to {}: {}.", folder.display(), cause_of(error))
}
