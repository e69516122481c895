//! Guesses what dropped files are. Until they land, only their names are looked at.

use std::path::PathBuf;

use crate::files::maps::is_map_file;
use crate::files::presets::is_preset_file;
use crate::files::{is_audio, is_midi_file};

#[derive(Clone, Copy, PartialEq)]
pub enum Dropped {
    Sample,
    Kit,
    Preset,
    Groove,
    Map,
    /// Its name tells nothing, so it is tried as a folder and then as a sample.
    Other,
}

impl Dropped {
    pub fn guess(paths: &[PathBuf]) -> Self {
        match paths {
            [path] if is_preset_file(path) => Self::Preset,
            [path] if is_midi_file(path) => Self::Groove,
            [path] if is_map_file(path) => Self::Map,
            [path] if is_audio(path) => Self::Sample,
            [path] if path.extension().is_some() => Self::Other,
            _ => Self::Kit,
        }
    }
}
