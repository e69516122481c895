//! The clock follows the host's transport, and so knows the place in the song and its bar lines.

mod bar_tracker;
mod bars;
mod clock;
mod drift;
mod meter;
mod meter_map;
mod playhead;
mod progress;
mod song_time;
mod span;
mod transport;

pub use bars::{Bars, Period};
pub use clock::{Clock, Motion};
pub use meter::Meter;
pub use progress::{Progress, RunningTime};
pub use song_time::{EPSILON, HOST_TICK, SongTime, earliest, is_same_place};
pub use span::{Frame, Span};
pub use transport::{BarReport, HostLoop, Transport};
