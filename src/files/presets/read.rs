//! Reads a preset file, and names the first thing that is wrong with it.

use std::io::ErrorKind;
use std::path::Path;

use toml::{Table, Value};

use super::bounded::{TOO_LARGE, parse};
use super::sections::{Samples, read_sections};
use super::toml_text::{brief, take, text_of};
use super::{FORMAT_VERSION, Preset};
use crate::files;
use crate::files::disk::stem_of;
use crate::files::encoding::decode_text;
use crate::patch::{Arrangement, Patch};
use crate::sequencer::Meter;

/// This has room for eight samples of the largest size.
const MAX_FILE_BYTES: usize = 224 << 20;

impl Preset {
    /// Errors begin with the file's name. A preset that gives no name takes the file's.
    pub fn load(path: &Path) -> Result<Self, String> {
        let mut preset = read_bytes(path)
            .and_then(Self::from_bytes)
            .map_err(|cause| format!("{}: {cause}", files::name_of(path)))?;
        if preset.name.is_empty() {
            preset.name = stem_of(path);
        }
        Ok(preset)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, String> {
        let mut table = parse(&decode_text(bytes)?)?;
        check_format(take(&mut table, "format"))?;
        let data = sample_data(take(&mut table, "data"))?;

        let mut preset = Self {
            name: take_text(&mut table, "name")?,
            style: take_text(&mut table, "style")?,
            about: take_text(&mut table, "about")?,
            meter: take_meter(&mut table)?,
            ..Self::default()
        };
        preset.wiring = read_sections(table, &mut preset.patch, Some(&data))?;
        preset.wiring.retain(|id| id.is_wiring());
        Ok(preset)
    }
}

/// Reads the text that a song's state holds: a preset's chain, edits and scenes, and nothing else.
pub fn read_arrangement(text: &str) -> Result<Arrangement, String> {
    let mut patch = Patch::default();
    read_sections(parse(text)?, &mut patch, None)?;
    Ok(patch.arrangement)
}

pub fn parse_meter(text: &str) -> Result<Meter, &'static str> {
    const EXPECTED: &str = "expected a meter such as 3/4 or 7/8";
    let (top, bottom) = text.split_once('/').ok_or(EXPECTED)?;
    let top = top.trim().parse().map_err(|_| EXPECTED)?;
    let bottom = bottom.trim().parse().map_err(|_| EXPECTED)?;
    if matches!(top, 1..=255) && matches!(bottom, 1 | 2 | 4 | 8 | 16 | 32 | 64) {
        Ok(Meter::new(top, bottom))
    } else {
        Err(EXPECTED)
    }
}

fn read_bytes(path: &Path) -> Result<Vec<u8>, String> {
    files::read_at_most(path, MAX_FILE_BYTES).map_err(|error| match error.kind() {
        ErrorKind::FileTooLarge => TOO_LARGE.into(),
        _ => files::cause_of(&error),
    })
}

/// The text is empty where the file does not have the key.
fn take_text(table: &mut Table, key: &str) -> Result<String, String> {
    match take(table, key) {
        Some(value) => text_of(key, &value),
        None => Ok(String::new()),
    }
}

fn take_meter(table: &mut Table) -> Result<Option<Meter>, String> {
    let Some(value) = take(table, "meter") else {
        return Ok(None);
    };
    let text = text_of("meter", &value)?;
    match parse_meter(&text) {
        Ok(meter) => Ok(Some(meter)),
        Err(error) => Err(format!("meter cannot be '{}': {error}", brief(&text))),
    }
}

fn check_format(value: Option<Value>) -> Result<(), String> {
    let value = value.ok_or("it is not a Descent preset: it has no 'format' line")?;
    let format = text_of("format", &value)?;
    match format.parse() {
        Ok(1..=FORMAT_VERSION) => Ok(()),
        Ok(newer @ 1..) => Err(format!(
            "it is from a newer Descent (format {newer}); update to open it"
        )),
        _ => Err(format!(
            "format cannot be '{}': expected {FORMAT_VERSION}",
            brief(&format)
        )),
    }
}

fn sample_data(section: Option<Value>) -> Result<Samples, String> {
    match section {
        None => Ok(Samples::new()),
        Some(Value::Table(entries)) => entries
            .into_iter()
            .map(|(key, data)| Ok((key, text_of("[data]", &data)?.into())))
            .collect(),
        Some(_) => Err("'data' must be a section".into()),
    }
}
