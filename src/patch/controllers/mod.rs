//! Records which MIDI controllers move which parameters, and how.

mod response;
#[cfg(test)]
mod tests;
mod watch;

pub use self::response::Movement;
pub use self::watch::{KnobMessage, Watch};
use super::{ParamId, note_name};
use crate::choice::choice;

/// MIDI's values and notes go up to this.
const HIGHEST_VALUE: u8 = 127;

/// Identifies a knob, a button or a pad on the user's MIDI controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Knob {
    /// Channels count from 0.
    pub channel: u8,
    pub sends: Sends,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sends {
    Cc(u8),
    Note(u8),
}

impl Knob {
    /// Higher numbers are MIDI's own messages, such as All Notes Off.
    pub const HIGHEST_CC: u8 = 119;
    pub const CHANNELS: u8 = 16;

    pub fn cc(channel: u8, number: u8) -> Self {
        let sends = Sends::Cc(number);
        Self { channel, sends }
    }

    pub fn note(channel: u8, number: u8) -> Self {
        let sends = Sends::Note(number);
        Self { channel, sends }
    }

    pub fn is_note(self) -> bool {
        matches!(self.sends, Sends::Note(_))
    }

    pub fn can_be_learned(self) -> bool {
        let is_in_range = match self.sends {
            Sends::Cc(number) => number <= Self::HIGHEST_CC,
            Sends::Note(number) => number <= HIGHEST_VALUE,
        };
        is_in_range && self.channel < Self::CHANNELS
    }

    pub fn name(self) -> String {
        let channel = self.channel + 1;
        match self.sends {
            Sends::Cc(number) => format!("CC {number} on channel {channel}"),
            Sends::Note(number) => format!("{} on channel {channel}", note_name(number)),
        }
    }
}

choice! {
    /// The mode says what a knob's values mean.
    Mode {
        Absolute = "Absolute",
        Pickup = "Pickup",
        Relative = "Relative",
        Offset = "Offset",
        Toggle = "Toggle",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controller {
    pub knob: Knob,
    pub mode: Mode,
    pub parameter: ParamId,
    /// These are the values for 0 and for 127. `None` stands for the parameter's own end.
    pub ends: [Option<f32>; 2],
}

impl Controller {
    pub fn end(&self, which: usize) -> f32 {
        let bounds = <[f32; 2]>::from(self.parameter.kind().bounds());
        self.ends[which].unwrap_or(bounds[which])
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Controllers {
    pub list: Vec<Controller>,
    /// These JSON entries mean nothing to this version of Descent, and are saved again as they
    /// came.
    pub unknown: Vec<String>,
}

impl Controllers {
    pub fn of(&self, parameter: ParamId) -> Option<&Controller> {
        self.list
            .iter()
            .find(|controller| controller.parameter == parameter)
    }

    pub fn on(&self, knob: Knob) -> impl Iterator<Item = &Controller> {
        self.list
            .iter()
            .filter(move |controller| controller.knob == knob)
    }

    pub fn forget(&mut self, parameter: ParamId) {
        self.list
            .retain(|controller| controller.parameter != parameter);
    }
}
