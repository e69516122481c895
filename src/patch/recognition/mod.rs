//! Decides what a sample is: a drum, a loop or a tone. It goes by what the file's chunks and names
//! say, as far as the sound bears them out.

mod beats;
mod label;
mod notes;
mod pitch;
mod shape;
#[cfg(test)]
mod tests;

pub use self::label::Label;
use self::notes::Tone;
use self::shape::Shape;
use super::{Closeness, Naming};
use crate::role::DrumKind;
use crate::sampler::{Claims, Sound};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SampleKind {
    Drum(DrumKind),
    /// Beats are quarter notes. They are whole, or end in a half as a bar of 7/8 does.
    Loop {
        beats: f64,
    },
    Tone {
        note: u8,
    },
}

/// A loop that says nothing of its length is measured against the song.
#[derive(Clone, Copy)]
pub struct SongTiming {
    pub tempo: f64,
    pub bar_beats: f64,
}

impl SongTiming {
    /// This serves where there is no song, as whether a file is a loop hardly depends on it.
    pub const USUAL: Self = Self {
        tempo: 120.0,
        bar_beats: 4.0,
    };
}

impl SampleKind {
    /// It takes some milliseconds, so it is not for the window's thread.
    pub fn of(label: &Label, claims: Claims, sound: &Sound, song: SongTiming) -> Option<Self> {
        let seconds = sound.seconds();
        if let Some(beats) = beats::stated(&label.title, claims, seconds, song.bar_beats) {
            return Some(Self::Loop { beats });
        }
        let shape = Shape::of(sound);
        let tone = Tone::of(&label.title, claims, sound, &shape);
        let naming = label.naming();
        let is_a_drum = naming.is_some_and(|naming| naming.closeness < Closeness::Hint);
        let as_drum = naming.map(|Naming { kind, .. }| Self::Drum(kind));
        let as_tone = tone.map(|Tone { note, .. }| Self::Tone { note });
        let by_song = beats::by_song(seconds, song).map(|beats| Self::Loop { beats });

        if let Some(beats) = beats::by_bare_number(label, seconds, &shape, tone) {
            Some(Self::Loop { beats })
        } else if tone.is_some_and(|tone| tone.is_named) {
            as_tone
        } else if by_song.is_some() && is_called_a_loop(label, is_a_drum, &shape) {
            by_song
        } else if is_a_drum {
            as_drum
        } else if tone.is_some() && !shape.is_struck_again() {
            as_tone
        } else {
            by_song.filter(|_| shape.is_like_a_loop()).or(as_drum)
        }
    }

    pub fn note(self) -> Option<u8> {
        match self {
            Self::Tone { note } => Some(note),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Drum(DrumKind::Kick) => "kick",
            Self::Drum(DrumKind::Snare) => "snare",
            Self::Drum(DrumKind::ClosedHat) => "closed hat",
            Self::Drum(DrumKind::OpenHat) => "open hat",
            Self::Drum(DrumKind::Clap) => "clap",
            Self::Drum(DrumKind::Tom) => "tom",
            Self::Drum(DrumKind::Click) => "click",
            Self::Drum(DrumKind::Bell) => "bell",
            Self::Drum(DrumKind::Cymbal) => "cymbal",
            Self::Loop { .. } => "loop",
            Self::Tone { .. } => "tone",
        }
    }
}

/// A "Break Snare" is one hit from a break, and a folder of loops can hold single hits too.
fn is_called_a_loop(label: &Label, is_a_drum: bool, shape: &Shape) -> bool {
    let leaves_no_doubt = beats::has_word_for_loops(&label.title) && !is_a_drum;
    leaves_no_doubt || (label.has_word_for_loops() && shape.is_struck_again())
}
