//! Reads and writes the list of controllers as JSON, for a song's state and for the file of the
//! user's default.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{IfPresent, cause_of, read_at_most, write_whole};
use crate::patch::{Controller, Controllers, Knob, Mode, ParamId, Sends};

const DEFAULT_FILE: &str = "controllers.json";
/// This is a quarter of a state's limit, as the list can grow when it is written again.
const MOST_BYTES: usize = 256 << 10;

#[derive(Serialize, Deserialize)]
struct Entry {
    channel: u8,
    #[serde(skip_serializing_if = "Option::is_none")]
    cc: Option<u8>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<u8>,
    parameter: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    mode: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    from: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    to: Option<Value>,
}

impl Entry {
    fn of(controller: &Controller) -> Self {
        let kind = controller.parameter.kind();
        let [from, to] = controller
            .ends
            .map(|end| end.map(|value| kind.show(value).into()));
        let (cc, note) = match controller.knob.sends {
            Sends::Cc(number) => (Some(number), None),
            Sends::Note(number) => (None, Some(number)),
        };
        let mode = Some(controller.mode).filter(|&mode| mode != Mode::default());
        Self {
            channel: controller.knob.channel + 1,
            cc,
            note,
            parameter: controller.parameter.name(),
            mode: mode.map(|mode| Mode::NAMES[mode as usize].to_lowercase()),
            from,
            to,
        }
    }

    fn controller(&self) -> Option<Controller> {
        let parameter = ParamId::named(&self.parameter)?;
        let mut ends = [None; 2];
        for (end, given) in ends.iter_mut().zip([&self.from, &self.to]) {
            let Some(given) = given else { continue };
            let text = given
                .as_str()
                .map_or_else(|| given.to_string(), String::from);
            *end = Some(parameter.kind().parse_nearest(&text)?);
        }
        Some(Controller {
            knob: self.knob()?,
            mode: self.mode()?,
            parameter,
            ends,
        })
    }

    fn knob(&self) -> Option<Knob> {
        let channel = self.channel.checked_sub(1)?;
        // Earlier formats ignored a `note` beside a `cc`.
        let knob = match self.cc {
            Some(number) => Knob::cc(channel, number),
            None => Knob::note(channel, self.note?),
        };
        knob.can_be_learned().then_some(knob)
    }

    fn mode(&self) -> Option<Mode> {
        let Some(given) = &self.mode else {
            return Some(Mode::default());
        };
        let mut names = Mode::NAMES.iter();
        let index = names.position(|name| name.eq_ignore_ascii_case(given))?;
        Some(Mode::from_index(index))
    }
}

pub fn read(json: &str) -> Result<Controllers, &'static str> {
    let entries: Vec<Value> =
        serde_json::from_str(json).map_err(|_| "its list of controllers is damaged")?;
    let mut controllers = Controllers::default();
    for value in entries {
        match Entry::deserialize(&value)
            .ok()
            .and_then(|entry| entry.controller())
        {
            Some(controller) => controllers.list.push(controller),
            None => controllers.unknown.push(value.to_string()),
        }
    }
    Ok(controllers)
}

pub fn text(controllers: &Controllers) -> String {
    let known = controllers
        .list
        .iter()
        .filter_map(|controller| serde_json::to_string(&Entry::of(controller)).ok());
    let entries = Vec::from_iter(known.chain(controllers.unknown.iter().cloned()));
    format!("[{}]", entries.join(","))
}

/// Gives the controllers of a new instance, which has none if the user has made no default.
pub fn read_default(folder: &Path) -> Result<Controllers, String> {
    let path = folder.join(DEFAULT_FILE);
    let cause = match read_at_most(&path, MOST_BYTES) {
        Ok(bytes) => match read(&String::from_utf8_lossy(&bytes)) {
            Ok(controllers) => return Ok(controllers),
            Err(cause) => cause.into(),
        },
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Controllers::default()),
        Err(error) => cause_of(&error),
    };
    Err(format!("Cannot read {}: {cause}.", path.display()))
}

pub fn write_default(folder: &Path, controllers: &Controllers) -> io::Result<()> {
    std::fs::create_dir_all(folder)?;
    write_whole(&folder.join(DEFAULT_FILE), IfPresent::Replace, |file| {
        writeln!(file, "{}", text(controllers))
    })
}
