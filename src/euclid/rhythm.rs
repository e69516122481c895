//! A rhythm is a cycle of hits and rests.

use std::fmt;

use super::MAX_STEPS;

/// Bit i is set when column i is a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rhythm {
    bits: u64,
    steps: u32,
}

impl Rhythm {
    /// Asks `is_hit` about each column in order.
    pub fn from_fn(steps: u32, mut is_hit: impl FnMut(u32) -> bool) -> Self {
        let steps = steps.clamp(1, MAX_STEPS);
        let mut bits = 0;
        for column in 0..steps {
            if is_hit(column) {
                bits |= 1 << column;
            }
        }
        Self { bits, steps }
    }

    pub fn steps(self) -> u32 {
        self.steps
    }

    pub fn hit_count(self) -> u32 {
        self.bits.count_ones()
    }

    pub fn is_hit(self, column: u32) -> bool {
        column < self.steps && self.bits & (1 << column) != 0
    }

    /// Returns the column that `step` plays when the rhythm comes `rotation` steps later.
    pub fn column_of(self, step: i64, rotation: i32) -> u32 {
        (step - i64::from(rotation)).rem_euclid(self.steps.into()) as u32
    }

    pub fn rotated(self, rotation: i32) -> Self {
        Self::from_fn(self.steps, |step| {
            self.is_hit(self.column_of(step.into(), rotation))
        })
    }

    /// Returns the rhythm with the hit of `column` set or cleared, if there is such a column.
    pub fn with_hit(self, column: u32, is_hit: bool) -> Self {
        if column >= self.steps || self.is_hit(column) == is_hit {
            return self;
        }
        Self {
            bits: self.bits ^ (1 << column),
            ..self
        }
    }

    /// Counts the hits before `step` when the rhythm goes round and round, `rotation` steps later.
    pub fn hits_before(self, step: i64, rotation: i32) -> i64 {
        let steps = i64::from(self.steps);
        let two_cycles = u128::from(self.bits) << self.steps | u128::from(self.bits);
        let from_step_0 = two_cycles >> self.column_of(0, rotation);
        let earlier_steps = (1 << step.rem_euclid(steps)) - 1;
        let in_this_cycle = (from_step_0 & earlier_steps).count_ones();
        step.div_euclid(steps) * i64::from(self.hit_count()) + i64::from(in_this_cycle)
    }

    pub fn inverted(self) -> Self {
        let every_step = u64::MAX >> (MAX_STEPS - self.steps);
        Self {
            bits: !self.bits & every_step,
            ..self
        }
    }

    /// Counts the columns in which the two rhythms differ.
    pub fn distance(self, other: Self) -> u32 {
        (self.bits ^ other.bits).count_ones()
    }

    /// Returns the fewest steps after which the rhythm repeats.
    pub fn period(self) -> u32 {
        (1..self.steps)
            .find(|&shift| self.rotated(shift as i32) == self)
            .unwrap_or(self.steps)
    }
}

impl fmt::Display for Rhythm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for column in 0..self.steps {
            f.write_str(if self.is_hit(column) { "x" } else { "." })?;
        }
        Ok(())
    }
}
