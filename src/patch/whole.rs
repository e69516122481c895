//! The patch, and its scenes one at a time.

use std::array;
use std::sync::Arc;

use super::arrangement::{Arrangement, SceneContent};
use super::params::{ParamId, Values};
use super::settings::{Changed, read_settings};
use super::source::{Sources, default_sources};
use crate::sequencer::{Bars, SCENES, Score};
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
            edits: array::from_fn(|lane| {
                self.arrangement.edits_and_chain.edits(scene, lane).clone()
            }),
        }
    }

    /// Makes `scene` play as `content`. What a scene cannot hold goes to the parameters, and what
    /// becomes the same as A follows A again.
    pub fn set_content(&mut self, scene: usize, content: &SceneContent) {
        let old = self.content(scene);
        for id in ParamId::all().filter(|&id| content.values[id] != old.values[id]) {
            let (value, differences) =
                (content.values[id], &mut self.arrangement.differences[scene]);
            match Arrangement::can_differ(scene, id, self.values[id]) {
                true if value == self.values[id] => _ = differences.remove(&id),
                true => _ = differences.insert(id, value),
                false => self.values.set(id, value),
            }
        }
        for lane in (0..LANES).filter(|&lane| content.edits[lane] != old.edits[lane]) {
            let differs = content.edits[lane] != *self.arrangement.edits_and_chain.edits(0, lane);
            self.arrangement
                .set_edits(scene, lane, differs.then(|| content.edits[lane].clone()));
        }
    }

    pub fn change_content(&mut self, scene: usize, change: impl FnOnce(&mut SceneContent)) {
        let mut content = self.content(scene);
        change(&mut content);
        self.set_content(scene, &content);
    }

    /// Gives each scene in `pairs` what its partner had. Only empty scenes follow a new A.
    pub fn copy_scenes(&mut self, pairs: &[(usize, usize)]) {
        let old = self.clone();
        let source_of = |scene| {
            pairs
                .iter()
                .find(|pair| pair.1 == scene)
                .map_or(scene, |pair| pair.0)
        };
        self.set_content(0, &old.content(source_of(0)));
        for (scene, from) in (1..SCENES).map(|scene| (scene, source_of(scene))) {
            self.arrangement.clear(scene);
            if from > 0 {
                self.arrangement.differences[scene] = old.arrangement.differences[from].clone();
                Arc::make_mut(&mut self.arrangement.edits_and_chain).edits[scene] =
                    old.arrangement.edits_and_chain.edits[from].clone();
            }
            if !old.arrangement.is_empty(from) {
                let mut content = old.content(from);
                // A Mute that has become the parameter stays one.
                let now = self.content(scene);
                ParamId::all()
                    .filter(|&id| !Arrangement::can_differ(scene, id, self.values[id]))
                    .for_each(|id| content.values.set(id, now.values[id]));
                self.set_content(scene, &content);
            }
        }
    }

    /// Tells whether a preset has been changed, without keeping a copy of it in every song. What is
    /// at its default is left out, so that new parameters change no fingerprint.
    pub fn fingerprint(&self) -> u64 {
        let mut print = 0xCBF2_9CE4_8422_2325_u64;
        let mut add =
            |number: u64| print = (print.rotate_left(5) ^ number).wrapping_mul(0x0100_0000_01B3);
        let code = |id: ParamId| {
            id.short_name()
                .bytes()
                .fold(id.lane().map_or(0, |lane| lane as u64 + 1), |code, byte| {
                    code.rotate_left(7) ^ u64::from(byte)
                })
        };
        let base = ParamId::all()
            .map(|id| (0, id, self.values[id]))
            .filter(|&(_, id, value)| !id.is_wiring() && value != id.default());
        let scenes = (0..)
            .zip(&self.arrangement.differences)
            .flat_map(|(scene, values)| values.iter().map(move |(&id, &value)| (scene, id, value)));
        for (scene, id, value) in base.chain(scenes) {
            [scene, code(id), value.to_bits().into()]
                .into_iter()
                .for_each(&mut add);
        }
        for (place, edits) in (0..).zip(self.arrangement.edits_and_chain.edits.as_flattened()) {
            edits.iter().for_each(|_| add(place));
            for (&column, edit) in edits.iter().flatten() {
                edit.fields().for_each(|(field, value)| {
                    add(u64::from(column) << 40 | (field as u64) << 32 | u64::from(value.to_bits()))
                });
            }
        }
        self.arrangement
            .edits_and_chain
            .chain
            .0
            .iter()
            .for_each(|link| add((link.scene as u64) << 8 | u64::from(link.bars)));
        for source in &self.sources {
            source.name().bytes().for_each(|byte| add(byte.into()));
            add(source.data().map_or(0, |data| data.len() as u64));
        }
        print
    }
}
