//! A lane's motion is what Sweep and a step's Filter do to the settings of its strip.

use super::{LaneSettings, Tone};
use crate::sequencer::Swept;

/// This gain is +6 dB, the top of Level's range.
const HIGHEST_LEVEL: f32 = 1.995_262_3;

#[derive(Clone, Copy, Default)]
pub struct Motion {
    pub swept: Swept,
    /// The clock has stopped, and the offset is kept only so that what still rings does not jump.
    pub has_stopped: bool,
    /// The lane's last hit has replaced its Filter with this.
    pub step_filter: Option<f32>,
}

impl Motion {
    /// Returns the gains and the tone that the lane has just now.
    pub fn mix(self, own: &LaneSettings, volume: f32) -> ([f32; 2], Tone) {
        let mut own = *own;
        own.tone.filter = self.step_filter.map_or(own.tone.filter, f64::from);
        match self.swept {
            Swept::Nothing => {}
            Swept::Filter(offset) => own.tone.filter = swept_filter(own.tone.filter, offset),
            Swept::Pan(offset) => own.pan = (own.pan + offset).clamp(-1.0, 1.0),
            Swept::Level(offset) => {
                own.level = (own.level * (1.0 + offset)).clamp(0.0, HIGHEST_LEVEL);
            }
        }
        (own.gains(volume), own.tone)
    }
}

/// An offset that cancels the Filter leaves none, and not a trace of rounding that resonates.
fn swept_filter(filter: f64, offset: f32) -> f64 {
    let sum = filter + f64::from(offset);
    if sum.abs() < f32::EPSILON.into() {
        0.0
    } else {
        sum.clamp(-1.0, 1.0)
    }
}
