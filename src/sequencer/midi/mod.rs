//! These types keep track of the notes that come in and go out.

mod chord;
mod controller;
mod keyboard;
mod keys_down;
mod notes;

pub use chord::KeyTime;
pub use controller::{Controller, ControllerEvent};
pub use keyboard::{DRUM_CHANNEL, Keyboard, Purpose};
pub use notes::{HeldNotes, NoteEvent, NoteSink, Origin};
