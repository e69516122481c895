//! Finds and clears the settings that can make a new sample sound unlike its file.

use super::values;
use crate::editor::document::Document;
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

/// Returns the names of those among `params` that are in use.
pub fn in_use(document: &Document, lane: usize, params: &[LaneParam]) -> Vec<String> {
    let ids = params.iter().map(|param| param.of(lane));
    let in_use = ids.filter(|&id| values::in_scene(document, id) != id.default());
    in_use.map(|id| id.short_name().into()).collect()
}

pub fn play_plain(document: &mut Document, lane: usize) {
    let scene = document.scene();
    document.change("playing a sound plain", |patch| {
        for id in SHAPING.map(|param| param.of(lane)) {
            patch.values.set(id, id.default());
            patch.arrangement.differences[scene].remove(&id);
        }
    });
}
