//! Reads files within a limit, and writes them whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// These are the hidden files that are being written just now, on any thread.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Gives the folder that holds the user's presets and the app's state.
pub fn user_folder() -> PathBuf {
    dirs::data_dir()
        .unwrap_or_else(std::env::temp_dir)
        .join("Descent")
}

/// Gives the last part of the path, for messages.
pub fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// Gives the last part of the path without its extension.
pub(super) fn stem_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

/// Tells whether some system refuses the character in a file's name.
pub fn is_forbidden(character: char) -> bool {
    character.is_control() || r#"/\:*?"<>|"#.contains(character)
}

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|extension| {
        extensions
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
    })
}

/// Describes an I/O error without the system's error number.
pub fn cause_of(error: &io::Error) -> String {
    if error.kind() == ErrorKind::NotFound {
        return "there is no such file or folder".into();
    }
    let message = error.to_string();
    match message.split_once(" (os error") {
        Some((cause, _number)) => cause.into(),
        None => message,
    }
}

/// Fails with `FileTooLarge`, before reading anything, past `limit` bytes.
pub fn read_at_most(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    // Opening a pipe or a device could wait for ever.
    let metadata = fs::metadata(path)?;
    if metadata.is_dir() {
        return Err(io::Error::other("it is a folder"));
    }
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    if metadata.len() > limit as u64 {
        return Err(ErrorKind::FileTooLarge.into());
    }
    // The file may have grown since it was measured.
    let mut bytes = Vec::new();
    File::open(path)?
        .take(limit as u64 + 1)
        .read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        return Err(ErrorKind::FileTooLarge.into());
    }
    Ok(bytes)
}

#[derive(Clone, Copy, PartialEq)]
pub enum IfPresent {
    Replace,
    /// The write fails with `AlreadyExists`.
    Keep,
}

/// Writes beside `path` and moves the result into place only once it is complete.
pub fn write_whole(
    path: &Path,
    if_present: IfPresent,
    write: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
) -> io::Result<()> {
    // A link is followed, not replaced.
    let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    if let Ok(present) = fs::metadata(&path) {
        if !present.is_file() {
            return Err(io::Error::other("it is not a plain file"));
        } else if if_present == IfPresent::Keep {
            return Err(ErrorKind::AlreadyExists.into());
        }
    }
    let create = |path: &Path| File::create_new(path);
    let draft = tempfile::Builder::new()
        .prefix(".descent-")
        .make_in(path.parent().unwrap_or(&path), create)?;
    let _listed = ListedDraft::new(draft.path());
    let mut writer = BufWriter::new(draft.as_file());
    write(&mut writer)?;
    writer.into_inner()?.sync_all()?;
    match if_present {
        IfPresent::Replace => draft.persist(&path)?,
        IfPresent::Keep => draft.persist_noclobber(&path)?,
    };
    Ok(())
}

/// A program that exits while other threads may be writing calls this last.
pub fn remove_drafts() {
    for draft in drafts().iter() {
        _ = fs::remove_file(draft);
    }
}

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A draft is in `DRAFTS` for as long as this lives.
struct ListedDraft(PathBuf);

impl ListedDraft {
    fn new(path: &Path) -> Self {
        drafts().push(path.into());
        Self(path.into())
    }
}

impl Drop for ListedDraft {
    fn drop(&mut self) {
        drafts().retain(|draft| *draft != self.0);
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("song.mid");
        fs::write(&path, "old").unwrap();
        let half = |file: &mut BufWriter<&File>| {
            file.write_all(b"ha")
                .and(Err(ErrorKind::StorageFull.into()))
        };
        assert_eq!(
            write_whole(&path, IfPresent::Replace, half)
                .unwrap_err()
                .kind(),
            ErrorKind::StorageFull
        );
        let whole = |file: &mut BufWriter<&File>| file.write_all(b"new");
        assert_eq!(
            write_whole(&path, IfPresent::Keep, whole)
                .unwrap_err()
                .kind(),
            ErrorKind::AlreadyExists
        );
        assert_eq!(fs::read(&path).unwrap(), b"old");
        write_whole(&path, IfPresent::Replace, whole).unwrap();
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
