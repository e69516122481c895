//! Shows values, and their ranges, as text.

use super::{Kind, note_name};

/// A longer list of choices is cut down to its first few and its last.
const MOST_CHOICES_LISTED: usize = 20;
const FIRST_FEW_CHOICES: usize = 6;

impl Kind {
    pub fn show(self, value: f32) -> String {
        let value = self.snap(value);
        let number = self.exact(value);
        match self {
            Self::Switch if number > 0.0 => "On".into(),
            Self::Switch => "Off".into(),
            Self::Choice(names) => {
                let name = names.get(number as usize).copied();
                name.unwrap_or_default().into()
            }
            Self::OffOrWhole(off, _) if value == off as f32 => "Off".into(),
            Self::Whole(..) | Self::OffOrWhole(..) => number.to_string(),
            Self::OffOrNote if value == Self::NO_NOTE => "Off".into(),
            Self::Note | Self::OffOrNote => format!("{number} ({})", note_name(number as u8)),
            Self::Percent(..) => format!("{number}%"),
            Self::Decibels if value <= Self::SILENT_DB => "-inf dB".into(),
            Self::Decibels if number > 0.0 => format!("+{number:.1} dB"),
            Self::Decibels => format!("{number:.1} dB"),
            Self::Pan if number == 0.0 => "C".into(),
            Self::Pan if number < 0.0 => format!("{}L", number.abs()),
            Self::Pan => format!("{number}R"),
            Self::Semitones if number > 0.0 => format!("+{number} st"),
            Self::Semitones => format!("{number} st"),
            Self::Tempo => format!("{number} BPM"),
            Self::Decay if value >= Self::FULL_DECAY_MS => "Full".into(),
            Self::Decay => format!("{number} ms"),
        }
    }

    /// Returns what may be typed, in words that can follow "expected".
    pub fn expectation(self) -> String {
        let (min, max) = self.bounds();
        match self {
            Self::Switch => "On or Off".into(),
            Self::Choice(names) if names.len() > MOST_CHOICES_LISTED => {
                let first_few = names[..FIRST_FEW_CHOICES].join(", ");
                let last = names[names.len() - 1];
                format!("one of {first_few}, and so on to {last}")
            }
            Self::Choice(names) => format!("one of {}", names.join(", ")),
            Self::Whole(..) => format!("a whole number from {min} to {max}"),
            Self::OffOrWhole(off, _) => format!("Off, or a whole number from {} to {max}", off + 1),
            Self::Note => "a note from 0 to 127, or a name such as C#1".into(),
            Self::OffOrNote => format!("Off, or {}", Self::Note.expectation()),
            _ => format!("{} to {}", self.show(min), self.show(max)),
        }
    }
}
