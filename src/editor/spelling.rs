//! Spells notes and chords as their key does, so that C minor has an Eb and not a D#.
//!
//! A name is a place on the line of fifths, where C is 0, G is 1 and F is -1. The signs are `#` and
//! `b`, as the editor's font has no others.

use std::ops::RangeInclusive;

use crate::sequencer::{Harmony, Scale, Tonic};

const LETTERS: [char; 7] = ['F', 'C', 'G', 'D', 'A', 'E', 'B'];
/// These are the places of the twelve semitones above a tonic on C.
const INTERVALS: [i32; 12] = [0, -5, 2, -3, 4, -1, 6, 1, -4, 3, -2, 5];
const TRITONE: i32 = 6;
/// A key has at most six flats or five sharps.
const SIGNATURES: RangeInclusive<i32> = -6..=5;
/// From Fb to B#, no name has two signs.
const SINGLE_SIGNS: RangeInclusive<i32> = -8..=12;
/// From Gb to A#, no white key has a sign.
const PLAIN_NAMES: RangeInclusive<i32> = -6..=10;
/// Note 36 is C1, as in the parameters' texts.
const LOWEST_OCTAVE: i32 = -2;
/// Chords are worked out around middle C, where no degree leaves MIDI's range.
const MIDDLE_C: u8 = 60;

/// The first of these that the scale has above a root names its chord.
const CHORDS: [(&[i32], &str); 5] = [
    (&[4, 7], ""),
    (&[3, 7], "m"),
    (&[3, 6], "dim"),
    (&[4, 8], "aug"),
    (&[7], "5"),
];

#[derive(Clone, Copy)]
pub struct Spelling {
    pub tonic: Tonic,
    pub scale: Scale,
}

impl Spelling {
    /// Returns a name such as `Eb`.
    pub fn pitch(self, note: i32) -> String {
        name_of(self.place_of(note))
    }

    /// Returns a name such as `Eb1`.
    pub fn note(self, note: u8) -> String {
        let place = self.place_of(note.into());
        // Cb and B# are in the octave of their letter.
        let natural = i32::from(note) - sharps_of(place);
        let octave = natural.div_euclid(12) + LOWEST_OCTAVE;
        format!("{}{octave}", name_of(place))
    }

    pub fn key(self) -> String {
        self.pitch(self.tonic as i32)
    }

    /// Names the chord that Transpose leads to, such as `Fm`.
    pub fn chord(self, degree: i32) -> String {
        let root = self.harmony().note(MIDDLE_C, degree);
        let fits = |intervals: &[i32]| intervals.iter().all(|above| self.has(root + above));
        let chord = CHORDS.iter().find(|(intervals, _)| fits(intervals));
        self.pitch(root) + chord.map_or("", |(_, suffix)| suffix)
    }

    fn harmony(self) -> Harmony {
        Harmony::of(self.tonic, self.scale)
    }

    fn has(self, note: i32) -> bool {
        let mut pitches = (0..12).map(|degree| self.harmony().note(MIDDLE_C, degree));
        pitches.any(|pitch| (pitch - note) % 12 == 0)
    }

    fn place_of(self, note: i32) -> i32 {
        let interval = (note - self.tonic as i32).rem_euclid(12);
        let from_tonic = match (interval, self.scale) {
            (TRITONE, Scale::Blues) => -6,
            _ => INTERVALS[interval as usize],
        };
        let keeps_its_letter = self.has(note) && self.scale != Scale::Chromatic;
        let allowed = if keeps_its_letter {
            SINGLE_SIGNS
        } else {
            PLAIN_NAMES
        };
        respelled(self.place_of_tonic() + from_tonic, allowed)
    }

    fn place_of_tonic(self) -> i32 {
        let signature_on_c = match self.scale {
            Scale::Lydian => 1,
            Scale::Major | Scale::MajorPentatonic | Scale::WholeTone | Scale::Chromatic => 0,
            Scale::Mixolydian => -1,
            Scale::Dorian => -2,
            Scale::Minor | Scale::HarmonicMinor | Scale::MinorPentatonic | Scale::Blues => -3,
            Scale::Phrygian => -4,
        };
        let signature = respelled(INTERVALS[self.tonic as usize] + signature_on_c, SIGNATURES);
        signature - signature_on_c
    }
}

/// Places that are twelve fifths apart are the same key on a keyboard.
fn respelled(place: i32, allowed: RangeInclusive<i32>) -> i32 {
    if place < *allowed.start() {
        place + 12
    } else if place > *allowed.end() {
        place - 12
    } else {
        place
    }
}

/// A flat counts as -1.
fn sharps_of(place: i32) -> i32 {
    (place + 1).div_euclid(7)
}

fn name_of(place: i32) -> String {
    let letter = LETTERS[(place + 1).rem_euclid(7) as usize];
    match sharps_of(place) {
        0 => letter.into(),
        ..0 => format!("{letter}b"),
        1.. => format!("{letter}#"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::Kind;

    fn over_degrees(tonic: Tonic, scale: Scale, name: impl Fn(Spelling, i32) -> String) -> String {
        let names = (0..7).map(|degree| name(Spelling { tonic, scale }, degree));
        Vec::from_iter(names).join(" ")
    }

    #[test]
    fn scales_are_spelled_as_in_a_book() {
        let pitch = |key: Spelling, degree| key.pitch(key.harmony().note(MIDDLE_C, degree));
        for (tonic, scale, notes) in [
            (Tonic::C, Scale::Minor, "C D Eb F G Ab Bb"),
            (Tonic::E, Scale::Major, "E F# G# A B C# D#"),
            (Tonic::ASharp, Scale::Major, "Bb C D Eb F G A"),
            (Tonic::CSharp, Scale::Major, "Db Eb F Gb Ab Bb C"),
            (Tonic::CSharp, Scale::Minor, "C# D# E F# G# A B"),
            (Tonic::DSharp, Scale::Minor, "Eb F Gb Ab Bb Cb Db"),
            (Tonic::G, Scale::HarmonicMinor, "G A Bb C D Eb F#"),
            (Tonic::F, Scale::Phrygian, "F Gb Ab Bb C Db Eb"),
            (Tonic::C, Scale::Lydian, "C D E F# G A B"),
            (Tonic::C, Scale::Blues, "C Eb F Gb G Bb C"),
        ] {
            assert_eq!(over_degrees(tonic, scale, pitch), notes);
        }
    }

    #[test]
    fn chords_are_named_by_the_notes_of_their_scale() {
        for (tonic, scale, chords) in [
            (Tonic::C, Scale::Minor, "Cm Ddim Eb Fm Gm Ab Bb"),
            (Tonic::D, Scale::Major, "D Em F#m G A Bm C#dim"),
            (Tonic::A, Scale::HarmonicMinor, "Am Bdim Caug Dm E F G#dim"),
            (Tonic::A, Scale::MinorPentatonic, "Am C D5 E G5 Am C"),
        ] {
            assert_eq!(over_degrees(tonic, scale, Spelling::chord), chords);
        }
    }

    #[test]
    fn every_name_in_every_key_can_be_typed_back_as_its_note() {
        for tonic in (0..Tonic::NAMES.len()).map(Tonic::from_index) {
            for scale in (0..Scale::NAMES.len()).map(Scale::from_index) {
                for note in 0..=127 {
                    let name = Spelling { tonic, scale }.note(note);
                    assert_eq!(Kind::Note.parse(&name).ok(), Some(note.into()), "{name}");
                }
            }
        }
    }
}
