//! Writes files whole or not at all, one at a time or several together.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

use super::disk::{cause_of, name_of};

/// These are the hidden files that are being written just now, on any thread.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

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
    if_present.check(&[path])?;
    let draft = Draft::new(path)?;
    let mut writer = BufWriter::new(draft.file());
    write(&mut writer)?;
    writer.into_inner()?;
    put_in_place(vec![draft], if_present)
}

impl IfPresent {
    /// Fails if any of the files would have to be replaced, and may not be.
    pub(super) fn check(self, paths: &[impl AsRef<Path>]) -> io::Result<()> {
        let all = paths.iter().map(AsRef::as_ref);
        let present = Vec::from_iter(all.filter(|path| self == Self::Keep && path.is_file()));
        let text = match present[..] {
            [] => return Ok(()),
            [only] => format!("{} is there already", name_of(only)),
            [first, second] => format!(
                "{} and {} are there already",
                name_of(first),
                name_of(second)
            ),
            [first, ref others @ ..] => {
                format!(
                    "{} and {} more files are there already",
                    name_of(first),
                    others.len()
                )
            }
        };
        Err(io::Error::new(ErrorKind::AlreadyExists, text))
    }
}

/// A draft is a hidden file beside the one that it is to become. Dropping it removes it.
pub(super) struct Draft {
    file: NamedTempFile,
    path: PathBuf,
    _listed: ListedDraft,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        // A link is followed, not replaced.
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        match fs::metadata(&path) {
            Ok(present) if !present.is_file() => {
                return Err(io::Error::other("it is not a plain file"));
            }
            Err(error) if error.kind() == ErrorKind::InvalidFilename => return Err(error),
            _ => {}
        }
        let file = hidden_file_beside(&path)?;
        Ok(Self {
            _listed: ListedDraft::new(file.path()),
            file,
            path,
        })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    fn persist(self, if_present: IfPresent) -> io::Result<()> {
        match if_present {
            IfPresent::Replace => self.file.persist(&self.path)?,
            IfPresent::Keep => self.file.persist_noclobber(&self.path)?,
        };
        Ok(())
    }

    /// Does what `persist` does, in a way that can be undone.
    fn persist_for_now(self, if_present: IfPresent) -> io::Result<Placed> {
        let mut placed = Placed {
            path: self.path.clone(),
            replaced: None,
        };
        if if_present == IfPresent::Replace && self.path.is_file() {
            let aside = hidden_file_beside(&self.path)?.into_temp_path();
            fs::rename(&self.path, &aside)?;
            placed.replaced = Some(aside);
        }
        match self.persist(if_present) {
            Ok(()) => Ok(placed),
            Err(error) => {
                placed.bring_back_replaced();
                Err(error)
            }
        }
    }
}

fn hidden_file_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |path: &Path| File::create_new(path);
    tempfile::Builder::new()
        .prefix(".descent-")
        .make_in(path.parent().unwrap_or(path), create)
}

/// A draft has been put at `path`. The file that it replaced is kept until this is dropped.
struct Placed {
    path: PathBuf,
    replaced: Option<TempPath>,
}

impl Placed {
    fn undo(self) {
        _ = fs::remove_file(&self.path);
        self.bring_back_replaced();
    }

    fn bring_back_replaced(self) {
        if let Some(Err(stuck)) = self.replaced.map(|aside| aside.persist(&self.path)) {
            // Under a hidden name it is at least not lost.
            _ = stuck.path.keep();
        }
    }
}

/// Moves all the drafts into place. If one fails, every file is left as it was. The first draft is
/// the file that the user named, and an error of any other says whose it is.
pub(super) fn put_in_place(drafts: Vec<Draft>, if_present: IfPresent) -> io::Result<()> {
    for draft in &drafts {
        draft.file().sync_all()?;
    }
    let mut placed = Vec::new();
    let result = place_each(drafts, if_present, &mut placed);
    if result.is_err() {
        for file in placed {
            file.undo();
        }
    }
    result
}

/// The first draft goes last, as it is the only one that cannot be taken back.
fn place_each(
    mut drafts: Vec<Draft>,
    if_present: IfPresent,
    placed: &mut Vec<Placed>,
) -> io::Result<()> {
    let first = drafts.remove(0);
    for draft in drafts {
        let path = draft.path.clone();
        let done = draft.persist_for_now(if_present);
        placed.push(done.map_err(|error| error_of(&path, &error))?);
    }
    first.persist(if_present)
}

/// Puts the file's name before the cause.
pub(super) fn error_of(path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("{}: {}", name_of(path), cause_of(error)))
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

    #[test]
    fn if_any_of_several_files_cannot_be_placed_all_stay_as_they_were() {
        for blocked in ["mix", "last"] {
            let folder = tempfile::tempdir().unwrap();
            let path = |name| folder.path().join(name);
            fs::write(path("old"), "precious").unwrap();
            let drafts = ["mix", "old", "new", "last"].map(|name| Draft::new(&path(name)).unwrap());
            fs::create_dir(path(blocked)).unwrap();
            put_in_place(drafts.into(), IfPresent::Replace).unwrap_err();
            assert_eq!(fs::read(path("old")).unwrap(), b"precious");
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
        }
    }
}
