//! Reads a preset file, and names the first thing that is wrong with it.

use std::io::ErrorKind;
use std::path::Path;

use toml::Value;

use super::encoding::decode_text;
use super::sections::{Samples, read_sections};
use super::toml_text::{brief, parse, take, text_of};
use super::{FORMAT_VERSION, Preset};
use crate::files;
use crate::patch::{Arrangement, Patch};

/// Room for eight samples of the largest size.
const MAX_FILE_BYTES: usize = 224 << 20;
/// Outside its samples a preset is small. This keeps a large file of anything else from the parser.
const MAX_PUNCTUATION_BYTES: usize = 512 << 10;
const TOO_LARGE: &str = "it is too large to be a preset";

impl Preset {
    /// Errors begin with the file's name. A preset that gives no name takes the file's.
    pub fn load(path: &Path) -> Result<Self, String> {
        let bytes = files::read_at_most(path, MAX_FILE_BYTES).map_err(|error| {
            if error.kind() == ErrorKind::FileTooLarge {
                TOO_LARGE.into()
            } else {
                files::cause_of(&error)
            }
        });
        let mut preset = bytes
            .and_then(Self::from_bytes)
            .map_err(|cause| format!("{}: {cause}", files::name_of(path)))?;
        if preset.name.is_empty() {
            preset.name = path
                .file_stem()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned();
        }
        Ok(preset)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, String> {
        let is_base64 = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
        let is_utf16 = bytes.iter().take(4).any(|&byte| byte == 0)
            && bytes.iter().take(4).any(|&byte| byte != 0);
        let punctuation = bytes
            .iter()
            .filter(|byte| !(is_base64(byte) || is_utf16 && **byte == 0));
        if punctuation.take(MAX_PUNCTUATION_BYTES + 1).count() > MAX_PUNCTUATION_BYTES {
            return Err(TOO_LARGE.into());
        }
        let mut table = parse(&decode_text(bytes)?)?;
        check_format(take(&mut table, "format"))?;
        let data = sample_data(take(&mut table, "data"))?;

        let mut preset = Self::default();
        for (key, field) in [
            ("name", &mut preset.name),
            ("style", &mut preset.style),
            ("about", &mut preset.about),
        ] {
            *field =
                take(&mut table, key).map_or(Ok(String::new()), |value| text_of(key, &value))?;
        }
        if let Some(text) = take(&mut table, "meter")
            .map(|value| text_of("meter", &value))
            .transpose()?
        {
            preset.meter = Some(
                parse_meter(&text)
                    .map_err(|error| format!("meter cannot be '{}': {error}", brief(&text)))?,
            );
        }
        preset.wiring = read_sections(table, &mut preset.patch, Some(&data))?;
        preset.wiring.retain(|id| id.is_wiring());
        Ok(preset)
    }
}

/// The text that a song's state holds: a preset's chain, edits and scenes, and nothing else.
pub fn read_arrangement(text: &str) -> Result<Arrangement, String> {
    let mut patch = Patch::default();
    read_sections(parse(text)?, &mut patch, None)?;
    Ok(patch.arrangement)
}

pub fn parse_meter(text: &str) -> Result<(i32, i32), &'static str> {
    let numbers = text
        .split_once('/')
        .and_then(|(top, bottom)| top.trim().parse().ok().zip(bottom.trim().parse().ok()));
    numbers
        .filter(|meter| matches!(meter, (1..=255, 1 | 2 | 4 | 8 | 16 | 32 | 64)))
        .ok_or("expected a meter such as 3/4 or 7/8")
}

fn check_format(format: Option<Value>) -> Result<(), String> {
    let format = text_of(
        "format",
        &format.ok_or("it is not a Descent preset: it has no 'format' line")?,
    )?;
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
