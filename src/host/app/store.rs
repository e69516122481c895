//! Keeps the app's state in a file, as the framework's host saves nothing.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use crate::files::{self, IfPresent};
use crate::host::instance::Instance;
use crate::host::saved;
use crate::patch::{Global, Values};
use crate::sequencer::ClockSource;
use crate::state::{Song, View};

/// More files than this are not tried, as in a folder that cannot be read none of them can.
const MOST_FILES: u32 = 100;
/// This has room for eight of the largest samples in the live work, and eight in a kept state.
const MOST_BYTES: usize = 512 << 20;
const ANOTHER_IS_OPEN: &str =
    "Descent is already open. This copy keeps its own work, for whenever you open another copy.";

/// This stands for all that is saved, in a form that is quick to compare.
#[derive(Debug, PartialEq)]
struct Summary {
    values: Values,
    song: Song,
    view: View,
}

pub struct Store {
    instance: Arc<Instance>,
    /// There is no claim if no file is safe to write.
    claim: Option<Claim>,
    saved: Summary,
}

/// No other copy of the app uses the file at `path` for as long as this lives. The system lets go
/// of the lock when the app ends, even by a crash.
struct Claim {
    path: PathBuf,
    _lock: Option<File>,
}

impl Claim {
    /// Fails if another copy has the file. Where the disk allows no lock, the app goes without.
    fn of(path: &Path) -> Option<Self> {
        // Each save replaces the state's own file, so the lock is on one beside it.
        let lock = File::options()
            .write(true)
            .create(true)
            .truncate(false)
            .open(path.with_extension("lock"))
            .ok();
        if let Some(lock) = &lock
            && let Err(TryLockError::WouldBlock) = lock.try_lock()
        {
            return None;
        }
        Some(Self {
            path: path.into(),
            _lock: lock,
        })
    }
}

impl Store {
    /// Opens the app as it was left, or playing the default groove the first time. A file that
    /// cannot be read, or that another copy of the app has, is left alone for the next name.
    pub fn open(folder: &Path) -> (Arc<Instance>, Self) {
        let instance = Arc::new(Instance::with_defaults_from(folder));
        instance
            .params
            .set_without_host(Global::Clock.into(), ClockSource::Internal as u8 as f32);
        instance.params.set_without_host(Global::Play.into(), 1.0);
        let claim = load_first_usable(&instance, folder);
        let store = Self {
            saved: summary(&instance),
            instance: instance.clone(),
            claim,
        };
        (instance, store)
    }

    /// Does nothing if nothing has changed.
    pub fn save(&mut self) -> Result<(), String> {
        let now = summary(&self.instance);
        if now == self.saved {
            return Ok(());
        }
        let Some(Claim { path, .. }) = &self.claim else {
            return Err("the state cannot be saved, as its folder cannot be read".into());
        };
        if let Err(error) = write(&self.instance, path) {
            let cause = files::cause_of(&error);
            return Err(format!("cannot save {}: {cause}", path.display()));
        }
        self.saved = now;
        Ok(())
    }
}

fn summary(instance: &Instance) -> Summary {
    let view = *instance.shared.view();
    Summary {
        values: instance.values(),
        song: instance.shared.song.get(),
        view,
    }
}

fn file_name(number: u32) -> String {
    if number == 1 {
        "standalone.json".into()
    } else {
        format!("standalone-{number}.json")
    }
}

/// Returns the file to save to, and tells the user if any had to be passed over.
fn load_first_usable(instance: &Instance, folder: &Path) -> Option<Claim> {
    // If the folder cannot be made, the first save says why.
    _ = fs::create_dir_all(folder);
    let mut usable = None;
    let mut is_another_open = false;
    let mut first_unreadable = None;
    for number in 1..=MOST_FILES {
        let path = folder.join(file_name(number));
        let Some(claim) = Claim::of(&path) else {
            is_another_open = true;
            continue;
        };
        let Err(cause) = load(instance, &path) else {
            usable = Some(claim);
            break;
        };
        first_unreadable.get_or_insert(format!(
            "{} cannot be read ({cause}), and is left as it is.",
            path.display()
        ));
    }

    let mut sentences = Vec::from_iter(first_unreadable);
    if is_another_open {
        sentences.push(ANOTHER_IS_OPEN.into());
    }
    if !sentences.is_empty() {
        sentences.push(match &usable {
            Some(claim) => format!("Saving to {}.", files::name_of(&claim.path)),
            None => "Nothing can be saved.".into(),
        });
        instance.shared.report_trouble(sentences.join(" "));
    }
    usable
}

