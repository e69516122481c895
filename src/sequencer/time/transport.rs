//! What a host says about its transport, none of it trusted yet. Beats are quarter notes.

use std::ops::RangeInclusive;

use super::meter::Meter;

const SANE_TEMPOS: RangeInclusive<f64> = 1.0..=2000.0;
/// Over a year of music. Much further out, an `f64` could no longer tell two samples apart.
const FURTHEST_BEAT: f64 = 1e8;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Transport {
    pub playing: bool,
    pub tempo: Option<f64>,
    pub beats: Option<f64>,
    pub bar: BarReport,
    /// `None` unless it is active.
    pub host_loop: Option<HostLoop>,
    /// This is a later slice of one host block, so the host has not seen what came before it.
    pub later_slice: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HostLoop {
    pub start: f64,
    pub end: f64,
}

impl HostLoop {
    pub fn between(start: f64, end: f64) -> Self {
        Self { start, end }
    }

    pub fn length(self) -> f64 {
        self.end - self.start
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BarReport {
    pub meter: Option<Meter>,
    pub start: Option<f64>,
    /// From 0.
    pub number: Option<i32>,
}

impl Transport {
    /// A host that plays at `beats` and says no more than it must.
    pub fn playing_at(beats: f64, tempo: f64) -> Self {
        Self {
            playing: true,
            tempo: Some(tempo),
            beats: Some(beats),
            ..Self::default()
        }
    }

    /// As it will be so many seconds into its block.
    pub fn later_by(&self, seconds: f64) -> Self {
        if seconds == 0.0 {
            return *self;
        }
        Self {
            beats: self
                .motion()
                .map(|(beats, tempo)| beats + seconds * tempo / 60.0)
                .or(self.beats),
            bar: BarReport::of_meter(self.bar.meter),
            later_slice: true,
            ..*self
        }
    }

    /// The position and the tempo, if the host plays and both make sense.
    #[inline]
    pub fn motion(&self) -> Option<(f64, f64)> {
        let beats = self.sane_beats()?;
        let tempo = self.tempo?;
        (self.playing && SANE_TEMPOS.contains(&tempo)).then_some((beats, tempo))
    }

    #[inline]
    pub fn sane_beats(&self) -> Option<f64> {
        self.beats.filter(|beats| beats.abs() < FURTHEST_BEAT)
    }

    #[inline]
    pub fn loop_of_at_least(&self, beats: f64) -> Option<HostLoop> {
        let host_loop = self.host_loop?;
        let is_in_range = host_loop.start > -FURTHEST_BEAT && host_loop.end < FURTHEST_BEAT;
        (is_in_range && host_loop.length() >= beats).then_some(host_loop)
    }
}

impl BarReport {
    /// With no word of where the bar starts.
    pub fn of_meter(meter: Option<Meter>) -> Self {
        Self {
            meter,
            ..Self::default()
        }
    }

    /// The meter, or 4/4 where there is none that makes sense.
    pub fn sane_meter(&self) -> Meter {
        self.meter.unwrap_or_default().sane()
    }
}
