//! The built-in drums, synthesised once for each process and sample rate.

mod drums;
mod parts;

use std::sync::{Arc, Mutex, PoisonError};

use super::Sound;
use super::resample::resample;
use crate::choice::choice;

choice! {
    /// In the order of the lanes that they start on.
    Drum {
        Kick = "Kick",
        Snare = "Snare",
        ClosedHat = "Closed hat",
        OpenHat = "Open hat",
        Clap = "Clap",
        Tom = "Tom",
        Clave = "Clave",
        Cowbell = "Cowbell",
    }
}

impl Drum {
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|drum| drum.name().eq_ignore_ascii_case(name.trim()))
    }

    /// The drum nearest to a General MIDI note.
    pub fn for_note(note: u8) -> Self {
        match note {
            ..=36 => Self::Kick,
            38 | 40 => Self::Snare,
            39 => Self::Clap,
            42 | 44 | 54 | 69 | 70 | 73 | 74 | 82 => Self::ClosedHat,
            46 | 49 | 51 | 52 | 55 | 57 | 59 => Self::OpenHat,
            41 | 43 | 45 | 47 | 48 | 50 | 60..=66 | 78 | 79 | 86 | 87 => Self::Tom,
            53 | 56 | 67 | 68 | 80 | 81 => Self::Cowbell,
            _ => Self::Clave,
        }
    }

    /// Every drum is made at one high rate and converted, so it sounds the same at all rates.
    /// Sounds are kept for the life of the process, and so are never freed by a voice.
    pub fn sound(self, sample_rate: u32) -> Result<Arc<Sound>, String> {
        static MADE: Mutex<Vec<(Drum, u32, Arc<Sound>)>> = Mutex::new(Vec::new());
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((.., sound)) = made.iter().find(|(drum, rate, _)| (*drum, *rate) == (self, sample_rate)) {
            return Ok(sound.clone());
        }
        let sound = Arc::new(resample(vec![drums::synthesise(self)], parts::RATE, sample_rate)?);
        made.push((self, sample_rate, sound.clone()));
        Ok(sound)
    }
}
