//! What any step of any lane plays in one scene, and when. The plugin, the export and the pictures
//! all ask here.

use std::array;
use std::cell::Cell;
use std::sync::Arc;

use super::chance::{self, Throw};
use super::{
    Bars, EPSILON, Edit, EditField, Edits, EditsAndChain, EvolveShape, Grid, Moment, Pattern,
    SceneSettings, Step,
};
use crate::LANES;

pub const MAX_RATCHET: u32 = 8;
/// How far Humanize reaches either way at 100%.
const HUMAN_STEPS: f64 = 0.25;
const HUMAN_VELOCITY: f64 = 32.0;

/// A step, decided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decision {
    pub column: u32,
    pub at: Moment,
    /// The lane's own pattern has a hit here.
    pub in_pattern: bool,
    /// There is a hit here after Logic.
    pub after_logic: bool,
    /// There is one after the edit.
    pub is_hit: bool,
    /// There is one after Chance and the edit's Cycle too. Mute and Solo come later.
    pub sounds: bool,
    pub accented: bool,
    pub velocity: u8,
    pub strokes: u32,
    pub edit: Edit,
}

/// Where a step lies in its lane's array.
struct Place {
    cycle: i64,
    column: u32,
    pattern: Pattern,
    edit: Edit,
}

impl Place {
    /// A hit that an edit adds has no Even or Contour.
    fn unevenness(&self) -> f64 {
        let is_added = self.edit.hit() == Some(true) && !self.pattern.hits.is_hit(self.column);
        if is_added {
            0.0
        } else {
            self.pattern.unevenness(self.column)
        }
    }
}

pub struct Score {
    settings: SceneSettings,
    edits_and_chain: Arc<EditsAndChain>,
    scene: usize,
    grids: [Grid; LANES],
    /// Each lane's as last asked for. A pattern changes only with the settings, or by Evolve.
    patterns: [Cell<Option<Pattern>>; LANES],
}

impl Score {
    pub fn new(
        settings: &SceneSettings,
        edits_and_chain: Arc<EditsAndChain>,
        scene: usize,
        bars: &Bars,
    ) -> Self {
        Self {
            settings: *settings,
            edits_and_chain,
            scene,
            grids: Self::grids(settings, bars),
            patterns: Default::default(),
        }
    }

    pub(super) fn update(
        &mut self,
        settings: &SceneSettings,
        edits_and_chain: &Arc<EditsAndChain>,
        bars: &Bars,
    ) {
        for ((pattern, new), old) in self
            .patterns
            .iter()
            .zip(&settings.lanes)
            .zip(&self.settings.lanes)
        {
            if new != old {
                pattern.set(None);
            }
        }
        if !Arc::ptr_eq(edits_and_chain, &self.edits_and_chain) {
            self.edits_and_chain = edits_and_chain.clone();
        }
        (self.settings, self.grids) = (*settings, Self::grids(settings, bars));
    }

    fn grids(settings: &SceneSettings, bars: &Bars) -> [Grid; LANES] {
        array::from_fn(|lane| Grid::new(&settings.lanes[lane], settings.restart, bars))
    }

    pub fn settings(&self) -> &SceneSettings {
        &self.settings
    }

    pub fn edits(&self, lane: usize) -> &Edits {
        self.edits_and_chain.edits(self.scene, lane)
    }

    pub fn grid(&self, lane: usize) -> &Grid {
        &self.grids[lane]
    }

    pub fn cycle(&self, lane: usize, step: Step) -> i64 {
        step.index
            .div_euclid(self.settings.lanes[lane].steps.max(1).into())
    }

    /// With Drift, which is counted round the lane.
    pub fn rotation(&self, lane: usize, cycle: i64) -> i32 {
        let own = &self.settings.lanes[lane];
        match own.drift {
            0 => own.rotation,
            drift => (i64::from(own.rotation) + cycle * i64::from(drift))
                .rem_euclid(own.steps.max(1).into()) as i32,
        }
    }

    pub fn pattern(&self, lane: usize, cycle: i64) -> Pattern {
        let own = &self.settings.lanes[lane];
        let k = self
            .settings
            .dense_hits(own.hits, own.steps)
            .saturating_add_signed(self.evolution(lane, cycle))
            .min(own.steps);
        self.patterns[lane]
            .get()
            .filter(|pattern| pattern.array.k() == k)
            .unwrap_or_else(|| {
                let pattern = Pattern::new(own, k);
                self.patterns[lane].set(Some(pattern));
                pattern
            })
    }

