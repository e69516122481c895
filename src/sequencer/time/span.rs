//! A span is a run of frames at one tempo, and says which beats fall on which of them.

use super::song_time::SongTime;

/// Half a frame finds the nearest one. The thousandth keeps exact ties, which are common, from
/// being settled by rounding noise.
const ROUNDING_FRAMES: f64 = 0.501;

#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// The first frame is at this place.
    pub start: SongTime,
    pub beats_per_frame: f64,
    pub frames: u32,
    /// Whatever is due before this position belongs to the span.
    pub horizon: SongTime,
    /// If the loop wraps at the span's end, playback goes on from here.
    pub wraps_to: Option<SongTime>,
}

/// The lanes play a span one frame at a time, and only the frames on which something is due.
pub struct Frame {
    /// The offset counts frames from the start of the span.
    pub offset: u32,
    pub beats: SongTime,
    /// The frame after this one is at this place.
    pub next_beats: SongTime,
    /// Whatever is due before this position belongs to the frame.
    pub horizon: SongTime,
    /// What was due before this position has been missed, and not just rounded.
    pub overdue_before: SongTime,
}

impl Span {
    pub fn new(start: SongTime, beats_per_frame: f64, frames: u32) -> Self {
        let mut span = Self {
            start,
            beats_per_frame,
            frames,
            horizon: start,
            wraps_to: None,
        };
        span.horizon = span.horizon_before(frames);
        span
    }

    pub fn later_by(mut self, beats: f64) -> Self {
        self.start += beats;
        self.horizon += beats;
        self
    }

    /// Returns the frame nearest to `beats`, which is 0 for any place before the span.
    pub fn frame_of(&self, beats: SongTime) -> u32 {
        ((beats - self.start) / self.beats_per_frame + ROUNDING_FRAMES) as u32
    }

    /// Returns the frame that plays what is `due`.
    pub fn frame_for(&self, due: SongTime, catch_up_beats: f64) -> Frame {
        // At a wrap, what is just short of the loop's end is played on the new pass's first frame.
        let last = match self.wraps_to {
            Some(_) => self.frames,
            None => self.frames.saturating_sub(1),
        };
        let offset = self.frame_of(due).min(last);
        let mut frame = self.frame(offset);
        frame.horizon = frame.horizon.max(due.next_up()).min(self.horizon);
        frame.overdue_before -= catch_up_beats;
        frame
    }

    pub fn frame(&self, offset: u32) -> Frame {
        Frame {
            offset,
            beats: self.beats_at(offset),
            next_beats: self.beats_at(offset + 1),
            horizon: self.horizon_before(offset + 1),
            overdue_before: self.horizon_before(offset),
        }
    }

    pub fn beats_at(&self, frame: u32) -> SongTime {
        self.start + f64::from(frame) * self.beats_per_frame
    }

    /// Returns the place at which `frame` becomes the nearest one.
    pub fn horizon_before(&self, frame: u32) -> SongTime {
        self.start + (f64::from(frame) - ROUNDING_FRAMES) * self.beats_per_frame
    }
}
