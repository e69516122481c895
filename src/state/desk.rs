//! What only people read. The audio thread never looks here.

use super::View;
use crate::files::presets::Preset;
use crate::patch::Patch;
use crate::sequencer::Meter;

#[derive(Default)]
pub struct Desk {
    pub view: View,
    pub preset: Label,
    pub kept: Option<Kept>,
    /// What has gone wrong outside the editor, until the editor has shown it.
    pub trouble: Option<String>,
    /// Counts the states loaded, after each of which the editor's undo history no longer applies.
    pub loads: u32,
}

/// What is remembered of the preset that the patch came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub name: String,
    pub meter: Option<Meter>,
    /// The patch's, as it was loaded or saved.
    pub fingerprint: u64,
}

impl Label {
    pub fn of(preset: &Preset) -> Self {
        Self {
            name: preset.name.clone(),
            meter: preset.meter,
            fingerprint: preset.patch.fingerprint(),
        }
    }
}

impl Default for Label {
    fn default() -> Self {
        Self::of(&Preset::default())
    }
}

/// A state that could not be loaded. It is saved along with the live work until the user
/// discards it.
pub struct Kept {
    /// Whole, as it came.
    pub json: String,
    /// What it holds and its label, or why this Descent cannot read it.
    pub contents: Result<(Patch, Label), String>,
    /// The live work when the state was refused. While that is unchanged, a Descent that can read
    /// the state loads it without asking.
    pub live_then: Option<Patch>,
}
