//! The sequencer gives out these things beside its notes.

use super::midi::NoteSink;
use super::score::Voicing;
use super::time::{Bars, RunningTime, SongTime};

/// A pulse is a place in the song, with the tempo and the bars there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pulse {
    pub beats: SongTime,
    pub beats_per_frame: f64,
    pub bars: Bars,
}

/// A strike is a hit as it is handed to whatever makes its sound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strike {
    /// `Output::close_gate` names the strike by this id.
    pub id: u32,
    pub frame: u32,
    pub lane: usize,
    pub velocity: u8,
    pub scene: usize,
    pub voicing: Voicing,
    /// The hit would sound at this time without Humanize.
    pub steady: RunningTime,
    pub pulse: Pulse,
    /// Playback landed so many frames into the hit of a loop.
    pub joined_after: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    Stop,
    /// Playback has been moved by a seek or by a loop's wrap.
    Jump,
}

/// Sweep moves a lane's sound all the time by one of these offsets, which run from -1 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Swept {
    #[default]
    Nothing,
    Filter(f32),
    Pan(f32),
    Level(f32),
}

/// The sequencer calls these methods in time order.
pub trait Output: NoteSink {
    fn strike(&mut self, _strike: Strike) {}
    fn close_gate(&mut self, _frame: u32, _lane: usize, _strike: u32) {}
    /// The tempo, the bars or the position have changed, at the frame that has been reached.
    fn retime(&mut self, _pulse: Pulse) {}
    /// The scene is in force from this frame on. It may have been so already.
    fn enter_scene(&mut self, _frame: u32, _scene: usize) {}
    /// The lane's sweep has this value from this frame on, even while the lane is muted. It comes
    /// before a strike on the same frame, and again after each jump. A stop sends nothing.
    fn sweep(&mut self, _frame: u32, _lane: usize, _swept: Swept) {}
    /// An interruption closes all the gates.
    fn interrupt(&mut self, _frame: u32, _interruption: Interruption) {}
    /// The hit in this column has passed while its lane was being erased.
    fn erase(&mut self, _scene: usize, _lane: usize, _column: u32) {}
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub beats: SongTime,
    pub tempo: f64,
    pub bars: Bars,
    pub scene: usize,
    /// A change of Scene is waiting for the bar line.
    pub is_waiting: bool,
}
