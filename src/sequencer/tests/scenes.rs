//! Scenes and the chain.

use proptest::prelude::*;

use super::songs::*;
use super::*;
use crate::LANES;
use crate::patch::Global;
use crate::patch::tests::random_patch;

const BAR: u64 = 4 * BEAT;

/// Lane 1 plays E(1,16) in A, and as `scene_b` says in B.
fn two_scenes(scene_b: &str, assignments: &str) -> Rig {
    let mut rig = Rig::one_lane(&format!("L1 Hits=1, {assignments}"));
    rig.arrange(&format!("B.L1 = {{ {scene_b} }}"));
    rig
}

fn press(rig: &mut Rig, key: u8, on: bool) {
    let note = NoteEvent {
        frame: 0,
        on,
        channel: 0,
        key,
        velocity: 1.0,
        origin: Origin::Input(None),
    };
    rig.sequencer.pass(note, &mut rig.recording);
}

#[test]
fn a_switch_waits_for_the_line_unless_it_is_just_past_one() {
    for (at, want) in [
        (BAR - 9000, &[0, 16, 24][..]),
        (BAR, &[0, 16, 24]),
        (BAR + 2900, &[0, 16, 24]),
        (BAR + 3100, &[0, 16]),
    ] {
        let mut rig = two_scenes("Hits = 2", "Scene=A");
        rig.roll(0, at);
        rig.set("Scene=B");
        rig.roll(at, 2 * BAR);
        assert_eq!(rig.onsets(), steps(want.iter().copied()), "at {at}");
    }
}

#[test]
fn a_late_switch_plays_the_missed_hit_and_an_early_hit_that_has_sounded_stands() {
    for (in_a, in_b, want) in [
        ("L1 Hits=0", "Hits = 1", &[BAR + 900][..]),
        ("L1 Nudge=-50%", "Nudge = '40%'", &[0, BAR - 3000]),
        (
            "L1 Nudge=-25%, L1 Rate=1/1",
            "Rate = '1/64', Steps = 64, Nudge = 0",
            &[0, BAR + 900],
        ),
        ("L1 Nudge=40%", "Nudge = '-50%'", &[2400, BAR + 900]),
    ] {
        let mut rig = two_scenes(in_b, in_a);
        rig.roll(0, BAR + 900);
        rig.set("Scene=B");
        rig.roll(BAR + 900, BAR + BEAT);
        assert_eq!(rig.onsets(), want, "{in_a}");
    }
}

#[test]
fn a_jump_or_a_wrap_ends_the_wait_and_choosing_the_old_scene_again_cancels_it() {
    let waiting = || {
        let mut rig = two_scenes("Hits = 16", "Scene=A");
        rig.run(2 * STEP, 500, |at| Transport {
            host_loop: Some(HostLoop::between(0.0, 1.0)),
            ..at_frame(at)
        });
        rig.set("Scene=B");
        rig.block(
            &Transport {
                host_loop: Some(HostLoop::between(0.0, 1.0)),
                ..at_frame(2 * STEP)
            },
            0,
        );
        assert!(rig.sequencer.position().unwrap().is_waiting);
        rig
    };
    let [mut jumps, mut wraps, mut cancels] = [(); 3].map(|()| waiting());
    jumps.roll(9 * STEP, 11 * STEP);
    wraps.run(4 * STEP, 500, |at| Transport {
        host_loop: Some(HostLoop::between(0.0, 1.0)),
        ..at_frame((2 * STEP + at) % BEAT)
    });
    cancels.set("Scene=A");
    cancels.roll(2 * STEP, BAR + BEAT);
    assert_eq!(
        [jumps, wraps, cancels].map(|rig| rig.onsets()),
        [steps([0, 2, 3]), steps([0, 4, 5]), steps([0, 16])]
    );
}

#[test]
fn the_latest_key_holds_its_scene_and_is_not_passed_on() {
    let mut rig = two_scenes("Hits = 16", "Scene Keys=On");
    for (step, (key, on)) in (0..).step_by(2).zip([
        (25, true),
        (26, true),
        (26, false),
        (25, false),
        (31, false),
    ]) {
        rig.roll(step * STEP, (step + 2) * STEP);
        press(&mut rig, key, on);
    }
    assert_eq!((rig.onsets(), rig.held()), (steps([0, 2, 3, 6, 7]), 0));
}

