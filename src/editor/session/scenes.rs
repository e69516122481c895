//! Plays, varies and chains the scenes.

use super::Session;
use crate::patch::{Global, Variation};
use crate::sequencer::{BarReport, Chain, Link, SCENES, Selection};

const NONE_EMPTY: &str = "No scene is empty. Select the one to replace, or clear one.";

impl Session {
    pub fn selection(&self) -> Selection {
        Selection::from_index(self.param(Global::Scene.into()) as usize)
    }

    /// This is playing, not editing, so undo leaves it alone.
    pub fn play(&mut self, selection: Selection) {
        self.send_gesture(Global::Scene.into(), selection as u8 as f32);
    }

    pub fn edit_scene(&mut self, scene: usize) {
        self.end_drag();
        self.scene = scene;
    }

    /// Fills the scene that is being edited or, if that is A, the first empty one.
    pub fn vary(&mut self, variation: Variation) {
        let Some(scene) = self.scene_to_fill() else {
            return;
        };
        let (bar_beats, before) = (self.bar_beats(), self.arrangement.clone());
        self.change("varying a scene", |patch| {
            patch.vary(scene, variation, bar_beats, &mut fastrand::Rng::new())
        });
        if self.arrangement == before {
            return self.announce("Scene A has too little in it to vary in that way.".into());
        }
        self.edit_scene(scene);
        if self.selection() != Selection::Chain {
            self.play(Selection::from_index(scene));
        }
    }

    /// Chains three bars of A and one of a fill, which is made now if the scene is empty.
    pub fn fill_every_fourth_bar(&mut self) {
        let Some(scene) = self.scene_to_fill() else {
            return;
        };
        let bar_beats = self.bar_beats();
        self.change("adding a fill", |patch| {
            if patch.arrangement.is_empty(scene) {
                patch.vary(scene, Variation::Fill, bar_beats, &mut fastrand::Rng::new());
            }
            *patch.arrangement.chain_mut() =
                Chain(vec![Link { scene: 0, bars: 3 }, Link { scene, bars: 1 }]);
            patch
                .values
                .set(Global::Scene, Selection::Chain as u8 as f32);
        });
        self.edit_scene(scene);
    }

    pub fn change_chain(&mut self, title: &str, change: impl FnOnce(&mut Vec<Link>)) {
        self.change(title, |patch| change(&mut patch.arrangement.chain_mut().0));
    }

    /// Of the preset, unless a DAW is in charge.
    pub fn meter(&self) -> (i32, i32) {
        let own = self
            .shared
            .desk()
            .preset
            .meter
            .filter(|_| self.is_standalone() || self.has_own_clock());
        own.unwrap_or_else(|| self.shared.telemetry.meter())
    }

    /// Of the bars that are played.
    pub fn bar_beats(&self) -> f64 {
        BarReport {
            meter: Some(self.shared.telemetry.meter()),
            ..BarReport::default()
        }
        .beats_per_bar()
    }

    fn scene_to_fill(&mut self) -> Option<usize> {
        let scene = Some(self.scene).filter(|&scene| scene > 0);
        let scene = scene.or_else(|| (1..SCENES).find(|&scene| self.arrangement.is_empty(scene)));
        if scene.is_none() {
            self.fail(NONE_EMPTY.into());
        }
        scene
    }
}
