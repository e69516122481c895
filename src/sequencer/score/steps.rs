//! A score says what any step plays in one scene, and when. The plugin, the export and the pictures
//! all ask here.

use std::array;
use std::cell::Cell;
use std::sync::Arc;

use super::chance::{Throw, throw_dice};
use super::density::Density;
use super::edit::{Edit, EditField, Edits};
use super::grid::{Grid, Step};
use super::hit::{Hit, Moment, Strokes};
use super::pattern::Pattern;
use super::scores::EditsAndChain;
use super::sweep::{Sweep, SweepTarget};
use super::voicing::{Degree, Voicing};
use crate::LANES;
use crate::sequencer::settings::{EvolveShape, SceneSettings};
use crate::sequencer::time::{Bars, EPSILON, SongTime};

pub const MAX_RATCHET: u32 = 8;
/// At 100%, Humanize reaches this far either way.
const HUMAN_STEPS: f64 = 0.25;
const HUMAN_VELOCITY: f64 = 32.0;

/// A decision holds all that the score says of one step.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decision {
    pub column: u32,
    pub at: Moment,
    /// The lane's own pattern has a hit here.
    pub in_pattern: bool,
    /// There is a hit here after Logic.
    pub after_logic: bool,
    /// There is a hit here after the edit.
    pub is_hit: bool,
    /// There is a hit here after Chance and the edit's Cycle too, or the lane rolls. Mute and Solo
    /// come later.
    pub sounds: bool,
    pub accented: bool,
    pub velocity: u8,
    pub strokes: u32,
    /// Every step of a melodic lane has a degree, even a rest. Transpose is not yet added.
    pub degree: Option<i32>,
    pub voicing: Voicing,
    pub edit: Edit,
}

/// A place says where a step lies in its lane's array.
struct Place {
    step: Step,
    /// The step starts here on the grid.
    start: SongTime,
    cycle: i64,
    column: u32,
    pattern: Pattern,
    edit: Edit,
}

