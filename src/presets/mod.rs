//! Presets and named rhythms: the built-in ones, and the files that users keep.

mod catalogue;
mod encoding;
mod read;
mod rhythms;
#[cfg(test)]
mod tests;
mod write;

pub use catalogue::{Entry, factory, find, is_preset_file, user_folder, user_presets};
pub use rhythms::NamedRhythm;

use crate::params::{Global, ParamId, Values};
use crate::state::{Sources, default_sources};

const FORMAT_VERSION: i64 = 1;
pub const EXTENSION: &str = "toml";

/// How Descent is wired into a song, rather than what it plays. A preset leaves these alone unless
/// its file names them.
const WIRING: [Global; 5] = [Global::Clock, Global::Play, Global::Sound, Global::MidiOut, Global::Bypass];

#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    pub name: String,
    pub style: String,
    pub about: String,
    pub values: Values,
    pub sources: Sources,
    /// The wiring that the file names.
    wiring: Vec<ParamId>,
}

impl Default for Preset {
    fn default() -> Self {
        Self::new(String::new(), Values::default(), default_sources())
    }
}

impl Preset {
    pub fn new(name: String, values: Values, sources: Sources) -> Self {
        Self { name, style: String::new(), about: String::new(), values, sources, wiring: Vec::new() }
    }

    pub fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The parameters that loading it sets.
    pub fn settings(&self) -> impl Iterator<Item = (ParamId, f32)> {
        ParamId::all().filter(|id| !is_wiring(*id) || self.wiring.contains(id)).map(|id| (id, self.values[id]))
    }
}

fn is_wiring(id: ParamId) -> bool {
    matches!(id, ParamId::Global(param) if WIRING.contains(&param))
}
