//! Defines what a patch holds beside its parameters and sounds: edits, scenes, the chain, a meter
//! and the learned controllers.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::controllers::Controllers;
use super::params::{LaneParam, ParamId, Values};
use crate::LANES;
use crate::drum_map::DrumMap;
use crate::sequencer::{Chain, Edit, Edits, EditsAndChain, Meter, SCENES};

/// This is the scene that the parameters themselves describe. The others hold only how they differ
/// from it.
pub const SCENE_A: usize = 0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    pub edits_and_chain: Arc<EditsAndChain>,
    /// Each scene has the values that differ from A's, so A has none.
    pub differences: [BTreeMap<ParamId, f32>; SCENES],
    /// The Internal clock counts in this meter, or in the host's if there is none.
    pub clock_meter: Option<Meter>,
    /// Controllers are wiring, which presets neither hold nor change.
    pub controllers: Controllers,
    /// The map belongs to the user's set-up too. With none, each lane sends its Note as it is.
    pub map: Option<Arc<DrumMap>>,
}

/// Holds one scene in full, with what it takes from A.
#[derive(Clone, Debug, PartialEq)]
pub struct SceneContent {
    pub values: Values,
    pub edits: [Edits; LANES],
}

impl SceneContent {
    pub fn change_edit(&mut self, lane: usize, column: u32, change: impl FnOnce(Edit) -> Edit) {
        let edits = &mut self.edits[lane];
        let old = edits.get(&column).copied().unwrap_or_default();
        change(old).store(edits, column);
    }
}

impl Arrangement {
    /// Returns what `scene` plays, where A has `base`.
    pub fn value(&self, scene: usize, id: ParamId, base: f32) -> f32 {
        match self.differences[scene].get(&id) {
            Some(&own) if Self::can_differ(scene, id, base) => own,
            _ => base,
        }
    }

    /// Says whether a change to `id` in `scene` belongs to that scene, and not to the parameter.
    pub fn can_differ(scene: usize, id: ParamId, base: f32) -> bool {
        // The Mute parameter acts on every scene.
        let mutes_every_scene = matches!(id, ParamId::Lane(_, LaneParam::Mute)) && base > 0.0;
        scene != SCENE_A && id.is_scenic() && !mutes_every_scene
    }

    /// Says whether `scene` is one of B to H and has nothing of its own, so that it plays as A
    /// does.
    pub fn is_empty(&self, scene: usize) -> bool {
        let own_edits = &self.edits_and_chain.edits[scene];
        scene != SCENE_A
            && self.differences[scene].is_empty()
            && own_edits.iter().all(Option::is_none)
    }

    /// Returns the edits that the lane plays in `scene`: its own, or else A's.
    pub fn edits(&self, scene: usize, lane: usize) -> &Edits {
        self.edits_and_chain.edits(scene, lane)
    }

    /// `None` gives the lane A's edits.
    pub fn set_edits(&mut self, scene: usize, lane: usize, edits: Option<Edits>) {
        // In another scene an empty set hides A's edits. In A it is the same as none.
        self.own_edits_mut(scene)[lane] = match edits {
            Some(edits) if scene == SCENE_A && edits.is_empty() => None,
            edits => edits,
        };
    }

    /// Gives the lane a Mute of its own in `scene`, or takes it away. A cannot have one.
    pub fn set_resting(&mut self, scene: usize, lane: usize, rests: bool) {
        let mute = LaneParam::Mute.of(lane);
        if rests && scene != SCENE_A {
            self.differences[scene].insert(mute, 1.0);
        } else {
            self.differences[scene].remove(&mute);
        }
    }

    pub fn chain(&self) -> &Chain {
        &self.edits_and_chain.chain
    }

    pub fn chain_mut(&mut self) -> &mut Chain {
        &mut Arc::make_mut(&mut self.edits_and_chain).chain
    }

    /// Says whether `scene` is one of B to H and has values or edits of its own for the lane.
    pub fn has_own_lane(&self, scene: usize, lane: usize) -> bool {
        let mut ids = self.differences[scene].keys();
        let has_own_edits = self.edits_and_chain.edits[scene][lane].is_some();
        scene != SCENE_A && (has_own_edits || ids.any(|id| id.lane() == Some(lane)))
    }

    /// Says whether `scene` is one of B to H and chooses the lane's hits for itself.
    pub(super) fn has_own_rhythm(&self, scene: usize, lane: usize) -> bool {
        use LaneParam::{Hits, Invert, Rotation, Sequence, Steps};
        let differs = |param: &LaneParam| self.differences[scene].contains_key(&param.of(lane));
        let has_own_values = [Hits, Steps, Rotation, Sequence, Invert]
            .iter()
            .any(differs);
        let has_own_edits = self.edits_and_chain.edits[scene][lane].is_some();
        scene != SCENE_A && (has_own_values || has_own_edits)
    }

    /// Makes the lane follow A in all things. `scene` must be one of B to H.
    pub fn clear_lane(&mut self, scene: usize, lane: usize) {
        self.differences[scene].retain(|id, _| id.lane() != Some(lane));
        self.set_edits(scene, lane, None);
    }

    /// Makes `scene`, which must be one of B to H, follow A in all things.
    pub fn clear(&mut self, scene: usize) {
        self.differences[scene].clear();
        self.own_edits_mut(scene).fill(None);
    }

    /// Gives `scene`, one of B to H, the values and edits that `other_scene` has of its own in
    /// `other`.
    pub(super) fn copy_own(&mut self, scene: usize, other: &Self, other_scene: usize) {
        self.differences[scene] = other.differences[other_scene].clone();
        *self.own_edits_mut(scene) = other.edits_and_chain.edits[other_scene].clone();
    }

    fn own_edits_mut(&mut self, scene: usize) -> &mut [Option<Edits>; LANES] {
        &mut Arc::make_mut(&mut self.edits_and_chain).edits[scene]
    }
}
