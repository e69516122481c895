//! Takes in a sample file's bytes, and the names that go with it.

use std::io::ErrorKind;
use std::path::{self, Path};

use super::disk::{cause_of, name_of, read_at_most, stem_of};
use super::drumkit::{Drumkit, Layer};
use crate::patch::{Label, SampleKind, SongTiming, Source};
use crate::role::DrumKind;
use crate::sampler::{DecodeError, MAX_FILE_BYTES, Sound};

/// Errors begin with the file's name.
pub fn read_sample(path: &Path) -> Result<Source, String> {
    let name = name_of(path);
    match read_at_most(path, MAX_FILE_BYTES) {
        Ok(bytes) => Ok(Source::of_file(name, path::absolute(path).ok(), &bytes)),
        Err(error) if error.kind() == ErrorKind::FileTooLarge => {
            Err(format!("{name}: {}", DecodeError::TooLarge))
        }
        Err(error) => Err(format!("{name}: {}", cause_of(&error))),
    }
}

/// Says what a sample is, given its decoded `sound`. It may read a `drumkit.xml`, and listens to the
/// sound, so it is not for the window's thread.
pub fn recognise(source: &Source, sound: &Sound, song: SongTiming) -> Option<SampleKind> {
    let label = match source.path() {
        Some(path) => read_label(path),
        None => Label {
            title: source.title().into(),
            ..Label::default()
        },
    };
    SampleKind::of(&label, source.claims(), sound, song)
}

/// Goes by the names alone, and so takes a "Snare Loop" for a snare.
pub fn drum_kind(path: &Path) -> Option<DrumKind> {
    Some(read_label(path).naming()?.kind)
}

fn read_label(path: &Path) -> Label {
    let drumkit = Drumkit::in_folder(folder_of(path));
    label_of(path, drumkit.layer(path))
}

pub(super) fn label_of(path: &Path, layer: Option<&Layer>) -> Label {
    let folder = folder_of(path).file_name().unwrap_or_default();
    Label {
        title: stem_of(path),
        folder: folder.to_string_lossy().into(),
        instrument: layer.map(|layer| layer.instrument.clone()),
    }
}

pub(super) fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}