/// Succeeds if saving to `path` would lose nothing.
fn load(instance: &Instance, path: &Path) -> Result<(), String> {
    let state = match files::read_at_most(path, MOST_BYTES) {
        // A link to a disk that is not there just now is not found either.
        Err(error) if error.kind() == ErrorKind::NotFound && !path.is_symlink() => return Ok(()),
        Err(error) => return Err(files::cause_of(&error)),
        Ok(bytes) => saved::parse(&bytes)?,
    };
    if instance.load(state) || !instance.shared.song.get().kept.is_empty() {
        Ok(())
    } else {
        Err("it is damaged".into())
    }
}

fn write(instance: &Instance, path: &Path) -> io::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    files::write_whole(path, IfPresent::Replace, |file| {
        Ok(serde_json::to_writer(file, &instance.save())?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::LaneParam;

    /// Opens the app, changes it and closes it. Returns what it had to say.
    fn work_in(folder: &Path) -> Option<String> {
        let (first, mut store) = Store::open(folder);
        assert_eq!(
            [Global::Clock, Global::Play].map(|param| first.params.value(param.into())),
            [2.0, 1.0]
        );
        first.params.set_without_host(LaneParam::Steps.of(2), 13.0);
        first.shared.view().zoom = 1.5;
        store.save().unwrap();
        drop(store);
        let (reopened, _store) = Store::open(folder);
        assert_eq!(reopened.save().fields, first.save().fields);
        assert_eq!(reopened.patch(), first.patch());
        first.shared.take_trouble()
    }

    #[test]
    fn the_app_plays_at_first_and_then_reopens_as_it_was_left() {
        assert_eq!(
            work_in(&tempfile::tempdir().unwrap().path().join("new folder")),
            None
        );
    }

    #[test]
    fn files_that_are_damaged_or_cannot_be_read_are_left_alone_and_the_work_is_saved_beside_them() {
        let folder = tempfile::tempdir().unwrap();
        let damaged = folder.path().join("standalone.json");
        let unreadable = folder.path().join("standalone-2.json");
        fs::write(&damaged, "{\"params\":").unwrap();
        fs::create_dir(&unreadable).unwrap();
        let said = work_in(folder.path()).unwrap();
        assert!(
            said.contains("damaged") && said.contains("standalone-3.json"),
            "{said}"
        );
        assert!(fs::read(damaged).unwrap() == b"{\"params\":" && unreadable.is_dir());
    }

    #[test]
    fn two_copies_keep_their_own_work_and_the_second_says_so() {
        let folder = tempfile::tempdir().unwrap();
        let steps = LaneParam::Steps.of(2);
        let open_two = || [(); 2].map(|()| Store::open(folder.path()));
        let [(first, mut first_store), (second, mut second_store)] = open_two();
        second.params.set_without_host(steps, 7.0);
        second_store.save().unwrap();
        first.params.set_without_host(steps, 13.0);
        first_store.save().unwrap();
        assert_eq!(first.shared.take_trouble(), None);
        let said = second.shared.take_trouble().unwrap();
        assert!(
            said.contains("already open") && said.contains("standalone-2.json"),
            "{said}"
        );
        drop((first_store, second_store));
        let reopened = open_two().map(|(instance, _store)| instance.params.value(steps));
        assert_eq!(reopened.map(f32::round), [13.0, 7.0]);
    }

    #[test]
    fn a_file_that_is_too_large_is_left_alone() {
        let folder = tempfile::tempdir().unwrap();
        let huge = File::create(folder.path().join("standalone.json")).unwrap();
        huge.set_len(MOST_BYTES as u64 + 1).unwrap();
        let said = work_in(folder.path()).unwrap();
        assert!(said.contains("too large"), "{said}");
    }

    #[test]
    fn a_newer_state_survives_saving() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("standalone.json");
        fs::write(
            &path,
            r#"{"params":{},"fields":{"format":"99","new":"a night of work"}}"#,
        )
        .unwrap();
        work_in(folder.path());
        assert!(
            fs::read_to_string(path)
                .unwrap()
                .contains("a night of work")
        );
    }
}
