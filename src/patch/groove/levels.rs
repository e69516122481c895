//! Gives a simple lane its hits, at one level of velocity or two.

use super::median;
use crate::patch::{LaneParam, SceneContent};
use crate::sequencer::{Edit, EditField, LaneSettings, Pattern};

/// Two levels that are nearer than this are one.
const LEAST_ACCENT: f64 = 12.0;
/// A ghost note or an accent that is this far from the rest is plain enough to be an edit.
const LEAST_EDIT: f64 = 30.0;

struct Levels {
    soft: f64,
    loud: f64,
}

impl Levels {
    /// Finds the two levels that leave the least error, if they are far enough apart.
    fn of(velocities: &[f64]) -> Option<Self> {
        let mut sorted = velocities.to_vec();
        sorted.sort_by(f64::total_cmp);
        let split = |place: usize| {
            Some(Self {
                soft: median(sorted[..place].iter().copied())?,
                loud: median(sorted[place..].iter().copied())?,
            })
        };
        let error = |levels: &Self| -> f64 {
            let miss = |&velocity: &f64| (velocity - levels.nearest(velocity)).abs();
            sorted.iter().map(miss).sum()
        };
        let best = (1..sorted.len())
            .filter_map(split)
            .min_by(|a, b| error(a).total_cmp(&error(b)));
        best.filter(|levels| levels.loud - levels.soft >= LEAST_ACCENT)
    }

    fn is_loud(&self, velocity: f64) -> bool {
        velocity > (self.soft + self.loud) / 2.0
    }

    fn nearest(&self, velocity: f64) -> f64 {
        if self.is_loud(velocity) {
            self.loud
        } else {
            self.soft
        }
    }
}

/// `steps` has the usual velocity of each hit, and `None` for a rest.
pub fn write(content: &mut SceneContent, lane: usize, steps: &[Option<f64>]) {
    let hits = Vec::from_iter(steps.iter().map(|step| step.map(|_| Edit::default())));
    let fit = content.fit_lane(lane, &hits);
    let column_of =
        |step: usize| (step as i32 - fit.rotation).rem_euclid(steps.len() as i32) as u32;
    let by_column = steps.iter().enumerate();
    let hits = Vec::from_iter(
        by_column.filter_map(|(step, &velocity)| Some((column_of(step), velocity?))),
    );
    let velocities = Vec::from_iter(hits.iter().map(|&(_, velocity)| velocity));
    let set = |content: &mut SceneContent, param: LaneParam, value: f64| {
        content.values.set(param.of(lane), value as f32);
    };
    set(
        content,
        LaneParam::Velocity,
        median(velocities.iter().copied()).unwrap_or(0.0),
    );
    let Some(levels) = Levels::of(&velocities) else {
        return;
    };

    let mut settings = LaneSettings {
        steps: steps.len() as u32,
        ..LaneSettings::default()
    };
    for accents in 1..=fit.hits {
        for shift in 0..fit.hits as i32 {
            settings.accents = accents;
            settings.accent_shift = shift;
            let pattern = Pattern::new(&settings, fit.hits);
            let is_right = |&(column, velocity): &(u32, f64)| {
                pattern.accents.is_hit(column) == levels.is_loud(velocity)
            };
            if hits.iter().all(is_right) {
                set(content, LaneParam::Velocity, levels.soft);
                set(content, LaneParam::AccentVelocity, levels.loud);
                set(content, LaneParam::Accents, accents.into());
                set(content, LaneParam::AccentShift, shift.into());
                return;
            }
        }
    }

    let louds = velocities
        .iter()
        .filter(|&&velocity| levels.is_loud(velocity))
        .count();
    let usual = if 2 * louds >= velocities.len() {
        levels.loud
    } else {
        levels.soft
    };
    set(content, LaneParam::Velocity, usual);
    for (column, velocity) in hits {
        let level = levels.nearest(velocity);
        if (level - usual).abs() >= LEAST_EDIT && (velocity - usual).abs() >= LEAST_EDIT {
            content.change_edit(lane, column, |edit| {
                edit.with(EditField::Velocity, Some(level as f32))
            });
        }
    }
}
