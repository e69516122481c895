//! Puts back what a performance has moved.

use crate::editor::document::Document;

/// The user is told this when Perform keeps the song from a change.
pub const REFUSAL: &str =
    "Perform keeps your scenes, steps and sounds as they are. Switch it off to change them.";

pub fn has_moved(document: &Document) -> bool {
    let values = &document.patch().values;
    let performance = document.performance();
    performance.is_some_and(|performance| performance.way_back(values).next().is_some())
}

/// Puts the parameters back as they were when Perform went on, as one step of undo.
pub fn go_back(document: &mut Document) {
    let Some(performance) = document.performance().cloned() else {
        return;
    };
    document.change("Return", |patch| {
        let moved = Vec::from_iter(performance.way_back(&patch.values));
        for (id, value) in moved {
            patch.values.set(id, value);
        }
    });
}
