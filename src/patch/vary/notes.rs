//! Tells what kind of drum a lane is by its General MIDI note.

use crate::patch::{LaneParam, SceneContent};

pub const KICKS: &[u8] = &[35, 36];
pub const SNARES: &[u8] = &[38, 40];
pub const TOMS_AND_CONGAS: &[u8] = &[41, 43, 45, 47, 48, 50, 60, 61, 62, 63, 64, 65, 66];
pub const CYMBALS: &[u8] = &[42, 44, 46, 51, 69, 70];

pub fn plays(content: &SceneContent, lane: usize, notes: &[u8]) -> bool {
    let note = content.values[LaneParam::Note.of(lane)] as u8;
    !content.role(lane).is_melodic() && !is_sliced(content, lane) && notes.contains(&note)
}

pub fn is_sliced(content: &SceneContent, lane: usize) -> bool {
    content.values[LaneParam::Slices.of(lane)] > 1.0
}
