//! How the lanes sound, as plain values.

use crate::LANES;
use crate::choice::choice;

choice! {
    Playback { OneShot = "One-shot", Gate = "Gate", Loop = "Loop" }
}

choice! {
    /// A hit silences the other lanes of its group.
    Choke { Off = "Off", A = "A", B = "B" }
}

choice! {
    Routing { Main = "Main", Own = "Own" }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    /// A gain.
    pub volume: f32,
    pub lanes: [LaneSettings; LANES],
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LaneSettings {
    pub audible: bool,
    pub playback: Playback,
    /// A gain.
    pub level: f32,
    /// From -1, left, to 1.
    pub pan: f32,
    pub tune_semitones: f64,
    /// `None` lets the whole sample play.
    pub decay_seconds: Option<f64>,
    pub choke: Choke,
    pub routing: Routing,
}

impl Settings {
    /// Pan turns the far side down and never turns anything up, so it cannot cause clipping.
    pub(super) fn gains(&self, lane: usize) -> [f32; 2] {
        let LaneSettings { level, pan, .. } = self.lanes[lane];
        [pan, -pan].map(|away| self.volume * level * (1.0 - away.max(0.0).powi(2)))
    }
}
