//! Completes a drum map, so that every preset plays on it.

use crate::drum_map::{DrumMap, MappedDrum};
use crate::role::DrumKind::{self, Clap, Click, ClosedHat, Cymbal, Kick, OpenHat, Snare, Tom};

/// Each row has the Note of one kind of drum, and the kinds that can stand in, with the best first.
const NEEDS: [(u8, &[DrumKind]); 9] = [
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

/// Gives the map a stand-in for each kind of drum that it lacks.
pub fn add_to(map: &mut DrumMap) {
    let own = map.drums.clone();
    let of_kind = |kind| {
        own.iter()
            .find(|drum| DrumKind::of_note(drum.general_midi) == kind)
    };
    for (general_midi, others) in NEEDS {
        let like = others.iter().find_map(|&kind| of_kind(kind));
        if of_kind(DrumKind::of_note(general_midi)).is_none()
            && let Some(other) = like.or(own.first())
        {
            map.drums.push(MappedDrum {
                general_midi,
                is_stand_in: true,
                ..other.clone()
            });
        }
    }
}
