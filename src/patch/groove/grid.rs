//! Puts the notes of one key on the steps of the Rate that suits them best.

use std::cmp::Reverse;

use super::PlayedNote;
use crate::euclid::MAX_STEPS;
use crate::sequencer::Rate;

/// Two lengths that differ by no more than this are the same.
const SAME_LENGTH_BEATS: f64 = 1e-6;
/// A note that misses halfway by this share of a step is halfway.
const HALFWAY_TOLERANCE: f64 = 1e-9;

/// A note on a step.
#[derive(Clone, Copy, PartialEq)]
pub struct Stroke {
    pub velocity: u8,
    /// How late it is, in thousandths of a step.
    pub nudge: i16,
}

pub struct Grid {
    pub rate: Rate,
    /// `None` for a rest.
    steps: Vec<Option<Stroke>>,
}

/// Lower is better, and the first field counts most.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    notes_kept: Reverse<usize>,
    needs_nudges: bool,
    has_unusual_rate: bool,
    steps: usize,
}

impl Grid {
    /// 1/16, unless another Rate keeps more of the notes or spares them every Nudge.
    pub fn best(notes: &[PlayedNote], beats: f64) -> Option<Self> {
        Rate::ALL
            .iter()
            .filter_map(|&rate| Self::at_rate(rate, notes, beats))
            .min_by_key(Self::cost)
    }

    /// `None` if such steps do not span the beats. Of two notes on one step the louder stays.
    fn at_rate(rate: Rate, notes: &[PlayedNote], beats: f64) -> Option<Self> {
        let step_beats = rate.beats()?;
        let count = (beats / step_beats).round();
        let misses_the_end = (count * step_beats - beats).abs() > SAME_LENGTH_BEATS;
        if misses_the_end || !(1.0..=f64::from(MAX_STEPS)).contains(&count) {
            return None;
        }
        let mut steps: Vec<Option<Stroke>> = vec![None; count as usize];
        for note in notes {
            let place = note.beats / step_beats;
            // Halfway between two steps goes to the earlier, so that the last step can have it.
            let nearest = (place - 0.5 - HALFWAY_TOLERANCE).ceil();
            if let Some(step) = steps.get_mut(nearest as usize)
                && step.is_none_or(|old| old.velocity < note.velocity)
            {
                *step = Some(Stroke {
                    velocity: note.velocity,
                    nudge: ((place - nearest) * 1000.0).round() as i16,
                });
            }
        }
        Some(Self { rate, steps })
    }

    fn cost(&self) -> Cost {
        Cost {
            notes_kept: Reverse(self.stroke_count()),
            needs_nudges: self.steps.iter().flatten().any(|stroke| stroke.nudge != 0),
            has_unusual_rate: self.rate != Rate::Sixteenth,
            steps: self.steps.len(),
        }
    }

    pub fn stroke_count(&self) -> usize {
        self.steps.iter().flatten().count()
    }

    /// The fewest steps that give all of them when repeated.
    pub fn shortest_period(&self) -> &[Option<Stroke>] {
        let count = self.steps.len();
        for period in 1..count {
            if count.is_multiple_of(period) && self.steps[period..] == self.steps[..count - period]
            {
                return &self.steps[..period];
            }
        }
        &self.steps
    }
}
