//! `Scores` holds the score of every scene, and knows which of them plays where.

use std::array;
use std::sync::Arc;

use super::chain::Chain;
use super::edit::Edits;
use super::grid::Step;
use super::hit::{Hit, Moment, Strokes};
use super::steps::Score;
use super::timeline::{SCENES, Timeline};
use super::voicing::Voicing;
use crate::LANES;
use crate::sequencer::settings::Settings;
use crate::sequencer::time::{Bars, SongTime};

/// The sequencer plays these beside its settings. They are too large to copy, and so are shared.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct EditsAndChain {
    /// Edits are kept by scene and lane. Where a scene has none of its own it plays A's.
    pub edits: [[Option<Edits>; LANES]; SCENES],
    pub chain: Chain,
}

impl EditsAndChain {
    pub fn edits(&self, scene: usize, lane: usize) -> &Edits {
        static NONE: Edits = Edits::new();
        self.edits[scene][lane]
            .as_ref()
            .or(self.edits[0][lane].as_ref())
            .unwrap_or(&NONE)
    }
}

pub struct Scores {
    pub by_scene: [Score; SCENES],
    pub edits_and_chain: Arc<EditsAndChain>,
    pub bars: Bars,
    pub timeline: Timeline,
    chord_keys: bool,
}

impl Scores {
    pub fn new(settings: &Settings, edits_and_chain: Arc<EditsAndChain>) -> Self {
        let bars = Bars::from_zero(4.0);
        let by_scene = array::from_fn(|scene| {
            Score::new(
                &settings.scenes[scene],
                edits_and_chain.clone(),
                scene,
                &bars,
            )
        });
        Self {
            by_scene,
            edits_and_chain,
            bars,
            timeline: Timeline::default(),
            chord_keys: settings.chord_keys,
        }
    }

    pub fn update(
        &mut self,
        settings: &Settings,
        edits_and_chain: &Arc<EditsAndChain>,
        bars: Bars,
    ) {
        for (score, scene) in self.by_scene.iter_mut().zip(&settings.scenes) {
            score.update(scene, edits_and_chain, &bars);
        }
        self.edits_and_chain = edits_and_chain.clone();
        self.bars = bars;
        self.chord_keys = settings.chord_keys;
    }

    /// Tells whether two hits of a lane would be one stroke, were they to fall on one frame.
    pub fn are_one_note(&self, hit: &Hit, other: &Hit) -> bool {
        if self.chord_keys {
            // The chord has yet to give them their notes.
            return hit.degree == other.degree;
        }
        let are_drums = hit.degree.is_none() && other.degree.is_none();
        are_drums || hit.voicing.note == other.voicing.note
    }

    /// Returns the strokes of a step, unless it is silent or its scene mutes the lane.
    #[inline]
    pub fn strokes(&self, scene: usize, lane: usize, step: Step) -> Option<Strokes> {
        let mut strokes = self.strokes_alone(scene, lane, step)?;
        let hit = strokes.next;
        if let Some(slice) = &mut strokes.next.voicing.slice
            && strokes.left == 1
        {
            let next = self.next_slice_from(self.step_end(lane, &hit), lane, &hit.voicing);
            slice.followed_in = next.map(|next| next.at.time - hit.at.time);
        }
        Some(strokes)
    }

    pub fn step_end(&self, lane: usize, hit: &Hit) -> SongTime {
        hit.step_start + self.by_scene[hit.scene].grid(lane).step_beats
    }

    /// Returns the hit of the first step from `beats` on, if it plays on from the slice of
    /// `voicing`.
    pub fn next_slice_from(&self, beats: SongTime, lane: usize, voicing: &Voicing) -> Option<Hit> {
        let scene = self.scene_at(beats);
        let step = self.by_scene[scene].grid(lane).step_from(beats);
        let next = self.strokes_alone(scene, lane, step)?.next;
        voicing.goes_on_as(&next.voicing).then_some(next)
    }

    /// The Mute parameter is applied later, so that a ratchet is heard from the moment that it is
    /// lifted.
    fn strokes_alone(&self, scene: usize, lane: usize, step: Step) -> Option<Strokes> {
        let is_muted_in = |scene: usize| self.by_scene[scene].settings().lanes[lane].mute;
        let rests = is_muted_in(scene) && !is_muted_in(0);
        if rests && !self.by_scene[scene].is_rolling(lane) {
            return None;
        }
        let mut strokes = self.by_scene[scene].strokes(lane, step)?;
        strokes.next.at = self.held_for_chord(strokes.next.at, scene, lane, step);
        self.transpose_by_chain(&mut strokes.next);
        Some(strokes)
    }

    /// A hit goes by the bar of its step, wherever it is moved.
    #[inline]
    fn transpose_by_chain(&self, hit: &mut Hit) {
        let Some(degree) = &mut hit.degree else {
            return;
        };
        let chain = &self.edits_and_chain.chain;
        let degrees = self
            .timeline
            .transpose_at(hit.step_start, chain, &self.bars);
        if degrees != 0 {
            degree.number += degrees;
            let harmony = self.by_scene[hit.scene].settings().harmony;
            hit.voicing = hit.voicing.at_degree(*degree, harmony);
        }
    }

    /// Returns when a step is due, given the rule for Chord Keys that no one score knows.
    pub fn moment(&self, scene: usize, lane: usize, step: Step) -> Moment {
        let at = self.by_scene[scene].moment(lane, step);
        self.held_for_chord(at, scene, lane, step)
    }

    /// Chords change on beats, so a melodic hit that came before its beat would take the last one.
    fn held_for_chord(&self, mut at: Moment, scene: usize, lane: usize, step: Step) -> Moment {
        let score = &self.by_scene[scene];
        if self.chord_keys && score.settings().lanes[lane].is_melodic() {
            let start = score.grid(lane).start(step);
            if self.bars.is_on_a_beat(start) {
                at.time = at.time.max(start);
                at.steady = at.steady.max(start);
            }
        }
        at
    }

    pub fn scene_at(&self, beats: SongTime) -> usize {
        self.timeline
            .scene_at(beats, &self.edits_and_chain.chain, &self.bars)
    }

    /// Returns the first place from `beats` on at which `scene` is in force.
    pub fn entry(&self, scene: usize, beats: SongTime) -> Option<SongTime> {
        self.timeline
            .entry(scene, beats, &self.edits_and_chain.chain, &self.bars)
    }
}
