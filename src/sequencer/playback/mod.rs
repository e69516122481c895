//! Each lane's way through the score, and the sending of what it plays.

mod cursor;
mod gates;
mod hidden_wrap;
mod history;
mod lane;
mod queue;

pub use gates::{Gate, Gates};
pub use hidden_wrap::HiddenWrap;
pub use lane::{Lane, Sounding};
