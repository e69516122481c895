//! Decodes samples, makes the built-in kit, and plays both.

mod attacks;
mod continuation;
mod course;
mod decode;
mod envelope;
mod filter;
mod kernel;
mod kit;
mod launch;
mod marks;
mod mixer;
mod motion;
mod ports;
mod prefetch;
mod reader;
mod resample;
mod settings;
mod slicing;
mod sound;
mod strip;
#[cfg(test)]
pub mod tests;
mod trigger;
mod voice;

pub use decode::{Claims, DecodeError, MAX_FILE_BYTES, decode, loudest_power};
pub use filter::Tone;
pub use kit::{Drum, Kit};
pub use mixer::Sampler;
pub use ports::Ports;
pub use settings::{
    Choke, DECAY_SKEW, FULL_DECAY_MS, LaneSettings, LoopLength, LoopSpan, MOST_VOICES, Routing,
    SHORTEST_DECAY_MS, Settings, decay_seconds,
};
pub use sound::Sound;
pub use trigger::{Cause, Key, Trigger};
