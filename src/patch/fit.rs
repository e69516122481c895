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

    /// Describes the fit as in `E(5,16) rotation 6, 2 edits: adds step 13; removes step 14`.
    pub fn in_steps(&self) -> String {
        let clauses = [("adds", true), ("removes", false)].map(|(verb, is_hit)| {
            let steps = self.steps_edited_to(is_hit);
            let numbers = Vec::from_iter(steps.map(|step| (step + 1).to_string()));
            let noun = if numbers.len() == 1 { "step" } else { "steps" };
            (!numbers.is_empty()).then(|| format!(" {verb} {noun} {}", numbers.join(", ")))
        });
        let clauses = Vec::from_iter(clauses.into_iter().flatten());
        self.heading() + &clauses.join(";")
    }

    fn steps_edited_to(&self, is_hit: bool) -> impl Iterator<Item = u32> {
        (0..self.wanted.steps()).filter(move |&step| {
            let column = self.wanted.column_of(step.into(), self.rotation);
            self.hit_edit(column) == Some(is_hit)
        })
    }

    fn heading(&self) -> String {
        let hits = self.euclidean.hit_count();
        let steps = self.wanted.steps();
        let edits = match self.edit_count() {
            0 => "0 edits".into(),
            1 => "1 edit:".into(),
            count => format!("{count} edits:"),
        };
        format!("E({hits},{steps}) rotation {}, {edits}", self.rotation)
    }
}

/// The commands show a fit by its columns, as in `E(5,16) rotation 6, 2 edits: +6 -7`.
impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.heading())?;
        for column in 0..self.wanted.steps() {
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

#[cfg(test)]
mod tests {
    use crate::engine::TappedHit;
    use crate::patch::Patch;

    fn fit_of_tapped(columns: &[u32]) -> String {
        let mut patch = Patch::default();
        patch.values.assign("L1 Hits=0").unwrap();
        for &column in columns {
            let hit = TappedHit {
                scene: 0,
                lane: 0,
                column,
                velocity: 100,
                nudge: 0.0,
            };
            patch.add_tapped_hit(&hit, false);
        }
        patch.fit_tapped_lane(0, 0)
    }

    #[test]
    fn the_editor_names_the_edits_by_their_steps() {
        assert_eq!(
            fit_of_tapped(&[0, 3, 6, 10, 12]),
            "E(5,16) rotation 6, 2 edits: adds step 13; removes step 14"
        );
        assert_eq!(
            fit_of_tapped(&[0, 1, 4, 8, 12, 15]),
            "E(4,16) rotation 0, 2 edits: adds steps 2, 16"
        );
    }
}
