//! The lanes' hits hold gates open, which close by the same clock that ends the notes.

use arrayvec::ArrayVec;

use crate::sequencer::time::{SongTime, earliest};

/// With twice as many gates as voices, a gate that has to give way has long since lost its voice.
const MAX_GATES: usize = 64;

#[derive(Clone, Copy)]
pub struct Gate {
    pub lane: usize,
    /// The strike with this id opened the gate.
    pub strike: u32,
    pub end: SongTime,
    /// A tied gate waits for a hit on the next step, wherever that has been moved.
    pub is_tied: bool,
}

#[derive(Default)]
pub struct Gates(ArrayVec<Gate, MAX_GATES>);

impl Gates {
    /// Returns the oldest gate if that has to close to make room.
    pub fn open(&mut self, gate: Gate) -> Option<Gate> {
        let oldest = self.0.is_full().then(|| self.0.remove(0));
        self.0.push(gate);
        oldest
    }

    pub fn next_end(&self) -> Option<SongTime> {
        earliest(self.0.iter().map(|gate| Some(gate.end)))
    }

    pub fn take_ending_before(&mut self, beats: SongTime) -> Option<Gate> {
        let index = self.0.iter().position(|gate| gate.end < beats)?;
        Some(self.0.remove(index))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
