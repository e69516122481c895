//! Deals sample files out to the lanes, by their names where those tell.

use std::fs;
use std::path::{Path, PathBuf};

use super::disk::{cause_of, name_of};
use super::paths::{is_audio, with_padded_numbers};
use crate::LANES;

/// A whole library may be dropped by mistake, and eight samples are all that is wanted of it.
const MOST_ENTRIES: usize = 20_000;
const MOST_FAILURES: usize = 16;

/// Words in a file's name, and the General MIDI notes of such a drum. The first row that fits counts.
const KINDS: [(&[&str], &[u8]); 10] = [
    (&["kick", "kik", "bd", "bassdrum", "surdo"], &[36, 35]),
    (&["rim", "rs", "stick", "clave", "wood"], &[37, 75, 76, 77]),
    (&["snare", "snr", "sd", "sn"], &[38, 40]),
    (&["clap", "clp", "cp", "snap"], &[39]),
    (
        &["crash", "ride", "cymbal", "cy", "rd"],
        &[49, 51, 52, 55, 57, 59],
    ),
    (&["open", "oh", "ohh", "hho", "ohat"], &[46]),
    (
        &[
            "hat", "hats", "hihat", "hh", "ch", "chh", "hhc", "chat", "closed", "shaker",
        ],
        &[42, 44, 69, 70, 82],
    ),
    (
        &["tom", "lt", "mt", "ht", "conga", "bongo"],
        &[41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64],
    ),
    (&["cowbell", "cb", "bell", "agogo"], &[56, 53, 67, 68]),
    (&["perc"], &[75, 56]),
];

/// The files themselves, and the samples in the folders among them and in those just below.
pub fn gather(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let (mut folders, mut files): (Vec<_>, Vec<_>) =
        paths.iter().cloned().partition(|path| path.is_dir());
    let (given, mut budget, mut index) = (folders.len(), 0..MOST_ENTRIES, 0);
    while let Some(folder) = folders.get(index).cloned().filter(|_| !budget.is_empty()) {
        index += 1;
        let entries = match fs::read_dir(&folder) {
            Err(error) if index <= given => {
                return Err(format!("{}: {}", name_of(&folder), cause_of(&error)));
            }
            entries => entries.into_iter().flatten().flatten(),
        };
        for (entry, _) in entries
            .zip(&mut budget)
            .filter(|(entry, _)| !name_of(&entry.path()).starts_with('.'))
        {
            if is_audio(&entry.path()) {
                files.push(entry.path());
            } else if index <= given && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                folders.push(entry.path());
            }
        }
    }
    files.sort_by_cached_key(|path| with_padded_numbers(&path.to_string_lossy()));
    match paths.first() {
        Some(folder) if files.is_empty() => {
            Err(format!("{}: the folder holds no samples", name_of(folder)))
        }
        _ => Ok(files),
    }
}

/// Offers files to the lanes, which have these `notes`, until each has taken one. Files whose names
/// suit no free lane fill the others in order.
pub fn deal(files: &[PathBuf], notes: [u8; LANES], mut load: impl FnMut(usize, &Path) -> bool) {
    let mut files: Vec<_> = files.iter().map(|path| (path, notes_of(path))).collect();
    let (mut is_free, mut failures) = ([true; LANES], 0);
    for by_name in [true, false] {
        for (lane, is_free) in is_free.iter_mut().enumerate() {
            while *is_free && failures < MOST_FAILURES {
                let fits = |(_, suits): &(_, &[u8])| {
                    if by_name {
                        suits.contains(&notes[lane])
                    } else {
                        suits.is_empty()
                    }
                };
                let any = (!by_name && !files.is_empty()).then_some(0);
                let Some(index) = files.iter().position(fits).or(any) else {
                    break;
                };
                *is_free = !load(lane, files.remove(index).0);
                failures += usize::from(*is_free);
            }
        }
    }
}

fn notes_of(path: &Path) -> &'static [u8] {
    let name = path
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    let (words, joined) = (
        Vec::from_iter(name.split(|c: char| !c.is_alphabetic())),
        name.replace([' ', '_', '-'], ""),
    );
    // Short words turn up inside others, so they must stand alone or at an end of one.
    let names = |key: &&str| match key.len() {
        ..3 => words.contains(key),
        3 => words
            .iter()
            .any(|word| word.starts_with(key) || word.ends_with(key)),
        _ => joined.contains(key),
    };
    KINDS
        .iter()
        .find(|(keys, _)| keys.iter().any(names))
        .map_or(&[], |(_, notes)| notes)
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