#[test]
fn a_scenes_mute_lets_a_note_ring_on() {
    let mut rig = Rig::one_lane("L1 Hits=1, L1 Rotation=15, L1 Length=400%, Scene=Chain");
    rig.arrange("chain = 'A B'\nB.L1.Mute = 'On'");
    rig.roll(0, 2 * BAR);
    assert_eq!(
        Vec::from_iter(rig.recording.events.iter().map(|event| event.0)),
        steps([15, 19])
    );
}

proptest! {
    #![proptest_config(config())]

    /// What each scene plays alone is asked of its score, step by step, with no cursor and no clock.
    #[test]
    fn each_bar_plays_what_its_scene_alone_would(seed in any::<u64>(), song in songs(0.4), sizes in sizes()) {
        let mut patch = random_patch(seed);
        patch.values.set(Global::Scene, SCENES as f32);
        let (mut rig, frame_beats) = (Rig::with(patch.clone()), song.tempo / 60.0 / RATE);
        perform(&mut rig, &song, 0..FRAMES, &[], &sizes);
        rig.stop();
        prop_assert_eq!(rig.held(), 0);

        // Each pass: the frame on which it lands, where, and where it ends.
        let (loop_start, loop_end) = song.host_loop.unwrap_or((0.0, 1e9));
        let mut passes = vec![(0.0, song.start, song.start - 48.0 * frame_beats)];
        let mut wrap = (loop_end - song.start) / frame_beats;
        while wrap < FRAMES as f64 + 2.0 {
            passes.push((wrap, loop_start, loop_start - frame_beats));
            wrap += (loop_end - loop_start) / frame_beats;
        }
        let scores = Vec::from_iter((0..SCENES).map(|scene| patch.score(scene, &song.bars())));
        for lane in 0..LANES {
            let mut want = Vec::new();
            for (scene, score) in scores.iter().enumerate().filter(|(_, score)| !score.settings().lanes[lane].mute) {
                let grid = score.grid(lane);
                let steps = std::iter::successors(Some(grid.step_at(0.0)), |&step| Some(grid.after(step)));
                for step in steps.take_while(|&step| grid.start(step) < song.start.max(0.0) + FRAMES as f64 * frame_beats + 14.0) {
                    let (decision, bar) = (score.decide(lane, step), ((grid.start(step) + 1e-6) / song.bars().length) as i64);
                    for stroke in (0..decision.strokes).filter(|_| decision.sounds && patch.arrangement.edits_and_chain.chain.scene_at(bar) == scene) {
                        let at = decision.at.later(grid.step_beats * f64::from(stroke) / f64::from(decision.strokes));
                        for &(frame, landing, from) in passes.iter().filter(|_| at.unmoved > -1e-7 && at.unmoved < loop_end - frame_beats) {
                            let time = at.time.clamp(landing.max(0.0), loop_end.max(0.0));
                            want.extend((at.unmoved >= from).then_some((frame + (time - landing) / frame_beats, score.settings().lanes[lane].note)));
                        }
                    }
                }
            }
            want.sort_by(|a, b| a.0.total_cmp(&b.0));
            let got = strokes(&rig, lane);
            for &(frame, key, _) in &got {
                let hit = want.iter().position(|hit| (hit.0 - frame as f64).abs() < 1.1 && hit.1 == key);
                prop_assert!(hit.is_some(), "lane {} has a stray note at {}", lane, frame);
                want.remove(hit.unwrap());
            }
            // Strokes that fall on one frame sound as one.
            let is_lost = |hit: &&(f64, u8)| hit.0 < FRAMES as f64 - 2.0 && !got.iter().any(|note| (note.0 as f64 - hit.0).abs() < 1.1);
            prop_assert_eq!(want.iter().find(is_lost), None, "lane {}", lane);
        }
    }
}
