//! Lists the words that people use for drums. Each is in the singular and in lower case.

use super::Closeness::{self, Hint, Plain, Relative};

pub struct Drum {
    /// This is the drum's note in General MIDI, which also gives its kind.
    pub note: u8,
    pub closeness: Closeness,
    pub words: &'static [&'static str],
}

const fn drum(note: u8, closeness: Closeness, words: &'static [&'static str]) -> Drum {
    Drum {
        note,
        closeness,
        words,
    }
}

/// A name that fits several rows goes by the first of them.
pub const DRUMS: &[Drum] = &[
    drum(36, Plain, &["kick", "kik", "kck", "bd", "bassdrum"]),
    drum(86, Relative, &["surdo"]),
    drum(37, Plain, &["sidestick", "crossstick", "xstick"]),
    drum(37, Plain, &["sidestk", "rimclick"]),
    drum(75, Plain, &["clave"]),
    drum(38, Plain, &["snare", "snr", "sd", "sn"]),
    drum(39, Plain, &["clap", "clapping", "clp", "cp"]),
    drum(39, Relative, &["snap"]),
    drum(46, Plain, &["oh", "ohh", "hho", "ohat", "ophat", "ophh"]),
    drum(
        42,
        Plain,
        &["hat", "hihat", "hhat", "hh", "chh", "hhc", "chat"],
    ),
    drum(49, Plain, &["crash"]),
    drum(51, Plain, &["ride", "rd"]),
    drum(55, Relative, &["splash"]),
    drum(52, Relative, &["china", "chinese"]),
    drum(49, Plain, &["cymbal", "cymb", "cym", "cy"]),
    drum(45, Plain, &["tom", "lt", "mt", "ht"]),
    drum(56, Plain, &["cowbell", "cb"]),
    drum(63, Relative, &["conga"]),
    drum(60, Relative, &["bongo"]),
    drum(65, Relative, &["timbale"]),
    drum(70, Relative, &["shaker", "maraca", "cabasa"]),
    drum(54, Relative, &["tambourine", "tamb"]),
    drum(67, Relative, &["agogo"]),
    drum(56, Relative, &["bell"]),
    drum(42, Plain, &["ch"]),
    drum(37, Plain, &["stick"]),
    drum(76, Relative, &["woodblock", "wood"]),
    drum(37, Relative, &["click"]),
];

/// These count only in a name that has no drum.
pub const HINTS: &[Drum] = &[
    drum(42, Hint, &["closed"]),
    drum(46, Hint, &["open"]),
    drum(37, Hint, &["perc", "percussion"]),
];

pub const OPEN: &[&str] = &["open", "opened", "opn", "op"];
pub const CLOSED: &[&str] = &["closed", "close", "clsd", "cls", "cl"];
pub const RIM: &[&str] = &["rim", "rimshot", "rs"];

pub const OTHER_STROKES: &[&str] = &[
    "choke", "choked", "flam", "roll", "drag", "ruff", "buzz", "ghost", "mute", "muted", "pedal",
    "foot", "half", "semi", "slight", "slightly", "chick", "ching", "double", "swirl", "reverse",
    "rev",
];

/// People run these together with a drum's word, as in "floortom" and "kickdrum".
const COMPANIONS: &[&str] = &[
    "acoustic", "bass", "big", "block", "cow", "cross", "dark", "deep", "drum", "dry", "electro",
    "fat", "finger", "floor", "hand", "hard", "hi", "high", "hit", "lo", "long", "loop", "loud",
    "low", "mid", "rack", "room", "short", "shot", "side", "sleigh", "small", "soft", "sub",
    "synth", "tight", "wet",
];

/// Yields the words that may be part of a longer one. Most pairs of letters turn up by chance, so
/// they may not.
pub fn parts_of_compounds() -> impl Iterator<Item = &'static str> {
    let drums = DRUMS.iter().chain(HINTS).map(|drum| drum.words);
    let words = drums.chain([OPEN, CLOSED, RIM, OTHER_STROKES]).flatten();
    let long_enough = words.filter(|word| word.len() > 2);
    long_enough
        .chain(COMPANIONS)
        .chain(&["hh", "op", "cl"])
        .copied()
}
