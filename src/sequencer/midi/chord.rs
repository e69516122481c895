//! The incoming keys that stand in for Key and Scale, and the melodic hits that wait for them.

use arrayvec::ArrayVec;

use super::keys_down::KeysDown;
use super::notes::NoteEvent;
use crate::LANES;
use crate::sequencer::score::{Harmony, Hit};
use crate::sequencer::time::earliest;

const MOST_KEYS: usize = 32;
/// More of a lane's strokes cannot fall within the wait.
const MOST_WAITING: usize = 4 * LANES;

#[derive(Clone, Copy)]
pub struct WaitingHit {
    pub lane: usize,
    /// Its time includes the wait.
    pub hit: Hit,
}

#[derive(Default)]
pub struct Chord {
    keys: KeysDown<MOST_KEYS>,
    /// The first to come is the first to sound.
    waiting: ArrayVec<WaitingHit, MOST_WAITING>,
}

impl Chord {
    /// `None` while no key is down.
    pub fn harmony(&self) -> Option<Harmony> {
        Harmony::of_chord(self.keys.notes().iter().map(|note| note.key))
    }

    pub fn receive(&mut self, note: NoteEvent) {
        if note.on {
            self.keys.press(note);
        } else {
            self.keys.lift(&note);
        }
    }

    pub fn awaits(&self, note_off: &NoteEvent) -> bool {
        self.keys.has_key_of(note_off)
    }

    pub fn down(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.keys.to_iter()
    }

    /// False if there is no room.
    pub fn hold_back(&mut self, waiting: WaitingHit) -> bool {
        self.waiting.try_push(waiting).is_ok()
    }

    pub fn next_due(&self) -> f64 {
        earliest(self.waiting.iter().map(|waiting| waiting.hit.at.time))
    }

    pub fn due_of(&self, lane: usize) -> Option<f64> {
        let waiting = self.waiting.iter().find(|waiting| waiting.lane == lane)?;
        Some(waiting.hit.at.time)
    }

    pub fn take_due_before(&mut self, beats: f64) -> Option<WaitingHit> {
        let mut waiting = self.waiting.iter();
        let index = waiting.position(|waiting| waiting.hit.at.time < beats)?;
        Some(self.waiting.remove(index))
    }

    /// The song has jumped by `beats`, and the count that chokes go by has been moved `back_by`.
    pub fn carry_over_jump(&mut self, beats: f64, back_by: f64) {
        for waiting in &mut self.waiting {
            waiting.hit.at.time += beats;
            waiting.hit.at.steady -= back_by;
        }
    }

    pub fn drop_waiting(&mut self) {
        self.waiting.clear();
    }
}
