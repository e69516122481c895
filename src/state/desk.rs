//! What only people read. The audio thread never looks here.

use super::View;

#[derive(Default)]
pub struct Desk {
    pub view: View,
    pub preset_name: String,
    /// Why the last state was refused, until the editor has shown it.
    pub refusal: Option<String>,
    /// Counts the states loaded, after each of which the editor's undo history no longer applies.
    pub loads: u32,
}
