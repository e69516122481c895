//! Deals sample files out to the lanes, each to a lane of its own kind of drum.

mod candidate;
mod gather;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use self::candidate::{Candidate, loud_layer};
pub use self::gather::gather;
use crate::LANES;
use crate::patch::{Closeness, Family};
use crate::role::Role;

/// A lane gives up after so many files, as each has to be decoded.
const MOST_TRIED: usize = 6;

/// Offers files to the lanes whose `families` are drums, until `load` takes one. A lane for which
/// nothing fits gets no offer, unless no file's kind is known: then the files fill the lanes in
/// order, but for those that are called loops or tones. Returns the files never offered.
pub fn deal(
    files: &[PathBuf],
    families: [Family; LANES],
    mut load: impl FnMut(usize, &Path) -> bool,
) -> Vec<&Path> {
    let mut candidates = Candidate::all(files);
    let mut namings = candidates.iter().filter_map(|file| file.naming);
    let is_any_known = namings.any(|naming| naming.closeness < Closeness::Hint);
    let mut no_drums = Vec::new();
    let mut is_free = families.map(Role::is_drum);
    for (lane, family) in families.into_iter().enumerate() {
        for _ in 0..MOST_TRIED {
            let Some(file) = take_best(&mut candidates, family) else {
                break;
            };
            if !file.is_a_drum() {
                no_drums.push(file.path);
            } else if load(lane, file.path) {
                is_free[lane] = false;
                let is_its_layer = file.same_drum();
                for other in &mut candidates {
                    other.is_spare |= is_its_layer(other);
                }
                break;
            }
        }
    }

    let mut left_over = candidates.into_iter();
    for lane in (0..LANES).filter(|&lane| is_free[lane] && !is_any_known) {
        for file in left_over.by_ref().take(MOST_TRIED) {
            if !file.is_a_drum() {
                no_drums.push(file.path);
            } else if load(lane, file.path) {
                break;
            }
        }
    }
    left_over.map(|file| file.path).chain(no_drums).collect()
}

/// Takes a loud layer of the drum that suits the family best.
fn take_best<'a>(candidates: &mut Vec<Candidate<'a>>, family: Family) -> Option<Candidate<'a>> {
    let rank = |file: &Candidate| {
        let naming = file
            .naming
            .filter(|naming| family == Role::Drum(naming.kind))?;
        Some((
            file.is_spare,
            naming.closeness,
            file.is_doubtful,
            file.place_in_drumkit(),
        ))
    };
    let fitting = candidates.iter().filter(|file| rank(file).is_some());
    let best = fitting.min_by_key(|file| rank(file))?;
    let is_its_layer = best.same_drum();
    let is_as_good = |file| rank(file) == rank(best) && is_its_layer(file);
    let layers = Vec::from_iter((0..candidates.len()).filter(|&at| is_as_good(&candidates[at])));
    let loud = loud_layer(candidates, &layers)?;
    Some(candidates.remove(loud))
}
