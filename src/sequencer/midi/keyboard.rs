//! The keyboard keeps back the incoming keys that hold a scene or make up the chord, and the pedal.

use std::ops::Range;

use super::chord::{Chord, KeyTime};
use super::keys_down::KeysDown;
use super::notes::NoteEvent;
use crate::sequencer::score::SCENES;
use crate::sequencer::settings::Settings;

/// On channel 10 a note means a drum.
pub const DRUM_CHANNEL: u8 = 9;
const SCENE_KEYS: Range<u8> = 24..24 + SCENES as u8;
const MOST_KEYS: usize = 32;
/// A sustain pedal holds the chord from this share of its travel on.
const HOLDING_DEPTH: f32 = 0.5;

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
    pub chord: Chord,
    scene_keys: KeysDown<MOST_KEYS>,
    /// Each channel whose sustain pedal is down has its bit set. Any of them holds the whole chord.
    pedals_down: u16,
    /// These pedals were passed on as they went down, and so must be until they are right up.
    pedals_passed: u16,
}

impl Keyboard {
    /// Forgets what is down. An instrument may still be waiting for a pedal to lift.
    pub fn reset(&mut self) {
        *self = Self {
            pedals_passed: self.pedals_passed,
            ..Self::default()
        };
    }

    /// Presses or lifts the key if it is a scene's or the chord's, and returns what it is for.
    pub fn receive(
        &mut self,
        note: NoteEvent,
        settings: &Settings,
        now: Option<KeyTime>,
    ) -> Purpose {
        let purpose = self.purpose_of(&note, settings);
        let is_under_pedal = self.is_pedal_down();
        match (purpose, note.on) {
            (Purpose::Note, _) => {}
            (Purpose::Scene, true) => _ = self.scene_keys.press(note),
            (Purpose::Scene, false) => _ = self.scene_keys.lift(&note),
            (Purpose::Chord, true) => self.chord.press(note, now),
            (Purpose::Chord, false) => self.chord.lift(&note, is_under_pedal, now),
        }
        purpose
    }

    /// Moves a channel's sustain pedal, and returns whether that is to be passed on.
    pub fn move_pedal(&mut self, channel: u8, depth: f32, settings: &Settings) -> bool {
        let pedal = pedal_of(channel);
        let is_for_drums = channel == DRUM_CHANNEL;
        let is_passed =
            is_for_drums || !settings.takes_chord_keys() || self.pedals_passed & pedal != 0;
        self.pedals_down &= !pedal;
        self.pedals_passed &= !pedal;
        if depth >= HOLDING_DEPTH && !is_for_drums {
            self.pedals_down |= pedal;
        }
        if depth > 0.0 && is_passed {
            self.pedals_passed |= pedal;
        }
        is_passed
    }

    pub fn awaits_pedal(&self, channel: u8) -> bool {
        (self.pedals_down | self.pedals_passed) & pedal_of(channel) != 0
    }

    pub fn is_pedal_down(&self) -> bool {
        self.pedals_down != 0
    }

    /// A note-off goes where its note-on went, whatever has been switched since.
    fn purpose_of(&self, note: &NoteEvent, settings: &Settings) -> Purpose {
        if !note.on && self.scene_keys.has_key_of(note) {
            Purpose::Scene
        } else if !note.on && self.chord.down().has_key_of(note) {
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

    pub fn down(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.scene_keys.to_iter().chain(self.chord.down().to_iter())
    }
}

fn pedal_of(channel: u8) -> u16 {
    1 << (channel % 16)
}
