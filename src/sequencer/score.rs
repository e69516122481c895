//! What any step of any lane plays, and when. The plugin, the export and the pictures all ask here.

use std::array;

use super::chance::{self, Throw};
use super::{Bars, EPSILON, Grid, Pattern, Settings, Step};
use crate::LANES;

pub const MAX_RATCHET: u32 = 8;

/// A step, decided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decision {
    pub column: u32,
    /// With Swing and Even.
    pub time: f64,
    /// The lane's own pattern has a hit here.
    pub in_pattern: bool,
    /// There is a hit here after Logic.
    pub after_logic: bool,
    /// There is one after Chance too. Mute and Solo come later.
    pub sounds: bool,
    pub accented: bool,
    pub velocity: u8,
    pub strokes: u32,
}

pub struct Score {
    settings: Settings,
    bars: Bars,
    patterns: [Pattern; LANES],
    grids: [Grid; LANES],
}

impl Score {
    pub fn new(settings: &Settings, bars: Bars) -> Self {
        Self {
            settings: *settings,
            bars,
            patterns: settings.lanes.each_ref().map(|lane| Pattern::new(lane, settings.density_percent)),
            grids: Self::grids(settings, &bars),
        }
    }

    /// Rebuilds only the patterns whose settings have changed.
    pub fn update(&mut self, settings: &Settings, bars: Bars) {
        let same_density = settings.density_percent == self.settings.density_percent;
        for ((pattern, new), old) in self.patterns.iter_mut().zip(&settings.lanes).zip(&self.settings.lanes) {
            if !same_density || new != old {
                *pattern = Pattern::new(new, settings.density_percent);
            }
        }
        (self.settings, self.bars, self.grids) = (*settings, bars, Self::grids(settings, &bars));
    }

    fn grids(settings: &Settings, bars: &Bars) -> [Grid; LANES] {
        array::from_fn(|lane| Grid::new(&settings.lanes[lane], settings.restart, bars))
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn bars(&self) -> Bars {
        self.bars
    }

    pub fn pattern(&self, lane: usize) -> &Pattern {
        &self.patterns[lane]
    }

    pub fn grid(&self, lane: usize) -> &Grid {
        &self.grids[lane]
    }

    pub fn column(&self, lane: usize, step: Step) -> u32 {
        self.patterns[lane].hits.column_of(step.index, self.settings.lanes[lane].rotation)
    }

    /// When the step is due: up to half a step late for Swing, less than a step early for Even.
    pub fn time(&self, lane: usize, step: Step) -> f64 {
        let (own, grid) = (&self.settings.lanes[lane], &self.grids[lane]);
        let late = if step.index & 1 == 1 { (2.0 * self.settings.swing - 1.0) * own.swing_amount } else { 0.0 };
        let early =
            if own.even > 0.0 { own.even * self.patterns[lane].unevenness(self.column(lane, step)) } else { 0.0 };
        grid.start(step) + (late - early) * grid.step_beats
    }

    pub fn decide(&self, lane: usize, step: Step) -> Decision {
        let (own, pattern, grid) = (&self.settings.lanes[lane], &self.patterns[lane], &self.grids[lane]);
        let (column, start, time) = (self.column(lane, step), grid.start(step), self.time(lane, step));
        let succeeds = |probability, throw| chance::succeeds(probability, throw, self.settings.seed, lane, start);

        let in_pattern = pattern.hits.is_hit(column);
        let after_logic = own.logic.apply(in_pattern, || self.is_hit_at(own.logic_lane % LANES, start));
        // Swing can push the last step of a cycle onto step 0 of the next.
        let in_time = start > -EPSILON && time < grid.cycle_end(step) - EPSILON;
        let accented = pattern.accents.is_hit(column);
        let velocity = if accented {
            own.accent_velocity
        } else if own.contour > 0.0 {
            (f64::from(own.velocity) * (1.0 - own.contour * pattern.unevenness(column))).round() as u8
        } else {
            own.velocity
        };
        let ratchets = own.ratchet > 1 && succeeds(own.ratchet_chance, Throw::Ratchet);
        Decision {
            column,
            time,
            in_pattern,
            after_logic,
            sounds: after_logic && in_time && succeeds(own.chance, Throw::Hit),
            accented,
            velocity: velocity.clamp(1, 127),
            strokes: if ratchets { own.ratchet.min(MAX_RATCHET) } else { 1 },
        }
    }

    fn is_hit_at(&self, lane: usize, beats: f64) -> bool {
        self.patterns[lane].hits.is_hit(self.column(lane, self.grids[lane].step_at(beats)))
    }
}
