//! Reads a preset file, and names the first thing that is wrong with it.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use toml::{Table, Value};

use super::encoding::decode_text;
use super::{FORMAT_VERSION, Preset, is_wiring};
use crate::patch::{ParamId, loosely_equal};
use crate::patch::{SampleData, Source};
use crate::sampler::Drum;
use crate::{LANES, files};

/// Room for eight samples of the largest size.
const MAX_FILE_BYTES: usize = 224 << 20;
/// Outside its samples a preset is small. This keeps a large file of anything else from the parser.
const MAX_PUNCTUATION_BYTES: usize = 128 << 10;
const TOO_LARGE: &str = "it is too large to be a preset";

impl Preset {
    /// Errors begin with the file's name. A preset that gives no name takes the file's.
    pub fn load(path: &Path) -> Result<Self, String> {
        let bytes = files::read_at_most(path, MAX_FILE_BYTES).map_err(|error| {
            if error.kind() == ErrorKind::FileTooLarge { TOO_LARGE.into() } else { files::cause_of(&error) }
        });
        let mut preset =
            bytes.and_then(Self::from_bytes).map_err(|cause| format!("{}: {cause}", files::name_of(path)))?;
        if preset.name.is_empty() {
            preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        Ok(preset)
    }

    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, String> {
        let is_base64 = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'/');
        let is_utf16 = bytes.iter().take(4).any(|&byte| byte == 0) && bytes.iter().take(4).any(|&byte| byte != 0);
        let punctuation = bytes.iter().filter(|byte| !(is_base64(byte) || is_utf16 && **byte == 0));
        if punctuation.take(MAX_PUNCTUATION_BYTES + 1).count() > MAX_PUNCTUATION_BYTES {
            return Err(TOO_LARGE.into());
        }
        let text = decode_text(bytes)?;
        let mut table: Table = text.parse().map_err(|error| syntax_error(&text, &error))?;
        check_format(take(&mut table, "format"))?;
        let data = sample_data(take(&mut table, "data"))?;

        let mut preset = Self::default();
        for (key, field) in [("name", &mut preset.name), ("style", &mut preset.style), ("about", &mut preset.about)] {
            *field = take(&mut table, key).map_or(Ok(String::new()), |value| text_of(key, &value))?;
        }
        let mut seen = Vec::new();
        for (section, entries) in &table {
            let lane = (0..LANES).find(|lane| loosely_equal(section, &format!("L{}", lane + 1)));
            let entries = entries.as_table().filter(|_| lane.is_some() || loosely_equal(section, "global"));
            let unknown = || format!("unknown key '{}'; parameters go under [global] and [L1] to [L8]", brief(section));
            for (key, value) in entries.ok_or_else(unknown)? {
                match lane {
                    Some(lane) if loosely_equal(key, "sound") => {
                        preset.patch.sources[lane] = source(lane, value, &data)?
                    }
                    _ => preset.read_parameter(lane, key, value, &mut seen)?,
                }
            }
        }
        preset.wiring = seen.into_iter().filter(|&id| is_wiring(id)).collect();
        Ok(preset)
    }

    fn read_parameter(
        &mut self,
        lane: Option<usize>,
        key: &str,
        value: &Value,
        seen: &mut Vec<ParamId>,
    ) -> Result<(), String> {
        let section = lane.map_or("global".into(), |lane| format!("L{}", lane + 1));
        let id = ParamId::all().find(|id| id.lane() == lane && loosely_equal(id.short_name(), key));
        let id = id.ok_or_else(|| format!("unknown key '{}' in [{section}]", brief(key)))?;
        if seen.contains(&id) {
            return Err(format!("{} is given twice", id.name()));
        }
        seen.push(id);
        let text = text_of(&id.name(), value)?;
        self.patch.values.set(
            id,
            id.kind().parse(&text).map_err(|error| format!("{} cannot be '{}': {error}", id.name(), brief(&text)))?,
        );
        Ok(())
    }
}

fn take(table: &mut Table, wanted: &str) -> Option<Value> {
    let key = table.keys().find(|key| loosely_equal(key, wanted))?.clone();
    table.remove(&key)
}

fn check_format(format: Option<Value>) -> Result<(), String> {
    let format = text_of("format", &format.ok_or("it is not a Descent preset: it has no 'format' line")?)?;
    match format.parse() {
        Ok(1..=FORMAT_VERSION) => Ok(()),
        Ok(newer @ 1..) => Err(format!("it is from a newer Descent (format {newer}); update to open it")),
        _ => Err(format!("format cannot be '{}': expected {FORMAT_VERSION}", brief(&format))),
    }
}

fn sample_data(section: Option<Value>) -> Result<BTreeMap<String, SampleData>, String> {
    match section {
        None => Ok(BTreeMap::new()),
        Some(Value::Table(entries)) => {
            entries.into_iter().map(|(key, data)| Ok((key, text_of("[data]", &data)?.into()))).collect()
        }
        Some(_) => Err("'data' must be a section".into()),
    }
}

fn source(lane: usize, value: &Value, data: &BTreeMap<String, SampleData>) -> Result<Source, String> {
    let what = format!("L{} Sound", lane + 1);
    let Value::Table(file) = value else {
        let name = text_of(&what, value)?;
        let unknown = || format!("{what} cannot be '{}': expected one of {}", brief(&name), Drum::NAMES.join(", "));
        return Drum::named(&name).map(Source::Drum).ok_or_else(unknown);
    };
    if let Some(key) = file.keys().find(|key| !["file", "data"].contains(&key.as_str())) {
        return Err(format!("unknown key '{}' in {what}", brief(key)));
    }
    let field = |key| text_of(&what, file.get(key).ok_or_else(|| format!("{what} has no '{key}'"))?);
    let (name, number) = (field("file")?, field("data")?);
    let data = data
        .get(&number)
        .ok_or_else(|| format!("{what} needs entry {} of [data], which is missing", brief(&number)))?;
    Ok(Source::File { name, path: None, data: data.clone() })
}

fn text_of(what: &str, value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => Err(format!("{what} must be text or a number, not {}", value.type_str())),
    }
}

fn syntax_error(text: &str, error: &toml::de::Error) -> String {
    let before = error.span().and_then(|span| text.get(..span.start)).unwrap_or_default();
    let number = before.matches('\n').count();
    let line = brief(text.lines().nth(number).unwrap_or_default());
    format!("line {} ('{line}'): {}", number + 1, error.message().replace('\n', "; "))
}

/// Text from the file, made fit for a one-line message.
fn brief(text: &str) -> String {
    text.trim().chars().take(48).map(|c| if c.is_control() { ' ' } else { c }).collect()
}
