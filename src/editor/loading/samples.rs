//! Reads and decodes samples.

use std::path::{Path, PathBuf};

use super::Direction;
use crate::editor::words::listed;
use crate::files::{self, is_audio, kit, list_folder};
use crate::patch::{Patch, Source};
use crate::sampler::Drum;
use crate::state::{Bank, LaneSound};

const MOST_NEIGHBOURS_TRIED: usize = 16;

/// This sound has been decoded without an error, so the bank need not decode it again.
pub struct Decoded {
    pub sound: LaneSound,
    sample_rate: u32,
}

impl Decoded {
    pub fn of(source: Source, sample_rate: u32) -> Result<Self, String> {
        let sound = LaneSound::decode(source, sample_rate);
        match sound.sound {
            Some(Err(cause)) => Err(cause),
            _ => Ok(Self { sound, sample_rate }),
        }
    }

    pub fn add_to(&self, bank: &Bank) {
        bank.add(&self.sound, self.sample_rate);
    }
}

pub struct LoadedSounds {
    pub by_lane: Vec<(usize, Decoded)>,
    /// This names the files that were passed over, and says why.
    pub skipped: Option<String>,
}

pub fn one(lane: usize, source: Source, sample_rate: u32) -> Result<LoadedSounds, String> {
    Ok(LoadedSounds {
        by_lane: vec![(lane, Decoded::of(source, sample_rate)?)],
        skipped: None,
    })
}

pub fn file(lane: usize, path: &Path, sample_rate: u32) -> Result<LoadedSounds, String> {
    one(lane, files::read_sample(path)?, sample_rate)
}

/// Deals files and folders of samples to the lanes of `patch`, by their kinds of drum.
pub fn kit(paths: &[PathBuf], patch: &Patch, sample_rate: u32) -> Result<LoadedSounds, String> {
    let files = kit::gather(paths)?;
    let mut sounds = Vec::new();
    let mut errors = Vec::new();
    let try_file = |lane, path: &Path| match file(lane, path, sample_rate) {
        Ok(loaded) => {
            sounds.extend(loaded.by_lane);
            true
        }
        Err(error) => {
            errors.push(error);
            false
        }
    };
    let left_over = kit::deal(&files, patch.families(), try_file);
    if sounds.is_empty() && !errors.is_empty() {
        return Err(errors.swap_remove(0));
    }
    let mut skipped = Vec::from_iter(errors.first().cloned());
    if errors.len() > 1 {
        skipped.push(format!("{} more that would not load", errors.len() - 1));
    }
    if !left_over.is_empty() {
        skipped.push(format!("{}, for want of lanes", some_names(&left_over)));
    }
    Ok(LoadedSounds {
        by_lane: sounds,
        skipped: (!skipped.is_empty()).then(|| skipped.join("; ")),
    })
}

fn some_names(paths: &[&Path]) -> String {
    const MOST_NAMED: usize = 3;
    let mut names = Vec::from_iter(
        paths
            .iter()
            .take(MOST_NAMED)
            .map(|path| files::name_of(path)),
    );
    if paths.len() > MOST_NAMED {
        names.push(format!("{} more", paths.len() - MOST_NAMED));
    }
    listed(&names)
}

/// Loads the file beside the lane's sample in its folder, or the drum beside its drum in the kit.
pub fn neighbour(
    lane: usize,
    current: &Source,
    direction: Direction,
    sample_rate: u32,
) -> Result<LoadedSounds, String> {
    match current {
        Source::Drum(drum) => {
            let neighbour = neighbouring_drum(*drum, direction);
            one(lane, Source::Drum(neighbour), sample_rate)
        }
        Source::File { name, path, .. } => match path {
            Some(path) => neighbouring_file(lane, path, direction, sample_rate),
            None => Err(format!(
                "another sample: {name} came in a preset, with no folder. Browse for one"
            )),
        },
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
) -> Result<LoadedSounds, String> {
    let neighbours = samples_beside(current, direction)?;
    let mut skipped = None;
    for path in neighbours.iter().take(MOST_NEIGHBOURS_TRIED) {
        match file(lane, path, sample_rate) {
            Ok(loaded) => return Ok(LoadedSounds { skipped, ..loaded }),
            Err(error) => {
                skipped.get_or_insert(error);
            }
        }
    }
    Err(skipped.unwrap_or_else(|| {
        let name = files::name_of(current);
        format!("another sample: {name} is the only one in its folder")
    }))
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
