//! Decoded samples, the built-in kit, and the voices that play both.

mod decode;
mod envelope;
mod filter;
mod kernel;
mod kit;
mod mixer;
mod resample;
mod settings;
mod sound;
#[cfg(test)]
pub mod tests;
mod voice;

pub use decode::{DecodeError, MAX_FILE_BYTES, decode};
pub use filter::Tone;
pub use kit::{Drum, Kit};
pub use mixer::{Key, Ports, Pulse, Sampler, Trigger};
pub use settings::{Choke, LaneSettings, LoopLength, Playback, Routing, Settings};
pub use sound::Sound;
