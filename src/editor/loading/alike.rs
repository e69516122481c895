//! Several files of one kind are a choice for one lane, and no kit.

use std::path::{Path, PathBuf};

use super::samples::{self, LoadedSounds};
use crate::LANES;
use crate::files::{self, kit};
use crate::patch::{SampleKind, SongTiming};
use crate::role::Role;

/// Telling loops and tones takes decoding, so the first few files speak for the rest.
const MOST_DECODED: usize = 8;

/// Loads one of the files into `lane`. Returns `None` unless they are of one kind.
pub fn load(
    lane: usize,
    paths: &[PathBuf],
    sample_rate: u32,
    timing: SongTiming,
) -> Option<LoadedSounds> {
    if paths.iter().any(|path| path.is_dir()) {
        return None;
    }
    let paths = kit::gather(paths).ok()?;
    let mut loaded = one_drum(lane, &paths, sample_rate)
        .or_else(|| one_loop_or_tone(lane, &paths, sample_rate, timing))?;
    loaded.is_one_of_several = true;
    Some(loaded)
}

/// It is picked as for a kit, so that of a drum's layers a loud one is taken.
fn one_drum(lane: usize, paths: &[PathBuf], sample_rate: u32) -> Option<LoadedSounds> {
    let kind = files::drum_kind(paths.first()?)?;
    if paths
        .iter()
        .any(|path| files::drum_kind(path) != Some(kind))
    {
        return None;
    }
    let mut families = [Role::Loop; LANES];
    families[lane] = Role::Drum(kind);
    let mut loaded = None;
    kit::deal(paths, families, |lane, path| {
        loaded = samples::file(lane, path, sample_rate).ok();
        loaded.is_some()
    });
    loaded
}

fn one_loop_or_tone(
    lane: usize,
    paths: &[PathBuf],
    sample_rate: u32,
    timing: SongTiming,
) -> Option<LoadedSounds> {
    let examine = |path: &Path| {
        let mut loaded = samples::file(lane, path, sample_rate).ok()?;
        loaded.recognise(timing);
        let (_, decoded) = loaded.by_lane.first()?;
        let kind = decoded
            .kind
            .filter(|kind| !matches!(kind, SampleKind::Drum(_)))?;
        Some((kind.name(), loaded))
    };
    let speakers = &paths[..paths.len().min(MOST_DECODED)];
    let mut known = speakers.iter().filter_map(|path| examine(path));
    let (kind, first) = known.next()?;
    let alike = 1 + known.filter(|(other, _)| *other == kind).count();
    // One damaged or odd file must not turn a choice of basses into a kit.
    (2 * alike > speakers.len()).then_some(first)
}
