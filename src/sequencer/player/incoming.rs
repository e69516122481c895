//! Incoming notes, which hold scenes, play lanes, and are passed on.

use super::Sequencer;
use crate::LANES;
use crate::sequencer::scene_keys::SceneKeys;
use crate::sequencer::{NoteEvent, Output};

impl Sequencer {
    /// Passes an incoming note on, unless it is a scene key. The block must have been played up to
    /// its frame.
    pub fn pass(&mut self, event: NoteEvent, output: &mut impl Output) {
        // A note-off goes where its note-on went, even if Scene Keys has been switched since.
        let holds_a_scene = if event.on {
            self.is_scene_key(event.key)
        } else {
            let may_be_scene_key = self.is_scene_key(event.key) || self.scene_keys.awaits(&event);
            may_be_scene_key && !self.notes.awaits(&event)
        };
        if !holds_a_scene {
            self.notes.pass(event, output);
            return;
        }
        self.scene_keys.receive(event);
        let held = self.scene_keys.scene().filter(|_| self.takes_scene_keys());
        if self.hold_scene(held) {
            self.revise_lanes(f64::NEG_INFINITY);
        }
    }

    /// The note-ons of the incoming notes that are down.
    pub fn incoming_notes(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.notes.incoming().chain(self.scene_keys.down())
    }

    /// The lanes that an incoming `key` plays: by A's Note, or by that of the scene in force.
    pub fn lanes_on(&self, key: u8) -> impl Iterator<Item = usize> {
        let plays_lanes = !self.is_scene_key(key);
        let scenes = [0, self.scene_in_force()].map(|scene| &self.settings.scenes[scene]);
        (0..LANES).filter(move |&lane| {
            let has_its_note = scenes.iter().any(|scene| scene.lanes[lane].note == key);
            plays_lanes && self.audible[lane] && has_its_note
        })
    }

    pub(super) fn takes_scene_keys(&self) -> bool {
        self.settings.scene_keys && !self.settings.bypass
    }

    pub(super) fn lift_scene_keys(&mut self) {
        self.scene_keys = SceneKeys::default();
        self.hold_scene(None);
    }

    pub(super) fn hold_scene(&mut self, scene: Option<usize>) -> bool {
        let bars = self.scores.bars;
        self.scores.timeline.hold(scene, self.played_to, &bars)
    }

    fn is_scene_key(&self, key: u8) -> bool {
        self.takes_scene_keys() && SceneKeys::KEYS.contains(&key)
    }
}
