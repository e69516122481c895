//! Incoming notes, which hold scenes, play lanes, and are passed on.

use super::Sequencer;
use crate::LANES;
use crate::sequencer::scene_keys::SceneKeys;
use crate::sequencer::{NoteEvent, Output};

impl Sequencer {
    /// Passes an incoming note on, unless it is a scene key. The block must have been played up to
    /// its frame.
    pub fn pass(&mut self, event: NoteEvent, output: &mut impl Output) {
        let ends_a_passed_note = !event.on && self.notes.awaits(&event);
        if !self.is_scene_key(event.key) || ends_a_passed_note {
            self.notes.pass(event, output);
            return;
        }
        self.scene_keys.receive(event);
        let held = self.scene_keys.scene();
        if self.scores.timeline.hold(held, self.played_to) {
            self.revise_lanes();
        }
    }

    /// The note-ons of the incoming notes that are down.
    pub fn incoming_notes(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.notes.incoming().chain(self.scene_keys.down())
    }

    /// The lanes that an incoming `key` plays.
    pub fn lanes_on(&self, key: u8) -> impl Iterator<Item = usize> {
        let plays_lanes = !self.is_scene_key(key);
        let in_a = &self.settings.scenes[0].lanes;
        (0..LANES).filter(move |&lane| plays_lanes && self.audible[lane] && in_a[lane].note == key)
    }

    pub(super) fn takes_scene_keys(&self) -> bool {
        self.settings.scene_keys && !self.settings.bypass
    }

    pub(super) fn lift_scene_keys(&mut self) {
        self.scene_keys = SceneKeys::default();
        self.scores.timeline.hold(None, self.played_to);
    }

    fn is_scene_key(&self, key: u8) -> bool {
        self.takes_scene_keys() && SceneKeys::KEYS.contains(&key)
    }
}