    /// What Evolve adds to k.
    fn evolution(&self, lane: usize, cycle: i64) -> i32 {
        let own = &self.settings.lanes[lane];
        if own.evolve == 0 {
            return 0;
        }
        let (amount, cycles) = (f64::from(own.evolve), f64::from(own.evolve_cycles.max(2)));
        let phase = (cycle as f64).rem_euclid(cycles);
        // Each divides last, so that a half is exactly a half.
        let added = match own.evolve_shape {
            _ if phase == 0.0 => 0.0,
            EvolveShape::Rise => amount * phase / (cycles - 1.0),
            EvolveShape::Arch => amount * (cycles - (2.0 * phase - cycles).abs()) / cycles,
            EvolveShape::Random => {
                amount * chance::throw(Throw::Evolve, self.settings.seed, lane, phase)
            }
        };
        added.round() as i32
    }

    /// When the step is due: less than two steps early, and at most 1¼ late.
    pub fn moment(&self, lane: usize, step: Step) -> Moment {
        self.moment_of(lane, step, &self.place(lane, step))
    }

    pub fn decide(&self, lane: usize, step: Step) -> Decision {
        let (own, grid, place) = (
            &self.settings.lanes[lane],
            &self.grids[lane],
            self.place(lane, step),
        );
        let (
            Place {
                cycle,
                column,
                pattern,
                edit,
            },
            start,
        ) = (&place, grid.start(step));
        let throw = |throw| chance::throw(throw, self.settings.seed, lane, start);
        let succeeds = |probability: f64, kind| probability >= 1.0 || throw(kind) < probability;

        let (in_pattern, at) = (
            pattern.hits.is_hit(*column),
            self.moment_of(lane, step, &place),
        );
        let after_logic = own
            .logic
            .apply(in_pattern, || self.is_hit_at(own.logic_lane % LANES, start));
        let is_hit = edit.hit().unwrap_or(after_logic);
        // Swing can push the last step before a Restart onto step 0.
        let in_time = start > -EPSILON && at.unmoved < grid.restart_after(step) - EPSILON;
        let chance = edit.share(EditField::Chance).unwrap_or(own.chance);

        let accented = pattern.accents.is_hit(*column) && edit.get(EditField::Velocity).is_none();
        let mut velocity = match edit.get(EditField::Velocity) {
            Some(velocity) => velocity.into(),
            None if accented => own.accent_velocity.into(),
            None if own.contour > 0.0 => {
                (f64::from(own.velocity) * (1.0 - own.contour * place.unevenness())).round()
            }
            None => own.velocity.into(),
        };
        if own.humanize_velocity > 0.0 {
            velocity +=
                (own.humanize_velocity * HUMAN_VELOCITY * (2.0 * throw(Throw::Velocity) - 1.0))
                    .round();
        }
        let strokes = match edit.get(EditField::Ratchet) {
            Some(strokes) => strokes as u32,
            None if own.ratchet > 1 && succeeds(own.ratchet_chance, Throw::Ratchet) => own.ratchet,
            None => 1,
        };
        Decision {
            column: *column,
            at,
            in_pattern,
            after_logic,
            is_hit,
            sounds: is_hit && in_time && edit.plays_in(*cycle) && succeeds(chance, Throw::Hit),
            accented,
            velocity: velocity.clamp(1.0, 127.0) as u8,
            strokes: strokes.clamp(1, MAX_RATCHET),
            edit: *edit,
        }
    }

    #[inline]
    fn place(&self, lane: usize, step: Step) -> Place {
        let cycle = self.cycle(lane, step);
        let pattern = self.pattern(lane, cycle);
        let column = pattern
            .hits
            .column_of(step.index, self.rotation(lane, cycle));
        Place {
            cycle,
            column,
            pattern,
            edit: self.edits(lane).get(&column).copied().unwrap_or_default(),
        }
    }

    fn moment_of(&self, lane: usize, step: Step, place: &Place) -> Moment {
        let (own, grid) = (&self.settings.lanes[lane], &self.grids[lane]);
        let late = if step.index & 1 == 1 {
            (2.0 * self.settings.swing - 1.0) * own.swing_amount
        } else {
            0.0
        };
        let early = if own.even > 0.0 {
            own.even * place.unevenness()
        } else {
            0.0
        };
        let start = grid.start(step);
        let mut moved = place.edit.share(EditField::Nudge).unwrap_or(own.nudge);
        if own.humanize_time > 0.0 {
            let throw = chance::throw(Throw::Time, self.settings.seed, lane, start);
            moved += own.humanize_time * HUMAN_STEPS * (2.0 * throw - 1.0);
        }
        let unmoved = start + (late - early) * grid.step_beats;
        Moment {
            time: unmoved + moved * grid.leeway(),
            unmoved,
        }
    }

    /// As Logic sees another lane: with its edits, and before its own Logic.
    fn is_hit_at(&self, lane: usize, beats: f64) -> bool {
        let place = self.place(lane, self.grids[lane].step_at(beats));
        place
            .edit
            .hit()
            .unwrap_or(place.pattern.hits.is_hit(place.column))
    }
}
