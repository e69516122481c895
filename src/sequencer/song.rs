//! The scores of all the scenes, and which of them plays where.

use std::array;
use std::sync::Arc;

use super::timeline::Timeline;
use super::{Bars, Chain, Edits, SCENES, Score, Settings};
use crate::LANES;

/// What the sequencer plays beside its settings. It is too large to copy, and so is shared.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// By scene and lane. Where a scene has none of its own it plays A's.
    pub edits: [[Option<Edits>; LANES]; SCENES],
    pub chain: Chain,
}

impl Plan {
    pub fn edits(&self, scene: usize, lane: usize) -> &Edits {
        static NONE: Edits = Edits::new();
        self.edits[scene][lane]
            .as_ref()
            .or(self.edits[0][lane].as_ref())
            .unwrap_or(&NONE)
    }
}

pub struct Song {
    pub scores: [Score; SCENES],
    pub plan: Arc<Plan>,
    pub bars: Bars,
    pub timeline: Timeline,
}

impl Song {
    pub fn new(settings: &Settings, plan: Arc<Plan>) -> Self {
        let bars = Bars::from_zero(4.0);
        let scores =
            array::from_fn(|scene| Score::new(&settings.scenes[scene], plan.clone(), scene, &bars));
        Self {
            scores,
            plan,
            bars,
            timeline: Timeline::default(),
        }
    }

    pub fn update(&mut self, settings: &Settings, plan: &Arc<Plan>, bars: Bars) {
        for (score, groove) in self.scores.iter_mut().zip(&settings.scenes) {
            score.update(groove, plan, &bars);
        }
        (self.plan, self.bars) = (plan.clone(), bars);
    }

    pub fn scene_at(&self, beats: f64) -> usize {
        self.timeline.scene_at(beats, &self.plan.chain, &self.bars)
    }

    /// The first place from `beats` on at which `scene` is in force.
    pub fn entry(&self, scene: usize, beats: f64) -> Option<f64> {
        self.timeline
            .entry(scene, beats, &self.plan.chain, &self.bars)
    }
}
