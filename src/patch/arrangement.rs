//! What a patch holds beside its parameters and sounds: edits, scenes and the chain.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::params::{LaneParam, ParamId, Values};
use crate::LANES;
use crate::sequencer::{Chain, Edit, Edits, EditsAndChain, SCENES};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arrangement {
    pub edits_and_chain: Arc<EditsAndChain>,
    /// By scene, the values that differ from A's. A has none.
    pub differences: [BTreeMap<ParamId, f32>; SCENES],
}

/// One scene in full, with what it takes from A.
#[derive(Clone, Debug, PartialEq)]
pub struct SceneContent {
    pub values: Values,
    pub edits: [Edits; LANES],
}

impl SceneContent {
    pub fn change_edit(&mut self, lane: usize, column: u32, change: impl FnOnce(Edit) -> Edit) {
        change(self.edits[lane].get(&column).copied().unwrap_or_default())
            .store(&mut self.edits[lane], column);
    }
}

impl Arrangement {
    /// What `scene` plays, where A has `base`. The Mute parameter acts on every scene.
    pub fn value(&self, scene: usize, id: ParamId, base: f32) -> f32 {
        self.differences[scene]
            .get(&id)
            .copied()
            .filter(|_| Self::can_differ(scene, id, base))
            .unwrap_or(base)
    }

    /// Whether a change to `id` in `scene` belongs to that scene, and not to the parameter.
    pub fn can_differ(scene: usize, id: ParamId, base: f32) -> bool {
        scene > 0
            && id.is_scenic()
            && !(matches!(id, ParamId::Lane(_, LaneParam::Mute)) && base > 0.0)
    }

    /// It then plays as A does.
    pub fn is_empty(&self, scene: usize) -> bool {
        scene > 0
            && self.differences[scene].is_empty()
            && self.edits_and_chain.edits[scene]
                .iter()
                .all(Option::is_none)
    }

    /// `None` gives the lane A's edits.
    pub fn set_edits(&mut self, scene: usize, lane: usize, edits: Option<Edits>) {
        Arc::make_mut(&mut self.edits_and_chain).edits[scene][lane] =
            edits.filter(|edits| scene > 0 || !edits.is_empty());
    }

    pub fn chain_mut(&mut self) -> &mut Chain {
        &mut Arc::make_mut(&mut self.edits_and_chain).chain
    }

    /// For B to H.
    pub fn clear(&mut self, scene: usize) {
        self.differences[scene].clear();
        Arc::make_mut(&mut self.edits_and_chain).edits[scene] = Default::default();
    }
}
