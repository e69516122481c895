//! The host's transport and the settings in, notes and strikes out.

mod chance;
mod clock;
mod grid;
mod lane;
mod meter;
mod notes;
mod pattern;
mod player;
mod score;
mod settings;
mod span;
#[cfg(test)]
mod tests;
mod transport;

pub use grid::{Grid, Step};
use lane::Hit;
pub use meter::Bars;
pub use notes::{NoteEvent, NoteSink, Origin};
pub use pattern::Pattern;
pub use player::{Interruption, Output, Position, Sequencer, Strike};
pub use score::{Decision, MAX_RATCHET, Score};
pub use settings::{ClockSettings, ClockSource, LaneSettings, Logic, Rate, Restart, Settings};
pub use transport::{BarReport, Transport};

/// Two positions closer than this, in beats, are one. It is far below a sample.
const EPSILON: f64 = 1e-7;
/// The coarsest rounding that a host is known to apply to positions, in beats: Ardour's.
const HOST_TICK: f64 = 1.0 / 1920.0;
