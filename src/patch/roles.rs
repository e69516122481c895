//! Asks what kind of lane each of a patch's lanes is.

use super::{LaneParam, ParamId, Patch, SceneContent};
use crate::role::Role;
use crate::sequencer::{Playback, SCENES};

impl SceneContent {
    pub fn role(&self, lane: usize) -> Role {
        role_of(lane, |id| self.values[id])
    }
}

impl Patch {
    pub fn role(&self, scene: usize, lane: usize) -> Role {
        role_of(lane, |id| {
            self.arrangement.value(scene, id, self.values[id])
        })
    }

    /// Yields the lane's role in each scene, beginning with A.
    pub fn roles(&self, lane: usize) -> impl Iterator<Item = Role> {
        (0..SCENES).map(move |scene| self.role(scene, lane))
    }
}

fn role_of(lane: usize, value_of: impl Fn(ParamId) -> f32) -> Role {
    let value = |param: LaneParam| value_of(param.of(lane));
    let playback = Playback::from_index(value(LaneParam::Playback) as usize);
    Role::of(
        value(LaneParam::Range) as u32,
        value(LaneParam::Slices) as u32,
        playback == Playback::Loop,
        value(LaneParam::Note) as u8,
    )
}
