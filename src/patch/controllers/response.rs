//! Works out what a movement of a knob does to its parameter, in each mode.

use super::{Controller, HIGHEST_VALUE, Mode};

/// This value is a knob's centre, which lies a little above half of its travel.
const CENTRE: u8 = 64;
/// An encoder takes this many notches to cross a continuous range.
const NOTCHES: f32 = 128.0;
/// Two shares of a travel that are this near differ only by rounding.
const HAIR: f32 = 1e-5;

/// A knob has gone from one place to another. Places run from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub struct Movement {
    /// A knob's first message has no place before it.
    pub before: Option<f32>,
    pub now: f32,
}

impl Movement {
    pub const PRESS: Self = Self {
        before: Some(0.0),
        now: 1.0,
    };
    pub const RELEASE: Self = Self {
        before: Some(1.0),
        now: 0.0,
    };

    /// Returns the place as MIDI carries it, from 0 to 127.
    pub fn value(self) -> u8 {
        (self.now * f32::from(HIGHEST_VALUE)).round() as u8
    }

    /// A pad may send its velocity, so any rise from 0 is a press. Some buttons send no release,
    /// and only repeat themselves.
    fn is_press(self) -> bool {
        let is_fresh = |before| before == 0.0 || before == self.now;
        self.now > 0.0 && self.before.is_none_or(is_fresh)
    }
}

impl Mode {
    /// Returns the notches that a value of an encoder stands for, and `None` in any other mode.
    pub(super) fn notches(self, value: u8) -> Option<i32> {
        match self {
            Self::Relative if value < CENTRE => Some(value.into()),
            Self::Relative => Some(i32::from(value) - i32::from(HIGHEST_VALUE) - 1),
            Self::Offset => Some(i32::from(value) - i32::from(CENTRE)),
            Self::Absolute | Self::Pickup | Self::Toggle => None,
        }
    }
}

impl Controller {
    /// Returns the new value of a parameter that is at `current`, or `None` if it is left alone.
    pub fn respond(&self, movement: Movement, current: f32) -> Option<f32> {
        match self.mode {
            Mode::Absolute => Some(self.value_at(movement.now)),
            Mode::Pickup => self.picked_up(movement, current),
            Mode::Relative | Mode::Offset => {
                let notches = self.mode.notches(movement.value())?;
                (notches != 0).then(|| self.stepped(current, notches as f32))
            }
            Mode::Toggle => movement.is_press().then(|| self.other_end(current)),
        }
    }

    fn value_at(&self, place: f32) -> f32 {
        let kind = self.parameter.kind();
        let [from, to] = self.travel();
        let default = self.parameter.default();
        let is_centred = (place - f32::from(CENTRE) / f32::from(HIGHEST_VALUE)).abs() < HAIR;
        if is_centred && (kind.normalize(default) - from.midpoint(to)).abs() < HAIR {
            return default;
        }
        kind.snap(kind.unnormalize(from + place * (to - from)))
    }

    /// A knob that holds the parameter has left it at the value of its last place, so each of its
    /// movements touches that value. Once anything else has moved the parameter, they do not.
    fn picked_up(&self, movement: Movement, current: f32) -> Option<f32> {
        let current = self.parameter.kind().snap(current);
        let value = self.value_at(movement.now);
        let before = movement.before.map_or(value, |place| self.value_at(place));
        let has_crossed = clamp_between(current, [before, value]) == current;
        // A value outside the knob's range is reached at the nearer end.
        let has_reached = clamp_between(current, [self.end(0), self.end(1)]) == value;
        (has_crossed || has_reached).then_some(value)
    }

    /// A continuous value is not snapped, so that notches too small to show still add up.
    fn stepped(&self, current: f32, notches: f32) -> f32 {
        let kind = self.parameter.kind();
        let [from, to] = self.travel();
        let moved = if kind.is_stepped() {
            current + notches * (to - from).signum()
        } else {
            kind.unnormalize(kind.normalize(current) + notches * (to - from) / NOTCHES)
        };
        clamp_between(moved, [self.end(0), self.end(1)])
    }

    fn other_end(&self, current: f32) -> f32 {
        let place = self.parameter.kind().normalize(current);
        let [from, to] = self.travel();
        let is_at_to = (place - to).abs() < (place - from).abs();
        self.end(if is_at_to { 0 } else { 1 })
    }

    /// Returns the ends as shares of the parameter's whole travel.
    fn travel(&self) -> [f32; 2] {
        [0, 1].map(|which| self.parameter.kind().normalize(self.end(which)))
    }
}

fn clamp_between(value: f32, [one, other]: [f32; 2]) -> f32 {
    value.max(one.min(other)).min(one.max(other))
}
