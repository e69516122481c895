//! The app's state in a file, as the framework's host saves nothing.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{fs, io};

use crate::files::{self, IfPresent};
use crate::host::instance::Instance;
use crate::patch::{Global, Patch};
use crate::sequencer::ClockSource;
use crate::state::{Label, View};

/// More files than this are not tried, as in a folder that cannot be read none of them can.
const MOST_FILES: u32 = 100;

/// All that is saved, in a form that is quick to compare.
#[derive(Debug, PartialEq)]
struct Summary {
    patch: Patch,
    view: View,
    preset: Label,
    has_kept_state: bool,
}

pub struct Store {
    instance: Arc<Instance>,
    /// `None` if there is no file that it is safe to write.
    path: Option<PathBuf>,
    saved: Summary,
}

impl Store {
    /// The app as it was left, or playing the default groove the first time. A file that cannot be
    /// read is left as it is, and the next name is used in its place.
    pub fn open(folder: &Path) -> (Arc<Instance>, Self) {
        let instance = Arc::new(Instance::with_defaults_from(folder));
        instance
            .params
            .set_without_host(Global::Clock.into(), ClockSource::Internal as u8 as f32);
        instance.params.set_without_host(Global::Play.into(), 1.0);
        let path = load_first_usable(&instance, folder);
        let store = Self {
            saved: summary(&instance),
            instance: instance.clone(),
            path,
        };
        (instance, store)
    }

    /// Does nothing if nothing has changed.
    pub fn save(&mut self) -> Result<(), String> {
        let now = summary(&self.instance);
        if now == self.saved {
            return Ok(());
        }
        let Some(path) = &self.path else {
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
    let patch = instance.patch();
    let desk = instance.shared.desk();
    Summary {
        patch,
        view: desk.view,
        preset: desk.preset.clone(),
        has_kept_state: desk.kept.is_some(),
    }
}

fn file_name(number: u32) -> String {
    if number == 1 {
        "standalone.json".into()
    } else {
        format!("standalone-{number}.json")
    }
}

/// Returns the file to save to, and tells the user if one had to be passed over.
fn load_first_usable(instance: &Instance, folder: &Path) -> Option<PathBuf> {
    let mut usable = None;
    let mut first_trouble = None;
    for number in 1..=MOST_FILES {
        let path = folder.join(file_name(number));
        let Err(cause) = load(instance, &path) else {
            usable = Some(path);
            break;
        };
        if first_trouble.is_none() {
            first_trouble = Some(format!(
                "{} cannot be read ({cause}), and is left as it is.",
                path.display()
            ));
        }
    }
    if let Some(trouble) = first_trouble {
        let instead = match &usable {
            Some(path) => format!("Saving to {}", files::name_of(path)),
            None => "Nothing can be saved".into(),
        };
        instance.shared.desk().trouble = Some(format!("{trouble} {instead}."));
    }
    usable
}

/// Succeeds if saving to `path` would lose nothing.
fn load(instance: &Instance, path: &Path) -> Result<(), String> {
    let bytes = match fs::read(path) {
        // A link to a disk that is not there just now is not found either.
        Err(error) if error.kind() == ErrorKind::NotFound && !path.is_symlink() => return Ok(()),
        Err(error) => return Err(files::cause_of(&error)),
        Ok(bytes) => bytes,
    };
    let is_loaded = serde_json::from_slice(&bytes).is_ok_and(|state| instance.load(state));
    if is_loaded || instance.shared.desk().kept.is_some() {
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
        first.shared.desk().view.zoom = 1.5;
        store.save().unwrap();
        let (reopened, _store) = Store::open(folder);
        assert_eq!(summary(&reopened), summary(&first));
        first.shared.desk().trouble.take()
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
