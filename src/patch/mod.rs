//! All that a user makes, as one plain value. Undo, presets, saved state and export take and give it.

mod params;
mod source;

pub use params::{Changed, Global, Kind, LaneParam, ParamId, Values, loosely_equal, note_name, read_settings};
pub use source::{SampleData, Source, Sources, default_sources, pool};

#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    pub values: Values,
    pub sources: Sources,
}

impl Default for Patch {
    fn default() -> Self {
        Self { values: Values::default(), sources: default_sources() }
    }
}
