//! The host's transport and the settings in, notes and strikes out.

mod bars;
mod chain;
mod chance;
mod chord;
mod clock;
mod cursor;
mod cycle;
mod edit;
mod gates;
mod grid;
mod harmony;
mod hidden_wrap;
mod keys_down;
mod lane;
mod meter;
mod moment;
mod notes;
mod output;
mod pattern;
mod player;
mod rolls;
mod scene_keys;
mod score;
mod scores;
mod settings;
mod span;
mod started;
#[cfg(test)]
mod tests;
mod timeline;
mod transport;
mod voicing;

pub use bars::{Bars, Period};
pub use chain::{Chain, Link};
pub use cycle::Cycle;
pub use edit::{Edit, EditField, Edits};
pub use grid::{Grid, Step};
pub use harmony::{Harmony, Scale, Tonic, folded};
pub use meter::Meter;
use moment::{Hit, Moment};
pub use notes::{NoteEvent, NoteSink, Origin};
pub use output::{Interruption, Output, Position, Pulse, Strike};
pub use pattern::Pattern;
pub use player::Sequencer;
pub use score::{Decision, MAX_RATCHET, Score};
pub use scores::EditsAndChain;
pub use settings::{
    ClockSettings, ClockSource, EvolveShape, LaneSettings, Logic, Playback, Rate, Restart,
    SceneSettings, Settings,
};
pub use timeline::{SCENES, SceneSwitch, Selection};
pub use transport::{BarReport, HostLoop, Transport};
use voicing::Degree;
pub use voicing::{Slice, Tuning, Voicing};

/// Two positions closer than this, in beats, are one. It is far below a sample.
const EPSILON: f64 = 1e-7;
/// The coarsest rounding that a host is known to apply to positions, in beats: Ardour's.
const HOST_TICK: f64 = 1.0 / 1920.0;

fn is_same_place(a: f64, b: f64) -> bool {
    (a - b).abs() < EPSILON
}

/// Infinite if there are none. It is quicker than `f64::min`, which has to mind NaN.
#[inline(always)]
fn earliest(times: impl Iterator<Item = f64>) -> f64 {
    let mut first = f64::INFINITY;
    for time in times {
        if time < first {
            first = time;
        }
    }
    first
}
