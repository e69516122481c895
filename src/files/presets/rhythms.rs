//! Lists the traditional rhythms that are rotations of a Euclidean one, after Toussaint.

use std::sync::LazyLock;

use crate::euclid::{Array, Rhythm};

const TABLE: &str = include_str!("../../../assets/rhythms.tsv");

#[derive(Debug, PartialEq)]
pub struct NamedRhythm {
    pub name: &'static str,
    pub origin: &'static str,
    pub hits: u32,
    pub steps: u32,
    pub rotation: i32,
    /// The rhythm begins at step 0.
    pub rhythm: Rhythm,
}

impl NamedRhythm {
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<NamedRhythm>> =
            LazyLock::new(|| rows().filter_map(NamedRhythm::from_row).collect());
        &ALL
    }

    /// Gives the names that `rhythm`, from step 0, goes by.
    pub fn matching(rhythm: Rhythm) -> impl Iterator<Item = &'static Self> {
        Self::all()
            .iter()
            .filter(move |named| named.rhythm == rhythm)
    }

    fn from_row(row: Vec<&'static str>) -> Option<Self> {
        let [name, origin, hits, steps, rotation, _pattern] = row[..] else {
            return None;
        };
        let hits = hits.parse().ok()?;
        let steps = steps.parse().ok()?;
        let rotation = rotation.parse().ok()?;
        Some(Self {
            name,
            origin,
            hits,
            steps,
            rotation,
            rhythm: Array::euclid(hits, steps).rhythm().rotated(rotation),
        })
    }
}

/// Gives the table without its comments and its header.
pub(super) fn rows() -> impl Iterator<Item = Vec<&'static str>> {
    TABLE
        .lines()
        .filter(|line| !line.starts_with('#'))
        .skip(1)
        .map(|line| line.split('\t').collect())
}
