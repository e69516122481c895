//! Steps to the file beside a lane's sample in its folder, or to the drum beside its drum.

use std::path::{Path, PathBuf};

use super::samples::{self, LoadedSounds};
use super::{Direction, Loaded};
use crate::files::{self, is_audio, list_folder};
use crate::patch::Source;
use crate::sampler::Drum;

const MOST_TRIED: usize = 16;
const WAY_OUT: &str = "Click the folder button to pick another.";

/// Having no neighbour is no fault of the user's or of a file's, so it gets a notice and no error.
pub fn load(lane: usize, current: &Source, direction: Direction, sample_rate: u32) -> Loaded {
    let name = current.name();
    match current {
        Source::Drum(drum) => {
            let neighbour = Source::Drum(neighbouring_drum(*drum, direction));
            samples::one(lane, neighbour, sample_rate).map_or_else(Loaded::failure, Loaded::Sounds)
        }
        Source::File { path: None, .. } => Loaded::Notice(format!(
            "{name} came with a preset or a kit, so it has no folder. {WAY_OUT}"
        )),
        Source::File {
            path: Some(path), ..
        } if !path.parent().is_some_and(Path::is_dir) => {
            Loaded::Notice(format!("The folder of {name} is gone. {WAY_OUT}"))
        }
        Source::File {
            path: Some(path), ..
        } => neighbouring_file(lane, path, direction, sample_rate).unwrap_or_else(Loaded::failure),
    }
}

fn neighbouring_drum(drum: Drum, direction: Direction) -> Drum {
    let count = Drum::ALL.len();
    let index = match direction {
        Direction::Forwards => drum as usize + 1,
        Direction::Backwards => drum as usize + count - 1,
    };
    Drum::from_index(index % count)
}

/// Passes over files that do not load, or the user could never get past one.
fn neighbouring_file(
    lane: usize,
    current: &Path,
    direction: Direction,
    sample_rate: u32,
) -> Result<Loaded, String> {
    let neighbours = samples_beside(current, direction)?;
    let mut skipped = None;
    for path in neighbours.iter().take(MOST_TRIED) {
        match samples::file(lane, path, sample_rate) {
            Ok(loaded) => return Ok(Loaded::Sounds(LoadedSounds { skipped, ..loaded })),
            Err(error) => _ = skipped.get_or_insert(error),
        }
    }
    let name = files::name_of(current);
    let alone = format!("{name} is the only sample in its folder. {WAY_OUT}");
    skipped.map_or(Ok(Loaded::Notice(alone)), Err)
}

/// Returns the other samples in the folder, from the one next to `current` and round to it again.
fn samples_beside(current: &Path, direction: Direction) -> Result<Vec<PathBuf>, String> {
    let folder = current.parent().unwrap_or(current);
    let mut paths: Vec<PathBuf> = list_folder(folder)?
        .into_iter()
        .filter(|entry| !entry.is_folder)
        .map(|entry| entry.path)
        .filter(|path| is_audio(path) || path == current)
        .collect();
    if direction == Direction::Backwards {
        paths.reverse();
    }
    if let Some(index) = paths.iter().position(|path| path == current) {
        paths.rotate_left(index + 1);
    }
    paths.retain(|path| path != current);
    Ok(paths)
}
