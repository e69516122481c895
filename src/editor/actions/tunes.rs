//! Makes a lane play a melody, or a loop in time.

use super::values;
use crate::LANES;
use crate::editor::document::{Document, timing};
use crate::editor::session::Messages;
use crate::patch::{Global, InTime, LaneParam, Patch, Source};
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

/// Says whether the lane plays a sample whose note is not known, which may be no use for a melody.
pub fn has_unpitched_sample(document: &Document, lane: usize) -> bool {
    let patch = document.shown();
    patch.sources[lane].data().is_some() && patch.own_note(lane).is_none()
}

/// A built-in drum gives way to a tuned sound. A sample does so only with `replaces_sample`.
pub fn make_melodic(
    document: &mut Document,
    messages: &mut Messages,
    lane: usize,
    replaces_sample: bool,
) {
    begin_melody(document, messages, lane, |patch| {
        let is_a_drum = matches!(patch.sources[lane], Source::Drum(drum) if drum.note().is_none());
        if is_a_drum || replaces_sample {
            patch.give_tuned_sound(lane);
        }
        patch.make_melodic(lane);
    });
}

pub fn play_in_tune(document: &mut Document, messages: &mut Messages, lane: usize) {
    let (scene, peak) = (document.scene(), peak_of(document, lane));
    begin_melody(document, messages, lane, |patch| {
        patch.play_in_tune(scene, lane, peak)
    });
}

pub fn play_in_time(document: &mut Document, lane: usize, beats: f64, how: InTime) {
    let (scene, peak) = (document.scene(), peak_of(document, lane));
    let bar_beats = timing::bar_beats(document);
    document.change("playing a loop in time", |patch| {
        patch.play_in_time(scene, lane, beats, how, bar_beats);
        patch.level_loop(scene, lane, peak);
    });
}

fn begin_melody(
    document: &mut Document,
    messages: &mut Messages,
    lane: usize,
    change: impl FnOnce(&mut Patch),
) {
    let scene = document.scene();
    document.change("making a lane melodic", |patch| {
        change(patch);
        patch.arrangement.differences[scene].remove(&LaneParam::Range.of(lane));
    });
    let channel = values::in_scene(document, LaneParam::Channel.of(lane));
    messages.announce(format!(
        "Lane {} is melodic, on channel {channel}. For chords, transpose blocks in the Song view.",
        lane + 1
    ));
}

/// A sound that is not decoded yet is taken to reach full scale, as most samples do.
fn peak_of(document: &Document, lane: usize) -> f32 {
    let sound = document.shared().song.bank.lane(lane);
    sound.playable().map_or(1.0, |sound| {
        let (lowest, highest) = sound.outline(1)[0];
        highest.max(-lowest)
    })
}
