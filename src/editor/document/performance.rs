//! While Perform is on, only the parameters can change, and they can be put back.

use crate::patch::{Global, ParamId, Values};

#[derive(Clone)]
pub struct Performance {
    /// The parameters had these values when Perform went on.
    start: Values,
    /// A change has been refused, and the user has not been told yet.
    pub(super) has_refused: bool,
}

impl Performance {
    pub(super) fn starting_with(start: Values) -> Self {
        Self {
            start,
            has_refused: false,
        }
    }

    /// Yields each parameter that has moved, with the value that it had. Play is left out, as
    /// nobody expects Return to stop the music.
    pub fn way_back(&self, now: &Values) -> impl Iterator<Item = (ParamId, f32)> {
        let ids = ParamId::all().filter(|&id| id != Global::Play.into());
        let moved = ids.filter(|&id| now[id] != self.start[id]);
        moved.map(|id| (id, self.start[id]))
    }
}
