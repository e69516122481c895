//! Deals sample files out to the lanes, by their names where those tell.

use std::fs::{self, ReadDir};
use std::path::{Path, PathBuf};

use super::disk::{cause_of, name_of, stem_of};
use super::paths::{is_audio, with_padded_numbers};
use crate::LANES;

/// A whole library may be dropped by mistake, and eight samples are all that is wanted of it.
const MOST_ENTRIES: usize = 20_000;
const MOST_FAILURES: usize = 16;

struct DrumKind {
    /// What a file's name may call it.
    words: &'static [&'static str],
    /// In General MIDI.
    notes: &'static [u8],
}

/// The first that fits counts.
const KINDS: [DrumKind; 10] = [
    DrumKind {
        words: &["kick", "kik", "bd", "bassdrum", "surdo"],
        notes: &[36, 35],
    },
    DrumKind {
        words: &["rim", "rs", "stick", "clave", "wood"],
        notes: &[37, 75, 76, 77],
    },
    DrumKind {
        words: &["snare", "snr", "sd", "sn"],
        notes: &[38, 40],
    },
    DrumKind {
        words: &["clap", "clp", "cp", "snap"],
        notes: &[39],
    },
    DrumKind {
        words: &["crash", "ride", "cymbal", "cy", "rd"],
        notes: &[49, 51, 52, 55, 57, 59],
    },
    DrumKind {
        words: &["open", "oh", "ohh", "hho", "ohat"],
        notes: &[46],
    },
    DrumKind {
        words: &[
            "hat", "hats", "hihat", "hh", "ch", "chh", "hhc", "chat", "closed", "shaker",
        ],
        notes: &[42, 44, 69, 70, 82],
    },
    DrumKind {
        words: &["tom", "lt", "mt", "ht", "conga", "bongo"],
        notes: &[41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64],
    },
    DrumKind {
        words: &["cowbell", "cb", "bell", "agogo"],
        notes: &[56, 53, 67, 68],
    },
    DrumKind {
        words: &["perc"],
        notes: &[75, 56],
    },
];

/// The files themselves, and the samples in the folders among them and in those just below.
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
            if is_audio(&path) {
                self.files.push(path);
            } else if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(path);
            }
        }
        folders
    }
}

struct Candidate<'a> {
    path: &'a Path,
    /// Those that its name suits.
    notes: &'static [u8],
}

/// The lanes are gone through twice.
#[derive(Clone, Copy)]
enum Round {
    ByName,
    FillUp,
}

impl Round {
    /// The place of the file to offer to a lane that has this `note`.
    fn pick(self, candidates: &[Candidate], note: u8) -> Option<usize> {
        match self {
            Self::ByName => candidates
                .iter()
                .position(|file| file.notes.contains(&note)),
            Self::FillUp if candidates.is_empty() => None,
            Self::FillUp => {
                let of_no_kind = candidates.iter().position(|file| file.notes.is_empty());
                Some(of_no_kind.unwrap_or(0))
            }
        }
    }
}

/// Offers files to the lanes, which have these `notes`, until each has taken one. Files whose names
/// suit no free lane fill the others in order.
pub fn deal(files: &[PathBuf], notes: [u8; LANES], mut load: impl FnMut(usize, &Path) -> bool) {
    let mut candidates: Vec<Candidate> = files
        .iter()
        .map(|path| Candidate {
            path,
            notes: notes_of(path),
        })
        .collect();
    let mut is_free = [true; LANES];
    let mut failures = 0;
    for round in [Round::ByName, Round::FillUp] {
        for (lane, &note) in notes.iter().enumerate() {
            while is_free[lane] && failures < MOST_FAILURES {
                let Some(index) = round.pick(&candidates, note) else {
                    break;
                };
                let file = candidates.remove(index);
                if load(lane, file.path) {
                    is_free[lane] = false;
                } else {
                    failures += 1;
                }
            }
        }
    }
}

fn notes_of(path: &Path) -> &'static [u8] {
    let name = stem_of(path).to_lowercase();
    let words: Vec<&str> = name.split(|c: char| !c.is_alphabetic()).collect();
    let joined = name.replace([' ', '_', '-'], "");
    // Short words turn up inside others, so they must stand alone or at an end of one.
    let is_in_name = |key: &&str| match key.len() {
        ..3 => words.contains(key),
        3 => words
            .iter()
            .any(|word| word.starts_with(key) || word.ends_with(key)),
        _ => joined.contains(key),
    };
    match KINDS.iter().find(|kind| kind.words.iter().any(is_in_name)) {
        Some(kind) => kind.notes,
        None => &[],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_find_their_lanes_and_the_rest_fill_up() {
        let names = [
            "zap",
            "808_BD 2",
            "broken snare",
            "HiHat Open",
            "OpenHat2",
            "SD-tight",
            "hihat",
            "FloorTom",
            "Cowbell",
        ];
        let mut lanes = [""; LANES].map(String::from);
        deal(
            &names.map(|name| format!("{name}.wav").into()),
            [36, 38, 42, 46, 39, 45, 75, 56],
            |lane, path| {
                lanes[lane] = name_of(path).replace(".wav", "");
                !lanes[lane].contains("broken")
            },
        );
        assert_eq!(
            lanes,
            [
                "808_BD 2",
                "SD-tight",
                "hihat",
                "HiHat Open",
                "zap",
                "FloorTom",
                "OpenHat2",
                "Cowbell"
            ]
        );
    }
}
