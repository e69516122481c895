//! A playhead is a position that moves on at one tempo.

use super::song_time::SongTime;
use super::span::Span;

/// Frames are counted from an anchor, so that the way in which blocks are cut adds no rounding.
#[derive(Clone, Copy, Default)]
pub struct Playhead {
    anchor: SongTime,
    frames: i64,
    pub tempo: f64,
    pub beats_per_frame: f64,
}

impl Playhead {
    pub fn new(beats: SongTime, tempo: f64, sample_rate: f64) -> Self {
        Self {
            anchor: beats,
            frames: 0,
            tempo,
            beats_per_frame: tempo / 60.0 / sample_rate,
        }
    }

    #[inline(always)]
    pub fn beats(&self) -> SongTime {
        self.anchor + self.frames as f64 * self.beats_per_frame
    }

    #[inline(always)]
    pub fn next_span(&self, frames: u32) -> Span {
        Span::new(self.beats(), self.beats_per_frame, frames)
    }

    #[inline(always)]
    pub fn move_on(&mut self, frames: u32) {
        self.frames += i64::from(frames);
    }

    pub fn move_back(&mut self, beats: f64) {
        self.anchor -= beats;
    }
}
