//! Finds where a long file's groove begins: past a count-in, a pickup and a sparse intro.

use std::collections::BTreeSet;

use super::clip::{Clip, Note};
use super::{SIXTEENTH, median};
use crate::role::DrumKind;

/// A part is usual if it plays in this share of the bars.
const USUAL_SHARE_OF_BARS: f64 = 2.0 / 3.0;
/// The kick and the snare carry a groove, and so count with this share of the notes.
const USUAL_SHARE_OF_NOTES: f64 = 0.1;
/// A bar with less than this share of a usual bar's hits is sparse.
const SPARSE_SHARE: f64 = 0.5;

/// Says what a drum does in a groove. Hi-hats and cymbals take turns at keeping time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Kick,
    Snare,
    Time,
    Other,
}

const PARTS: [Part; 4] = [Part::Kick, Part::Snare, Part::Time, Part::Other];

fn part_of(note: &Note) -> Part {
    match DrumKind::of_note(note.key) {
        DrumKind::Kick => Part::Kick,
        DrumKind::Snare => Part::Snare,
        DrumKind::ClosedHat | DrumKind::OpenHat | DrumKind::Cymbal => Part::Time,
        _ => Part::Other,
    }
}

struct Bar {
    number: i64,
    /// Each hit is a sixteenth of the bar and the part that plays on it.
    hits: BTreeSet<(i64, Part)>,
    /// The bar has a note in its first quarter, which a pickup has not.
    starts_early: bool,
}

impl Bar {
    fn count(&self, part: Part) -> usize {
        self.hits
            .iter()
            .filter(|&&(_, other)| other == part)
            .count()
    }
}

pub fn first_bar_of_groove(clip: &Clip) -> i64 {
    let mut bars = Vec::new();
    for (number, notes) in clip.played_bars() {
        let line = clip.bars.line(number);
        let sixteenth = |note: &Note| ((note.place - line) / SIXTEENTH).round() as i64;
        bars.push(Bar {
            number,
            hits: notes
                .iter()
                .map(|note| (sixteenth(note), part_of(note)))
                .collect(),
            starts_early: notes[0].place - line < clip.bars.beats_of(number) / 4.0,
        });
    }
    let usual = usual_parts(&bars);
    let usual_hits = median(bars.iter().map(|bar| bar.hits.len() as f64)).unwrap_or(0.0);
    let most_start_early = 2 * bars.iter().filter(|bar| bar.starts_early).count() > bars.len();
    let faults = |&index: &usize| {
        let bar = &bars[index];
        let missing = usual.iter().filter(|&&part| bar.count(part) == 0).count();
        let is_sparse = (bar.hits.len() as f64) < SPARSE_SHARE * usual_hits;
        (missing, is_sparse, most_start_early && !bar.starts_early)
    };
    let Some(first) = (0..bars.len()).min_by_key(faults) else {
        return 0;
    };
    // In a groove of two bars, the first may lack a drum that the second has.
    match (
        first.checked_sub(1).map(|before| &bars[before]),
        bars.get(first + 1),
    ) {
        (Some(before), Some(after))
            if before.number + 2 == after.number && before.hits == after.hits =>
        {
            before.number
        }
        _ => bars[first].number,
    }
}

fn usual_parts(bars: &[Bar]) -> Vec<Part> {
    let all_hits: usize = bars.iter().map(|bar| bar.hits.len()).sum();
    let is_usual = |&part: &Part| {
        let in_bars = bars.iter().filter(|bar| bar.count(part) > 0).count();
        let hits: usize = bars.iter().map(|bar| bar.count(part)).sum();
        let carries = matches!(part, Part::Kick | Part::Snare);
        in_bars as f64 >= USUAL_SHARE_OF_BARS * bars.len() as f64
            || (carries && hits as f64 >= USUAL_SHARE_OF_NOTES * all_hits as f64)
    };
    PARTS.into_iter().filter(is_usual).collect()
}
