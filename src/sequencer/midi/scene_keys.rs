//! The incoming keys that hold a scene while they are down.

use std::ops::Range;

use super::keys_down::KeysDown;
use super::notes::NoteEvent;
use crate::sequencer::score::SCENES;

const FIRST_KEY: u8 = 24;
/// Notes on one key may overlap.
const MOST_NOTES: usize = 4 * SCENES;

#[derive(Default)]
pub struct SceneKeys(KeysDown<MOST_NOTES>);

impl SceneKeys {
    pub const KEYS: Range<u8> = FIRST_KEY..FIRST_KEY + SCENES as u8;

    /// The latest note's.
    pub fn scene(&self) -> Option<usize> {
        let latest = self.0.notes().last()?;
        Some(usize::from(latest.key - FIRST_KEY))
    }

    /// For a note among `KEYS`.
    pub fn receive(&mut self, note: NoteEvent) {
        if note.on {
            self.0.press(note);
        } else {
            self.0.lift(&note);
        }
    }

    pub fn awaits(&self, note_off: &NoteEvent) -> bool {
        self.0.has_key_of(note_off)
    }

    pub fn down(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.0.to_iter()
    }
}
