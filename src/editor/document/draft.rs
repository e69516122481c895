//! A draft is a copy of all that the editor can change, as one plain value.

use std::sync::Arc;

use crate::patch::{Patch, Values};
use crate::state::{Kept, KitLabel, Label, Song};

#[derive(Clone)]
pub struct Draft {
    pub patch: Patch,
    pub preset: Label,
    pub kit: Option<KitLabel>,
    pub kept: Vec<Arc<Kept>>,
    /// This scene is being edited, and need not be the one that plays. It is not saved, but undo
    /// goes back to it as to a cursor.
    pub scene: usize,
}

impl Draft {
    pub fn of(song: Song, values: Values, scene: usize) -> Self {
        Self {
            patch: song.patch(values),
            preset: song.preset,
            kit: song.kit,
            kept: song.kept,
            scene,
        }
    }
}
