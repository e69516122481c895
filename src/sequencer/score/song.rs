//! The song keeps the settings, edits and chain that were last given, and makes the scores from
//! them.

use std::array;
use std::sync::Arc;

use super::scores::{EditsAndChain, Scores};
use crate::LANES;
use crate::sequencer::holds::Holds;
use crate::sequencer::settings::Settings;
use crate::sequencer::time::{Bars, SongTime, earliest};

pub struct Song {
    pub scores: Box<Scores>,
    settings: Box<Settings>,
    edits_and_chain: Arc<EditsAndChain>,
    /// The settings, the edits or the chain have changed since the scores were made.
    is_stale: bool,
    /// Mute, Solo and Bypass let these lanes through.
    audible: [bool; LANES],
    holds: Holds,
    scene_of_keys: Option<usize>,
}

impl Song {
    pub fn new(settings: &Settings, edits_and_chain: Arc<EditsAndChain>) -> Self {
        Self {
            scores: Box::new(Scores::new(settings, edits_and_chain.clone())),
            settings: Box::new(*settings),
            edits_and_chain,
            is_stale: true,
            audible: [false; LANES],
            holds: Holds::default(),
            scene_of_keys: None,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn settings_mut(&mut self) -> &mut Settings {
        self.is_stale = true;
        &mut self.settings
    }

    pub fn set_edits_and_chain(&mut self, edits_and_chain: Arc<EditsAndChain>) {
        self.edits_and_chain = edits_and_chain;
        self.is_stale = true;
    }

    pub fn holds(&self) -> Holds {
        self.holds
    }

    /// Follow this with `hold_scene`.
    pub fn set_holds(&mut self, holds: Holds) {
        self.holds = holds;
        for score in &mut self.scores.by_scene {
            score.hold_rolls(holds.rolls);
        }
    }

    /// Follow this with `hold_scene`.
    pub fn set_scene_of_keys(&mut self, scene: Option<usize>) {
        self.scene_of_keys = scene;
    }

    /// Lets go of all that is held, and has the next block announce the scene that is in force.
    pub fn reset(&mut self) {
        self.set_holds(Holds::default());
        self.scene_of_keys = None;
        self.scores.timeline.let_go();
        self.is_stale = true;
    }

    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    pub fn is_audible(&self, lane: usize) -> bool {
        self.audible[lane]
    }

    /// Brings the scores up to date at `now`, and returns the place from which other scenes may be
    /// in force than before, if there is one.
    pub fn update(&mut self, bars: Bars, now: SongTime) -> Option<SongTime> {
        let has_new_chain = self.edits_and_chain.chain != self.scores.edits_and_chain.chain;
        let chain_has_moved = has_new_chain || bars != self.scores.bars;
        self.rebuild(bars);
        let by_chain = (chain_has_moved && self.scores.timeline.uses_chain()).then_some(now);
        earliest([by_chain, self.hold_scene(now)])
    }

    /// Takes in Scene and Scene Switch while playing, and returns as `update` does.
    pub fn select_scene(&mut self, now: SongTime) -> Option<SongTime> {
        let Scores { timeline, bars, .. } = &mut *self.scores;
        timeline.select(
            self.settings.selection,
            self.settings.scene_switch,
            now,
            bars,
        )
    }

    /// Takes in the scene that the editor's keys hold, or else the scene keys, and returns as
    /// `update` does.
    pub fn hold_scene(&mut self, now: SongTime) -> Option<SongTime> {
        if !self.settings.takes_scene_keys() {
            self.scene_of_keys = None;
        }
        let held = self.holds.scene.or(self.scene_of_keys);
        let Scores { timeline, bars, .. } = &mut *self.scores;
        timeline.hold(held, now, bars)
    }

    /// A jump ends any wait for a bar line, and may land in another meter.
    pub fn land(&mut self, bars: Bars) {
        self.scores.timeline.settle(self.settings.selection);
        if bars != self.scores.bars {
            self.rebuild(bars);
        }
    }

    fn rebuild(&mut self, bars: Bars) {
        self.scores
            .update(&self.settings, &self.edits_and_chain, bars);
        self.audible = array::from_fn(|lane| self.settings.is_audible(lane));
        self.is_stale = false;
    }
}
