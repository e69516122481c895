//! A hit has a time at which it sounds, and times at which it would without Nudge and Humanize.

use super::voicing::{Degree, Voicing};
use crate::sequencer::mapping::Mapping;
use crate::sequencer::time::{EPSILON, SongTime};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub time: SongTime,
    /// Starts, jumps and the ends of loops go by this, so that moving a hit never decides whether
    /// it plays.
    pub unmoved: SongTime,
    /// Chokes go by this time, which has Nudge but not Humanize.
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

/// A hit describes one stroke of a lane. A ratchet has several.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub at: Moment,
    /// The hit's step starts here on the grid.
    pub step_start: SongTime,
    /// With a Length of 100% or more, the hit joins one on the next step, which starts here.
    pub ties_until: Option<SongTime>,
    pub scene: usize,
    pub length: f64,
    pub channel: u8,
    pub mapping: Mapping,
    pub velocity: u8,
    /// Only a melodic hit has a degree. `voicing` has the note that Key and Scale give it.
    pub degree: Option<Degree>,
    pub voicing: Voicing,
}

impl Hit {
    pub fn end(&self) -> SongTime {
        self.at.time + self.length
    }
}

/// The strokes of one step are evenly spaced.
#[derive(Clone, Copy)]
pub struct Strokes {
    pub next: Hit,
    /// The strokes are this many beats apart.
    pub spacing: f64,
    /// This many strokes are still to come, counting `next`.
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
