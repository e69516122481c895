//! Progress says how far playback has come: in the block, in the song, and in time that never
//! jumps.

use super::song_time::SongTime;

/// Running time counts quarter notes on through every wrap, and never goes back at a seek. It
/// tells one pass of a loop from the next, which `SongTime` cannot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RunningTime(f64);

impl RunningTime {
    pub fn beats(self) -> f64 {
        self.0
    }

    pub fn distance_to(self, other: Self) -> f64 {
        (self.0 - other.0).abs()
    }
}

#[derive(Default)]
pub struct Progress {
    /// This many frames of the block have been played.
    pub frame: u32,
    /// All that was due before this place has been played.
    pub played_to: SongTime,
    /// Running time is this far ahead of song time.
    beats_jumped: f64,
}

impl Progress {
    pub fn move_on(&mut self, frames: u32, played_to: SongTime) {
        self.frame += frames;
        self.played_to = played_to;
    }

    /// Converts a place in the pass that is playing.
    pub fn running_time(&self, beats: SongTime) -> RunningTime {
        RunningTime(beats + self.beats_jumped)
    }

    /// Song time goes to `landing`, and running time gains `back_by` beats on it.
    pub fn jump(&mut self, landing: SongTime, back_by: f64) {
        self.played_to = landing;
        self.beats_jumped += back_by;
    }
}
