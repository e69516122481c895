//! A trigger starts a voice.

use crate::sequencer::{Pulse, Voicing};

/// A key is an incoming note.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Key {
    pub channel: u8,
    pub number: u8,
    /// This is the host's id for the note.
    pub id: Option<i32>,
}

/// A cause is what plays a voice, and so what closes its gate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    /// The sequencer's `Strike` explains both fields.
    Strike {
        id: u32,
        steady_beats: f64,
    },
    Key(Key),
    Pad {
        lane: usize,
    },
    Audition {
        gate_frames: u32,
    },
}

impl Cause {
    pub fn key(self) -> Option<Key> {
        match self {
            Self::Key(key) => Some(key),
            _ => None,
        }
    }

    /// Such a gate outlasts a stop and a jump.
    pub fn is_held_by_hand(self) -> bool {
        matches!(self, Self::Key(_) | Self::Pad { .. })
    }

    pub(super) fn steady_beats(self) -> Option<f64> {
        match self {
            Self::Strike { steady_beats, .. } => Some(steady_beats),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Trigger {
    pub lane: usize,
    pub cause: Cause,
    /// Velocity runs from 0 to 1.
    pub velocity: f32,
    /// The voice plays with this scene's settings.
    pub scene: usize,
    pub voicing: Voicing,
    /// There is no pulse if the song has never played.
    pub pulse: Option<Pulse>,
    /// Playback landed so many frames into the hit of a loop.
    pub joined_after: Option<f64>,
}

impl Trigger {
    pub fn new(lane: usize, cause: Cause, velocity: f32) -> Self {
        Self {
            lane,
            cause,
            velocity,
            scene: 0,
            voicing: Voicing::default(),
            pulse: None,
            joined_after: None,
        }
    }
}
