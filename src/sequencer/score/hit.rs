//! When a stroke sounds, and when it would without Nudge and Humanize. Times are in beats.

use super::voicing::{Degree, Voicing};
use crate::sequencer::time::{EPSILON, SongTime};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub time: SongTime,
    /// Starts, jumps and the ends of loops go by this, so that moving a hit never decides whether
    /// it plays.
    pub unmoved: SongTime,
    /// With Nudge but not Humanize. Chokes go by this.
    pub steady: SongTime,
}

impl Moment {
    pub fn at(time: SongTime) -> Self {
        Self {
            time,
            unmoved: time,
            steady: time,
        }
    }

    pub fn later(self, beats: f64) -> Self {
        Self {
            time: self.time + beats,
            unmoved: self.unmoved + beats,
            steady: self.steady + beats,
        }
    }

    /// Nothing sounds before beat 0.
    pub fn is_in_song(self) -> bool {
        self.unmoved > -EPSILON
    }

    pub fn is_moved_late(self) -> bool {
        self.time > self.unmoved + EPSILON
    }

    /// A stroke is moved neither to before beat 0 nor back across the end of the loop.
    pub fn due(self, loop_end: Option<SongTime>) -> SongTime {
        let is_past_loop = loop_end.is_some_and(|end| self.unmoved >= end);
        let limit = if is_past_loop { self.unmoved } else { 0.0 };
        if self.is_in_song() {
            self.time.max(limit)
        } else {
            self.time
        }
    }
}

/// One stroke of a lane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub at: Moment,
    /// Where its step lies on the grid.
    pub step_start: SongTime,
    /// With a Length of 100% or more, where its step ends: it joins a hit on the next step.
    pub ties_until: Option<SongTime>,
    pub scene: usize,
    pub length: f64,
    pub channel: u8,
    pub velocity: u8,
    /// Of a melodic lane. `voicing` has its note by Key and Scale.
    pub degree: Option<Degree>,
    pub voicing: Voicing,
}

impl Hit {
    pub fn end(&self) -> SongTime {
        self.at.time + self.length
    }
}

/// Evenly spaced strokes of one step.
#[derive(Clone, Copy)]
pub struct Strokes {
    pub next: Hit,
    /// In beats.
    pub spacing: f64,
    /// With `next`.
    pub left: u32,
}

impl Strokes {
    pub fn single(hit: Hit) -> Self {
        Self {
            next: hit,
            spacing: 0.0,
            left: 1,
        }
    }

    pub fn take_stroke(&mut self) -> Hit {
        let stroke = self.next;
        self.next.at = stroke.at.later(self.spacing);
        self.left -= 1;
        stroke
    }
}
