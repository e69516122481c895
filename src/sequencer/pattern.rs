//! One cycle of a lane, by column: all that does not depend on the song position.

use super::LaneSettings;
use crate::euclid::{Array, Rhythm, Sequence};

#[derive(Clone, Copy, Debug)]
pub struct Pattern {
    /// With Density and Evolve applied to k.
    pub array: Array,
    pub descents: Rhythm,
    /// The descents, or the rests when the lane is inverted.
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

        if lane.accents == 0 {
            return Self {
                array,
                descents,
                hits,
                accents: Rhythm::from_fn(1, |_| false),
            };
        }
        let among_hits = Array::euclid(lane.accents, hits.hit_count())
            .rhythm()
            .rotated(lane.accent_shift);
        let mut hit_numbers = 0..;
        let accents = Rhythm::from_fn(array.n(), |column| {
            hits.is_hit(column)
                && hit_numbers
                    .next()
                    .is_some_and(|number| among_hits.is_hit(number))
        });
        Self {
            array,
            descents,
            hits,
            accents,
        }
    }

    /// n(i)/k: how many steps a descent lies behind its place in a perfectly even rhythm. Anything
    /// but a descent of the Euclid sequence has no such place, and gives 0.
    pub fn unevenness(&self, column: u32) -> f64 {
        if self.array.sequence() == Sequence::Euclid && self.descents.is_hit(column) {
            self.array.column(column.into()).residue as f64 / f64::from(self.array.k())
        } else {
            0.0
        }
    }
}
