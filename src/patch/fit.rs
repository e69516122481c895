//! Finds the Euclidean rhythm that is nearest to any other, and the edits that make up the rest.

use std::fmt;

use super::arrangement::SceneContent;
use super::params::{Global, LaneParam};
use crate::euclid::{Array, MAX_STEPS, Rhythm};
use crate::sequencer::{Density, Edit};

pub struct Fit {
    pub hits: u32,
    pub rotation: i32,
    /// The array gives these hits, by column.
    euclidean: Rhythm,
    /// These hits are to be played. They go by column, so the rotation is undone.
    wanted: Rhythm,
}

/// Lower is better, and the first field counts most.
#[derive(PartialEq, PartialOrd)]
struct Cost {
    edits: u32,
    hit_count_error: u32,
}

impl Fit {
    /// Finds the fit with the fewest edits, and among those the k nearest the number of hits.
    pub fn of(rhythm: Rhythm) -> Self {
        Self::with_density(rhythm, Density::PLAIN)
    }

    /// Tries every Hits with every rotation. Of equally good ones the first stays.
    fn with_density(rhythm: Rhythm, density: Density) -> Self {
        let steps = rhythm.steps();
        let euclidean_of = |hits| Array::euclid(density.scale(hits, steps), steps).rhythm();
        let wanted_by_rotation: Vec<Rhythm> = (0..steps as i32)
            .map(|rotation| rhythm.rotated(-rotation))
            .collect();

        let mut best = Self {
            hits: 0,
            rotation: 0,
            euclidean: euclidean_of(0),
            wanted: rhythm,
        };
        for hits in 0..=MAX_STEPS {
            let euclidean = euclidean_of(hits);
            for (rotation, &wanted) in wanted_by_rotation.iter().enumerate() {
                let fit = Self {
                    hits,
                    rotation: rotation as i32,
                    euclidean,
                    wanted,
                };
                if fit.cost() < best.cost() {
                    best = fit;
                }
            }
        }
        best
    }

    fn cost(&self) -> Cost {
        Cost {
            edits: self.edit_count(),
            hit_count_error: self.euclidean.hit_count().abs_diff(self.wanted.hit_count()),
        }
    }

    pub fn edit_count(&self) -> u32 {
        self.euclidean.distance(self.wanted)
    }

    /// Returns the Hit edit that `column` needs, if any.
    fn hit_edit(&self, column: u32) -> Option<bool> {
        let wants_hit = self.wanted.is_hit(column);
        if wants_hit == self.euclidean.is_hit(column) {
            None
        } else {
            Some(wants_hit)
        }
    }
}

/// A fit is shown as in `E(5,16) rotation 6, 2 edits: +6 -7`.
impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let hits = self.euclidean.hit_count();
        let steps = self.wanted.steps();
        write!(f, "E({hits},{steps}) rotation {}, ", self.rotation)?;
        match self.edit_count() {
            0 => write!(f, "0 edits")?,
            1 => write!(f, "1 edit:")?,
            count => write!(f, "{count} edits:")?,
        }
        for column in 0..steps {
            match self.hit_edit(column) {
                Some(true) => write!(f, " +{column}")?,
                Some(false) => write!(f, " -{column}")?,
                None => {}
            }
        }
        Ok(())
    }
}

impl SceneContent {
    /// Makes the lane play these steps in every cycle. A step is `None` for a rest, and for a hit
    /// holds the other fields of its edit.
    pub fn fit_lane(&mut self, lane: usize, steps: &[Option<Edit>]) -> Fit {
        use LaneParam::{Drift, Evolve, Hits, Invert, Logic, Rotation, Sequence, Steps};
        let rhythm = Rhythm::from_fn(steps.len() as u32, |step| steps[step as usize].is_some());
        let amount = f64::from(self.values[LaneParam::DensityAmount.of(lane)]) / 100.0;
        let density = Density::of(self.values[Global::Density].into(), amount);
        let fit = Fit::with_density(rhythm, density);

        self.values.set(Hits.of(lane), fit.hits as f32);
        self.values.set(Steps.of(lane), steps.len() as f32);
        self.values.set(Rotation.of(lane), fit.rotation as f32);
        // Each of these would change which steps are hits.
        for param in [Sequence, Invert, Logic, Drift, Evolve] {
            self.values.set(param.of(lane), 0.0);
        }

        let edits = &mut self.edits[lane];
        edits.clear();
        for (step, other_fields) in steps.iter().enumerate() {
            let column = rhythm.column_of(step as i64, fit.rotation);
            let edit = other_fields.unwrap_or_default();
            edit.with_hit(fit.hit_edit(column)).store(edits, column);
        }
        fit
    }
}
