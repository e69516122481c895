//! All that a user makes, as one plain value. Undo, presets, saved state, fitting and export take and give it.

mod arrangement;
mod fit;
mod groove;
mod params;
mod settings;
mod source;
#[cfg(test)]
pub mod tests;
mod vary;
mod whole;

pub use arrangement::{Arrangement, SceneContent};
pub use fit::{Fit, parse_pattern};
pub use groove::{Performance, PlayedNote};
pub use params::{
    Global, Kind, LaneParam, ParamId, Values, describe_field, loosely_equal, note_name,
};
pub use settings::{Changed, read_settings};
pub use source::{SampleData, Source, Sources, default_sources, pool};
pub use vary::Variation;
pub use whole::Patch;
