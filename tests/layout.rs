//! Holds the source to the layout in docs/architecture.md.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may use only those before it.
const ROOMS: [&str; 11] = [
    "choice",
    "euclid",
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

fn sources(path: &Path) -> Vec<(PathBuf, String)> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => vec![(path.into(), fs::read_to_string(path).unwrap())],
    }
}

/// With the name of its room.
fn all_sources() -> Vec<(String, PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let room = |path: &Path| {
        let first = path.strip_prefix(&root).unwrap().iter().next().unwrap();
        first.to_str().unwrap().trim_end_matches(".rs").to_owned()
    };
    sources(&root)
        .into_iter()
        .map(|(path, text)| (room(&path), path, text))
        .collect()
}

#[test]
fn only_the_host_folder_names_the_framework() {
    for name in ["nice_plug", "nice-plug", "baseview", "x11rb"] {
        let users: Vec<_> = all_sources()
            .into_iter()
            .filter(|(.., text)| text.contains(name))
            .collect();
        assert!(
            !users.is_empty() || name == "nice-plug",
            "nothing names {name}"
        );
        users.iter().for_each(|(room, path, _)| {
            assert_eq!(room, "host", "{} names {name}", path.display())
        });
    }
}

#[test]
fn imports_point_one_way() {
    for (room, path, text) in all_sources() {
        let is_test = path
            .iter()
            .rev()
            .take(2)
            .any(|part| part == "tests" || part == "tests.rs");
        let Some(rank) = ROOMS
            .iter()
            .position(|known| *known == room)
            .filter(|_| !is_test)
        else {
            continue;
        };
        let product = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        for (_, used) in product
            .lines()
            .filter_map(|line| line.split_once("crate::"))
        {
            let list = used
                .strip_prefix('{')
                .map_or(used.split("::").next().unwrap(), |list| list);
            let mut names = list.split(|c: char| !c.is_alphanumeric());
            assert!(
                !names.any(|name| ROOMS[rank + 1..].contains(&name)),
                "{} uses crate::{used}",
                path.display()
            );
        }
        assert!(
            rank >= 8 || !product.contains("egui::"),
            "{} uses egui",
            path.display()
        );
    }
}
