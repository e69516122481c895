//! Sweep plays the paper's line, k·x mod N, into a lane's sound or out as a MIDI controller.

use crate::choice::choice;

/// Rounding noise must not leave a position just short of a step, or of the sawtooth's drop.
const HAIR: f64 = 1e-6;

choice! {
    /// The target is what a sweep moves.
    SweepTarget {
        Off = "Off",
        Filter = "Filter",
        Pan = "Pan",
        Level = "Level",
        Tune = "Tune",
        Decay = "Decay",
        Start = "Start",
        Velocity = "Velocity",
        Chance = "Chance",
        Controller = "Controller",
    }
}

impl SweepTarget {
    /// These targets move all the time. The others take one value for each hit.
    pub fn is_continuous(self) -> bool {
        matches!(
            self,
            Self::Filter | Self::Pan | Self::Level | Self::Controller
        )
    }
}

choice! {
    SweepShape { Saw = "Saw", Arch = "Arch", Stepped = "Stepped" }
}

/// A position counts the lane's steps since beat 0 or the last Restart, without Swing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sweep {
    pub target: SweepTarget,
    /// The offsets at the bottom and at the top of the sawtooth run from -1 to 1.
    pub from: f64,
    pub to: f64,
    pub steps: u16,
    pub stride: i8,
    pub shift: u8,
    pub shape: SweepShape,
    pub controller: u8,
}

impl Sweep {
    /// An offset of 1 adds this much to Tune, and to Velocity.
    pub const SEMITONES: f64 = 24.0;
    pub const VELOCITY: f64 = 127.0;

    /// Returns the height of the shape, from 0 to 1.
    #[inline]
    pub fn height(&self, position: f64) -> f64 {
        let mut x = position - f64::from(self.shift);
        if self.shape == SweepShape::Stepped {
            x = floor(x + HAIR);
        }
        let modulus = f64::from(self.steps.max(1));
        let product = x * f64::from(self.stride);
        let laps = floor((product + HAIR) / modulus);
        let sawtooth = (product - laps * modulus).max(0.0) / modulus;
        match self.shape {
            SweepShape::Arch => 1.0 - (2.0 * sawtooth - 1.0).abs(),
            SweepShape::Saw | SweepShape::Stepped => sawtooth,
        }
    }

    /// Returns how far the target is moved, from -1 to 1.
    #[inline]
    pub fn offset(&self, position: f64) -> f64 {
        self.from + (self.to - self.from) * self.height(position)
    }

    /// Returns the offset of `target` for the hit on step `index`, which is 0 unless it is swept.
    #[inline]
    pub fn offset_for_hit(&self, target: SweepTarget, index: i64) -> f64 {
        if self.target == target {
            self.offset(index as f64)
        } else {
            0.0
        }
    }

    /// Returns the value that a controller has at `offset`.
    pub fn controller_value(offset: f64) -> u8 {
        // The cast rounds down, and stops at 0.
        (127.0 * offset + 0.5 + HAIR).min(127.0) as u8
    }
}

/// On x86-64 `f64::floor` is a call to a library, which each lane would make at every tick.
#[inline]
fn floor(value: f64) -> f64 {
    let towards_zero = value as i64 as f64;
    if towards_zero > value {
        towards_zero - 1.0
    } else {
        towards_zero
    }
}
