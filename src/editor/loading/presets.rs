//! Reads presets and kits, with their sounds.

use super::{Decoded, Direction};
use crate::files::presets::{Entry, Preset};

pub struct LoadedPreset {
    pub preset: Preset,
    pub sounds: Vec<Decoded>,
    /// This names the first file that was passed over on the way to this one, and says why.
    pub skipped: Option<String>,
}

/// A file with a sample that cannot be played would silence a lane, and so is refused.
pub fn load(entry: &Entry, sample_rate: u32) -> Result<Box<LoadedPreset>, String> {
    // A file goes by its file's name, as that is what the list shows.
    let preset = entry.load()?.renamed(entry.name());
    let mut sounds = Vec::new();
    for (lane, source) in preset.patch.sources.iter().enumerate() {
        if !preset.patch.sources[..lane].contains(source) {
            let decoded = Decoded::of(source.clone(), sample_rate)
                .map_err(|cause| format!("{}: its sample {cause}", entry.name()))?;
            sounds.push(decoded);
        }
    }
    Ok(Box::new(LoadedPreset {
        preset,
        sounds,
        skipped: None,
    }))
}

/// Loads the preset beside `current` in the list, or the first if that is not in the list. It
/// passes over files that do not load, or the user could never get past one.
pub fn next(
    list: Vec<Entry>,
    current: &str,
    direction: Direction,
    sample_rate: u32,
) -> Result<Box<LoadedPreset>, String> {
    let mut skipped = None;
    for entry in in_order_from(list, current, direction) {
        match load(&entry, sample_rate) {
            Ok(loaded) => return Ok(Box::new(LoadedPreset { skipped, ..*loaded })),
            Err(cause) => _ = skipped.get_or_insert(cause),
        }
    }
    Err(skipped.unwrap_or_else(|| "a preset: there are none".into()))
}

fn in_order_from(mut list: Vec<Entry>, current: &str, direction: Direction) -> Vec<Entry> {
    // A new song has no name, and is the first preset.
    let place = match current {
        "" if !list.is_empty() => Some(0),
        name => list.iter().rposition(|entry| entry.name() == name),
    };
    match (place, direction) {
        (None, _) => {}
        (Some(place), Direction::Forwards) => list.rotate_left(place + 1),
        (Some(place), Direction::Backwards) => {
            list.rotate_left(place);
            list.reverse();
        }
    }
    list
}
