//! Makes a lane play a melody, or a loop in time.

use super::values;
use crate::LANES;
use crate::editor::document::{Document, timing};
use crate::editor::session::Messages;
use crate::patch::{Global, InTime, LaneParam};
use crate::sampler::LoopLength;
use crate::sequencer::SCENES;

pub fn is_melodic(document: &Document, lane: usize) -> bool {
    document.shown().role(document.scene(), lane).is_melodic()
}

/// Returns true if Key, Scale and Chord Keys matter to the song, and so have their controls.
pub fn has_harmony(document: &Document) -> bool {
    let patch = document.shown();
    let has_melody = |scene| (0..LANES).any(|lane| patch.role(scene, lane).is_melodic());
    (0..SCENES).any(has_melody) || document.param(Global::ChordKeys) > 0.0
}

pub fn make_melodic(document: &mut Document, messages: &mut Messages, lane: usize) {
    let scene = document.scene();
    document.change("making a lane melodic", |patch| {
        patch.make_melodic(lane);
        patch.arrangement.differences[scene].remove(&LaneParam::Range.of(lane));
    });
    let channel = values::in_scene(document, LaneParam::Channel.of(lane));
    messages.announce(format!(
        "Lane {} is melodic, on channel {channel}. For chords, transpose blocks in the Song view.",
        lane + 1
    ));
}

pub fn play_in_time(document: &mut Document, lane: usize, length: LoopLength, how: InTime) {
    let scene = document.scene();
    let bar_beats = timing::bar_beats(document);
    document.change("playing a loop in time", |patch| {
        patch.play_in_time(scene, lane, length, how, bar_beats)
    });
}
