//! A grid says where a lane's steps start, before Swing and Even move them.

use crate::sequencer::settings::{LaneSettings, Restart};
use crate::sequencer::time::{Bars, EPSILON, Period, SongTime};

/// Swing and Even move a step by less than this many steps.
pub const STEPS_AROUND: usize = 2;

/// A step is number `index` in the period whose number is `restart`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step {
    pub restart: i64,
    pub index: i64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub step_beats: f64,
    pub fits_bar: bool,
    origin: SongTime,
    /// In this meter, Restarts are this many beats apart.
    period_beats: Option<f64>,
    /// Periods up to this one are counted back from it, and later ones on from `origin`.
    mixed_period: Period,
}

impl Grid {
    pub fn new(lane: &LaneSettings, restart: Restart, bars: &Bars) -> Self {
        let fixed = lane.rate.beats();
        let fits_bar = fixed.is_none();
        let period_beats = restart.bars().map(|count| count as f64 * bars.length);
        let origin = if fits_bar || period_beats.is_some() {
            bars.origin
        } else {
            0.0
        };
        let mixed_period = if fits_bar || period_beats.is_none() {
            Period::first(origin)
        } else {
            bars.mixed_period
        };
        Self {
            step_beats: fixed.unwrap_or(bars.length / f64::from(lane.steps.max(1))),
            fits_bar,
            origin,
            period_beats,
            mixed_period,
        }
    }

    pub fn start(&self, step: Step) -> SongTime {
        self.period_start(step.restart) + step.index as f64 * self.step_beats
    }

    /// Tells whether `beats` comes before the Restart that ends the period of `step`.
    pub fn is_before_restart(&self, beats: SongTime, step: Step) -> bool {
        self.period_beats.is_none() || beats < self.period_start(step.restart + 1) - EPSILON
    }

    /// Returns the step in progress at `beats`.
    pub fn step_at(&self, beats: SongTime) -> Step {
        let beats = beats + EPSILON;
        let period = self.period_at(beats);
        Step {
            restart: period,
            index: ((beats - self.period_start(period)) / self.step_beats).floor() as i64,
        }
    }

    /// Returns the step that is `count` before the one in progress at `beats`.
    pub fn steps_before(&self, beats: SongTime, count: usize) -> Step {
        let mut step = self.step_at(beats);
        for _ in 0..count {
            step = self.before(step);
        }
        step
    }

    /// Returns the first step that starts at `beats` or later.
    pub fn step_from(&self, beats: SongTime) -> Step {
        let step = self.step_at(beats);
        if self.start(step) < beats - EPSILON {
            self.after(step)
        } else {
            step
        }
    }

    /// Nudge and Humanize are shares of this length: a step, or as much of one as Restart leaves.
    pub fn leeway(&self) -> f64 {
        self.period_beats
            .map_or(self.step_beats, |beats| beats.min(self.step_beats))
    }

    pub fn after(&self, step: Step) -> Step {
        let next = Step {
            index: step.index + 1,
            ..step
        };
        if self.is_before_restart(self.start(next), step) {
            next
        } else {
            Step {
                restart: step.restart + 1,
                index: 0,
            }
        }
    }

    pub fn before(&self, step: Step) -> Step {
        self.step_at(self.start(step) - 4.0 * EPSILON)
    }

    fn period_at(&self, beats: SongTime) -> i64 {
        let Some(length) = self.period_beats else {
            return 0;
        };
        let mixed = self.mixed_period;
        if beats < mixed.start {
            mixed.number + ((beats - mixed.start) / length).floor() as i64
        } else {
            let in_this_meter = ((beats - self.origin) / length).floor() as i64;
            in_this_meter.max(mixed.number)
        }
    }

    fn period_start(&self, period: i64) -> SongTime {
        let length = self.period_beats.unwrap_or(0.0);
        let mixed = self.mixed_period;
        if period <= mixed.number {
            mixed.start + (period - mixed.number) as f64 * length
        } else {
            self.origin + period as f64 * length
        }
    }
}
