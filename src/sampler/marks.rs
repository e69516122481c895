//! Marks are the places in a sound at which a slice may well begin.

/// A slice's edge moves by at most this share of a slice.
const FURTHEST_SNAP: f64 = 1.0 / 3.0;
const MICROSECONDS: f64 = 1e6;

/// Each list is in order, and in microseconds, which hold at any sample rate.
#[derive(Debug, Default, PartialEq)]
pub struct Marks {
    /// The file itself names these.
    pub cues: Vec<u32>,
    /// These were found in the sound.
    pub attacks: Vec<u32>,
}

impl Marks {
    /// Returns the share of a sound of `seconds` at which slice `number` of `count` begins.
    pub(super) fn snapped_edge(&self, number: u32, count: u32, seconds: f64) -> f64 {
        let length = seconds * MICROSECONDS;
        let equal = f64::from(number) / f64::from(count);
        let reach = FURTHEST_SNAP * length / f64::from(count);
        let near = |marks: &[u32]| nearest(marks, equal * length, reach);
        // The first slice keeps all that the sound begins with.
        match near(&self.cues).or_else(|| near(&self.attacks)) {
            Some(mark) if number > 0 => (mark / length).min(1.0),
            _ => equal,
        }
    }
}

pub(super) fn microseconds(frame: usize, sample_rate: u32) -> u32 {
    (frame as f64 * MICROSECONDS / f64::from(sample_rate)).round() as u32
}

fn nearest(marks: &[u32], place: f64, reach: f64) -> Option<f64> {
    let next = marks.partition_point(|&mark| f64::from(mark) < place);
    let neighbours = marks.iter().skip(next.saturating_sub(1)).take(2);
    let distance = |mark: &f64| (mark - place).abs();
    neighbours
        .map(|&mark| f64::from(mark))
        .filter(|mark| distance(mark) < reach)
        .min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_takes_a_near_cue_or_else_a_near_attack_or_else_stays() {
        let marks = Marks {
            cues: vec![20_000, 200_000, 600_000],
            attacks: vec![249_000, 490_000, 520_000, 980_000],
        };
        let edges = [0, 1, 2, 3, 4].map(|number| marks.snapped_edge(number, 4, 1.0));
        assert_eq!(edges, [0.0, 0.2, 0.49, 0.75, 0.98]);
    }
}
