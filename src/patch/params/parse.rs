//! Reads values from whatever people type.

use super::Kind;
use super::note::note_number;
use crate::sequencer::Tonic;

const MS_PER_SECOND: f32 = 1000.0;
/// A side that is typed without an amount means this much.
const FULL_PAN: f32 = 100.0;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("expected {expected}")]
pub struct BadValue {
    expected: String,
    /// If a number was typed that the parameter cannot have, this is the nearest that it can.
    pub nearest: Option<f32>,
}

/// Compares names without regard to case, spaces, hyphens and underscores.
pub fn loosely_equal(a: &str, b: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|c| !c.is_whitespace() && !matches!(c, '-' | '_'))
            .flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}

impl Kind {
    /// Refuses what is out of range, as that is a mistake in a file or on the command line.
    pub fn parse(self, text: &str) -> Result<f32, BadValue> {
        match self.read(&tidy(text)) {
            Some(value) if self.allows(value) => Ok(self.snap(value)),
            Some(value) if !value.is_nan() => Err(BadValue {
                expected: self.expectation(),
                nearest: Some(self.snap(value)),
            }),
            _ => Err(BadValue {
                expected: self.expectation(),
                nearest: None,
            }),
        }
    }

    /// Takes the nearest value to one that is out of range, as suits typing into a control.
    pub fn parse_nearest(self, text: &str) -> Option<f32> {
        match self.parse(text) {
            Ok(value) => Some(value),
            Err(bad) => bad.nearest,
        }
    }

    fn allows(self, value: f32) -> bool {
        let (min, max) = self.bounds();
        let is_between_steps = self.is_stepped() && value.fract() != 0.0;
        (min..=max).contains(&value) && !is_between_steps
    }

    /// Returns the number that tidied text stands for, whether or not it is in range.
    fn read(self, text: &str) -> Option<f32> {
        match self {
            Self::Switch => switch(text),
            Self::Choice(names) if names == Tonic::NAMES => pitch_class(text),
            Self::Choice(names) => choice(text, names),
            Self::OffOrWhole(off, _) if text == "off" => Some(off as f32),
            Self::Whole(..) | Self::OffOrWhole(..) => number(text, &[]),
            Self::OffOrNote if text == "off" => Some(Self::NO_NOTE),
            Self::Note | Self::OffOrNote => note(text),
            Self::Percent(..) => number(text, &["%"]),
            Self::Decibels => decibels(text),
            Self::Pan => pan(text),
            Self::Semitones => number(text, &["semitones", "semitone", "semi", "st"]),
            Self::Tempo => number(text, &["bpm"]),
            Self::Decay => decay_ms(text),
        }
    }
}

/// Returns the text in lower case, without spaces, and with one spelling for each sign.
fn tidy(text: &str) -> String {
    text.chars()
        .filter(|c| !c.is_whitespace())
        .flat_map(char::to_lowercase)
        .map(plain_sign)
        .collect()
}

fn plain_sign(sign: char) -> char {
    match sign {
        ',' => '.',
        '−' | '–' => '-',
        '♯' => '#',
        '♭' => 'b',
        other => other,
    }
}

/// Reads a number, which one of `units` may follow.
fn number(text: &str, units: &[&str]) -> Option<f32> {
    let without_unit = units.iter().find_map(|unit| text.strip_suffix(unit));
    without_unit.unwrap_or(text).parse().ok()
}

fn switch(text: &str) -> Option<f32> {
    match text {
        "on" | "true" | "yes" | "1" => Some(1.0),
        "off" | "false" | "no" | "0" => Some(0.0),
        _ => None,
    }
}

/// Also takes `1/8.` for `1/8d`, and `2` or `2 bar` for `2 bars`.
fn choice(text: &str, names: &[&str]) -> Option<f32> {
    let spellings = [
        text.to_owned(),
        text.replace('.', "d"),
        format!("{text}bar"),
        format!("{text}bars"),
        format!("{text}s"),
    ];
    for (index, name) in names.iter().enumerate() {
        if spellings.iter().any(|typed| loosely_equal(name, typed)) {
            return Some(index as f32);
        }
    }
    None
}

/// Reads `f#` or `gb` as semitones above C.
fn pitch_class(text: &str) -> Option<f32> {
    let has_octave = text.contains(|c: char| c.is_ascii_digit() || c == '-');
    let in_some_octave = note_number(&format!("{text}0")).filter(|_| !has_octave)?;
    Some(in_some_octave.rem_euclid(12.0))
}

/// Reads a number, a name, or both as they are shown: `37 (C#1)`.
fn note(text: &str) -> Option<f32> {
    let before_bracket = text.split('(').next()?;
    number(before_bracket, &[]).or_else(|| note_number(before_bracket))
}

/// Anything below the range is silence too, so it is no mistake.
fn decibels(text: &str) -> Option<f32> {
    let decibels = number(&text.replace('∞', "inf"), &["db"])?;
    if decibels < Kind::SILENT_DB {
        Some(Kind::SILENT_DB)
    } else {
        Some(decibels)
    }
}

fn pan(text: &str) -> Option<f32> {
    if matches!(text, "c" | "centre" | "center") {
        return Some(0.0);
    }
    for (side, sign) in [("left", -1.0), ("right", 1.0), ("l", -1.0), ("r", 1.0)] {
        let Some(amount) = text.strip_suffix(side).or_else(|| text.strip_prefix(side)) else {
            continue;
        };
        let percent = if amount.is_empty() {
            FULL_PAN
        } else {
            number(amount, &["%"])?
        };
        return Some(sign * percent);
    }
    number(text, &["%"])
}

fn decay_ms(text: &str) -> Option<f32> {
    if text == "full" {
        return Some(Kind::FULL_DECAY_MS);
    }
    if let Some(ms) = number(text, &["ms"]) {
        return Some(ms);
    }
    let seconds = number(text, &["sec", "s"])?;
    Some(seconds * MS_PER_SECOND)
}
