//! Finds the grid that a drummer had in mind: its Swing, and each lane's Rate.

use super::grid::steps_in;
use super::strokes::nearest_step;
use super::{SIXTEENTH, median};
use crate::euclid::MAX_STEPS;
use crate::sequencer::Rate;

/// Both are in steps. Less lateness is only a loose hand, and with more spread it is not steady.
const LEAST_LATENESS: f64 = 0.06;
const MOST_SPREAD: f64 = 0.12;
/// Notes that miss their steps by fewer beats than this on average are played on that grid.
const LOOSEST_BEATS: f64 = 0.03;
/// Of notes in swung eighths, at least this share lie on the beat or after its middle.
const EIGHTHS_SHARE: f64 = 0.95;
/// These Rates serve for bars that sixteenths do not span, or that have too many of them.
const OTHER_RATES: [Rate; 6] = [
    Rate::ThirtySecond,
    Rate::SixtyFourth,
    Rate::Eighth,
    Rate::Quarter,
    Rate::Half,
    Rate::Whole,
];

#[derive(Clone, Copy, PartialEq)]
pub struct Feel {
    pub rate: Rate,
    /// The odd steps are late by this share of a step.
    pub lateness: f64,
}

impl Feel {
    fn straight(rate: Rate) -> Self {
        Self {
            rate,
            lateness: 0.0,
        }
    }

    /// Finds the feel of a whole groove. `times` count from their bars' lines.
    pub fn of(times: &[f64], bar_beats: f64) -> Option<Self> {
        let mut rates = [Rate::Sixteenth]
            .into_iter()
            .chain(OTHER_RATES)
            .map(Self::straight);
        let straight = rates.find(|feel| feel.steps_in(bar_beats).is_some())?;
        let eighths = Self::swung_eighths(times).filter(|feel| feel.can_swing(bar_beats));
        if eighths.is_none() && straight.rate == Rate::Sixteenth && straight.can_swing(bar_beats) {
            return Some(straight.with_lateness_of(times));
        }
        eighths.or(Some(straight))
    }

    fn swung_eighths(times: &[f64]) -> Option<Self> {
        let is_eighth = |time: &&f64| !(0.15..0.45).contains(&time.rem_euclid(1.0));
        let share = times.iter().filter(is_eighth).count() as f64 / times.len() as f64;
        let guess = Self {
            rate: Rate::Eighth,
            lateness: 0.25,
        };
        let feel = guess.with_lateness_of(times);
        let is_better = feel.error(times) < Self::straight(Rate::Sixteenth).error(times) / 2.0;
        (share >= EIGHTHS_SHARE && feel.lateness > 0.0 && is_better).then_some(feel)
    }

    /// The result has no lateness unless the odd steps are steadily later than the even ones.
    fn with_lateness_of(self, times: &[f64]) -> Self {
        let offsets = |parity: i64| {
            let own = times
                .iter()
                .filter(move |&&time| self.step_of(time) & 1 == parity);
            own.map(move |&time| time / self.step_beats() - self.step_of(time) as f64)
        };
        let odd = median(offsets(1)).unwrap_or(0.0);
        let spread = median(offsets(1).map(|offset| (offset - odd).abs())).unwrap_or(0.0);
        let lateness = odd.min(odd - median(offsets(0)).unwrap_or(0.0)).max(0.0);
        let is_swing = lateness >= LEAST_LATENESS && spread <= MOST_SPREAD;
        Self {
            lateness: if is_swing { lateness.min(0.5) } else { 0.0 },
            ..self
        }
    }

    /// A lane shares the groove's feel, unless its `times` are plainly triplets or thirty-seconds.
    pub fn for_lane(self, times: &[f64], bar_beats: f64) -> Self {
        let error = self.error(times);
        // A finer grid is nearer to any notes, so it has to be nearer by more.
        let rivals = [
            (Rate::EighthTriplet, 2.0),
            (Rate::SixteenthTriplet, 4.0),
            (Rate::ThirtySecond, 6.0),
        ];
        for (rate, times_nearer) in rivals {
            let rival = Self::straight(rate);
            let is_nearer = error > LOOSEST_BEATS && rival.error(times) * times_nearer < error;
            if is_nearer && rival.steps_in(bar_beats).is_some() {
                return rival;
            }
        }
        self
    }

    /// Returns the number of steps in a bar, or `None` if a lane cannot hold a bar.
    pub fn steps_in(self, bar_beats: f64) -> Option<usize> {
        steps_in(bar_beats, self.step_beats()).filter(|&steps| steps <= MAX_STEPS as usize)
    }

    /// In a bar of an odd number of steps, Swing would move the downbeat of every second bar.
    fn can_swing(self, bar_beats: f64) -> bool {
        self.steps_in(bar_beats)
            .is_some_and(|steps| steps.is_multiple_of(2))
    }

    fn step_beats(self) -> f64 {
        self.rate.beats().unwrap_or(SIXTEENTH)
    }

    /// Returns the nearest step, allowing for the lateness of the odd ones.
    pub fn step_of(self, time: f64) -> i64 {
        nearest_step(
            time - self.lateness / 2.0 * self.step_beats(),
            self.step_beats(),
        )
    }

    /// Returns how far the times are from their steps, in beats on average.
    fn error(self, times: &[f64]) -> f64 {
        let miss = |&time: &f64| {
            let step = self.step_of(time);
            let wanted = step as f64 + (step & 1) as f64 * self.lateness;
            (time - wanted * self.step_beats()).abs()
        };
        times.iter().map(miss).sum::<f64>() / times.len() as f64
    }
}
