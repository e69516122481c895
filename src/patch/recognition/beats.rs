//! Works out how many beats a loop lasts.

use std::ops::RangeInclusive;

use super::notes::Tone;
use super::shape::Shape;
use super::{Label, SongTiming};
use crate::patch::Words;
use crate::sampler::Claims;

/// A length that would give a tempo outside this is not believed.
const TEMPOS: RangeInclusive<f64> = 30.0..=320.0;
/// Only such a number is taken for a tempo without the word.
const USUAL_TEMPOS: RangeInclusive<f64> = 60.0..=200.0;
/// A loop is cut, or padded by its encoder, no further than this from a whole number of beats.
const MOST_BEATS_OFF: f64 = 0.04;
const MOST_BEATS: f64 = 64.0;
const SPACERS: [char; 3] = [' ', '_', '-'];
const WORDS_FOR_LOOPS: [&str; 7] = [
    "loop",
    "break",
    "breakbeat",
    "drumloop",
    "drumbreak",
    "percloop",
    "toploop",
];

pub fn has_word_for_loops(name: &str) -> bool {
    Words::of(name).has_any(&WORDS_FOR_LOOPS)
}

pub fn may_tell_a_length(title: &str) -> bool {
    let numbers = numbers_in(title);
    let has_unit = |number: &Number| ["beat", "bar", "bpm"].iter().any(|unit| number.is_in(unit));
    numbers
        .iter()
        .any(|number| has_unit(number) || USUAL_TEMPOS.contains(&number.value))
}

/// Goes by the `acid` chunk, and then by beats, bars or a tempo in the title.
pub fn stated(title: &str, claims: Claims, seconds: f64, bar_beats: f64) -> Option<f64> {
    let numbers = numbers_in(title);
    let in_unit = |unit| {
        let with_unit = numbers.iter().filter(move |number| number.is_in(unit));
        with_unit.map(|number| number.value)
    };
    let by_tempo = in_unit("bpm")
        .filter(|tempo| TEMPOS.contains(tempo))
        .map(|tempo| seconds * tempo / 60.0);
    let exact = by_tempo
        .clone()
        .filter_map(|beats| near_multiple(beats, 0.5));
    // A tempo that fits is surer than bars, whose meter is not known.
    let mut lengths = (claims.beats.map(f64::from).into_iter())
        .chain(in_unit("beat"))
        .chain(exact)
        .chain(in_unit("bar").map(|bars| bars * bar_beats))
        .chain(by_tempo.filter(|&beats| beats > 1.5).map(f64::round));
    lengths.find(|&beats| beats >= 1.0 && TEMPOS.contains(&(60.0 * beats / seconds)))
}

/// Takes a number of the title, or else of the folder, for the tempo if that makes the sound a whole
/// number of beats long. Any number does so by chance now and then, so the sound must agree.
pub fn by_bare_number(
    label: &Label,
    seconds: f64,
    shape: &Shape,
    tone: Option<Tone>,
) -> Option<f64> {
    let is_one_note = tone.is_some() && !shape.is_struck_again();
    let is_called_one = has_word_for_loops(&label.title);
    if !is_called_one && !shape.is_struck_again() && !shape.is_like_a_loop() {
        return None;
    }
    let needs_whole_bars = is_one_note && !is_called_one;
    let is_the_note = |value| needs_whole_bars && tone.map(|tone| tone.note.into()) == Some(value);
    let [title, folder] = [&label.title, &label.folder].map(|name| numbers_in(name));
    let tempos = title.iter().chain(&folder).map(|number| number.value);
    tempos
        .filter(|&tempo| USUAL_TEMPOS.contains(&tempo) && !is_the_note(tempo))
        .filter_map(|tempo| near_multiple(seconds * tempo / 60.0, 1.0))
        .filter(|&beats| beats >= 2.0 && (!needs_whole_bars || beats % 4.0 == 0.0))
        .min_by_key(|&beats| beats % 4.0 != 0.0)
}

/// Gives the usual length that needs the least change of speed at the song's tempo.
pub fn by_song(seconds: f64, song: SongTiming) -> Option<f64> {
    let beats = seconds * song.tempo / 60.0;
    let octaves_off = |length: &f64| (length / beats).log2().abs();
    let in_bars = [1.0, 2.0, 4.0, 8.0, 16.0].map(|bars| bars * song.bar_beats);
    let lengths = [1.0, 2.0].into_iter().chain(in_bars);
    lengths
        .filter(|&length| length <= MOST_BEATS)
        .min_by(|a, b| octaves_off(a).total_cmp(&octaves_off(b)))
        .filter(|nearest| octaves_off(nearest) <= 0.5)
}

fn near_multiple(beats: f64, unit: f64) -> Option<f64> {
    let nearest = (beats / unit).round() * unit;
    ((beats - nearest).abs() <= MOST_BEATS_OFF).then_some(nearest)
}

/// A number of a name comes with the words on either side of it, in lower case.
struct Number {
    before: String,
    value: f64,
    after: String,
    /// No space or dash parts it from the word after it.
    is_joined: bool,
}

impl Number {
    /// Only a tempo may have its unit first, as "Beat 2" is the second of some beats.
    fn is_in(&self, unit: &str) -> bool {
        // "03 Beat" is the third of some beats, and "8 Beat" is a style.
        if self.after == "beat" && !self.is_joined {
            return false;
        }
        let follows = matches!(self.after.strip_prefix(unit), Some("" | "s"));
        follows || (unit == "bpm" && (self.after.starts_with(unit) || self.before.ends_with(unit)))
    }
}

fn numbers_in(name: &str) -> Vec<Number> {
    let name = name.to_lowercase();
    let is_not_a_letter = |letter: char| !letter.is_alphabetic();
    let mut numbers = Vec::new();
    let mut start = 0;
    while let Some(skipped) = name[start..].find(|letter: char| letter.is_ascii_digit()) {
        let (before, rest) = name.split_at(start + skipped);
        let (digits, after) = rest.split_at(length_of_number(rest));
        start = name.len() - after.len();
        let word_before = before
            .trim_end_matches(SPACERS)
            .rsplit(is_not_a_letter)
            .next();
        let word_after = after
            .trim_start_matches(SPACERS)
            .split(is_not_a_letter)
            .next();
        numbers.push(Number {
            before: word_before.unwrap_or_default().into(),
            value: digits.parse().unwrap_or_default(),
            after: word_after.unwrap_or_default().into(),
            is_joined: !after.starts_with(SPACERS),
        });
    }
    numbers
}

/// A tempo may have one or two decimals, as 92.5 has. In "01.120" the point only parts two numbers.
fn length_of_number(text: &str) -> usize {
    let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(text);
    match text[whole..].strip_prefix('.').map(digits) {
        Some(decimals @ (1 | 2)) if !text.starts_with('0') => whole + 1 + decimals,
        _ => whole,
    }
}
