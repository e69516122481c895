//! Describes the row that a melodic or a sliced lane gains: the residues of its second array.

use super::Picture;
use crate::editor::drawing::snapshot::Cell;
use crate::sequencer::LaneSettings;

#[derive(Clone, Copy)]
pub enum SecondRow {
    Degree { stride: i32, range: u32 },
    Slice { stride: i32, slices: u32 },
}

impl SecondRow {
    pub fn all_of(lane: &LaneSettings) -> Vec<Self> {
        let degree = Self::Degree {
            stride: lane.stride,
            range: lane.range,
        };
        let slice = Self::Slice {
            stride: lane.slice_stride,
            slices: lane.slices,
        };
        let rows = [(degree, lane.is_melodic()), (slice, lane.is_sliced())];
        rows.into_iter()
            .filter_map(|(row, is_used)| is_used.then_some(row))
            .collect()
    }

    /// Returns the row's name, the name of its array, and a text that explains the row.
    pub fn label(self) -> (&'static str, String, &'static str) {
        let array = |k: i32, n| format!("E({},{n})", k.to_string().replace('-', "−"));
        match self {
            Self::Degree { stride, range } => (
                "degree",
                array(stride, range),
                "The melody, hit by hit: how far up the scale each note is, and its name. It moves \
                 by Stride and wraps round at Range. Drag a hit up or down to change its note.",
            ),
            Self::Slice { stride, slices } => (
                "slice",
                array(stride, slices),
                "The slice of the loop that each step plays, counted from 0. Change Slice Stride \
                 to reorder them.",
            ),
        }
    }

    pub fn text(self, cell: &Cell, picture: &Picture) -> Option<String> {
        let step = &cell.decision;
        match self {
            Self::Degree { .. } => {
                let degree = step
                    .degree
                    .filter(|_| step.is_hit)?
                    .to_string()
                    .replace('-', "−");
                Some(match picture.lane.spelling {
                    Some(key) => format!("{degree} {}", key.note(step.voicing.note)),
                    None => degree,
                })
            }
            Self::Slice { .. } => Some(step.voicing.slice?.number.to_string()),
        }
    }
}
