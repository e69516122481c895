//! Files that are dropped on the window. Until they land, only their names are looked at.

use std::path::PathBuf;

use super::Session;
use super::sample_jobs::{put_file, put_kit};
use crate::files::presets::{Entry, is_preset_file};
use crate::files::{is_audio, is_midi_file};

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
        match Dropped::guess(&paths) {
            Dropped::Preset => self.load_preset(Entry::File(paths.swap_remove(0))),
            Dropped::Groove => self.load_groove(paths.swap_remove(0)),
            Dropped::Sample | Dropped::Kit | Dropped::Other => self.drop_sounds(paths, lane),
        }
    }

    /// It is the worker that tells a sample from a kit, as only it may look at the disk.
    fn drop_sounds(&mut self, paths: Vec<PathBuf>, lane: usize) {
        let families = self.patch().families();
        self.select(lane);
        let only_lane = (Dropped::guess(&paths) != Dropped::Kit).then_some(lane);
        self.start_load(only_lane, move |shared| match &paths[..] {
            [path] if !path.is_dir() => put_file(shared, lane, path),
            _ => put_kit(shared, &paths, families),
        });
    }
}
