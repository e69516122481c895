//! `KeysDown` remembers incoming note-ons until their note-offs come.

use arrayvec::ArrayVec;

use super::notes::{NoteEvent, Origin};

/// The oldest note comes first.
#[derive(Clone, Default)]
pub struct KeysDown<const MOST: usize>(ArrayVec<NoteEvent, MOST>);

impl<const MOST: usize> KeysDown<MOST> {
    /// Returns the note that had to be forgotten to make room, if any.
    pub fn press(&mut self, note_on: NoteEvent) -> Option<NoteEvent> {
        let forgotten = self.0.is_full().then(|| self.forget_one());
        self.0.push(note_on);
        forgotten
    }

    /// Pads that never send a note-off repeat a few keys, so a note that a later one has already
    /// ended goes first.
    #[cold]
    fn forget_one(&mut self) -> NoteEvent {
        let is_repeated = |&index: &usize| {
            let mut later = self.0[index + 1..].iter();
            later.any(|later| later.is_same_key(&self.0[index]))
        };
        let index = (0..self.0.len()).find(is_repeated).unwrap_or(0);
        self.0.remove(index)
    }

    /// Ends one note on the key. With no id, it also ends all that came with one. Returns false if
    /// the key was not down.
    pub fn lift(&mut self, note_off: &NoteEvent) -> bool {
        let count = self.0.len();
        let is_on_key = |down: &NoteEvent| down.is_same_key(note_off);
        let has_same_id = |down: &NoteEvent| down.origin == note_off.origin;
        if note_off.origin == Origin::Input(None) {
            self.0.retain(|down| !is_on_key(down) || has_same_id(down));
        }
        let mut notes = self.0.iter();
        let named = notes.position(|down| is_on_key(down) && has_same_id(down));
        if let Some(index) = named.or_else(|| self.0.iter().position(is_on_key)) {
            self.0.remove(index);
        }
        self.0.len() < count
    }

    pub fn has_key_of(&self, note: &NoteEvent) -> bool {
        self.0.iter().any(|down| down.is_same_key(note))
    }

    pub fn notes(&self) -> &[NoteEvent] {
        &self.0
    }

    /// Returns a copy of the notes, so that they can be lifted one by one.
    pub fn to_iter(&self) -> impl Iterator<Item = NoteEvent> + use<MOST> {
        self.0.clone().into_iter()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}
