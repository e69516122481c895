//! A lane's strokes that are decided and still to come: the rest of a ratchet, or a late hit that
//! is carried over a wrap.

use arrayvec::ArrayVec;

use super::{Hit, Moment};

const MAX_ROLLS: usize = 8;

/// Evenly spaced strokes of one step.
#[derive(Clone, Copy)]
pub struct Roll {
    pub next: Hit,
    /// In beats.
    pub spacing: f64,
    /// With `next`.
    pub strokes_left: u32,
}

impl Roll {
    fn take_stroke(&mut self) -> Hit {
        let stroke = self.next;
        self.next.at = stroke.at.later(self.spacing);
        self.strokes_left -= 1;
        stroke
    }
}

#[derive(Default)]
pub struct Rolls(ArrayVec<Roll, MAX_ROLLS>);

impl Rolls {
    /// Gives the roll's first stroke, and keeps the others.
    pub fn begin(&mut self, mut roll: Roll) -> Hit {
        let first = roll.take_stroke();
        if roll.strokes_left > 0 {
            self.add(roll);
        }
        first
    }

    pub fn add_single(&mut self, hit: Hit) {
        self.add(Roll {
            next: hit,
            spacing: 0.0,
            strokes_left: 1,
        });
    }

    pub fn add(&mut self, roll: Roll) {
        if self.0.is_full() {
            self.0.remove(0);
        }
        self.0.push(roll);
    }

    /// Takes out a roll's next stroke, if one of those `is_due`.
    pub fn take(&mut self, is_due: impl Fn(Moment) -> bool) -> Option<Hit> {
        let roll = self.0.iter_mut().find(|roll| is_due(roll.next.at))?;
        let stroke = roll.take_stroke();
        self.0.retain(|roll| roll.strokes_left > 0);
        Some(stroke)
    }

    pub fn next_strokes(&self) -> impl Iterator<Item = &Hit> {
        self.0.iter().map(|roll| &roll.next)
    }
}
