//! Keeps the list of the folders that files were last picked from. All instances share it.

use std::io;
use std::path::{Path, PathBuf};

use super::disk::read_at_most;
use super::drafts::{IfPresent, write_whole};

const FILE: &str = "recent-folders.json";
const MOST_BYTES: usize = 64 << 10;
const MOST_FOLDERS: usize = 8;

/// Returns the newest first. The list is only a convenience, so a damaged one counts as empty.
pub fn read(user_folder: &Path) -> Vec<PathBuf> {
    let bytes = read_at_most(&user_folder.join(FILE), MOST_BYTES).unwrap_or_default();
    let mut folders: Vec<PathBuf> = serde_json::from_slice(&bytes).unwrap_or_default();
    folders.truncate(MOST_FOLDERS);
    folders
}

pub fn put_first(folders: &mut Vec<PathBuf>, folder: PathBuf) {
    folders.retain(|other| *other != folder);
    folders.insert(0, folder);
    folders.truncate(MOST_FOLDERS);
}

/// Reads the list afresh, as another instance may have added to it.
pub fn remember(user_folder: &Path, folder: PathBuf) -> io::Result<()> {
    let mut folders = read(user_folder);
    put_first(&mut folders, folder);
    std::fs::create_dir_all(user_folder)?;
    write_whole(&user_folder.join(FILE), IfPresent::Replace, |file| {
        Ok(serde_json::to_writer_pretty(file, &folders)?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_newest_folders_are_kept_once_each_and_a_damaged_list_starts_again() {
        let user = tempfile::tempdir().unwrap();
        std::fs::write(user.path().join(FILE), "[\"half").unwrap();
        for name in "a b c d e f g h i j é c".split(' ') {
            remember(user.path(), name.into()).unwrap();
        }
        let names = ["c", "é", "j", "i", "h", "g", "f", "e"];
        assert_eq!(read(user.path()), names.map(PathBuf::from));
    }
}
