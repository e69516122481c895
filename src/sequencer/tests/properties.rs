//! The timing rules hold over seeded random settings, edits, scenes, automation and transports.

use super::songs::*;
use super::*;
use crate::LANES;
use crate::patch::tests::random_patch;
use crate::patch::{Global, LaneParam};

/// Only the hits that Nudge and Humanize move across the landing may differ.
#[test]
fn a_seek_equals_playing_through() {
    for_each_seed(|random| {
        let patch = random_patch(random.u64(..));
        let song = Song::random(0.3, random);
        let landing = random.u64(..FRAMES);
        let mut through = Rig::with(patch.clone());
        perform(&mut through, &song, 0..FRAMES, &[], &[4096]);
        let mut seeking = Rig::with(patch.clone());
        seeking.block(&Transport::playing_at(-100.0, song.tempo), 0);
        perform(&mut seeking, &song, landing..FRAMES, &[], &sizes(random));
        for lane in 0..LANES {
            let reach = furthest_moved(&patch, &song, lane) / song.frame_beats();
            let [through, seeking] = [&through, &seeking].map(|rig| {
                let mut strokes = strokes(rig, lane);
                strokes.retain(|stroke| stroke.frame > landing + reach.ceil() as u64 + 1);
                strokes
            });
            assert_eq!(through, seeking, "lane {lane}");
        }
    });
}

/// Returns the most beats by which Nudge and Humanize move a hit in any scene.
fn furthest_moved(patch: &Patch, song: &Song, lane: usize) -> f64 {
    let mut furthest = 0.0_f64;
    for scene in 0..SCENES {
        let score = patch.score(scene, &song.bars());
        let own = &score.settings().lanes[lane];
        let edits = score.edits(lane).values();
        let nudges = edits.filter_map(|edit| edit.share(EditField::Nudge));
        let nudge = nudges.map(f64::abs).fold(own.nudge.abs(), f64::max);
        let steps = nudge + own.humanize_time / 4.0;
        furthest = furthest.max(steps * score.grid(lane).step_beats);
    }
    furthest
}

#[test]
fn notes_are_paired_and_in_order() {
    for_each_seed(|random| {
        let mut rig = Rig::with(random_patch(random.u64(..)));
        let changes = automation(random);
        for _ in 0..random.u8(1..5) {
            rig.recording.refuses = random.bool();
            let song = Song::random(0.5, random);
            perform(&mut rig, &song, 0..FRAMES / 2, &changes, &sizes(random));
        }
        rig.recording.refuses = false;
        rig.set("Play=Off");
        rig.stop();
        assert_eq!(rig.held(), 0);
    });
}

/// With every step a hit, a lost or a doubled one shows in the count, however they are moved about.
#[test]
fn every_step_sounds_once_while_it_is_moved_about() {
    let ids = [
        Global::Swing.into(),
        LaneParam::Even.of(0),
        LaneParam::Hits.of(0),
        LaneParam::Steps.of(0),
        LaneParam::Rotation.of(0),
    ];
    for_each_seed(|random| {
        let mut changes = Vec::new();
        for _ in 0..random.u16(..400) {
            changes.push(Change::random(ids[random.usize(..ids.len())], random));
        }
        let song = Song {
            start: -0.5,
            ..Song::random(0.0, random)
        };
        let mut rig = Rig::one_lane(&format!("L1 Logic=Or, L1 Logic Lane={LANES}, L8 Hits=64"));
        perform(&mut rig, &song, 0..FRAMES, &changes, &sizes(random));
        let steps = (song.beats_at(FRAMES) * 4.0).floor() as usize;
        let onsets = rig.onsets();
        // Steps that a change brings onto one frame sound as one.
        let is_on_a_change = |onset: &&u64| changes.iter().any(|change| change.frame == **onset);
        let merges = onsets.iter().filter(is_on_a_change).count();
        assert!(onsets.len() <= steps + 2, "{onsets:?} in {steps} steps");
        assert!(
            onsets.len() + merges + 1 >= steps,
            "{onsets:?} in {steps} steps"
        );
    });
}

/// Each stroke must find a step of its own from which it can have been moved.
#[test]
fn no_step_sounds_twice_across_switches_of_scene() {
    let ids = [
        Global::Scene.into(),
        Global::SceneSwitch.into(),
        Global::Swing.into(),
        Global::Seed.into(),
        LaneParam::Hits.of(0),
        LaneParam::Even.of(0),
        LaneParam::Nudge.of(0),
        LaneParam::HumanizeTime.of(0),
    ];
    for_each_seed(|random| {
        let mut rig = Rig::one_lane("L1 Hits=16");
        rig.arrange(
            "chain = 'A B C'\nB.L1.Nudge = -50\nC.L1.Nudge = 50\nD.L1 = { Hits = 11, Even = 100 }",
        );
        let mut changes = Vec::new();
        for _ in 0..random.u8(..200) {
            changes.push(Change::random(ids[random.usize(..ids.len())], random));
        }
        let song = Song {
            start: -0.5,
            ..Song::random(0.0, random)
        };
        perform(&mut rig, &song, 0..FRAMES, &changes, &sizes(random));
        // Each takes the earliest step that is still free: from 1¼ steps before it, for Swing,
        // Nudge and Humanize, to 1¾ after it, for Even and those two.
        let mut free = 0.0_f64;
        for stroke in strokes(&rig, 0) {
            let time = song.beats_at(stroke.frame) * 4.0;
            let step = free.max((time - 1.251).ceil());
            assert!(step < time + 1.75, "no step is left for the hit at {time}");
            free = step + 1.0;
        }
    });
}
