//! Keeps the attacks that were found in a sample, so that a better search in a later version never
//! moves the cuts of a saved song.

use std::sync::{Arc, OnceLock};

use super::{LaneParam, Patch};
use crate::role::Role;

/// The times are in microseconds. They come from a saved song, or else from the first decoding,
/// and all copies of a source share them.
#[derive(Clone, Debug, Default)]
pub struct Attacks(Arc<OnceLock<Vec<u32>>>);

impl Attacks {
    pub fn saved(times: Option<Vec<u32>>) -> Self {
        let Some(mut times) = times else {
            return Self::default();
        };
        times.sort_unstable();
        Self(Arc::new(times.into()))
    }

    pub(super) fn known(&self) -> Option<&[u32]> {
        self.0.get().map(Vec::as_slice)
    }

    /// Returns the times, which are those that were `found` only if none were known.
    pub(super) fn settle(&self, found: &[u32]) -> &[u32] {
        self.0.get_or_init(|| found.to_vec())
    }

    pub(super) fn may_equal(&self, other: &Self) -> bool {
        let both = self.known().zip(other.known());
        both.is_none_or(|(own, others)| own == others)
    }
}

impl Patch {
    /// Automation can switch Slice Snap on, so every sliced lane saves its attacks.
    pub fn attacks_to_save(&self, lane: usize) -> Option<&[u32]> {
        let snaps = self.values[LaneParam::SliceSnap.of(lane)] > 0.0;
        let may_need_them = snaps || self.roles(lane).any(Role::is_sliced);
        may_need_them.then(|| self.sources[lane].attacks())?
    }
}
