//! Works out a tone's note from what its file claims and from what is heard.

use super::pitch::Hearing;
use super::shape::Shape;
use crate::sampler::{Claims, Sound};

const OCTAVE: i32 = 12;
/// Many programs write this note into every file.
const UNMEANT_NOTE: u8 = 60;
/// A piano's ends and a folk instrument can be this many semitones from the note that they mean.
const MOST_OUT_OF_TUNE: f64 = 0.75;
/// A drum's spectrum hardly ever has this many decibels of contrast at some given note.
const LEAST_HARMONIC_CONTRAST: f32 = 7.0;

#[derive(Clone, Copy)]
pub struct Tone {
    pub note: u8,
    /// The title names this note, in some octave.
    pub is_named: bool,
}

impl Tone {
    pub fn of(title: &str, claims: Claims, sound: &Sound, shape: &Shape) -> Option<Self> {
        let hearing = Hearing::of(sound, shape.body());
        let named = Vec::from_iter(named_in(title));
        let in_chunk = claims.note.filter(|&note| note != UNMEANT_NOTE);
        // Middle C is C4 to some, and C3 to others.
        let in_title = named.iter().flat_map(|&note| [note, note + OCTAVE]);
        let claimed = Vec::from_iter(in_chunk.map(i32::from).into_iter().chain(in_title));
        let note = settle(&claimed, &hearing)?;
        Some(Self {
            note: u8::try_from(note).ok().filter(|&note| note <= 127)?,
            is_named: named.iter().any(|named| (named - note) % OCTAVE == 0),
        })
    }
}

fn settle(claimed: &[i32], hearing: &Hearing) -> Option<i32> {
    let Some(pitch) = hearing.pitch else {
        return borne_out(claimed, hearing);
    };
    let is_heard = |&&note: &&i32| (f64::from(note) - pitch).abs() <= MOST_OUT_OF_TUNE;
    if let Some(&note) = claimed.iter().find(is_heard) {
        return Some(note);
    }
    let nearest = pitch.round() as i32;
    if hearing.has_partial_at(pitch) {
        return Some(nearest);
    }
    borne_out(claimed, hearing).or(Some(nearest))
}

/// A string section, a bell or a chord has no steady pitch, or one far under all its partials. A
/// claim then needs only its harmonics, or else one partial.
fn borne_out(claimed: &[i32], hearing: &Hearing) -> Option<i32> {
    let contrast = |&note: &i32| hearing.harmonic_contrast(note.into());
    let mut claimed = claimed.iter().copied();
    let with_harmonics = claimed
        .clone()
        .filter(|note| contrast(note) >= LEAST_HARMONIC_CONTRAST)
        .max_by(|a, b| contrast(a).total_cmp(&contrast(b)));
    with_harmonics.or_else(|| claimed.find(|&note| hearing.has_partial_at(note.into())))
}

/// Lists the notes that are named with an octave, such as `F#2` or `eb4`, taking C4 for 60.
pub fn named_in(title: &str) -> impl Iterator<Item = i32> {
    let mut before = ' ';
    title.char_indices().filter_map(move |(at, letter)| {
        let begins_a_word =
            !before.is_alphabetic() || (before.is_lowercase() && letter.is_uppercase());
        before = letter;
        begins_a_word.then(|| note_at_start(&title[at..]))?
    })
}

fn note_at_start(text: &str) -> Option<i32> {
    let mut letters = text.chars().peekable();
    let natural = "c d ef g a b".find(
        letters
            .next()
            .filter(char::is_ascii_alphabetic)?
            .to_ascii_lowercase(),
    )?;
    let accidental = match letters.next_if(|sign| "#♯sb♭".contains(*sign)) {
        Some('b' | '♭') => -1,
        Some(_) => 1,
        None => 0,
    };
    let octave = letters.next()?.to_digit(10)?;
    let is_a_longer_number = letters.next().is_some_and(|next| next.is_ascii_digit());
    (!is_a_longer_number).then_some((octave as i32 + 1) * OCTAVE + natural as i32 + accidental)
}
