//! Models Chord Keys for a quantised clip, which corrects no hit: the keys that are down, and the
//! melodic hits that wait a moment for them.

use fastrand::Rng;

use crate::groove::{Groove, note_of_degree};
use crate::host::{Block, RATE};
use crate::model::{Hit, Span};

#[derive(Default)]
pub struct Keyboard {
    down: Vec<u16>,
    waiting: Vec<Hit>,
}

impl Keyboard {
    /// Lifts the last chord, and presses up to five keys or none.
    pub fn play_a_chord(&mut self, block: &mut Block, random: &mut Rng) {
        self.lift(block);
        let count = random.usize(..6);
        self.down = random.choose_multiple(40..80, count);
        for &key in &self.down {
            block.note(0, key, true);
        }
    }

    pub fn lift(&mut self, block: &mut Block) {
        for key in self.down.drain(..) {
            block.note(0, key, false);
        }
    }

    pub fn stop(&mut self) {
        self.waiting.clear();
    }

    /// A jump does not cut the wait short.
    pub fn jump(&mut self, by_beats: f64) {
        for hit in &mut self.waiting {
            hit.time += by_beats;
        }
    }

    /// Returns what sounds in the span, given the `hits` that are due in it.
    pub fn hear(&mut self, groove: &Groove, span: &Span, hits: &[Hit]) -> Vec<Hit> {
        let frame_of = |hit: &Hit| ((hit.time - span.now) / span.frame_beats + 0.501) as u32;
        let mut heard = Vec::new();
        for hit in hits {
            // Strokes of a note that are due on one frame are one, before the wait can part them.
            let is_covered = hits.iter().any(|other| {
                let is_same_note = other.lane == hit.lane && other.degree == hit.degree;
                is_same_note && frame_of(other) == frame_of(hit) && other.time > hit.time + 1e-7
            });
            match hit.degree {
                None => heard.push(*hit),
                Some(_) if is_covered => {}
                Some(_) => self.waiting.push(Hit {
                    time: hit.time + span.frame_beats * RATE / 1000.0,
                    ..*hit
                }),
            }
        }
        let due = Vec::from_iter(self.waiting.extract_if(.., |hit| hit.time < span.until));
        for hit in due {
            if let Some(note) = self.note_of(&hit)
                && !groove.lanes[hit.lane].mute
            {
                heard.push(Hit { note, ..hit });
            }
        }
        heard
    }

    fn note_of(&self, hit: &Hit) -> Option<u16> {
        let lowest = *self.down.iter().min()?;
        let is_in_chord = |up: &u16| self.down.iter().any(|key| key % 12 == (lowest + up) % 12);
        let places = Vec::from_iter((0..=12).filter(is_in_chord));
        let steps = Vec::from_iter(places.windows(2).map(|pair| i64::from(pair[1] - pair[0])));
        let key = i64::from(lowest % 12);
        Some(note_of_degree(hit.lane, hit.degree?, key, &steps))
    }
}
