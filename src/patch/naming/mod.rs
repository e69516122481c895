//! Tells which drum a name means, whether it is a sample's or a row's in a drum map.

#[cfg(test)]
mod tests;
mod vocabulary;
mod words;

use self::vocabulary::{CLOSED, DRUMS, HINTS, OPEN, OTHER_STROKES, RIM};
pub use self::words::Words;
use crate::role::DrumKind;

const CLOSED_HAT: u8 = 42;
const OPEN_HAT: u8 = 46;
const SIDE_STICK: u8 = 37;

/// Says how well a name fits its kind of drum, with the best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Closeness {
    /// It is the drum itself, struck in the usual way.
    Plain,
    /// It is the drum itself, but a rimshot, a choke, a flam or the like.
    OtherStroke,
    /// It is another drum that can stand in, as a conga can for a tom.
    Relative,
    /// It names no drum, and only has a word such as "open".
    Hint,
}

/// Holds what a name says about its drum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Naming {
    pub kind: DrumKind,
    /// General MIDI has this note for the drum. Toms of all sizes have the same one.
    pub note: u8,
    pub closeness: Closeness,
}

impl Naming {
    pub fn of(title: &str) -> Option<Self> {
        Self::of_words(&Words::of(title))
    }

    /// A file's own name comes first. Its folder's tells the drum where that does not, and can open
    /// a hat.
    pub fn in_folder(title: &str, folder: &str) -> Option<Self> {
        let [title, folder] = [Words::of(title), Words::of(folder).without_stray_letters()];
        let (own, around) = (Self::of_words(&title), Self::of_words(&folder));
        let (Some(own), Some(around)) = (own, around) else {
            return own.or(around);
        };
        let is_closed = title.has_any(CLOSED) || folder.has_any(CLOSED);
        let can_be_a_hat = |naming: Self| {
            matches!(naming.note, CLOSED_HAT | OPEN_HAT) || naming.kind == DrumKind::Cymbal
        };
        Some(if own.closeness == Closeness::Hint {
            let is_a_hat = can_be_a_hat(own) && can_be_a_hat(around);
            Self::new(
                if is_a_hat { own.note } else { around.note },
                around.closeness,
            )
        } else if own.note == CLOSED_HAT && around.note == OPEN_HAT && !is_closed {
            Self::new(OPEN_HAT, own.closeness)
        } else {
            own
        })
    }

    /// A name that says only "hat" leaves it to the lane's Note whether the hat is open.
    pub fn on_lane(title: &str, kind_of_note: DrumKind) -> Option<Self> {
        let words = Words::of(title);
        let own = Self::of_words(&words)?;
        let may_be_open = own.note == CLOSED_HAT && !words.has_any(CLOSED);
        if may_be_open && kind_of_note == DrumKind::OpenHat {
            return Some(Self::new(OPEN_HAT, own.closeness));
        }
        Some(own)
    }

    fn of_words(words: &Words) -> Option<Self> {
        let Some(drum) = DRUMS.iter().find(|drum| words.has_any(drum.words)) else {
            return Self::with_no_drum(words);
        };
        let mut naming = Self::new(drum.note, drum.closeness);
        let is_hat = drum.note == CLOSED_HAT;
        let is_cymbal = naming.kind == DrumKind::Cymbal;
        if (is_hat || is_cymbal) && words.has_any(OPEN) {
            naming = Self::new(OPEN_HAT, drum.closeness);
        } else if is_cymbal && words.has_any(CLOSED) {
            naming = Self::new(CLOSED_HAT, drum.closeness);
        }
        if is_another_stroke(words, naming.kind) {
            naming.closeness = naming.closeness.max(Closeness::OtherStroke);
        }
        Some(naming)
    }

    /// A rim is a drum of its own only where the name does not say whose rim it is.
    fn with_no_drum(words: &Words) -> Option<Self> {
        if words.has_any(RIM) {
            return Some(Self::new(SIDE_STICK, Closeness::Plain));
        }
        let hint = HINTS.iter().find(|hint| words.has_any(hint.words))?;
        Some(Self::new(hint.note, hint.closeness))
    }

    fn new(note: u8, closeness: Closeness) -> Self {
        Self {
            kind: DrumKind::of_note(note),
            note,
            closeness,
        }
    }
}

fn is_another_stroke(words: &Words, kind: DrumKind) -> bool {
    let is_on_the_rim = kind != DrumKind::Click && words.has_any(RIM);
    let is_on_the_bell = kind != DrumKind::Bell && words.has_any(&["bell", "cup"]);
    is_on_the_rim || is_on_the_bell || words.has_any(OTHER_STROKES)
}
