//! A meter is a time signature, such as 7/8.

use std::fmt;

/// Hosts and MIDI files can name any two numbers, so a meter need not make sense.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meter {
    pub top: i32,
    pub bottom: i32,
}

impl Meter {
    pub const fn new(top: i32, bottom: i32) -> Self {
        Self { top, bottom }
    }

    pub fn is_sane(self) -> bool {
        (1..=255).contains(&self.top) && (1..=64).contains(&self.bottom)
    }

    /// A meter that makes no sense counts as 4/4.
    pub fn sane(self) -> Self {
        if self.is_sane() {
            self
        } else {
            Self::default()
        }
    }

    /// Returns the length of a bar in quarter notes.
    pub fn bar_beats(self) -> f64 {
        let Self { top, bottom } = self.sane();
        4.0 * f64::from(top) / f64::from(bottom)
    }
}

impl Default for Meter {
    fn default() -> Self {
        Self::new(4, 4)
    }
}

impl fmt::Display for Meter {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.top, self.bottom)
    }
}
