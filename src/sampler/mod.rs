//! Decoded samples, the built-in kit, and the voices that play both.

mod decode;
mod envelope;
mod kernel;
mod kit;
mod mixer;
mod resample;
mod settings;
mod sound;
mod tapes;
#[cfg(test)]
pub mod tests;
mod voice;

pub use decode::{DecodeError, MAX_FILE_BYTES, decode};
pub use kit::Drum;
pub use mixer::{Key, Ports, Sampler, Trigger};
pub use settings::{Choke, LaneSettings, Playback, Routing, Settings};
pub use sound::Sound;
