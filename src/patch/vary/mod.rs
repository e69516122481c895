//! Varies a scene's rhythm: sparser, busier or a fill. The scene keeps its harmony and its sound, and
//! the kick its downbeat.

mod density;
mod fill;
mod notes;

use fastrand::Rng;

use self::notes::plays;
use super::arrangement::SceneContent;
use super::params::LaneParam::{Logic, LogicLane, Mute};
use super::whole::Patch;
use crate::LANES;
use crate::euclid::MAX_STEPS;
use crate::role::DrumKind;
use crate::sequencer::{Bars, Score, Step};

const MOST_TRIES: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Variation {
    Sparser,
    Busier,
    Fill,
}

impl Patch {
    /// Makes `scene`, one of B to H, a variation of `from`, which is what it has or had before. The
    /// result differs from both, if there is another to give.
    pub fn vary(
        &mut self,
        scene: usize,
        from: &SceneContent,
        variation: Variation,
        bar_beats: f64,
        random: &mut Rng,
    ) {
        let old = self.content(scene);
        let mut unvaried = self.clone();
        unvaried.set_content(scene, from);
        let original = Original::of(&unvaried, scene, bar_beats);
        for _ in 0..MOST_TRIES {
            let varied = match variation {
                Variation::Sparser => density::sparser(&original, random),
                Variation::Busier => density::busier(&original, random),
                Variation::Fill => fill::with_roll(&original, random),
            };
            if varied != old && varied != original.content {
                self.set_content(scene, &varied);
                return;
            }
        }
    }
}

/// Holds the scene that a variation starts from.
struct Original {
    content: SceneContent,
    score: Score,
    bar_beats: f64,
    /// A variation may change these lanes.
    free_lanes: Vec<usize>,
    /// These are the free lanes that have a hit.
    heard_lanes: Vec<usize>,
}

impl Original {
    fn of(patch: &Patch, scene: usize, bar_beats: f64) -> Self {
        let content = patch.content(scene);
        let score = patch.score(scene, &Bars::from_zero(bar_beats));
        let free_lanes = free_lanes(&content);
        let mut heard_lanes = free_lanes.clone();
        heard_lanes.retain(|&lane| has_a_hit(&score, lane));
        Self {
            content,
            score,
            bar_beats,
            free_lanes,
            heard_lanes,
        }
    }
}

/// Returns the lanes that are neither muted nor part of the kick.
fn free_lanes(content: &SceneContent) -> Vec<usize> {
    let kick_lanes = kick_lanes(content);
    let is_muted = |lane| content.values[Mute.of(lane)] != 0.0;
    (0..LANES)
        .filter(|&lane| !kick_lanes.contains(&lane) && !is_muted(lane))
        .collect()
}

fn kick_lanes(content: &SceneContent) -> Vec<usize> {
    let kick = (0..LANES)
        .find(|&lane| plays(content, lane, &[DrumKind::Kick]))
        .unwrap_or(0);
    let mut lanes = vec![kick];
    // The lane that the kick's Logic reads is as much a part of the kick.
    let has_logic = content.values[Logic.of(kick)] > 0.0;
    if has_logic {
        let lane_from_one = content.values[LogicLane.of(kick)] as usize;
        lanes.push(lane_from_one - 1);
    }
    lanes
}

fn has_a_hit(score: &Score, lane: usize) -> bool {
    (0..i64::from(MAX_STEPS)).any(|index| score.decide(lane, Step { restart: 0, index }).is_hit)
}
