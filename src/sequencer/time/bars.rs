//! Bar lines are evenly spaced for as long as the meter stays the same.

use super::song_time::{HOST_TICK, SongTime};

/// These are the bar lines around the playhead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bars {
    /// Bar 0 would start here had the meter always been this one.
    pub origin: SongTime,
    pub length: f64,
    /// This is the period that began in an earlier meter if one did, and otherwise the first.
    pub mixed_period: Period,
}

/// A period runs from one Restart to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Period {
    pub number: i64,
    pub start: SongTime,
}

impl Period {
    pub fn first(start: SongTime) -> Self {
        Self { number: 0, start }
    }
}

impl Bars {
    pub fn from_zero(length: f64) -> Self {
        Self {
            origin: 0.0,
            length,
            mixed_period: Period::first(0.0),
        }
    }

    /// A host may have rounded the line to a little after the step that is on it.
    pub fn bar_at(&self, beats: SongTime) -> i64 {
        ((beats + HOST_TICK - self.origin) / self.length).floor() as i64
    }

    /// Beats are quarter notes from the last bar line.
    pub fn is_on_a_beat(&self, beats: SongTime) -> bool {
        let into_bar = beats - self.line(self.bar_at(beats));
        (into_bar - into_bar.round()).abs() <= HOST_TICK
    }

    pub fn line(&self, bar: i64) -> SongTime {
        self.origin + bar as f64 * self.length
    }
}
