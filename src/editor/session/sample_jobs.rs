//! Reads sounds and puts them in the bank. All of this runs on the worker's thread.

use std::path::{Path, PathBuf};

use super::change::SoundChange;
use super::words::listed;
use crate::LANES;
use crate::files::{self, is_audio, kit, list_folder};
use crate::patch::{Family, Source};
use crate::sampler::Drum;
use crate::state::Shared;

const MOST_NEIGHBOURS_TRIED: usize = 16;

pub struct Loaded {
    pub sounds: Vec<SoundChange>,
    /// The files that were passed over, and why.
    pub skipped: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forwards,
    Backwards,
}

pub fn put(shared: &Shared, lane: usize, source: Source) -> Result<Loaded, String> {
    let before = shared.bank.sources()[lane].clone();
    shared.bank.load(lane, source.clone())?;
    let change = SoundChange {
        lane,
        before,
        after: source,
    };
    Ok(Loaded {
        sounds: vec![change],
        skipped: None,
    })
}

pub fn put_file(shared: &Shared, lane: usize, path: &Path) -> Result<Loaded, String> {
    let source = files::read_sample(path)?;
    put(shared, lane, source)
}

/// Deals files and folders of samples to the lanes, which play these `families`.
pub fn put_kit(
    shared: &Shared,
    paths: &[PathBuf],
    families: [Family; LANES],
) -> Result<Loaded, String> {
    let files = kit::gather(paths)?;
    let mut sounds = Vec::new();
    let mut errors = Vec::new();
    let try_file = |lane, path: &Path| match put_file(shared, lane, path) {
        Ok(loaded) => {
            sounds.extend(loaded.sounds);
            true
        }
        Err(error) => {
            errors.push(error);
            false
        }
    };
    let left_over = kit::deal(&files, families, try_file);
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
    Ok(Loaded {
        sounds,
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

/// The file beside the lane's sample in its folder, or the drum beside its drum in the kit.
pub fn put_neighbour(shared: &Shared, lane: usize, direction: Direction) -> Result<Loaded, String> {
    match &shared.bank.sources()[lane] {
        Source::Drum(drum) => {
            let neighbour = neighbouring_drum(*drum, direction);
            put(shared, lane, Source::Drum(neighbour))
        }
        Source::File { name, path, .. } => match path {
            Some(path) => put_neighbouring_file(shared, lane, path, direction),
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
fn put_neighbouring_file(
    shared: &Shared,
    lane: usize,
    current: &Path,
    direction: Direction,
) -> Result<Loaded, String> {
    let neighbours = samples_beside(current, direction)?;
    let mut skipped = None;
    for path in neighbours.iter().take(MOST_NEIGHBOURS_TRIED) {
        match put_file(shared, lane, path) {
            Ok(loaded) => return Ok(Loaded { skipped, ..loaded }),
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

/// The other samples in the folder, from the one next to `current` and round to it again.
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
