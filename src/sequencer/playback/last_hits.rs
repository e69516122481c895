//! A jump may still need the last of the hits that a lane has passed over in silence.

use arrayvec::ArrayVec;

use crate::sequencer::score::{Hit, Scores};

const MOST_HITS: usize = 8;
/// Of one note, no more hits than this are worth carrying past a jump.
const MOST_OF_A_NOTE: usize = 2;

/// The hits are in time order.
#[derive(Default)]
pub struct LastHits(pub ArrayVec<Hit, MOST_HITS>);

impl LastHits {
    pub fn keep_if_among_last(&mut self, hit: Hit, scores: &Scores) {
        let hits = &mut self.0;
        let mut of_its_note =
            (0..hits.len()).filter(|&index| scores.are_one_note(&hits[index], &hit));
        let rival = if of_its_note.clone().count() >= MOST_OF_A_NOTE {
            of_its_note.next()
        } else {
            hits.is_full().then_some(0)
        };
        match rival {
            None => hits.push(hit),
            Some(oldest) if hits[oldest].at.time <= hit.at.time => hits[oldest] = hit,
            Some(_) => {}
        }
        hits.sort_unstable_by(|a, b| a.at.time.total_cmp(&b.at.time));
    }
}
