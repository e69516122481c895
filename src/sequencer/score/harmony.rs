//! Keys and scales give the notes that a melody's degrees stand for.

use crate::choice::choice;

pub const OCTAVE: i32 = 12;

choice! {
    /// The scale begins on this note.
    Tonic {
        C = "C",
        CSharp = "C#",
        D = "D",
        DSharp = "D#",
        E = "E",
        F = "F",
        FSharp = "F#",
        G = "G",
        GSharp = "G#",
        A = "A",
        ASharp = "A#",
        B = "B",
    }
}

choice! {
    Scale {
        Major = "Major",
        Minor = "Minor",
        Dorian = "Dorian",
        Phrygian = "Phrygian",
        Lydian = "Lydian",
        Mixolydian = "Mixolydian",
        HarmonicMinor = "Harmonic minor",
        MajorPentatonic = "Major pentatonic",
        MinorPentatonic = "Minor pentatonic",
        Blues = "Blues",
        WholeTone = "Whole tone",
        Chromatic = "Chromatic",
    }
}

impl Scale {
    /// Returns the scale's notes in semitones above the tonic.
    fn intervals(self) -> &'static [u8] {
        match self {
            Self::Major => &[0, 2, 4, 5, 7, 9, 11],
            Self::Minor => &[0, 2, 3, 5, 7, 8, 10],
            Self::Dorian => &[0, 2, 3, 5, 7, 9, 10],
            Self::Phrygian => &[0, 1, 3, 5, 7, 8, 10],
            Self::Lydian => &[0, 2, 4, 6, 7, 9, 11],
            Self::Mixolydian => &[0, 2, 4, 5, 7, 9, 10],
            Self::HarmonicMinor => &[0, 2, 3, 5, 7, 8, 11],
            Self::MajorPentatonic => &[0, 2, 4, 7, 9],
            Self::MinorPentatonic => &[0, 3, 5, 7, 10],
            Self::Blues => &[0, 3, 5, 6, 7, 10],
            Self::WholeTone => &[0, 2, 4, 6, 8, 10],
            Self::Chromatic => &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11],
        }
    }
}

/// A harmony is a key and a scale, or a chord that stands in for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Harmony {
    /// The tonic is this many semitones above C.
    tonic: u8,
    /// Bit i is set if the note i semitones above the tonic belongs. Bit 0 always is.
    intervals: u16,
}

impl Default for Harmony {
    fn default() -> Self {
        Self::of(Tonic::C, Scale::Minor)
    }
}

impl Harmony {
    pub fn of(tonic: Tonic, scale: Scale) -> Self {
        Self::with_intervals(tonic as u8, scale.intervals().iter().copied())
    }

    /// The lowest of the keys is the tonic. Without keys there is no harmony.
    pub fn of_chord(keys: impl Iterator<Item = u8> + Clone) -> Option<Self> {
        let lowest = keys.clone().min()?;
        Some(Self::with_intervals(lowest, keys.map(|key| key - lowest)))
    }

    fn with_intervals(tonic: u8, semitones: impl Iterator<Item = u8>) -> Self {
        let mut intervals = 1;
        for interval in semitones {
            intervals |= 1 << (interval % OCTAVE as u8);
        }
        Self {
            tonic: tonic % OCTAVE as u8,
            intervals,
        }
    }

    /// Degree 0 is the tonic that is nearest to `lane_note`, the lower of two. The result may be
    /// outside MIDI's range.
    pub fn note(self, lane_note: u8, degree: i32) -> i32 {
        let half_an_octave = OCTAVE / 2;
        let lowest = i32::from(lane_note) - half_an_octave;
        let tonic = lowest + (i32::from(self.tonic) - lowest).rem_euclid(OCTAVE);

        let count = self.intervals.count_ones() as i32;
        let mut from_degree_up = self.intervals;
        for _ in 0..degree.rem_euclid(count) {
            // This clears the lowest bit that is set.
            from_degree_up &= from_degree_up - 1;
        }
        tonic + OCTAVE * degree.div_euclid(count) + from_degree_up.trailing_zeros() as i32
    }
}

/// Moves `semitones` by as few octaves as bring it between `lowest` and `highest`.
pub fn folded(semitones: f64, lowest: f64, highest: f64) -> f64 {
    if (lowest..=highest).contains(&semitones) {
        return semitones;
    }
    let octave = f64::from(OCTAVE);
    let octaves_too_low = ((lowest - semitones) / octave).ceil().max(0.0);
    let octaves_too_high = ((semitones - highest) / octave).ceil().max(0.0);
    semitones + octave * (octaves_too_low - octaves_too_high)
}
