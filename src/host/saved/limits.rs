//! How large a state may be. Each limit is above anything that the editor can make, and is checked
//! before the text is parsed, as parsing can take a hundred times the memory of the text.

use std::fmt;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;
use serde::de::{IgnoredAny, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::KEPT;
use super::fields::{ARRANGEMENT, CONTROLLERS, DATA_PREFIX, MAP, SOUNDS};

pub const MOST_FIELDS: usize = 64;
pub const MOST_PARAMETERS: usize = 4096;
/// A kept state may hold a kept state in its turn. No more than this many are opened in one load.
pub const MOST_NESTED_STATES: usize = 8;
/// No more kept states than this are read. Any others are carried along as text.
pub const MOST_OPENED_STATES: usize = 64;
const SHORT_TEXT_BYTES: usize = 64 << 10;

/// The kept state has no limit, or keeping one that is too large would get the live work refused.
/// It is only carried as text, and what it holds is checked like any other state.
pub fn most_bytes(field: &str) -> usize {
    match field {
        KEPT => usize::MAX,
        ARRANGEMENT => 2 << 20,
        CONTROLLERS | MAP | SOUNDS => 1 << 20,
        _ if field.starts_with(DATA_PREFIX) => 28 << 20,
        _ => SHORT_TEXT_BYTES,
    }
}

/// Names the first limit that `state` is over.
pub fn check(state: &PluginState) -> Result<(), String> {
    check_counts(state.params.len(), state.fields.len())?;
    for (field, text) in &state.fields {
        check_size(field, text, most_bytes(field))?;
    }
    for (id, value) in &state.params {
        if let ParamValue::String(text) = value {
            check_size(id, text, SHORT_TEXT_BYTES)?;
        }
    }
    Ok(())
}

/// Counts the entries before it stores any, as millions of tiny ones would fill the memory.
pub fn parse(json: &[u8]) -> Result<PluginState, String> {
    let damaged = |_| "it is damaged".to_owned();
    let outline: Outline = serde_json::from_slice(json).map_err(damaged)?;
    check_counts(outline.params.0, outline.fields.0)?;
    serde_json::from_slice(json).map_err(damaged)
}

fn check_counts(parameters: usize, fields: usize) -> Result<(), String> {
    if parameters > MOST_PARAMETERS {
        return Err(format!(
            "it is too large: it has over {MOST_PARAMETERS} parameters"
        ));
    }
    if fields > MOST_FIELDS {
        return Err(format!("it is too large: it has over {MOST_FIELDS} fields"));
    }
    Ok(())
}

fn check_size(name: &str, text: &str, most_bytes: usize) -> Result<(), String> {
    if text.len() <= most_bytes {
        return Ok(());
    }
    let limit = match most_bytes >> 20 {
        0 => format!("{} KiB", most_bytes >> 10),
        mebibytes => format!("{mebibytes} MiB"),
    };
    Err(format!("it is too large: '{name:.48}' is over {limit}"))
}

#[derive(Deserialize)]
struct Outline {
    params: EntryCount,
    fields: EntryCount,
}

struct EntryCount(usize);

impl<'de> Deserialize<'de> for EntryCount {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(0))
    }
}

impl<'de> Visitor<'de> for EntryCount {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a map")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while map.next_entry::<IgnoredAny, IgnoredAny>()?.is_some() {
            self.0 += 1;
        }
        Ok(self)
    }
}
