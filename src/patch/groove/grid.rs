//! Puts the notes of one lane on the steps of the Rate that suits them best.

use std::cmp::Reverse;

use super::clip::Note;
use super::strokes::on_steps;
use super::{SIXTEENTH, TINY};
use crate::euclid::MAX_STEPS;
use crate::sequencer::Rate;

/// Describes the hit that one step plays.
#[derive(Clone, Copy, PartialEq)]
pub struct PlayedStep {
    pub velocity: u8,
    /// The hit is late by this many thousandths of a step.
    pub nudge: i16,
    pub ratchet: usize,
}

pub struct Grid {
    pub rate: Rate,
    /// These are the fewest steps that give all the notes when repeated. A rest is `None`.
    pub steps: Vec<Option<PlayedStep>>,
    pub notes_kept: usize,
    /// No ratchet has evened out its notes' times or velocities.
    is_exact: bool,
}

/// Lower is better, and the first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    notes_kept: Reverse<usize>,
    is_inexact: bool,
    needs_nudges: bool,
    is_all_ratchets: bool,
    has_unusual_rate: bool,
    needs_ratchets: bool,
    /// Longer steps come first among the Rates.
    rate: usize,
}

impl Grid {
    /// Picks 1/16, unless another Rate keeps more of the notes or spares them every Nudge. `notes`
    /// are in time order.
    pub fn best(notes: &[Note], beats: f64) -> Option<Self> {
        let times = Vec::from_iter(notes.iter().map(|note| note.beats));
        let grids = Rate::ALL
            .iter()
            .filter_map(|&rate| Self::at_rate(rate, notes, &times, beats));
        grids.min_by_key(Self::cost)
    }

    /// Returns `None` if such steps do not span the beats, or a lane has too few for what repeats.
    /// Of two notes on one step the louder stays.
    fn at_rate(rate: Rate, notes: &[Note], times: &[f64], beats: f64) -> Option<Self> {
        let step_beats = rate.beats()?;
        let mut steps: Vec<Option<PlayedStep>> = vec![None; steps_in(beats, step_beats)?];
        let mut is_exact = true;
        for on_step in on_steps(times, step_beats) {
            let strokes = &notes[on_step.first..][..on_step.strokes];
            let velocities = || strokes.iter().map(|note| usize::from(note.velocity));
            let hit = PlayedStep {
                velocity: (velocities().sum::<usize>() / strokes.len()) as u8,
                nudge: ((strokes[0].beats / step_beats - on_step.step as f64) * 1000.0).round()
                    as i16,
                ratchet: strokes.len(),
            };
            is_exact &= on_step.is_evenly_spaced && velocities().min() == velocities().max();
            let goes_round = on_step.step == steps.len() as i64
                && beats - strokes[0].beats < SIXTEENTH / 2.0
                && steps[0].is_none();
            let index = if goes_round { 0 } else { on_step.step };
            if let Some(step) = usize::try_from(index)
                .ok()
                .and_then(|index| steps.get_mut(index))
                && step.is_none_or(|old| (old.ratchet, old.velocity) < (hit.ratchet, hit.velocity))
            {
                *step = Some(hit);
            }
        }
        let notes_kept = steps.iter().flatten().map(|hit| hit.ratchet).sum();
        steps.truncate(shortest_period(&steps)?);
        Some(Self {
            rate,
            steps,
            notes_kept,
            is_exact,
        })
    }

    fn cost(&self) -> Cost {
        let hits = || self.steps.iter().flatten();
        let needs_ratchets = hits().any(|hit| hit.ratchet > 1);
        Cost {
            notes_kept: Reverse(self.notes_kept),
            is_inexact: !self.is_exact,
            needs_nudges: hits().any(|hit| hit.nudge != 0),
            is_all_ratchets: needs_ratchets && hits().all(|hit| hit.ratchet > 1),
            has_unusual_rate: self.rate != Rate::Sixteenth,
            needs_ratchets,
            rate: self.rate as usize,
        }
    }
}

/// Returns `None` unless a whole number of steps make up the beats.
pub fn steps_in(beats: f64, step_beats: f64) -> Option<usize> {
    let count = (beats / step_beats).round();
    let spans = count >= 1.0 && (count * step_beats - beats).abs() <= TINY;
    spans.then_some(count as usize)
}

/// Returns `None` if the steps repeat only after more than a lane can hold.
fn shortest_period(steps: &[Option<PlayedStep>]) -> Option<usize> {
    let count = steps.len();
    let mut periods = (1..=MAX_STEPS as usize).filter(|&period| count.is_multiple_of(period));
    periods.find(|&period| steps[period..] == steps[..count - period])
}
