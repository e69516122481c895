//! A pattern is one cycle of a lane, by column. It holds all that does not depend on the position.

use crate::euclid::{Array, Rhythm, Sequence};
use crate::sequencer::settings::LaneSettings;

#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    /// The array's k includes Density and Evolve.
    pub array: Array,
    pub descents: Rhythm,
    /// The hits are the descents, or the rests when the lane is inverted.
    pub hits: Rhythm,
    pub accents: Rhythm,
}

impl Pattern {
    pub fn new(lane: &LaneSettings, k: u32) -> Self {
        let array = Array::new(k, lane.steps, lane.sequence);
        let descents = array.rhythm();
        let hits = if lane.invert {
            descents.inverted()
        } else {
            descents
        };

        Self {
            array,
            descents,
            hits,
            accents: accents(lane, hits, array.n()),
        }
    }

    /// A descent lies n(i)/k steps behind its place in a perfectly even rhythm. Anything
    /// but a descent of the Euclid sequence has no such place, and gives 0.
    pub fn unevenness(&self, column: u32) -> f64 {
        if self.array.sequence() == Sequence::Euclid && self.descents.is_hit(column) {
            self.array.column(column.into()).residue as f64 / f64::from(self.array.k())
        } else {
            0.0
        }
    }
}

/// Spreads the lane's accents evenly over its hits.
fn accents(lane: &LaneSettings, hits: Rhythm, steps: u32) -> Rhythm {
    if lane.accents == 0 {
        return Rhythm::from_fn(1, |_| false);
    }
    let among_hits = Array::euclid(lane.accents, hits.hit_count())
        .rhythm()
        .rotated(lane.accent_shift);
    let mut hits_before = 0;
    Rhythm::from_fn(steps, |column| {
        if !hits.is_hit(column) {
            return false;
        }
        let is_accented = among_hits.is_hit(hits_before);
        hits_before += 1;
        is_accented
    })
}
