//! A host says these things about its transport, and any may be nonsense. Beats are quarter notes.

use std::ops::RangeInclusive;

use super::meter::Meter;
use super::song_time::SongTime;

const SANE_TEMPOS: RangeInclusive<f64> = 1.0..=2000.0;
/// This is over a year of music. Much further out, an `f64` could no longer tell two samples apart.
const FURTHEST_BEAT: f64 = 1e8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transport {
    pub playing: bool,
    pub tempo: Option<f64>,
    pub beats: Option<SongTime>,
    pub bar: BarReport,
    /// A loop that is switched off is `None`.
    pub host_loop: Option<HostLoop>,
    /// This is a later slice of one host block, so the host has not seen what came before it.
    pub later_slice: bool,
}

/// The clock follows this part of a playing host's `Transport`, from which the nonsense is left
/// out.
pub struct PlayReport {
    pub beats: SongTime,
    pub tempo: f64,
    pub host_loop: Option<HostLoop>,
    pub later_slice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HostLoop {
    pub start: SongTime,
    pub end: SongTime,
}

impl HostLoop {
    pub fn between(start: SongTime, end: SongTime) -> Self {
        Self { start, end }
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }

    fn is_in_range(self) -> bool {
        self.start > -FURTHEST_BEAT && self.end < FURTHEST_BEAT
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BarReport {
    pub meter: Option<Meter>,
    pub start: Option<SongTime>,
    /// Bars count from 0.
    pub number: Option<i32>,
}

impl Transport {
    /// Describes a host that plays at `beats` and says no more than it must.
    pub fn playing_at(beats: SongTime, tempo: f64) -> Self {
        Self {
            playing: true,
            tempo: Some(tempo),
            beats: Some(beats),
            ..Self::default()
        }
    }

    /// Returns the transport as it will be so many seconds into its block.
    pub fn later_by(&self, seconds: f64) -> Self {
        if seconds == 0.0 {
            return *self;
        }
        Self {
            beats: self
                .play_report()
                .map(|report| report.beats + seconds * report.tempo / 60.0)
                .or(self.beats),
            bar: BarReport::of_meter(self.bar.meter),
            later_slice: true,
            ..*self
        }
    }

    /// Returns `None` unless the host plays, at a position and a tempo that make sense.
    #[inline]
    pub fn play_report(&self) -> Option<PlayReport> {
        let beats = self.sane_beats()?;
        let tempo = self.tempo?;
        (self.playing && SANE_TEMPOS.contains(&tempo)).then_some(PlayReport {
            beats,
            tempo,
            host_loop: self.host_loop.filter(|host_loop| host_loop.is_in_range()),
            later_slice: self.later_slice,
        })
    }

    #[inline]
    pub fn sane_beats(&self) -> Option<SongTime> {
        self.beats.filter(|beats| beats.abs() < FURTHEST_BEAT)
    }
}

impl BarReport {
    /// Makes a report with no word of where the bar starts.
    pub fn of_meter(meter: Option<Meter>) -> Self {
        Self {
            meter,
            ..Self::default()
        }
    }

    /// Returns the meter, or 4/4 where there is none that makes sense.
    pub fn sane_meter(&self) -> Meter {
        self.meter.unwrap_or_default().sane()
    }
}
