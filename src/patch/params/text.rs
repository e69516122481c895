//! Values to the text that they show, and back from whatever people type.

use super::Kind;

const NOTE_NAMES: [&str; 12] = [
    "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B",
];
/// Note 36 is C1, as in Live, Cubase and Bitwig.
const LOWEST_OCTAVE: i32 = -2;

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("expected {expected}")]
pub struct BadValue {
    expected: String,
    /// For a number that the parameter cannot have: the nearest that it can.
    pub nearest: Option<f32>,
}

pub fn note_name(note: u8) -> String {
    format!(
        "{}{}",
        NOTE_NAMES[usize::from(note % 12)],
        i32::from(note / 12) + LOWEST_OCTAVE
    )
}

/// Compares names without regard to case, spaces, hyphens and underscores.
pub fn loosely_equal(a: &str, b: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = char> {
        text.chars()
            .filter(|c| !c.is_whitespace() && !"-_".contains(*c))
            .flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}

impl Kind {
    pub fn show(self, value: f32) -> String {
        let value = self.snap(value);
        let number = self.exact(value);
        match self {
            Self::Switch => if number > 0.0 { "On" } else { "Off" }.into(),
            Self::Choice(names) => names
                .get(number as usize)
                .copied()
                .unwrap_or_default()
                .into(),
            Self::Whole(..) => number.to_string(),
            Self::Note => format!("{number} ({})", note_name(number as u8)),
            Self::Percent(..) => format!("{number}%"),
            Self::Decibels if value <= Self::SILENT_DB => "-inf dB".into(),
            Self::Decibels if number > 0.0 => format!("+{number:.1} dB"),
            Self::Decibels => format!("{number:.1} dB"),
            Self::Pan if number == 0.0 => "C".into(),
            Self::Pan => format!("{}{}", number.abs(), if number < 0.0 { 'L' } else { 'R' }),
            Self::Semitones if number > 0.0 => format!("+{number} st"),
            Self::Semitones => format!("{number} st"),
            Self::Tempo => format!("{number} BPM"),
            Self::Decay if value >= Self::FULL_DECAY_MS => "Full".into(),
            Self::Decay => format!("{number} ms"),
        }
    }

    /// Refuses what is out of range: for files and the command line, where it is a mistake.
    pub fn parse(self, text: &str) -> Result<f32, BadValue> {
        let bad = |nearest| BadValue {
            expected: self.expectation(),
            nearest,
        };
        let value = self
            .read(&tidy(text))
            .filter(|value| !value.is_nan())
            .ok_or_else(|| bad(None))?;
        let (min, max) = self.bounds();
        let fits = (min..=max).contains(&value) && (!self.is_stepped() || value.fract() == 0.0);
        if fits {
            Ok(self.snap(value))
        } else {
            Err(bad(Some(self.snap(value))))
        }
    }

    /// Takes the nearest value instead: for typing into a control.
    pub fn parse_nearest(self, text: &str) -> Option<f32> {
        self.parse(text).map_or_else(|bad| bad.nearest, Some)
    }

    pub fn expectation(self) -> String {
        let (min, max) = self.bounds();
        match self {
            Self::Switch => "On or Off".into(),
            Self::Choice(names) if names.len() > 20 => {
                format!(
                    "one of {}, and so on to {}",
                    names[..6].join(", "),
                    names[names.len() - 1]
                )
            }
            Self::Choice(names) => format!("one of {}", names.join(", ")),
            Self::Whole(..) => format!("a whole number from {min} to {max}"),
            Self::Note => "a note from 0 to 127, or a name such as C#1".into(),
            _ => format!("{} to {}", self.show(min), self.show(max)),
        }
    }

    fn read(self, text: &str) -> Option<f32> {
        match self {
            Self::Switch => match text {
                "on" | "true" | "yes" | "1" => Some(1.0),
                "off" | "false" | "no" | "0" => Some(0.0),
                _ => None,
            },
            Self::Choice(names) => {
                let spellings = [
                    text.into(),
                    text.replace('.', "d"),
                    format!("{text}bar"),
                    format!("{text}bars"),
                    format!("{text}s"),
                ];
                let is_meant = |name: &&str| {
                    spellings
                        .iter()
                        .any(|spelling| loosely_equal(name, spelling))
                };
                names.iter().position(is_meant).map(|index| index as f32)
            }
            Self::Whole(..) => number(text, &[]),
            Self::Note => {
                let first = text.split('(').next()?;
                number(first, &[]).or_else(|| note_number(first))
            }
            Self::Percent(..) => number(text, &["%"]),
            Self::Decibels => number(&text.replace('∞', "inf"), &["db"]).map(|db| {
                if db < Self::SILENT_DB {
                    Self::SILENT_DB
                } else {
                    db
                }
            }),
            Self::Pan => pan(text),
            Self::Semitones => number(text, &["semitones", "semitone", "semi", "st"]),
            Self::Tempo => number(text, &["bpm"]),
            Self::Decay if text == "full" => Some(Self::FULL_DECAY_MS),
            Self::Decay => {
                number(text, &["ms"]).or_else(|| Some(number(text, &["sec", "s"])? * 1000.0))
            }
        }
    }
}

fn tidy(text: &str) -> String {
    let plain = |c| match c {
        ',' => '.',
        '−' | '–' => '-',
        '♯' => '#',
        '♭' => 'b',
        other => other,
    };
    text.chars()
        .filter(|c| !c.is_whitespace())
        .flat_map(char::to_lowercase)
        .map(plain)
        .collect()
}

fn number(text: &str, units: &[&str]) -> Option<f32> {
    units
        .iter()
        .find_map(|unit| text.strip_suffix(unit))
        .unwrap_or(text)
        .parse()
        .ok()
}

fn pan(text: &str) -> Option<f32> {
    if matches!(text, "c" | "centre" | "center") {
        return Some(0.0);
    }
    for (side, sign) in [("left", -1.0), ("right", 1.0), ("l", -1.0), ("r", 1.0)] {
        if let Some(amount) = text.strip_suffix(side).or_else(|| text.strip_prefix(side)) {
            return Some(
                sign * if amount.is_empty() {
                    100.0
                } else {
                    number(amount, &["%"])?
                },
            );
        }
    }
    number(text, &["%"])
}

fn note_number(text: &str) -> Option<f32> {
    let (letter, rest) = text.split_at_checked(1)?;
    let natural = NOTE_NAMES
        .iter()
        .position(|name| name.eq_ignore_ascii_case(letter))? as i32;
    let (accidental, octave) = match rest.split_at_checked(1)? {
        ("#", octave) => (1, octave),
        ("b", octave) => (-1, octave),
        _ => (0, rest),
    };
    Some(
        ((i32::from(octave.parse::<i8>().ok()?) - LOWEST_OCTAVE) * 12 + natural + accidental)
            as f32,
    )
}
