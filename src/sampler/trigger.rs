//! What starts a voice.

use super::Pulse;

/// An incoming note.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Key {
    pub channel: u8,
    pub number: u8,
    /// The host's id for the note.
    pub id: Option<i32>,
}

/// Times are in frames.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trigger {
    pub lane: usize,
    /// From 0 to 1.
    pub velocity: f32,
    /// In semitones, on top of Tune.
    pub pitch: f32,
    /// How long the gate stays open; without it, until `lift`.
    pub gate: Option<u32>,
    /// The incoming key that plays the lane, if it is not the sequencer.
    pub key: Option<Key>,
    pub song_position: f64,
    pub pulse: Option<Pulse>,
    /// Playback landed this far into the hit. Only a loop picks up from there.
    pub joined_after: Option<f64>,
}
