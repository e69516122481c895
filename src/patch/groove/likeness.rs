//! Sorts a song's stretches into eight groups of like ones.

use crate::LANES;
use crate::sequencer::SCENES;

/// Sorting settles in a few rounds; this only bounds the time.
const MOST_ROUNDS: usize = 12;
/// This many different first centres are tried.
const STARTS: usize = 8;

/// Each lane has a bit for each sixteenth that has a note.
pub type Hits = [u64; LANES];

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Outline {
    pub hits: Hits,
    /// Each sixteenth that the song reaches has a bit, since its last stretch may be short.
    pub reach: u64,
}

impl Outline {
    pub fn distance(&self, centre: &Hits) -> u32 {
        let lanes = self.hits.iter().zip(centre);
        lanes
            .map(|(own, other)| ((own ^ other) & self.reach).count_ones())
            .sum()
    }

    /// Keeps only the steps that `reach` has.
    pub fn within(&self, reach: u64) -> Self {
        Self {
            hits: self.hits.map(|steps| steps & reach),
            reach: self.reach & reach,
        }
    }

    pub fn nearest(&self, centres: &[Hits]) -> usize {
        let places = 0..centres.len();
        places
            .min_by_key(|&place| self.distance(&centres[place]))
            .unwrap_or(0)
    }
}

/// Finds at most one centre for each scene, with the outlines as near to theirs as can be found.
pub fn centres(outlines: &[Outline]) -> Vec<Hits> {
    let firsts = outlines
        .iter()
        .step_by(outlines.len().div_ceil(STARTS).max(1));
    let tries = firsts.map(|first| grown_from(first.hits, outlines));
    tries
        .min_by_key(|centres| total_distance(outlines, centres))
        .unwrap_or_default()
}

/// Adds one centre at a time, each time the outline that takes the most distance away.
fn grown_from(first: Hits, outlines: &[Outline]) -> Vec<Hits> {
    let mut centres = vec![first];
    while centres.len() < SCENES {
        let distance = |outline: &Outline| outline.distance(&centres[outline.nearest(&centres)]);
        let distances = Vec::from_iter(outlines.iter().map(distance));
        let gain = |candidate: &&Outline| -> u32 {
            let pairs = outlines.iter().zip(&distances);
            pairs
                .map(|(outline, now)| now.saturating_sub(outline.distance(&candidate.hits)))
                .sum()
        };
        match outlines.iter().max_by_key(gain) {
            Some(best) if gain(&best) > 0 => centres.push(best.hits),
            _ => break,
        }
        settle(&mut centres, outlines);
    }
    centres
}

/// Each centre becomes the vote of the outlines that are nearest to it, until none changes.
pub fn settle(centres: &mut Vec<Hits>, outlines: &[Outline]) {
    for _ in 0..MOST_ROUNDS {
        let mut groups = vec![Vec::new(); centres.len()];
        for outline in outlines {
            groups[outline.nearest(centres)].push(outline);
        }
        let voted = Vec::from_iter(
            groups
                .iter()
                .zip(&*centres)
                .map(|(group, old)| vote(group, old)),
        );
        if voted == *centres {
            return;
        }
        *centres = voted;
    }
}

/// A tie leaves the step as it was.
fn vote(group: &[&Outline], old: &Hits) -> Hits {
    let mut hits = *old;
    for (lane, steps) in hits.iter_mut().enumerate() {
        for bit in (0..u64::BITS).map(|step| 1 << step) {
            let voters = group
                .iter()
                .filter(|outline| outline.reach & bit != 0)
                .count();
            let votes = group
                .iter()
                .filter(|outline| outline.hits[lane] & bit != 0)
                .count();
            if 2 * votes > voters {
                *steps |= bit;
            } else if 2 * votes < voters {
                *steps &= !bit;
            }
        }
    }
    hits
}

fn total_distance(outlines: &[Outline], centres: &[Hits]) -> u32 {
    let distance = |outline: &Outline| outline.distance(&centres[outline.nearest(centres)]);
    outlines.iter().map(distance).sum()
}

/// Picks a centre for each outline, which stays with the one before unless another is nearer.
pub fn follow(outlines: &[Outline], centres: &[Hits]) -> Vec<usize> {
    let mut places: Vec<usize> = Vec::new();
    for outline in outlines {
        let nearest = outline.nearest(centres);
        let is_as_near =
            |&last: &usize| outline.distance(&centres[last]) <= outline.distance(&centres[nearest]);
        places.push(places.last().copied().filter(is_as_near).unwrap_or(nearest));
    }
    places
}
