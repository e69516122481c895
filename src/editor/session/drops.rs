//! Files that are dropped on the window. Until they land, only their names are looked at.

use std::path::{Path, PathBuf};

use super::Session;
use super::samples::{Loaded, put};
use crate::LANES;
use crate::files::presets::{Entry, is_preset_file};
use crate::files::{self, is_audio, is_midi_file, kit};
use crate::patch::LaneParam;
use crate::state::Shared;

#[derive(Clone, Copy, PartialEq)]
pub enum Dropped {
    Sample,
    Kit,
    Preset,
    Groove,
    /// Its name tells nothing, so it is tried as a folder and then as a sample.
    Other,
}

impl Dropped {
    pub fn guess(paths: &[PathBuf]) -> Self {
        match paths {
            [path] if is_preset_file(path) => Self::Preset,
            [path] if is_midi_file(path) => Self::Groove,
            [path] if is_audio(path) => Self::Sample,
            [path] if path.extension().is_some() => Self::Other,
            _ => Self::Kit,
        }
    }
}

impl Session {
    /// `lane` is where a single sample goes.
    pub fn drop_files(&mut self, mut paths: Vec<PathBuf>, lane: usize) {
        let notes = std::array::from_fn(|lane| self.base_param(LaneParam::Note.of(lane)) as u8);
        match Dropped::guess(&paths) {
            Dropped::Preset => self.load_preset(Entry::File(paths.swap_remove(0))),
            Dropped::Groove => self.load_groove(paths.swap_remove(0)),
            _ => {
                self.select(lane);
                self.load(lane, move |shared| match &paths[..] {
                    [path] if !path.is_dir() => put(shared, lane, files::read_sample(path)?),
                    _ => put_kit(shared, &paths, notes),
                });
            }
        }
    }
}

fn put_kit(shared: &Shared, paths: &[PathBuf], notes: [u8; LANES]) -> Result<Loaded, String> {
    let (mut sounds, mut skipped) = (Vec::new(), None);
    let files = kit::gather(paths)?;
    kit::deal(&files, notes, |lane, path: &Path| {
        let loaded = files::read_sample(path).and_then(|source| put(shared, lane, source));
        loaded
            .map(|loaded| sounds.extend(loaded.sounds))
            .map_err(|error| _ = skipped.get_or_insert(error))
            .is_ok()
    });
    match skipped {
        Some(error) if sounds.is_empty() => Err(error),
        skipped => Ok(Loaded { sounds, skipped }),
    }
}
