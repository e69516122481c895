//! Holds all that a user makes as one plain value. Undo, presets, saved state, fitting and export
//! take and give it.

mod arrangement;
mod attacks;
mod controllers;
mod fingerprint;
mod fit;
mod groove;
mod kits;
mod loops;
mod melodic;
mod naming;
mod new_sound;
mod note_names;
mod params;
mod pattern;
mod recognition;
mod roles;
mod settings;
mod source;
mod sweeps;
mod tapping;
#[cfg(test)]
pub mod tests;
mod vary;
mod whole;

pub use arrangement::{Arrangement, SCENE_A, SceneContent};
pub use attacks::Attacks;
pub use controllers::{Controller, Controllers, Knob, KnobMessage, Mode, Movement, Sends, Watch};
pub use fit::Fit;
pub use groove::{Clip, Fitted, Form, Mark, Performance, PlayedNote, Request, Takes};
pub use kits::Family;
pub use loops::InTime;
pub use naming::{Closeness, Naming, Words};
pub use params::{
    Global, Kind, LaneParam, ParamId, Values, describe_field, lane_param_behind, loosely_equal,
    note_name,
};
pub use pattern::parse_pattern;
pub use recognition::{Label, SampleKind, SongTiming};
pub use settings::{Changed, read_settings};
pub use source::{SampleData, Source, Sources, default_sources, pool};
pub use sweeps::{Section, Starter, aim_sweep, swept_param, swept_value};
pub use vary::Variation;
pub use whole::Patch;
