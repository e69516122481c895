//! Holds the source to the layout in docs/architecture.md.

use std::fs;
use std::path::{Path, PathBuf};

/// Each of these may use only those before it.
const ROOMS: [&str; 13] = [
    "choice",
    "euclid",
    "role",
    "drum_map",
    "sequencer",
    "sampler",
    "engine",
    "patch",
    "files",
    "state",
    "editor",
    "host",
    "cli",
];

struct SourceFile {
    /// This names the folder or file directly under `src/` that holds the file.
    room: String,
    path: PathBuf,
    text: String,
}

impl SourceFile {
    /// Says whether the file is a `tests.rs`, or lies directly in a `tests/`.
    fn is_test(&self) -> bool {
        let mut file_and_folder = self.path.iter().rev().take(2);
        file_and_folder.any(|part| part == "tests" || part == "tests.rs")
    }

    /// Returns the text before the module of tests at its end.
    fn product(&self) -> &str {
        self.text.split("#[cfg(test)]\nmod tests {").next().unwrap()
    }
}

fn files_under(path: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(path) else {
        return vec![path.into()];
    };
    entries
        .flat_map(|entry| files_under(&entry.unwrap().path()))
        .collect()
}

fn all_sources() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut sources = Vec::new();
    for path in files_under(&root) {
        let first_part = path.strip_prefix(&root).unwrap().iter().next().unwrap();
        let room = first_part.to_str().unwrap().trim_end_matches(".rs");
        sources.push(SourceFile {
            room: room.to_owned(),
            text: fs::read_to_string(&path).unwrap(),
            path,
        });
    }
    sources
}

fn rank_of(room: &str) -> Option<usize> {
    ROOMS.iter().position(|&known| known == room)
}

/// Returns the words that may name a room in what follows `crate::`: the first, or all of a `{..}`
/// list.
fn imported_names(import: &str) -> impl Iterator<Item = &str> {
    let names = match import.strip_prefix('{') {
        Some(list) => list,
        None => import.split("::").next().unwrap(),
    };
    names.split(|c: char| !c.is_alphanumeric())
}

#[test]
fn only_the_host_folder_names_the_framework() {
    for name in ["nice_plug", "nice-plug", "baseview", "x11rb"] {
        let mut users = all_sources();
        users.retain(|file| file.text.contains(name));
        assert!(
            !users.is_empty() || name == "nice-plug",
            "nothing names {name}"
        );
        for file in users {
            assert_eq!(file.room, "host", "{} names {name}", file.path.display());
        }
    }
}

#[test]
fn imports_point_one_way() {
    let editor_rank = rank_of("editor").unwrap();
    for file in all_sources() {
        if file.is_test() {
            continue;
        }
        let Some(rank) = rank_of(&file.room) else {
            continue;
        };
        let path = file.path.display();
        let later_rooms = &ROOMS[rank + 1..];
        for line in file.product().lines() {
            if let Some((_, import)) = line.split_once("crate::") {
                let uses_later = imported_names(import).any(|name| later_rooms.contains(&name));
                assert!(!uses_later, "{path} uses crate::{import}");
            }
        }
        if rank < editor_rank {
            assert!(!file.product().contains("egui::"), "{path} uses egui");
        }
    }
}
