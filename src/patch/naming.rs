//! Tells what kind of drum a sample is by its name.

use crate::role::DrumKind;

struct Names {
    kind: DrumKind,
    /// People use these words for the drum itself.
    plain: &'static [&'static str],
    /// These words name other drums that can stand in for it.
    near: &'static [&'static str],
}

/// A name that fits several rows goes by the first of them.
const NAMES: [Names; 9] = [
    Names {
        kind: DrumKind::Kick,
        plain: &["kick", "kik", "bd", "bassdrum"],
        near: &["surdo"],
    },
    Names {
        kind: DrumKind::Click,
        plain: &["rim", "rs", "stick", "clave"],
        near: &["wood", "click"],
    },
    Names {
        kind: DrumKind::Snare,
        plain: &["snare", "snr", "sd", "sn"],
        near: &[],
    },
    Names {
        kind: DrumKind::Clap,
        plain: &["clap", "clp", "cp"],
        near: &["snap"],
    },
    Names {
        kind: DrumKind::Cymbal,
        plain: &["crash", "ride", "cymbal", "cy", "rd"],
        near: &["splash", "china"],
    },
    Names {
        kind: DrumKind::OpenHat,
        plain: &["oh", "ohh", "hho", "ohat", "ophat", "ophh"],
        near: &[],
    },
    Names {
        kind: DrumKind::ClosedHat,
        plain: &[
            "hat", "hats", "hihat", "hh", "ch", "chh", "hhc", "chat", "closed",
        ],
        near: &["shaker"],
    },
    Names {
        kind: DrumKind::Tom,
        plain: &["tom", "lt", "mt", "ht"],
        near: &["conga", "bongo"],
    },
    Names {
        kind: DrumKind::Bell,
        plain: &["cowbell", "cb"],
        near: &["bell", "agogo"],
    },
];

/// Holds what a file's name says about its drum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Naming {
    pub kind: DrumKind,
    /// The name is that of the drum itself, and not of one that can stand in for it.
    pub is_plain: bool,
}

impl Naming {
    pub fn of(title: &str) -> Option<Self> {
        let title = title.to_lowercase();
        let words: Vec<&str> = title.split(|c: char| !c.is_alphabetic()).collect();
        let joined = title.replace([' ', '_', '-'], "");
        // Short words turn up inside others, so they must stand alone or at an end of one.
        let has = |key: &&str| match key.len() {
            ..3 => words.contains(key),
            3 => words
                .iter()
                .any(|word| word.starts_with(key) || word.ends_with(key)),
            _ => joined.contains(key),
        };
        let naming = |kind, is_plain| Some(Self { kind, is_plain });
        let mut all = NAMES.iter();
        match all.find(|names| names.plain.iter().chain(names.near).any(has)) {
            Some(names) if names.kind == DrumKind::ClosedHat && (has(&"open") || has(&"op")) => {
                naming(DrumKind::OpenHat, true)
            }
            Some(names) => naming(names.kind, names.plain.iter().any(has)),
            None if has(&"open") => naming(DrumKind::OpenHat, false),
            None if has(&"perc") => naming(DrumKind::Click, false),
            None => None,
        }
    }
}
