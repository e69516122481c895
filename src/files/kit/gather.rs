//! Finds the samples among the files and folders that were dropped.

use std::fs::{self, ReadDir};
use std::path::PathBuf;

use crate::files::disk::{cause_of, name_of};
use crate::files::paths::{is_audio, with_padded_numbers};

/// A whole library may be dropped by mistake, and eight samples are all that is wanted of it.
const MOST_ENTRIES: usize = 20_000;

/// Returns the files themselves, and the samples in the folders among them and in those just below.
pub fn gather(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let (folders, files): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| path.is_dir());
    let mut search = Search {
        files,
        entries_left: MOST_ENTRIES,
    };
    let mut subfolders = Vec::new();
    for folder in folders {
        if search.entries_left == 0 {
            break;
        }
        match fs::read_dir(&folder) {
            Ok(entries) => subfolders.extend(search.take_samples(entries)),
            Err(error) => return Err(format!("{}: {}", name_of(&folder), cause_of(&error))),
        }
    }
    for subfolder in subfolders {
        if search.entries_left == 0 {
            break;
        }
        // The user did not pick this folder, so it is no error if it cannot be read.
        if let Ok(entries) = fs::read_dir(subfolder) {
            search.take_samples(entries);
        }
    }

    let mut files = search.files;
    files.sort_by_cached_key(|path| with_padded_numbers(&path.to_string_lossy()));
    match paths.first() {
        Some(folder) if files.is_empty() => {
            Err(format!("{}: the folder holds no samples", name_of(folder)))
        }
        _ => Ok(files),
    }
}

struct Search {
    files: Vec<PathBuf>,
    entries_left: usize,
}

impl Search {
    /// Returns the folders among the entries.
    fn take_samples(&mut self, entries: ReadDir) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for entry in entries.flatten().take(self.entries_left) {
            self.entries_left -= 1;
            let path = entry.path();
            if name_of(&path).starts_with('.') {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if is_audio(&path) {
                self.files.push(path);
            }
        }
        folders
    }
}
