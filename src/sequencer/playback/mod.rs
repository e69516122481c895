//! Playback takes each lane through the score, and sends out what it plays.
//!
//! A step waits in a `Cursor` until it is due. It is then decided, once, and its strokes wait in
//! the lane's `Queue`. The `Sender` turns each stroke that leaves into a note and a strike.

mod by_hand;
mod claims;
mod context;
mod cursor;
mod eraser;
mod gates;
mod hidden_wrap;
mod history;
mod jump;
mod lane;
mod last_hits;
mod late_chord;
mod mapped_notes;
mod played_by;
mod player;
mod queue;
mod sender;
mod sweeper;
mod upcoming;

pub use by_hand::LaneByHand;
pub use claims::ClaimedStep;
pub use context::Context;
pub use played_by::lanes_played_by;
pub use player::Player;
