//! Holds the maps that come with Descent.

use std::sync::{Arc, LazyLock};

use crate::drum_map::{DrumMap, MappedDrum, plain_name};

use self::Pad::{Own, StandIn};

/// This is channel 10, as channels count from 0.
const DRUM_CHANNEL: u8 = 9;
/// Each layout has a pad for these drums of General MIDI, in this order: kick, rim, snare, clap,
/// closed and open hat, three toms from low to high, crash, ride, cowbell and clave.
const DRUMS: [u8; 13] = [36, 37, 38, 39, 42, 46, 43, 45, 48, 49, 51, 56, 75];

pub struct BuiltIn {
    pub map: Arc<DrumMap>,
    /// This says which instruments the map is for.
    pub about: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Pad {
    Own(u8),
    /// The instrument lacks the drum, and this note plays another in its place.
    StandIn(u8),
}

struct Layout {
    name: &'static str,
    about: &'static str,
    pads: [Pad; DRUMS.len()],
}

#[rustfmt::skip]
const LAYOUTS: [Layout; 6] = [
    Layout {
        name: "Sixteen pads",
        about: "A 4 × 4 rack, such as Drum Rack or FPC, with General MIDI's drums on notes 36 to 51",
        pads: [
            Own(36), Own(37), Own(38), Own(39), Own(42), Own(46),
            Own(43), Own(45), Own(48), Own(49), Own(51), StandIn(51), StandIn(37),
        ],
    },
    Layout {
        name: "In a row",
        about: "A sampler with the eight lanes' drums on notes 36 to 43, and a cymbal on 44",
        pads: [
            Own(36), StandIn(42), Own(37), Own(40), Own(38), Own(39),
            StandIn(41), Own(41), StandIn(41), Own(44), StandIn(44), Own(43), Own(42),
        ],
    },
    Layout {
        name: "Addictive Drums 2",
        about: "XLN Audio's drums, with their own layout",
        pads: [
            Own(36), Own(42), Own(38), StandIn(38), Own(49), Own(55),
            Own(65), Own(69), Own(71), Own(77), Own(60), StandIn(47), StandIn(42),
        ],
    },
    Layout {
        name: "Toontrack",
        about: "EZdrummer or Superior Drummer",
        pads: [
            Own(36), Own(37), Own(38), StandIn(38), Own(42), Own(46),
            Own(43), Own(45), Own(48), Own(49), Own(51), StandIn(53), StandIn(37),
        ],
    },
    Layout {
        name: "TR-8S",
        about: "Roland's drum machine, with its factory notes",
        pads: [
            Own(36), Own(37), Own(38), Own(39), Own(42), Own(46),
            Own(43), Own(47), Own(50), Own(49), Own(51), StandIn(51), StandIn(37),
        ],
    },
    Layout {
        name: "Volca Beats",
        about: "Korg's drum machine",
        pads: [
            Own(36), StandIn(75), Own(38), Own(39), Own(42), Own(46),
            Own(43), Own(43), Own(50), Own(49), StandIn(49), Own(67), Own(75),
        ],
    },
];

impl Layout {
    fn built_in(&self) -> BuiltIn {
        let map = DrumMap {
            name: self.name.into(),
            sends_melodies: true,
            drums: self
                .pads()
                .map(|(drum, pad)| self.entry(drum, pad))
                .collect(),
        };
        BuiltIn {
            map: map.into(),
            about: self.about,
        }
    }

    fn pads(&self) -> impl Iterator<Item = (u8, Pad)> {
        DRUMS.into_iter().zip(self.pads)
    }

    /// A stand-in is named after the drum that is heard.
    fn entry(&self, drum: u8, pad: Pad) -> MappedDrum {
        let (Own(note) | StandIn(note)) = pad;
        let owner = self.pads().find(|&(_, pad)| pad == Own(note));
        let heard = owner.map_or(drum, |(owner, _)| owner);
        MappedDrum {
            general_midi: drum,
            note,
            channel: Some(DRUM_CHANNEL),
            name: plain_name(heard).into(),
            is_stand_in: matches!(pad, StandIn(_)),
        }
    }
}

pub fn built_in() -> &'static [BuiltIn] {
    static MAPS: LazyLock<Vec<BuiltIn>> =
        LazyLock::new(|| LAYOUTS.iter().map(Layout::built_in).collect());
    &MAPS
}
