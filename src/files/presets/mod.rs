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

use crate::patch::{Global, ParamId, Patch};

const FORMAT_VERSION: i64 = 1;
pub const EXTENSION: &str = "toml";

/// How Descent is wired into a song, rather than what it plays. A preset leaves these alone unless
/// its file names them.
const WIRING: [Global; 5] = [Global::Clock, Global::Play, Global::Sound, Global::MidiOut, Global::Bypass];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub name: String,
    pub style: String,
    pub about: String,
    pub patch: Patch,
    /// The wiring that the file names.
    wiring: Vec<ParamId>,
}

impl Preset {
    pub fn new(name: String, patch: Patch) -> Self {
        Self { name, patch, ..Self::default() }
    }

    pub fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// The parameters that loading it sets.
    pub fn settings(&self) -> impl Iterator<Item = (ParamId, f32)> {
        ParamId::all().filter(|id| !is_wiring(*id) || self.wiring.contains(id)).map(|id| (id, self.patch.values[id]))
    }
}

fn is_wiring(id: ParamId) -> bool {
    matches!(id, ParamId::Global(param) if WIRING.contains(&param))
}
