//! The notes that come in and go out, and the keys that are down.

mod chord;
mod keys_down;
mod notes;
mod scene_keys;

pub use chord::{Chord, WaitingHit};
pub use notes::{HeldNotes, NoteEvent, NoteSink, Origin};
pub use scene_keys::SceneKeys;
