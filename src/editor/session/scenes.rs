//! Plays, varies and chains the scenes.

use super::Session;
use super::words::lanes_in_words;
use crate::patch::{Global, Variation};
use crate::sequencer::{Chain, Link, Meter, SCENES, Selection};

const NONE_EMPTY: &str = "No scene is empty. Select the one to replace, or clear one.";

impl Session {
    pub fn selection(&self) -> Selection {
        Selection::from_index(self.param(Global::Scene.into()) as usize)
    }

    /// This is playing, not editing, so undo leaves it alone.
    pub fn play(&mut self, selection: Selection) {
        self.send_gesture(Global::Scene.into(), param_value(selection));
    }

    pub fn edit_scene(&mut self, scene: usize) {
        self.end_drag();
        self.scene = scene;
    }

    /// As a click on it does. The chain plays on, if it is playing.
    pub fn pick_scene(&mut self, scene: usize) {
        self.edit_scene(scene);
        if self.selection() != Selection::Chain {
            self.play(Selection::from_index(scene));
        }
    }

    /// Fills the scene that is being edited or, if that is A, the first empty one.
    pub fn vary(&mut self, variation: Variation) {
        let Some(scene) = self.scene_to_fill() else {
            return;
        };
        let mut varied = self.patch();
        varied.vary(
            scene,
            variation,
            self.bar_beats(),
            &mut fastrand::Rng::new(),
        );
        if varied.arrangement == self.arrangement {
            self.announce("Scene A has too little in it to vary in that way.".into());
            return;
        }
        if self.selection() != Selection::Chain {
            varied.values.set(Global::Scene, scene as f32);
        }
        self.change_and_edit("varying a scene", scene, |patch| *patch = varied);
    }

    /// Chains three bars of A and one of a fill, which is made now if the scene is empty.
    pub fn fill_every_fourth_bar(&mut self) {
        let Some(scene) = self.scene_to_fill() else {
            return;
        };
        let bar_beats = self.bar_beats();
        self.change_and_edit("adding a fill", scene, |patch| {
            if patch.arrangement.is_empty(scene) {
                patch.vary(scene, Variation::Fill, bar_beats, &mut fastrand::Rng::new());
            }
            let links = vec![Link { scene: 0, bars: 3 }, Link { scene, bars: 1 }];
            *patch.arrangement.chain_mut() = Chain(links);
            patch
                .values
                .set(Global::Scene, param_value(Selection::Chain));
        });
    }

    /// What the user is told before `scene` is copied or swapped into A.
    pub fn lost_in_a(&self, scene: usize) -> Option<String> {
        let muted = self.patch().own_mutes(scene);
        (!muted.is_empty()).then(|| {
            let letter = Selection::NAMES[scene];
            let lanes = lanes_in_words(&muted);
            format!("A cannot hold {letter}'s Mute, so {lanes} would play there.")
        })
    }

    pub fn change_chain(&mut self, title: &str, change: impl FnOnce(&mut Vec<Link>)) {
        self.change(title, |patch| {
            let Chain(links) = patch.arrangement.chain_mut();
            change(links);
        });
    }

    /// Of the bars that are played and exported.
    pub fn meter(&self) -> Meter {
        match self.arrangement.clock_meter {
            Some(meter) if self.has_own_clock() => meter,
            _ => self.shared.telemetry.meter(),
        }
    }

    pub fn set_clock_meter(&mut self, meter: Meter) {
        self.change("the meter", |patch| {
            patch.arrangement.clock_meter = Some(meter)
        });
    }

    pub fn bar_beats(&self) -> f64 {
        self.meter().bar_beats()
    }

    /// The edited scene or, if that is A, the first empty one. Tells the user if there is none.
    fn scene_to_fill(&mut self) -> Option<usize> {
        if self.scene > 0 {
            return Some(self.scene);
        }
        let first_empty = (1..SCENES).find(|&scene| self.arrangement.is_empty(scene));
        if first_empty.is_none() {
            self.fail(NONE_EMPTY.into());
        }
        first_empty
    }
}

/// The value of the Scene parameter that stands for `selection`.
fn param_value(selection: Selection) -> f32 {
    f32::from(selection as u8)
}
