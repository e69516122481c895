//! Records which MIDI controllers move which parameters.

use super::ParamId;

/// Identifies a knob or a switch on the user's MIDI controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Knob {
    /// Channels count from 0.
    pub channel: u8,
    pub cc: u8,
}

impl Knob {
    /// Higher numbers are MIDI's own messages, such as All Notes Off.
    pub const HIGHEST_CC: u8 = 119;

    pub fn name(self) -> String {
        format!("CC {} on channel {}", self.cc, self.channel + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Controller {
    pub knob: Knob,
    pub parameter: ParamId,
    /// These are the values for 0 and for 127. `None` stands for the parameter's own end.
    pub ends: [Option<f32>; 2],
}

impl Controller {
    pub fn end(&self, which: usize) -> f32 {
        let bounds = <[f32; 2]>::from(self.parameter.kind().bounds());
        self.ends[which].unwrap_or(bounds[which])
    }

    /// `share` is the knob's place, from 0 to 1.
    pub fn value_at(&self, share: f32) -> f32 {
        let kind = self.parameter.kind();
        let [from, to] = [0, 1].map(|which| kind.normalize(self.end(which)));
        kind.snap(kind.unnormalize(from + share * (to - from)))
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

    pub fn forget(&mut self, parameter: ParamId) {
        self.list
            .retain(|controller| controller.parameter != parameter);
    }
}
