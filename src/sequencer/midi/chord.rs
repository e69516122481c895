//! The chord is made of the keys that are down, and those that the sustain pedal holds.

use super::keys_down::KeysDown;
use super::notes::NoteEvent;
use crate::sequencer::score::Harmony;
use crate::sequencer::time::{EPSILON, RunningTime};

const MOST_KEYS: usize = 32;
/// A hand takes up to this long to get from one chord to the next.
const CHANGE_SECONDS: f64 = 0.08;

/// A key moves at this time, while the song plays.
#[derive(Clone, Copy)]
pub struct KeyTime {
    pub at: RunningTime,
    pub beats_per_second: f64,
}

/// Each MIDI note has one bit.
type KeySet = u128;

fn bit_of(note: &NoteEvent) -> KeySet {
    1 << (note.key % 128)
}

#[derive(Default)]
pub struct Chord {
    down: KeysDown<MOST_KEYS>,
    /// These keys have lifted under the pedal.
    sustained: KeySet,
    /// These keys were still down from the last chord when the hand began on this one.
    outgoing: KeySet,
    last_press: Option<RunningTime>,
}

impl Chord {
    pub fn press(&mut self, note_on: NoteEvent, now: Option<KeyTime>) {
        if !self.is_changing(now) {
            self.outgoing = self.keys_down();
        }
        self.outgoing &= !bit_of(&note_on);
        self.sustained = 0;
        self.last_press = now.map(|now| now.at);
        self.down.press(note_on);
    }

    /// The pedal does not catch a key that only overlaps the next chord, or the two would be mixed.
    pub fn lift(&mut self, note_off: &NoteEvent, is_under_pedal: bool, now: Option<KeyTime>) {
        let only_overlaps = self.is_changing(now) && self.outgoing & bit_of(note_off) != 0;
        if self.down.lift(note_off) && is_under_pedal && !only_overlaps {
            self.sustained |= bit_of(note_off);
        }
    }

    /// Returns false if the pedal held no key.
    pub fn release_sustained(&mut self) -> bool {
        std::mem::take(&mut self.sustained) != 0
    }

    /// Returns `None` while the chord has no key.
    pub fn harmony(&self) -> Option<Harmony> {
        let keys = self.keys_down() | self.sustained;
        Harmony::of_chord((0..128).filter(|key| keys >> key & 1 == 1))
    }

    pub fn last_press(&self) -> Option<RunningTime> {
        self.last_press
    }

    pub fn down(&self) -> &KeysDown<MOST_KEYS> {
        &self.down
    }

    fn keys_down(&self) -> KeySet {
        let bits = self.down.notes().iter().map(bit_of);
        bits.fold(0, |keys, bit| keys | bit)
    }

    fn is_changing(&self, now: Option<KeyTime>) -> bool {
        now.zip(self.last_press).is_some_and(|(now, press)| {
            now.at.distance_to(press) < CHANGE_SECONDS * now.beats_per_second + EPSILON
        })
    }
}
