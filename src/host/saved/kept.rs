//! Turns the kept states into one field and back. Each is a line of JSON, with the newest first.

use std::collections::VecDeque;
use std::sync::Arc;

use nice_plug::prelude::PluginState;

use super::fields::Fields;
use super::limits::MOST_OPENED_STATES;
use super::{KEPT, UNCHANGED, parse, read};
use crate::patch::Patch;
use crate::state::Kept;

const TOO_MANY: &str = "it is a bundle of many; discard the others, save and open the song again";

/// Adds the states to `fields`, which hold `live`.
pub fn write(states: &[Arc<Kept>], live: &Patch, fields: &mut Fields) {
    let Some(newest) = states.first() else {
        return;
    };
    let lines = Vec::from_iter(states.iter().map(|state| state.json.as_str()));
    fields.insert(KEPT.into(), lines.join("\n"));
    if newest.stand_in.as_ref() == Some(live) {
        fields.insert(UNCHANGED.into(), "true".into());
    }
}

/// Opens the states in `fields`, and gives `stand_in` to the newest.
pub fn open_all(fields: &Fields, mut stand_in: Option<Patch>) -> Vec<Arc<Kept>> {
    let mut waiting = lines_in(fields);
    let mut states = Vec::new();
    while states.len() < MOST_OPENED_STATES
        && let Some(json) = waiting.pop_front()
    {
        let mut state = open(json, &mut waiting);
        state.stand_in = stand_in.take();
        states.push(Arc::new(state));
    }
    if !waiting.is_empty() {
        let rest = Vec::from(waiting).join("\n");
        states.push(Arc::new(unreadable(rest, TOO_MANY.into())));
    }
    states
}

/// Gives the newest kept state if it can be read now and would replace no work. It keeps the
/// others in its turn.
pub fn to_restore(fields: &Fields) -> Option<PluginState> {
    if !fields.contains_key(UNCHANGED) {
        return None;
    }
    let mut others = lines_in(fields);
    let mut newest = parse(others.pop_front()?.as_bytes()).ok()?;
    read(&newest).ok()?;
    let mut lines = lines_in(&newest.fields);
    lines.extend(others);
    if !lines.is_empty() {
        let text = Vec::from(lines).join("\n");
        newest.fields.insert(KEPT.into(), text);
    }
    Some(newest)
}

/// What a readable state keeps in its turn moves to `waiting`, so that it outlasts the loading or
/// the discarding of that state.
fn open(mut json: String, waiting: &mut VecDeque<String>) -> Kept {
    let opened = parse(json.as_bytes()).and_then(|state| Ok((read(&state)?, state)));
    let (contents, mut state) = match opened {
        Ok(opened) => opened,
        Err(reason) => return unreadable(json, reason),
    };
    waiting.extend(lines_in(&state.fields));
    if state.fields.remove(KEPT).is_some() {
        state.fields.remove(UNCHANGED);
        json = serde_json::to_string(&state).unwrap_or(json);
    }
    Kept {
        json,
        contents: Ok(contents),
        stand_in: None,
    }
}

fn unreadable(json: String, reason: String) -> Kept {
    Kept {
        json,
        contents: Err(reason),
        stand_in: None,
    }
}

/// The lines that will not be opened stay in one piece, as millions of tiny ones would fill the
/// memory.
fn lines_in(fields: &Fields) -> VecDeque<String> {
    let Some(text) = fields.get(KEPT) else {
        return VecDeque::new();
    };
    let lines = text.splitn(MOST_OPENED_STATES + 1, '\n');
    lines.map(String::from).collect()
}
