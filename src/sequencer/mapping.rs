//! A mapping is what the drum map makes of one lane in one scene. It is worked out with the
//! settings, so the sequencer never holds or searches a map.

use super::settings::LaneSettings;
use crate::drum_map::{DrumMap, MappedDrum, Sent};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Mapping {
    /// The lane sends its own notes on its own channel.
    #[default]
    Unmapped,
    Drum(Destination),
    /// The lane sends nothing, but still plays its sound.
    Unsent,
}

/// A mapped drum's notes go here, and the same notes play it when they come in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Destination {
    pub sent: Sent,
    pub is_stand_in: bool,
    /// Another of the map's drums has the same note on another channel.
    channel_decides: bool,
}

impl Mapping {
    pub fn of(lane: &LaneSettings, map: &DrumMap) -> Self {
        let role = lane.role();
        let Some(sent) = map.sent_by(role, lane.note, lane.channel) else {
            return Self::Unsent;
        };
        if !role.is_drum() {
            return Self::Unmapped;
        }
        let differs_in_channel = |drum: &MappedDrum| {
            drum.note == sent.note && drum.channel.unwrap_or(lane.channel) != sent.channel
        };
        let entry = map.entry_for(lane.note);
        Self::Drum(Destination {
            sent,
            is_stand_in: entry.is_some_and(|entry| entry.is_stand_in),
            channel_decides: map.drums.iter().any(differs_in_channel),
        })
    }

    pub fn destination(self) -> Option<Destination> {
        match self {
            Self::Drum(destination) => Some(destination),
            Self::Unmapped | Self::Unsent => None,
        }
    }
}

impl Destination {
    /// Tells whether an incoming note means this drum.
    pub fn is_meant_by(self, channel: u8, key: u8) -> bool {
        key == self.sent.note && (channel == self.sent.channel || !self.channel_decides)
    }
}
