//! What only people read. The audio thread never looks here.

use super::View;
use crate::patch::Patch;

#[derive(Default)]
pub struct Desk {
    pub view: View,
    pub preset_name: String,
    pub kept: Option<Kept>,
    /// What has gone wrong outside the editor, until the editor has shown it.
    pub trouble: Option<String>,
    /// Counts the states loaded, after each of which the editor's undo history no longer applies.
    pub loads: u32,
}

/// A state that could not be loaded. It is saved along with the live work until the user discards it.
pub struct Kept {
    /// Whole, as it came.
    pub json: String,
    /// What it holds and its preset's name, or why this Descent cannot read it.
    pub contents: Result<(Patch, String), String>,
    /// The live work when the state was refused. While that is unchanged, a Descent that can read
    /// the state loads it without asking.
    pub live_then: Option<Patch>,
}
