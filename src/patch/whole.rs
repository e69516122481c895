//! Defines the patch, and reads and changes its scenes one at a time.

use std::array;

use super::arrangement::{Arrangement, SCENE_A, SceneContent};
use super::params::{LaneParam, ParamId, Values};
use super::settings::{Changed, read_settings};
use super::source::{Sources, default_sources};
use crate::sequencer::{Bars, Edits, SCENES, Score};
use crate::{LANES, engine};

#[derive(Clone, Debug, PartialEq)]
pub struct Patch {
    pub values: Values,
    pub sources: Sources,
    pub arrangement: Arrangement,
}

impl Default for Patch {
    fn default() -> Self {
        Self {
            values: Values::default(),
            sources: default_sources(),
            arrangement: Arrangement::default(),
        }
    }
}

impl Patch {
    pub fn settings(&self) -> engine::Settings {
        let mut settings = engine::Settings::default();
        read_settings(
            (&mut settings.rhythm, &mut settings.sound),
            Changed::ALL,
            &self.arrangement,
            |id| self.values[id],
        );
        settings
    }

    pub fn score(&self, scene: usize, bars: &Bars) -> Score {
        Score::new(
            &self.settings().rhythm.scenes[scene],
            self.arrangement.edits_and_chain.clone(),
            scene,
            bars,
        )
    }

    pub fn content(&self, scene: usize) -> SceneContent {
        SceneContent {
            values: Values::from_fn(|id| self.arrangement.value(scene, id, self.values[id])),
            edits: array::from_fn(|lane| self.arrangement.edits(scene, lane).clone()),
        }
    }

    /// Makes `scene` play as `content`. What a scene cannot hold goes to the parameters, and what
    /// becomes the same as A follows A again.
    pub fn set_content(&mut self, scene: usize, content: &SceneContent) {
        let old = self.content(scene);
        for id in ParamId::all() {
            if content.values[id] != old.values[id] {
                self.set_scene_value(scene, id, content.values[id]);
            }
        }
        for lane in 0..LANES {
            if content.edits[lane] != old.edits[lane] {
                self.set_scene_edits(scene, lane, &content.edits[lane]);
            }
        }
    }

    fn set_scene_value(&mut self, scene: usize, id: ParamId, value: f32) {
        let base = self.values[id];
        if !Arrangement::can_differ(scene, id, base) {
            self.values.set(id, value);
        } else if value == base {
            self.arrangement.differences[scene].remove(&id);
        } else {
            self.arrangement.differences[scene].insert(id, value);
        }
    }

    fn set_scene_edits(&mut self, scene: usize, lane: usize, edits: &Edits) {
        if edits == self.arrangement.edits(SCENE_A, lane) {
            self.arrangement.set_edits(scene, lane, None);
        } else {
            self.arrangement.set_edits(scene, lane, Some(edits.clone()));
        }
    }

    pub fn change_content(&mut self, scene: usize, change: impl FnOnce(&mut SceneContent)) {
        let mut content = self.content(scene);
        change(&mut content);
        self.set_content(scene, &content);
    }

    /// For each `(from, to)`, gives `to` what `from` had. Only empty scenes follow a new A, and
    /// A does not take a scene's Mute, as that would be the parameter and silence every scene.
    pub fn copy_scenes(&mut self, pairs: &[(usize, usize)]) {
        let old = self.clone();
        let mut new_a = old.content(source_of(SCENE_A, pairs));
        for lane in 0..LANES {
            let mute = LaneParam::Mute.of(lane);
            new_a.values.set(mute, old.values[mute]);
        }
        self.set_content(SCENE_A, &new_a);
        // A may have changed, so even a scene that is its own source is rebuilt.
        for scene in 1..SCENES {
            self.rebuild_scene(scene, &old, source_of(scene, pairs));
        }
    }

    /// Makes `scene`, one of B to H, play what `from` does in `old`.
    fn rebuild_scene(&mut self, scene: usize, old: &Self, from: usize) {
        if from == SCENE_A {
            self.arrangement.clear(scene);
        } else {
            self.arrangement.copy_own(scene, &old.arrangement, from);
        }
        if old.arrangement.is_empty(from) {
            return;
        }
        self.set_content(scene, &old.content(from));
    }

    /// Returns the lanes that `scene` mutes, and A does not.
    pub fn own_mutes(&self, scene: usize) -> Vec<usize> {
        let is_own = |&lane: &usize| {
            let mute = LaneParam::Mute.of(lane);
            self.arrangement.value(scene, mute, self.values[mute]) > self.values[mute]
        };
        (0..LANES).filter(is_own).collect()
    }
}

/// Returns the scene that `pairs` copies to `scene`, or else `scene` itself.
fn source_of(scene: usize, pairs: &[(usize, usize)]) -> usize {
    for &(from, to) in pairs {
        if to == scene {
            return from;
        }
    }
    scene
}
