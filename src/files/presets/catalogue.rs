//! Lists the factory presets and the user's, and finds one by name.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use include_dir::{Dir, include_dir};

use super::{EXTENSION, Preset, Shelf};
use crate::files;
use crate::files::disk::stem_of;
use crate::patch::loosely_equal;

pub(super) static FACTORY_FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/assets/presets");

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Factory(&'static Preset),
    /// A file is read only when it is picked, as it may hold samples.
    File(PathBuf),
}

impl Entry {
    pub fn name(&self) -> String {
        match self {
            Self::Factory(preset) => preset.name.clone(),
            Self::File(path) => stem_of(path),
        }
    }

    pub fn style(&self) -> &'static str {
        match self {
            Self::Factory(preset) => &preset.style,
            Self::File(_) => "Yours",
        }
    }

    pub fn load(&self) -> Result<Preset, String> {
        match self {
            Self::Factory(preset) => Ok((*preset).clone()),
            Self::File(path) => Preset::load(path),
        }
    }
}

/// Gives the factory presets in the order of their files' names.
pub fn factory() -> impl Iterator<Item = Entry> {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        let mut files: Vec<_> = FACTORY_FILES.files().collect();
        files.sort_by_key(|file| file.path());
        files
            .iter()
            .filter_map(|file| Preset::from_bytes(file.contents().into()).ok())
            .collect()
    });
    PRESETS.iter().map(Entry::Factory)
}

pub fn user_folder() -> PathBuf {
    Shelf::Presets.folder(&files::user_folder())
}

/// Goes by the file's name alone.
pub fn is_preset_file(path: &Path) -> bool {
    files::has_extension(path, &[EXTENSION])
}

pub fn user_presets(folder: &Path) -> Vec<Entry> {
    let Ok(listing) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let mut entries: Vec<_> = listing
        .flatten()
        .map(|entry| entry.path())
        .filter(|path| is_preset_file(path))
        .map(Entry::File)
        .collect();
    entries.sort_by_cached_key(|entry| entry.name().to_lowercase());
    entries
}

/// Loads the file at that path if there is one, or else the preset of that name. The factory's
/// presets come before the user's.
pub fn find(name_or_path: &Path) -> Result<Preset, String> {
    if name_or_path.is_file() {
        return Preset::load(name_or_path);
    }
    let name = name_or_path.to_string_lossy();
    let mut entries = factory().chain(user_presets(&user_folder()));
    match entries.find(|entry| loosely_equal(&entry.name(), &name)) {
        Some(entry) => entry.load(),
        // Loading it fails with the reason, such as that it is a folder.
        None if name_or_path.exists() => Preset::load(name_or_path),
        None => Err(format!(
            "there is no preset or file named '{name}'; `descent presets` lists the presets"
        )),
    }
}
