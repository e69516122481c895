//! The incoming keys that hold a scene while they are down.

use std::ops::Range;

use arrayvec::ArrayVec;

use super::{NoteEvent, SCENES};

const FIRST_KEY: u8 = 24;

/// Their note-ons, the latest last.
#[derive(Default)]
pub struct SceneKeys(ArrayVec<NoteEvent, SCENES>);

impl SceneKeys {
    pub const KEYS: Range<u8> = FIRST_KEY..FIRST_KEY + SCENES as u8;

    pub fn scene(&self) -> Option<usize> {
        self.0.last().map(|note| usize::from(note.key - FIRST_KEY))
    }

    /// For a note among `KEYS`.
    pub fn receive(&mut self, note: NoteEvent) {
        self.0.retain(|down| down.key != note.key);
        if note.on {
            self.0.push(note);
        }
    }

    pub fn down(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.0.clone().into_iter()
    }
}
