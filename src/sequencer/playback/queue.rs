//! A lane's strokes that are decided and still to come: the rest of a ratchet, or a late hit that
//! is carried over a wrap.

use arrayvec::ArrayVec;

use crate::sequencer::score::{Hit, Moment, Strokes};

const MOST_ENTRIES: usize = 8;

#[derive(Default)]
pub struct Queue(ArrayVec<Strokes, MOST_ENTRIES>);

impl Queue {
    /// Gives the roll's first stroke, and keeps the others.
    pub fn begin(&mut self, mut strokes: Strokes) -> Hit {
        let first = strokes.take_stroke();
        if strokes.left > 0 {
            self.add(strokes);
        }
        first
    }

    pub fn add_single(&mut self, hit: Hit) {
        self.add(Strokes {
            next: hit,
            spacing: 0.0,
            left: 1,
        });
    }

    pub fn add(&mut self, strokes: Strokes) {
        if self.0.is_full() {
            self.0.remove(0);
        }
        self.0.push(strokes);
    }

    /// Takes out a roll's next stroke, if one of those `is_due`.
    pub fn take(&mut self, is_due: impl Fn(Moment) -> bool) -> Option<Hit> {
        let strokes = self.0.iter_mut().find(|strokes| is_due(strokes.next.at))?;
        let stroke = strokes.take_stroke();
        self.0.retain(|strokes| strokes.left > 0);
        Some(stroke)
    }

    pub fn next_strokes(&self) -> impl Iterator<Item = &Hit> {
        self.0.iter().map(|strokes| &strokes.next)
    }
}
