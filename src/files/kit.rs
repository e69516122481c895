//! Deals sample files out to the lanes, by their names where those tell.

use std::fs::{self, ReadDir};
use std::path::{Path, PathBuf};

use super::disk::{cause_of, name_of, stem_of};
use super::paths::{is_audio, with_padded_numbers};
use crate::LANES;
use crate::patch::{Closeness, Family, Naming};
use crate::role::{DrumKind, Role};

/// A whole library may be dropped by mistake, and eight samples are all that is wanted of it.
const MOST_ENTRIES: usize = 20_000;
const MOST_FAILURES: usize = 16;

/// Returns the files themselves, and the samples in the folders among them and in those just below.
pub fn gather(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let (folders, files): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| path.is_dir());
    let mut search = Search {
        files,
        entries_left: MOST_ENTRIES,
    };
    let mut subfolders = Vec::new();
    for folder in folders {
        if search.entries_left == 0 {
            break;
        }
        match fs::read_dir(&folder) {
            Ok(entries) => subfolders.extend(search.take_samples(entries)),
            Err(error) => return Err(format!("{}: {}", name_of(&folder), cause_of(&error))),
        }
    }
    for subfolder in subfolders {
        if search.entries_left == 0 {
            break;
        }
        // The user did not pick this folder, so it is no error if it cannot be read.
        if let Ok(entries) = fs::read_dir(subfolder) {
            search.take_samples(entries);
        }
    }

    let mut files = search.files;
    files.sort_by_cached_key(|path| with_padded_numbers(&path.to_string_lossy()));
    match paths.first() {
        Some(folder) if files.is_empty() => {
            Err(format!("{}: the folder holds no samples", name_of(folder)))
        }
        _ => Ok(files),
    }
}

struct Search {
    files: Vec<PathBuf>,
    entries_left: usize,
}

impl Search {
    /// Returns the folders among the entries.
    fn take_samples(&mut self, entries: ReadDir) -> Vec<PathBuf> {
        let mut folders = Vec::new();
        for entry in entries.flatten().take(self.entries_left) {
            self.entries_left -= 1;
            let path = entry.path();
            if name_of(&path).starts_with('.') {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            } else if is_audio(&path) {
                self.files.push(path);
            }
        }
        folders
    }
}

struct Candidate<'a> {
    path: &'a Path,
    naming: Option<Naming>,
}

/// The lanes are gone through twice.
#[derive(Clone, Copy)]
enum Round {
    ByName,
    FillUp,
}

impl Round {
    /// Says how well the file suits a lane of this `family`. Lower is better, and `None` is not at
    /// all.
    fn rank(self, file: &Candidate, family: Family, dealt: &[DrumKind]) -> Option<u8> {
        match (self, file.naming) {
            (Self::ByName, Some(naming)) if family == Role::Drum(naming.kind) => {
                Some(naming.closeness as u8)
            }
            (Self::ByName, _) => None,
            (Self::FillUp, Some(naming)) if !dealt.contains(&naming.kind) => Some(0),
            (Self::FillUp, None) => Some(1),
            (Self::FillUp, Some(naming)) if naming.closeness >= Closeness::Relative => Some(2),
            (Self::FillUp, Some(_)) => Some(3),
        }
    }
}

/// Offers files to the lanes whose `families` are drums, until each has taken one. Files whose
/// names suit no free lane fill the others, a new kind of drum first. Returns the files never
/// offered.
pub fn deal(
    files: &[PathBuf],
    families: [Family; LANES],
    mut load: impl FnMut(usize, &Path) -> bool,
) -> Vec<&Path> {
    let mut candidates = Vec::from_iter(files.iter().map(|path| Candidate {
        path,
        naming: Naming::of(&stem_of(path)),
    }));
    let mut dealt = Vec::new();
    let mut is_free = families.map(Role::is_drum);
    let mut failures = 0;
    for round in [Round::ByName, Round::FillUp] {
        for (lane, &family) in families.iter().enumerate() {
            while is_free[lane] && failures < MOST_FAILURES {
                let ranked =
                    |index: usize| Some((round.rank(&candidates[index], family, &dealt)?, index));
                let Some((_, index)) = (0..candidates.len()).filter_map(ranked).min() else {
                    break;
                };
                let file = candidates.remove(index);
                if load(lane, file.path) {
                    is_free[lane] = false;
                    dealt.extend(file.naming.map(|naming| naming.kind));
                } else {
                    failures += 1;
                }
            }
        }
    }
    candidates.into_iter().map(|file| file.path).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::Patch;

    /// Returns the name that each lane of the default groove takes.
    fn dealt(names: &str) -> String {
        let files = Vec::from_iter(names.split(", ").map(|name| format!("{name}.wav").into()));
        let mut lanes = [""; LANES].map(String::from);
        deal(&files, Patch::default().families(), |lane, path| {
            lanes[lane] = stem_of(path);
            !lanes[lane].contains("broken")
        });
        lanes.join(", ")
    }

    #[test]
    fn names_find_their_lanes_and_the_rest_fill_up() {
        let names = "zap, 808_BD 2, broken snare, HiHat Open, OpenHat2, SD-tight, hihat, \
            FloorTom, Cowbell";
        let want = "808_BD 2, SD-tight, hihat, HiHat Open, zap, FloorTom, OpenHat2, Cowbell";
        assert_eq!(dealt(names), want);
    }

    #[test]
    fn a_melody_and_a_loop_take_no_file() {
        let mut patch = Patch::default();
        patch.values.assign("L1 Range=6").unwrap();
        patch.values.assign("L2 Playback=Loop").unwrap();
        let files = Vec::from_iter((0..LANES).map(|number| format!("{number}.wav").into()));
        let mut lanes = Vec::new();
        let left_over = deal(&files, patch.families(), |lane, _| {
            lanes.push(lane);
            true
        });
        assert_eq!(lanes, [2, 3, 4, 5, 6, 7]);
        assert_eq!(left_over.len(), 2);
    }

    #[test]
    fn a_plain_name_beats_a_near_one_and_a_new_kind_a_second_kick() {
        for open in ["op_hat", "ophat", "hh op"] {
            let names =
                format!("bell, conga open, cowbell, {open}, hat, kick 1, kick 2, ride, snare, tom");
            let want = format!("kick 1, snare, hat, {open}, ride, tom, bell, cowbell");
            assert_eq!(dealt(&names), want);
        }
    }
}
