//! Finds the Euclidean rhythm that is nearest to any other, and the edits that make up the rest.

use std::fmt;

use super::arrangement::SceneContent;
use super::params::{Global, LaneParam};
use crate::euclid::{Array, MAX_STEPS, Rhythm};
use crate::sequencer::{Edit, SceneSettings};

pub struct Fit {
    pub hits: u32,
    pub rotation: i32,
    /// By column.
    euclidean: Rhythm,
    wanted: Rhythm,
}

impl Fit {
    /// The fewest edits, and among those the k nearest the number of hits.
    pub fn of(rhythm: Rhythm) -> Self {
        Self::with_density(rhythm, 100.0)
    }

    fn with_density(rhythm: Rhythm, density_percent: f64) -> Self {
        let (steps, scene) = (
            rhythm.steps(),
            SceneSettings {
                density_percent,
                ..SceneSettings::default()
            },
        );
        let turned: Vec<Rhythm> = (0..steps as i32)
            .map(|rotation| rhythm.rotated(-rotation))
            .collect();
        let fits = (0..=MAX_STEPS).flat_map(|hits| {
            let euclidean = Array::euclid(scene.dense_hits(hits, steps), steps).rhythm();
            (0..).zip(&turned).map(move |(rotation, &wanted)| Self {
                hits,
                rotation,
                euclidean,
                wanted,
            })
        });
        let cost = |fit: &Self| {
            (
                fit.edit_count(),
                fit.euclidean.hit_count().abs_diff(rhythm.hit_count()),
            )
        };
        fits.min_by_key(cost).unwrap_or(Self {
            hits: 0,
            rotation: 0,
            euclidean: rhythm,
            wanted: rhythm,
        })
    }

    pub fn edit_count(&self) -> u32 {
        self.euclidean.distance(self.wanted)
    }

    /// The Hit edit that `column` needs, if any.
    fn hit_edit(&self, column: u32) -> Option<bool> {
        Some(self.wanted.is_hit(column)).filter(|&wanted| wanted != self.euclidean.is_hit(column))
    }
}

impl fmt::Display for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (steps, count) = (self.wanted.steps(), self.edit_count());
        write!(
            f,
            "E({},{steps}) rotation {}, {count} edit{}",
            self.euclidean.hit_count(),
            self.rotation,
            ["s", "", "s"][count.min(2) as usize]
        )?;
        f.write_str(if count > 0 { ":" } else { "" })?;
        (0..steps).try_for_each(|column| match self.hit_edit(column) {
            Some(is_hit) => write!(f, " {}{column}", if is_hit { '+' } else { '-' }),
            None => Ok(()),
        })
    }
}

impl SceneContent {
    /// Makes the lane play these steps in every cycle: for each hit, the other fields of its edit.
    pub fn fit_lane(&mut self, lane: usize, steps: &[Option<Edit>]) -> Fit {
        use LaneParam::*;
        let rhythm = Rhythm::from_fn(steps.len() as u32, |step| steps[step as usize].is_some());
        let fit = Fit::with_density(rhythm, self.values[Global::Density].into());
        let fitted = [
            (Hits, fit.hits as f32),
            (Steps, steps.len() as f32),
            (Rotation, fit.rotation as f32),
        ];
        let plain = [Sequence, Invert, Logic, Drift, Evolve].map(|param| (param, 0.0));
        fitted
            .into_iter()
            .chain(plain)
            .for_each(|(param, value)| self.values.set(param.of(lane), value));
        self.edits[lane].clear();
        for (step, edit) in (0..).zip(steps) {
            let column = rhythm.column_of(step, fit.rotation);
            edit.unwrap_or_default()
                .with_hit(fit.hit_edit(column))
                .store(&mut self.edits[lane], column);
        }
        fit
    }
}

/// `x`, `X` or `1` for a hit and `.`, `-` or `0` for a rest. Spaces and `|` are ignored.
pub fn parse_pattern(text: &str) -> Result<Rhythm, String> {
    let step = |(symbol, number): (char, usize)| match symbol {
        'x' | 'X' | '1' => Ok(true),
        '.' | '-' | '0' => Ok(false),
        _ => Err(format!(
            "step {number} cannot be {symbol:?}: expected x, X or 1 for a hit, or ., - or 0 for a rest"
        )),
    };
    let symbols = text
        .chars()
        .filter(|&symbol| !symbol.is_whitespace() && symbol != '|');
    let steps: Vec<bool> = symbols.zip(1..).map(step).collect::<Result<_, _>>()?;
    if !(1..=MAX_STEPS as usize).contains(&steps.len()) {
        return Err(format!(
            "the pattern has {} steps, but it must have 1 to {MAX_STEPS}",
            steps.len()
        ));
    }
    Ok(Rhythm::from_fn(steps.len() as u32, |step| {
        steps[step as usize]
    }))
}
