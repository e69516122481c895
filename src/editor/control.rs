//! Says what a control stands for.

use crate::patch::{Global, Kind, ParamId, describe_field};
use crate::sequencer::{Chain, EditField};

/// A step's Hit has these choices, in the order of their values. That is one more than in a file,
/// where a step that is left to the array has no Hit.
const HIT_CHOICES: &[&str] = &["Array", "Off", "On"];

/// A mapped drum goes out on its lane's channel, or on one of the map's choosing.
const CHANNEL_CHOICES: &[&str] = &[
    "Lane's", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12", "13", "14", "15", "16",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Control {
    /// This is the host's parameter, or the edited scene's own value for it.
    Param(ParamId),
    /// The lane rests in the edited scene, which is that scene's own Mute.
    Rest(usize),
    Step {
        lane: usize,
        column: u32,
        field: EditField,
    },
    /// This is the length of the link at this place in the chain.
    Bars(usize),
    /// This is one end of the range of the controller at this place in the list.
    End {
        place: usize,
        which: usize,
        kind_of: ParamId,
    },
    /// This is the note that the drum map sends for this lane's drum.
    SentNote(usize),
    /// This is the channel that the drum map sends this lane's drum on.
    SentChannel(usize),
}

impl From<ParamId> for Control {
    fn from(id: ParamId) -> Self {
        Self::Param(id)
    }
}

impl From<Global> for Control {
    fn from(param: Global) -> Self {
        Self::Param(param.into())
    }
}

impl Control {
    pub fn kind(self) -> Kind {
        match self {
            Self::Param(id) | Self::End { kind_of: id, .. } => id.kind(),
            Self::Step {
                field: EditField::Hit,
                ..
            } => Kind::Choice(HIT_CHOICES),
            Self::Step { field, .. } => {
                let (kind, _help) = describe_field(field);
                kind
            }
            Self::Rest(_) => Kind::Switch,
            Self::Bars(_) => Kind::Whole(1, Chain::MAX_BARS as i32),
            Self::SentNote(_) => Kind::Note,
            Self::SentChannel(_) => Kind::Choice(CHANNEL_CHOICES),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Param(id) => id.name(),
            Self::Step { field, .. } => format!("Step {}", EditField::NAMES[field as usize]),
            Self::Rest(lane) => format!("Rest lane {}", lane + 1),
            Self::Bars(place) => format!("Bars of link {}", place + 1),
            Self::SentNote(lane) => format!("Note that lane {} sends", lane + 1),
            Self::SentChannel(lane) => format!("Channel that lane {} sends on", lane + 1),
            Self::End { place, which, .. } => {
                format!("Controller {} {}", place + 1, ["from", "to"][which])
            }
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Param(id) => id.help(),
            Self::Step { field, .. } => {
                let (_kind, help) = describe_field(field);
                help
            }
            Self::Rest(_) => {
                "Leaves the lane out of this scene, as for a break. A hit that is already playing \
                 rings out. To silence the lane in all scenes, use M."
            }
            Self::Bars(_) => "How many bars this scene plays before the chain moves on.",
            Self::End { .. } => {
                "The value that you get at this end of your knob or fader. Bring the two ends \
                 closer for finer control."
            }
            Self::SentNote(_) => {
                "Your instrument plays this drum from this note. It is part of the drum map, so it holds for every preset."
            }
            Self::SentChannel(_) => {
                "Your instrument listens for this drum on this channel. It is part of the drum map, so it holds for every preset."
            }
        }
    }

    pub fn lane(self) -> Option<usize> {
        match self {
            Self::Param(id) => id.lane(),
            Self::Rest(lane)
            | Self::Step { lane, .. }
            | Self::SentNote(lane)
            | Self::SentChannel(lane) => Some(lane),
            Self::Bars(_) | Self::End { .. } => None,
        }
    }
}
