//! What the sequencer gives out, beside its notes.

use super::{Bars, NoteSink};

/// A hit, for whatever makes its sound. Times are in frames.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strike {
    pub frame: u32,
    pub lane: usize,
    pub velocity: u8,
    /// In semitones, on top of Tune.
    pub pitch: f32,
    /// From `frame` to the end of the gate.
    pub length: u32,
    /// The position of `frame`, were the whole song at this tempo.
    pub song_position: f64,
    pub beat_frames: f64,
    pub bars: Bars,
    /// Playback landed inside this hit, so long after its start.
    pub joined_after: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    Stop,
    /// A seek or a loop wrap.
    Jump,
}

/// Called in time order.
pub trait Output: NoteSink {
    fn strike(&mut self, _strike: Strike) {}
    fn interrupt(&mut self, _frame: u32, _interruption: Interruption) {}
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub beats: f64,
    pub tempo: f64,
    pub bars: Bars,
    pub scene: usize,
    /// A change of Scene is waiting for the bar line.
    pub is_waiting: bool,
}
