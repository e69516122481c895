//! The notes that come in and go out, and the keys that are down.

mod keyboard;
mod keys_down;
mod notes;

pub use keyboard::{DRUM_CHANNEL, Keyboard, Purpose};
pub use notes::{HeldNotes, NoteEvent, NoteSink, Origin};
