//! Reads TOML values as people write them, and makes one-line messages about them.

use toml::{Table, Value};

use crate::patch::{Kind, loosely_equal};

const MOST_QUOTED_CHARS: usize = 48;

pub fn take(table: &mut Table, wanted: &str) -> Option<Value> {
    let key = table.keys().find(|key| loosely_equal(key, wanted))?.clone();
    table.remove(&key)
}

pub fn value_of(what: &str, kind: Kind, value: &Value) -> Result<f32, String> {
    let text = text_of(what, value)?;
    kind.parse(&text)
        .map_err(|error| format!("{what} cannot be '{}': {error}", brief(&text)))
}

/// Writes a value for TOML. It is quoted unless it is a plain number.
pub fn shown(kind: Kind, value: f32) -> String {
    let text = kind.show(value);
    let is_a_count = matches!(kind, Kind::OffOrWhole(off, _) if value > off as f32);
    if is_a_count || matches!(kind, Kind::Whole(..)) {
        text
    } else {
        quoted(&text)
    }
}

pub fn quoted(text: &str) -> String {
    Value::from(text).to_string()
}

pub fn text_of(what: &str, value: &Value) -> Result<String, String> {
    match value {
        Value::String(text) => Ok(text.clone()),
        Value::Integer(_) | Value::Float(_) | Value::Boolean(_) => Ok(value.to_string()),
        _ => Err(format!(
            "{what} must be text or a number, not {}",
            value.type_str()
        )),
    }
}

pub fn syntax_error(text: &str, offset: usize, message: &str) -> String {
    let before = text.get(..offset).unwrap_or_default();
    let number = before.matches('\n').count();
    let line = brief(text.lines().nth(number).unwrap_or_default());
    format!(
        "line {} ('{line}'): {}",
        number + 1,
        message.replace('\n', "; ")
    )
}

/// Makes text from the file fit for a one-line message.
pub fn brief(text: &str) -> String {
    text.trim()
        .chars()
        .take(MOST_QUOTED_CHARS)
        .map(|c| if c.is_control() { ' ' } else { c })
        .collect()
}
