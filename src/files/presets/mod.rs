//! Reads and writes presets, both built in and the user's own, and lists the named rhythms.

mod bounded;
mod catalogue;
mod read;
mod rhythms;
mod sections;
mod shelf;
#[cfg(test)]
pub mod tests;
mod toml_text;
mod write;

pub use catalogue::{Entry, factory, find, is_preset_file, user_folder, user_presets};
pub use read::{parse_meter, read_arrangement};
pub use rhythms::NamedRhythm;
pub use shelf::{Shelf, rename};
pub use write::arrangement_text;

use crate::patch::{ParamId, Patch};
use crate::sequencer::Meter;

const FORMAT_VERSION: i64 = 4;

pub const EXTENSION: &str = "toml";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    pub name: String,
    pub style: String,
    pub about: String,
    pub meter: Option<Meter>,
    pub patch: Patch,
    /// The file names these parameters of the wiring. Loading leaves the rest of the wiring alone.
    pub(super) wiring: Vec<ParamId>,
}

impl Preset {
    pub fn new(name: String, patch: Patch) -> Self {
        Self {
            name,
            patch,
            ..Self::default()
        }
    }

    pub fn renamed(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// Gives the parameters that loading the preset sets.
    pub fn settings(&self) -> impl Iterator<Item = (ParamId, f32)> {
        ParamId::all()
            .filter(|id| !id.is_wiring() || self.wiring.contains(id))
            .map(|id| (id, self.patch.values[id]))
    }
}
