//! Gives drum maps: the built-in ones, those in files, and the user's default.

mod built_in;
pub mod json;
mod note_names;
mod recognise;
#[cfg(test)]
mod tests;

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

pub use self::built_in::{BuiltIn, built_in};
use super::disk::stem_of;
use super::encoding::decode_any_text;
use super::{IfPresent, cause_of, has_extension, name_of, read_at_most, write_whole};
use crate::drum_map::DrumMap;
use crate::patch::loosely_equal;

const DEFAULT_FILE: &str = "map.json";
const MOST_BYTES: usize = 4 << 20;
/// This is a quarter of a state's limit, as a map can grow when it is written again.
const MOST_JSON_BYTES: usize = 256 << 10;
const XML_EXTENSIONS: [&str; 2] = ["drm", "midnam"];

#[derive(Debug)]
pub struct ReadMap {
    pub map: DrumMap,
    /// This tells the user which of several kits was taken, and which drums got a stand-in.
    pub notice: Option<String>,
}

/// This goes by the file's name alone.
pub fn is_map_file(path: &Path) -> bool {
    has_extension(path, &XML_EXTENSIONS) || has_extension(path, &["txt", "json"])
}

/// Errors begin with the file's name.
pub fn read(path: &Path) -> Result<ReadMap, String> {
    let map = read_bytes(path).and_then(|bytes| map_in(&bytes, path));
    map.map_err(|cause| format!("{}: {cause}", name_of(path)))
}

/// Reads the file at that path if there is one, or else gives the built-in map of that name.
pub fn find(name_or_path: &Path) -> Result<ReadMap, String> {
    let name = name_or_path.to_string_lossy();
    let mut maps = built_in().iter().map(|built_in| &*built_in.map);
    match maps.find(|map| loosely_equal(&map.name, &name)) {
        Some(map) if !name_or_path.is_file() => Ok(ReadMap {
            map: map.clone(),
            notice: None,
        }),
        _ if name_or_path.exists() => read(name_or_path),
        _ => Err(format!(
            "there is no map or file named '{name}'; `descent maps` lists the maps"
        )),
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    read_at_most(path, MOST_BYTES).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => "the file is larger than the limit of 4 MiB".into(),
        _ => cause_of(&error),
    })
}

/// The content decides the format, so a map under another extension loads too.
fn map_in(bytes: &[u8], path: &Path) -> Result<ReadMap, String> {
    let text = decode_any_text(bytes)?;
    let text = text.trim();
    let lists = match text.chars().next() {
        None => return Err("the file is empty".into()),
        Some('<') => note_names::in_xml(text)?,
        Some('{') => return own_map_in(text, path),
        _ if has_extension(path, &XML_EXTENSIONS) => return Err("it is not XML".into()),
        _ if has_extension(path, &["json"]) => return Err("it is not a drum map".into()),
        _ => vec![note_names::in_lines(text)?],
    };
    recognise::map_of(stem_of(path), &lists)
}

fn own_map_in(text: &str, path: &Path) -> Result<ReadMap, String> {
    let mut map = json_in_file(text)?;
    if map.drums.is_empty() {
        return Err("it has no drums".into());
    }
    if map.name.is_empty() {
        map.name = stem_of(path);
    }
    Ok(ReadMap { map, notice: None })
}

fn json_in_file(text: &str) -> Result<DrumMap, String> {
    if text.len() > MOST_JSON_BYTES {
        return Err("it is larger than the limit of 256 KiB for a map in JSON".into());
    }
    json::read(text).map_err(|cause| format!("it is damaged or not a drum map ({cause})"))
}

/// Gives the map of a new instance, which has none if the user has made no default.
pub fn read_default(folder: &Path) -> Result<Option<DrumMap>, String> {
    let path = folder.join(DEFAULT_FILE);
    if !path.exists() {
        return Ok(None);
    }
    let text = read_bytes(&path).and_then(|bytes| decode_any_text(&bytes));
    match text.and_then(|text| json_in_file(&text)) {
        Ok(map) => Ok(Some(map)),
        Err(cause) => Err(format!("Cannot read {}: {cause}.", path.display())),
    }
}

/// With `None`, new instances have no map.
pub fn write_default(folder: &Path, map: Option<&DrumMap>) -> io::Result<()> {
    let path = folder.join(DEFAULT_FILE);
    let Some(map) = map else {
        return match fs::remove_file(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
            result => result,
        };
    };
    fs::create_dir_all(folder)?;
    write_whole(&path, IfPresent::Replace, |file| {
        writeln!(file, "{}", json::text(map))
    })
}
