//! The keyboard keeps back the incoming keys that hold a scene or make up the chord.

use std::ops::Range;

use super::keys_down::KeysDown;
use super::notes::NoteEvent;
use crate::sequencer::score::{Harmony, SCENES};
use crate::sequencer::settings::Settings;

/// On channel 10 a note means a drum.
pub const DRUM_CHANNEL: u8 = 9;
const SCENE_KEYS: Range<u8> = 24..24 + SCENES as u8;
const MOST_KEYS: usize = 32;

/// Each incoming note has one of these purposes.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// The note is passed on, and may play a lane.
    Note,
    Scene,
    Chord,
}

impl Purpose {
    pub fn of(channel: u8, key: u8, settings: &Settings) -> Self {
        if settings.takes_scene_keys() && SCENE_KEYS.contains(&key) {
            Self::Scene
        } else if settings.takes_chord_keys() && channel != DRUM_CHANNEL {
            Self::Chord
        } else {
            Self::Note
        }
    }
}

#[derive(Default)]
pub struct Keyboard {
    scene_keys: KeysDown<MOST_KEYS>,
    chord_keys: KeysDown<MOST_KEYS>,
}

impl Keyboard {
    /// Presses or lifts the key if it is a scene's or the chord's, and returns what it is for.
    pub fn receive(&mut self, note: NoteEvent, settings: &Settings) -> Purpose {
        let purpose = self.purpose_of(&note, settings);
        let keys = match purpose {
            Purpose::Note => return purpose,
            Purpose::Scene => &mut self.scene_keys,
            Purpose::Chord => &mut self.chord_keys,
        };
        if note.on {
            keys.press(note);
        } else {
            keys.lift(&note);
        }
        purpose
    }

    /// A note-off goes where its note-on went, whatever has been switched since.
    fn purpose_of(&self, note: &NoteEvent, settings: &Settings) -> Purpose {
        if !note.on && self.scene_keys.has_key_of(note) {
            Purpose::Scene
        } else if !note.on && self.chord_keys.has_key_of(note) {
            Purpose::Chord
        } else {
            Purpose::of(note.channel, note.key, settings)
        }
    }

    /// The latest scene key that is still down decides.
    pub fn scene(&self) -> Option<usize> {
        let latest = self.scene_keys.notes().last()?;
        Some(usize::from(latest.key - SCENE_KEYS.start))
    }

    /// Returns `None` while no key of the chord is down.
    pub fn chord(&self) -> Option<Harmony> {
        Harmony::of_chord(self.chord_keys.notes().iter().map(|note| note.key))
    }

    pub fn down(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.scene_keys.to_iter().chain(self.chord_keys.to_iter())
    }
}
