//! What the user has changed in one column of a lane.

use std::collections::BTreeMap;

use crate::choice::choice;

choice! {
    EditField {
        Hit = "Hit",
        Velocity = "Velocity",
        Chance = "Chance",
        Ratchet = "Ratchet",
        Nudge = "Nudge",
        Pitch = "Pitch",
        Cycle = "Cycle",
        Degree = "Degree",
        Slice = "Slice",
        Length = "Length",
        Decay = "Decay",
        Reverse = "Reverse",
    }
}

/// By column. None of them is empty.
pub type Edits = BTreeMap<u32, Edit>;

/// Each value is in the unit that it shows; Cycle is a place in `CYCLES`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edit([Option<f32>; EditField::ALL.len()]);

impl Edit {
    #[rustfmt::skip]
    pub const CYCLES: &[&str] = &[
        "1:1",
        "1:2", "2:2",
        "1:3", "2:3", "3:3",
        "1:4", "2:4", "3:4", "4:4",
        "1:5", "2:5", "3:5", "4:5", "5:5",
        "1:6", "2:6", "3:6", "4:6", "5:6", "6:6",
        "1:7", "2:7", "3:7", "4:7", "5:7", "6:7", "7:7",
        "1:8", "2:8", "3:8", "4:8", "5:8", "6:8", "7:8", "8:8",
    ];

    pub fn get(&self, field: EditField) -> Option<f32> {
        self.0[field as usize]
    }

    pub fn with(mut self, field: EditField, value: Option<f32>) -> Self {
        self.0[field as usize] = value;
        self
    }

    pub fn hit(&self) -> Option<bool> {
        self.get(EditField::Hit).map(|value| value > 0.0)
    }

    pub fn with_hit(self, hit: Option<bool>) -> Self {
        self.with(EditField::Hit, hit.map(f32::from))
    }

    pub fn fields(&self) -> impl Iterator<Item = (EditField, f32)> {
        EditField::ALL
            .iter()
            .filter_map(|&field| Some((field, self.get(field)?)))
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Puts it in `column`, or clears the column if it is empty.
    pub fn store(self, edits: &mut Edits, column: u32) {
        if self.is_empty() {
            edits.remove(&column);
        } else {
            edits.insert(column, self);
        }
    }

    pub(super) fn share(&self, field: EditField) -> Option<f64> {
        self.get(field)
            .map(|percent| (f64::from(percent) * 10.0).round() / 1000.0)
    }

    pub(super) fn plays_in(&self, cycle: i64) -> bool {
        let place = self.get(EditField::Cycle);
        let text = place.and_then(|place| Self::CYCLES.get(place as usize));
        match text.map(|text| text.as_bytes()) {
            Some(&[turn, b':', turns]) => {
                cycle.rem_euclid((turns - b'0').into()) == i64::from(turn - b'1')
            }
            _ => true,
        }
    }
}