impl Place {
    /// An edit's Velocity replaces the accent.
    fn is_accented(&self) -> bool {
        self.pattern.accents.is_hit(self.column) && self.edit.get(EditField::Velocity).is_none()
    }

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
    /// See `Holds::rolls`.
    held_rolls: u8,
    /// Each lane's last pattern is kept, as it changes only with the settings or by Evolve.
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
            held_rolls: 0,
            patterns: Default::default(),
        }
    }

    pub fn update(
        &mut self,
        settings: &SceneSettings,
        edits_and_chain: &Arc<EditsAndChain>,
        bars: &Bars,
    ) {
        for lane in 0..LANES {
            if settings.lanes[lane] != self.settings.lanes[lane] {
                self.patterns[lane].set(None);
            }
        }
        if !Arc::ptr_eq(edits_and_chain, &self.edits_and_chain) {
            self.edits_and_chain = edits_and_chain.clone();
        }
        self.settings = *settings;
        self.grids = Self::grids(settings, bars);
    }

    fn grids(settings: &SceneSettings, bars: &Bars) -> [Grid; LANES] {
        array::from_fn(|lane| Grid::new(&settings.lanes[lane], settings.restart, bars))
    }

    /// A roll moves no step, so it can begin and end while steps are waiting.
    pub fn hold_rolls(&mut self, lanes: u8) {
        self.held_rolls = lanes;
    }

    pub fn is_rolling(&self, lane: usize) -> bool {
        self.settings.lanes[lane].roll || self.held_rolls >> lane & 1 == 1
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

    /// The rotation includes Drift, which is counted round the lane.
    pub fn rotation(&self, lane: usize, cycle: i64) -> i32 {
        let own = &self.settings.lanes[lane];
        if own.drift == 0 {
            return own.rotation;
        }
        let turned = i64::from(own.rotation) + cycle * i64::from(own.drift);
        turned.rem_euclid(own.steps.max(1).into()) as i32
    }

    #[inline]
    pub fn pattern(&self, lane: usize, cycle: i64) -> Pattern {
        let own = &self.settings.lanes[lane];
        let density = Density::of(self.settings.density_percent, own.density_amount);
        let dense = density.scale(own.hits, own.steps);
        let evolved = dense.saturating_add_signed(self.evolution(lane, cycle));
        let k = evolved.min(own.steps);
        if let Some(last) = self.patterns[lane].get()
            && last.array.k() == k
        {
            return last;
        }
        let pattern = Pattern::new(own, k);
        self.patterns[lane].set(Some(pattern));
        pattern
    }

    /// Returns what Evolve adds to k.
    fn evolution(&self, lane: usize, cycle: i64) -> i32 {
        let own = &self.settings.lanes[lane];
        if own.evolve == 0 {
            return 0;
        }
        let amount = f64::from(own.evolve);
        let cycles = f64::from(own.evolve_cycles.max(2));
        let phase = (cycle as f64).rem_euclid(cycles);
        // Each formula divides last, so that a half is exactly a half.
        let added = match own.evolve_shape {
            _ if phase == 0.0 => 0.0,
            EvolveShape::Rise => amount * phase / (cycles - 1.0),
            EvolveShape::Arch => amount * (cycles - (2.0 * phase - cycles).abs()) / cycles,
            EvolveShape::Random => amount * self.throw(Throw::Evolve, lane, phase),
        };
        added.round() as i32
    }

    /// Returns when the step is due, which is less than two steps early and at most 1¼ late.
    pub fn moment(&self, lane: usize, step: Step) -> Moment {
        self.moment_of(lane, &self.place(lane, step))
    }

    /// Returns the strokes of a step, if it sounds.
    #[inline]
    pub fn strokes(&self, lane: usize, step: Step) -> Option<Strokes> {
        let decision = self.decide(lane, step);
        if !decision.sounds {
            return None;
        }
        let own = &self.settings.lanes[lane];
        let grid = &self.grids[lane];
        let spacing = grid.step_beats / f64::from(decision.strokes);
        let step_start = grid.start(step);
        let length = decision.edit.share(EditField::Length).unwrap_or(own.length);
        let first = Hit {
            at: decision.at,
            step_start,
            ties_until: (length >= 1.0).then_some(step_start + grid.step_beats),
            scene: self.scene,
            length: length * spacing,
            channel: own.channel,
            mapping: own.mapping,
            velocity: decision.velocity,
            degree: self.transposed(lane, step, decision.degree, &decision.edit),
            voicing: decision.voicing,
        };
        Some(Strokes {
            next: first,
            spacing,
            left: decision.strokes,
        })
    }

    #[inline]
    pub fn decide(&self, lane: usize, step: Step) -> Decision {
        let own = &self.settings.lanes[lane];
        let place = self.place(lane, step);
        let at = self.moment_of(lane, &place);
        let in_pattern = place.pattern.hits.is_hit(place.column);
        let other_lane_hits = || self.is_hit_at(own.logic_lane % LANES, place.start);
        let after_logic = own.logic.apply(in_pattern, other_lane_hits);
        let is_hit = place.edit.hit().unwrap_or(after_logic);
        let degree = own.is_melodic().then(|| self.degree(lane, &place));
        let is_played = self.is_rolling(lane) || (is_hit && self.has_its_turn(lane, &place));
        Decision {
            column: place.column,
            at,
            in_pattern,
            after_logic,
            is_hit,
            sounds: is_played && self.is_in_time(lane, &place, at),
            accented: place.is_accented(),
            velocity: self.velocity(lane, &place),
            strokes: self.stroke_count(lane, &place),
            degree,
            voicing: self.voicing(lane, &place, degree),
            edit: place.edit,
        }
    }

    /// The degrees follow the residue row of E(Stride, Range), one column to a hit.
    fn degree(&self, lane: usize, place: &Place) -> i32 {
        if let Some(degree) = place.edit.get(EditField::Degree) {
            return degree as i32;
        }
        let own = &self.settings.lanes[lane];
        let mut hits = place.pattern.hits;
        for (&column, edit) in self.edits(lane) {
            if let Some(is_hit) = edit.hit() {
                hits = hits.with_hit(column, is_hit);
            }
        }
        let number = hits.hits_before(place.step.index, self.rotation(lane, place.cycle));
        (number * i64::from(own.stride)).rem_euclid(own.range.into()) as i32
    }

    fn transposed(
        &self,
        lane: usize,
        step: Step,
        degree: Option<i32>,
        edit: &Edit,
    ) -> Option<Degree> {
        let own = &self.settings.lanes[lane];
        let number = degree? + self.settings.transpose;
        let mut pitch = edit.get(EditField::Pitch).unwrap_or(0.0);
        if own.sweep.target == SweepTarget::Tune {
            pitch += (Sweep::SEMITONES * own.sweep.offset(step.index as f64)).round() as f32;
        }
        Some(Degree {
            number,
            lane_note: own.note,
            pitch,
        })
    }

    fn voicing(&self, lane: usize, place: &Place, degree: Option<i32>) -> Voicing {
        let own = &self.settings.lanes[lane];
        let index = place.step.index;
        let voicing = Voicing::of_step(own, index, &place.edit).swept(&own.sweep, index);
        match self.transposed(lane, place.step, degree, &place.edit) {
            Some(degree) => voicing.at_degree(degree, self.settings.harmony),
            None => voicing,
        }
    }

    /// Tells whether a step lies between the song's start and its Restart.
    fn is_in_time(&self, lane: usize, place: &Place, at: Moment) -> bool {
        // Swing can push the last step before a Restart onto step 0.
        let is_before_restart = self.grids[lane].is_before_restart(at.unmoved, place.step);
        place.start > -EPSILON && is_before_restart
    }

    /// Tells whether a hit gets past its edit's Cycle, and Chance.
    fn has_its_turn(&self, lane: usize, place: &Place) -> bool {
        let own = &self.settings.lanes[lane];
        let swept = own
            .sweep
            .offset_for_hit(SweepTarget::Chance, place.step.index);
        let chance = place.edit.share(EditField::Chance).unwrap_or(own.chance) + swept;
        place.edit.plays_in(place.cycle) && self.succeeds(chance, Throw::Hit, lane, place)
    }

    fn velocity(&self, lane: usize, place: &Place) -> u8 {
        let own = &self.settings.lanes[lane];
        let mut velocity = match place.edit.get(EditField::Velocity) {
            Some(velocity) => velocity.into(),
            None if place.is_accented() => own.accent_velocity.into(),
            None if own.contour > 0.0 => {
                (f64::from(own.velocity) * (1.0 - own.contour * place.unevenness())).round()
            }
            None => own.velocity.into(),
        };
        if own.humanize_velocity > 0.0 {
            let sway = self.sway(Throw::Velocity, lane, place);
            velocity += (own.humanize_velocity * HUMAN_VELOCITY * sway).round();
        }
        if own.sweep.target == SweepTarget::Velocity {
            let swept = Sweep::VELOCITY * own.sweep.offset(place.step.index as f64);
            velocity = (velocity + swept).round();
        }
        velocity.clamp(1.0, 127.0) as u8
    }

    fn stroke_count(&self, lane: usize, place: &Place) -> u32 {
        let own = &self.settings.lanes[lane];
        let splits = || self.succeeds(own.ratchet_chance, Throw::Ratchet, lane, place);
        let strokes = match place.edit.get(EditField::Ratchet) {
            Some(strokes) => strokes as u32,
            None if own.ratchet > 1 && splits() => own.ratchet,
            None => 1,
        };
        strokes.clamp(1, MAX_RATCHET)
    }

    fn throw(&self, throw: Throw, lane: usize, beats: f64) -> f64 {
        throw_dice(throw, self.settings.seed, lane, beats)
    }

    fn succeeds(&self, probability: f64, throw: Throw, lane: usize, place: &Place) -> bool {
        probability >= 1.0 || self.throw(throw, lane, place.start) < probability
    }

    /// Returns a throw from -1 to 1.
    fn sway(&self, throw: Throw, lane: usize, place: &Place) -> f64 {
        2.0 * self.throw(throw, lane, place.start) - 1.0
    }

    #[inline]
    fn place(&self, lane: usize, step: Step) -> Place {
        let cycle = self.cycle(lane, step);
        let pattern = self.pattern(lane, cycle);
        let rotation = self.rotation(lane, cycle);
        let column = pattern.hits.column_of(step.index, rotation);
        Place {
            step,
            start: self.grids[lane].start(step),
            cycle,
            column,
            pattern,
            edit: self.edits(lane).get(&column).copied().unwrap_or_default(),
        }
    }

    fn moment_of(&self, lane: usize, place: &Place) -> Moment {
        let own = &self.settings.lanes[lane];
        let grid = &self.grids[lane];
        let is_odd = place.step.index & 1 == 1;
        let late = if is_odd {
            (2.0 * self.settings.swing - 1.0) * own.swing_amount
        } else {
            0.0
        };
        let early = if own.even > 0.0 {
            own.even * place.unevenness()
        } else {
            0.0
        };
        let nudge = place.edit.share(EditField::Nudge).unwrap_or(own.nudge);
        let mut moved = nudge;
        if own.humanize_time > 0.0 {
            moved += own.humanize_time * HUMAN_STEPS * self.sway(Throw::Time, lane, place);
        }
        let unmoved = place.start + (late - early) * grid.step_beats;
        Moment {
            time: unmoved + moved * grid.leeway(),
            unmoved,
            steady: unmoved + nudge * grid.leeway(),
        }
    }

    /// Logic sees another lane with that lane's edits, and before that lane's own Logic.
    fn is_hit_at(&self, lane: usize, beats: f64) -> bool {
        let place = self.place(lane, self.grids[lane].step_at(beats));
        place
            .edit
            .hit()
            .unwrap_or(place.pattern.hits.is_hit(place.column))
    }
}
