//! Turns MIDI notes into their names, and back.

const NOTE_NAMES: [&str; 12] = [
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];
const SEMITONES_PER_OCTAVE: i32 = 12;
/// Note 36 is C1, as in Live, Cubase and Bitwig.
const LOWEST_OCTAVE: i32 = -2;

pub fn note_name(note: u8) -> String {
    let semitone = i32::from(note) % SEMITONES_PER_OCTAVE;
    let octave = i32::from(note) / SEMITONES_PER_OCTAVE + LOWEST_OCTAVE;
    format!("{}{octave}", NOTE_NAMES[semitone as usize])
}

/// Reads `c1`, `c#1` or `db1`. The result may be outside MIDI's range.
pub fn note_number(text: &str) -> Option<f32> {
    let (letter, rest) = text.split_at_checked(1)?;
    let natural = NOTE_NAMES
        .iter()
        .position(|name| name.eq_ignore_ascii_case(letter))?;
    let (accidental, octave) = match rest.split_at_checked(1)? {
        ("#", octave) => (1, octave),
        ("b", octave) => (-1, octave),
        _ => (0, rest),
    };
    let octave: i8 = octave.parse().ok()?;
    let c_of_the_octave = (i32::from(octave) - LOWEST_OCTAVE) * SEMITONES_PER_OCTAVE;
    Some((c_of_the_octave + natural as i32 + accidental) as f32)
}
