//! The settings that can make a new sample sound unlike its file.

use super::words::listed;
use super::{Offer, Session};
use crate::patch::LaneParam;

/// Those that change a sound beyond recognition come first.
pub const SHAPING: [LaneParam; 6] = [
    LaneParam::Slices,
    LaneParam::Start,
    LaneParam::Reverse,
    LaneParam::Filter,
    LaneParam::Tune,
    LaneParam::Decay,
];

impl Session {
    /// The names of those among `params` that are in use.
    pub fn shaping_of(&self, lane: usize, params: &[LaneParam]) -> Vec<String> {
        let ids = params.iter().map(|param| param.of(lane));
        let in_use = ids.filter(|&id| self.value(id) != id.default());
        in_use.map(|id| id.short_name().into()).collect()
    }

    pub(super) fn announce_any_shaping(&mut self, lane: usize, name: &str) {
        let shaping = self.shaping_of(lane, &SHAPING);
        if !shaping.is_empty() {
            let text = format!("{name} plays with this lane's {}.", listed(&shaping));
            self.offer(text, &[Offer::PlayPlain { lane }]);
        }
    }

    pub(super) fn play_plain(&mut self, lane: usize) {
        let scene = self.scene;
        self.change("playing a sound plain", |patch| {
            for id in SHAPING.map(|param| param.of(lane)) {
                patch.values.set(id, id.default());
                patch.arrangement.differences[scene].remove(&id);
            }
        });
    }
}
