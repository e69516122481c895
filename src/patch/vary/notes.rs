//! Says which lanes a variation treats as the drums of a beat.

use crate::patch::{LaneParam, SceneContent};
use crate::role::DrumKind;

/// Says whether the lane is a drum of one of these kinds, and carries the beat.
pub fn plays(content: &SceneContent, lane: usize, kinds: &[DrumKind]) -> bool {
    let note = content.values[LaneParam::Note.of(lane)] as u8;
    let is_drum = !content.role(lane).is_melodic() && !is_sliced(content, lane);
    is_drum && kinds.contains(&DrumKind::of_note(note)) && !is_ornament(note)
}

/// Crashes and the rarer drums of each kind get no special part in a variation.
fn is_ornament(note: u8) -> bool {
    matches!(note, ..35 | 49 | 52..=59 | 71..)
}

pub fn is_sliced(content: &SceneContent, lane: usize) -> bool {
    content.values[LaneParam::Slices.of(lane)] > 1.0
}
