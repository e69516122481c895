//! What a step plays, and when, is a function of the settings and the place in the song.

mod chain;
mod chance;
mod cycle;
mod density;
mod edit;
mod grid;
mod harmony;
mod hit;
mod pattern;
mod scores;
mod song;
mod steps;
mod sweep;
mod timeline;
mod voicing;

pub use chain::{Chain, Link};
pub use cycle::Cycle;
pub use density::Density;
pub use edit::{Edit, EditField, Edits};
pub use grid::{Grid, STEPS_AROUND, Step};
pub use harmony::{Harmony, Scale, Tonic, folded};
pub use hit::{Hit, Moment, Strokes};
pub use pattern::Pattern;
pub use scores::{EditsAndChain, Scores};
pub use song::Song;
pub use steps::{Decision, MAX_RATCHET, Score};
pub use sweep::{Sweep, SweepShape, SweepTarget};
pub use timeline::{SCENES, SceneSwitch, Selection};
pub use voicing::{Degree, Slice, Tuning, Voicing};
