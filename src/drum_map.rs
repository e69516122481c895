//! A drum map says what the user's instrument wants for each General MIDI drum.
//!
//! Looking a drum up is safe on the audio thread.

use crate::role::DrumKind::{self, Clap, Click, ClosedHat, Cymbal, Kick, OpenHat, Snare, Tom};
use crate::role::Role;

/// General MIDI has its crashes, its China and its splash on these notes. Its other cymbals ride.
const CRASHES: [u8; 4] = [49, 52, 55, 57];

/// Each row has the Note of one kind of drum, and the kinds that can stand in, with the best first.
pub const EACH_KIND: [(u8, &[DrumKind]); 9] = [
    (36, &[Tom, Snare]),
    (38, &[Clap, Click, Tom]),
    (42, &[OpenHat, Click, Cymbal]),
    (46, &[ClosedHat, Cymbal]),
    (39, &[Snare, Click]),
    (45, &[Kick, Snare]),
    (37, &[ClosedHat, Snare]),
    (56, &[Click, Cymbal, ClosedHat]),
    (49, &[OpenHat, ClosedHat]),
];

#[derive(Clone, Debug, PartialEq)]
pub struct DrumMap {
    pub name: String,
    /// Without this, melodic, sliced and Loop lanes send nothing, as some hosts merge channels.
    pub sends_melodies: bool,
    pub drums: Vec<MappedDrum>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MappedDrum {
    /// The entry is for lanes that have this Note.
    pub general_midi: u8,
    pub note: u8,
    /// Channels count from 0. With none, the lane keeps its own.
    pub channel: Option<u8>,
    /// The instrument calls the drum this. It may be empty.
    pub name: String,
    /// The instrument lacks the drum, and another of its sounds takes its place.
    pub is_stand_in: bool,
}

/// A lane's hits go out as this note, on this channel, which counts from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sent {
    pub note: u8,
    pub channel: u8,
}

impl DrumMap {
    /// Returns the entry for a drum lane's Note, or else the nearest of the same kind of drum.
    pub fn entry_for(&self, note: u8) -> Option<&MappedDrum> {
        let kind = DrumKind::of_note(note);
        let alike = |drum: &&MappedDrum| DrumKind::of_note(drum.general_midi) == kind;
        self.drums.iter().filter(alike).min_by_key(|drum| {
            let other = drum.general_midi;
            let is_ride_for_crash = CRASHES.contains(&note) && !CRASHES.contains(&other);
            (is_ride_for_crash, other.abs_diff(note), other)
        })
    }

    /// Returns what a lane with this role, Note and Channel sends, if it sends anything.
    pub fn sent_by(&self, role: Role, note: u8, channel: u8) -> Option<Sent> {
        if !role.is_drum() {
            return self.sends_melodies.then_some(Sent { note, channel });
        }
        let entry = self.entry_for(note)?;
        Some(Sent {
            note: entry.note,
            channel: entry.channel.unwrap_or(channel),
        })
    }

    /// Gives the map a stand-in for each kind of drum that it lacks, so that every preset plays on it.
    pub fn add_stand_ins(&mut self) {
        let own = self.drums.clone();
        let of_kind = |kind| {
            own.iter()
                .find(|drum| DrumKind::of_note(drum.general_midi) == kind)
        };
        for (general_midi, others) in EACH_KIND {
            let like = others.iter().find_map(|&kind| of_kind(kind));
            if of_kind(DrumKind::of_note(general_midi)).is_none()
                && let Some(other) = like.or(own.first())
            {
                self.drums.push(MappedDrum {
                    general_midi,
                    is_stand_in: true,
                    ..other.clone()
                });
            }
        }
    }
}

impl MappedDrum {
    /// Returns the entry's own name, or else the plain one of the drum that it is for.
    pub fn title(&self) -> &str {
        if self.name.is_empty() {
            plain_name(self.general_midi)
        } else {
            &self.name
        }
    }
}

/// Returns what a producer calls the drum on this General MIDI note.
pub fn plain_name(note: u8) -> &'static str {
    match note {
        37 => "Rim",
        44 => "Pedal hat",
        41 | 43 => "Low tom",
        48 | 50 => "High tom",
        49 | 57 => "Crash",
        51 | 59 => "Ride",
        52 => "China",
        53 => "Ride bell",
        54 => "Tambourine",
        55 => "Splash",
        56 => "Cowbell",
        60 | 61 => "Bongo",
        62 | 63 => "High conga",
        64 => "Low conga",
        65 | 66 => "Timbale",
        67 | 68 => "Agogô",
        69 | 70 | 82 => "Shaker",
        73 | 74 => "Güiro",
        75 => "Clave",
        76 | 77 => "Woodblock",
        78 | 79 => "Cuíca",
        80 | 81 => "Triangle",
        86 | 87 => "Surdo",
        _ => match DrumKind::of_note(note) {
            DrumKind::Kick => "Kick",
            DrumKind::Snare => "Snare",
            DrumKind::ClosedHat => "Closed hat",
            DrumKind::OpenHat => "Open hat",
            DrumKind::Clap => "Clap",
            DrumKind::Tom => "Tom",
            DrumKind::Click => "Percussion",
            DrumKind::Bell => "Bell",
            DrumKind::Cymbal => "Cymbal",
        },
    }
}

#[cfg(test)]
pub mod tests {
    use super::*;

    /// Makes a map from pairs of a General MIDI note and the note that is sent for it.
    pub fn map_of(pairs: &[(u8, u8)]) -> DrumMap {
        let entry = |&(general_midi, note): &(u8, u8)| MappedDrum {
            general_midi,
            note,
            channel: None,
            name: String::new(),
            is_stand_in: false,
        };
        DrumMap {
            name: "Rack".into(),
            sends_melodies: true,
            drums: pairs.iter().map(entry).collect(),
        }
    }

    #[test]
    fn a_drum_takes_its_own_entry_or_the_nearest_of_its_kind_and_the_lower_of_two() {
        let map = map_of(&[(47, 1), (43, 2), (36, 3), (51, 4), (57, 5)]);
        let sent = |note| map.entry_for(note).map(|entry| entry.note);
        assert_eq!([47, 50, 45, 35].map(sent), [1, 1, 2, 3].map(Some));
        assert_eq!(sent(42), None);
        assert_eq!(sent(49), Some(5), "a crash takes a far crash before a ride");
        assert_eq!(sent(53), Some(4));
    }
}
