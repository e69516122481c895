//! An edit holds what the user has changed in one column of a lane.

use std::collections::BTreeMap;

use super::cycle::Cycle;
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
        Start = "Start",
        Filter = "Filter",
    }
}

/// A lane's edits are kept by column, and none of them is empty.
pub type Edits = BTreeMap<u32, Edit>;

/// Each value is in the unit that it shows; Cycle is a place in `Cycle::NAMES`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edit([Option<f32>; EditField::ALL.len()]);

impl Edit {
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

    /// Puts the edit in `column`, or clears the column if the edit is empty.
    pub fn store(self, edits: &mut Edits, column: u32) {
        if self.is_empty() {
            edits.remove(&column);
        } else {
            edits.insert(column, self);
        }
    }

    pub fn share(&self, field: EditField) -> Option<f64> {
        self.get(field)
            .map(|percent| (f64::from(percent) * 10.0).round() / 1000.0)
    }

    pub fn cycle(&self) -> Option<Cycle> {
        Cycle::from_index(self.get(EditField::Cycle)? as usize)
    }

    pub fn plays_in(&self, cycle: i64) -> bool {
        self.cycle().is_none_or(|own| own.includes(cycle))
    }
}
