//! These tests try scenes and the chain.

use super::songs::*;
use super::*;
use crate::LANES;
use crate::patch::Global;
use crate::patch::tests::random_patch;
use crate::sequencer::score::Moment;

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

/// A pass is a run of unbroken playback.
struct Pass {
    frame: f64,
    landing: f64,
    /// The pass plays the hits from this place on.
    from: f64,
}

fn passes(song: &Song) -> Vec<Pass> {
    let frame_beats = song.frame_beats();
    let mut passes = vec![Pass {
        frame: 0.0,
        landing: song.start,
        from: song.start - 48.0 * frame_beats,
    }];
    if let Some(host_loop) = song.host_loop {
        let mut frame = (host_loop.end - song.start) / frame_beats;
        while frame < FRAMES as f64 + 2.0 {
            passes.push(Pass {
                frame,
                landing: host_loop.start,
                from: host_loop.start - frame_beats,
            });
            frame += host_loop.length() / frame_beats;
        }
    }
    passes
}

/// Lists a lane's strokes in the bars that the chain gives to `scene`. This asks the score,
/// step by step, with no cursor and no clock.
fn moments_in(patch: &Patch, song: &Song, scene: usize, lane: usize) -> Vec<(Moment, u8)> {
    let score = patch.score(scene, &song.bars());
    let grid = score.grid(lane);
    let end = song.start.max(0.0) + FRAMES as f64 * song.frame_beats() + 14.0;
    let mut moments = Vec::new();
    let mut step = grid.step_at(0.0);
    while grid.start(step) < end && !score.settings().lanes[lane].mute {
        let bar = ((grid.start(step) + 1e-6) / song.bars().length) as i64;
        let mut settings = *score.settings();
        settings.transpose += patch.arrangement.chain().transpose_at(bar);
        let edits_and_chain = patch.arrangement.edits_and_chain.clone();
        let transposed = Score::new(&settings, edits_and_chain, scene, &song.bars());
        let decision = transposed.decide(lane, step);
        if decision.sounds && patch.arrangement.chain().scene_at(bar) == scene {
            let spacing = grid.step_beats / f64::from(decision.strokes);
            for stroke in 0..decision.strokes {
                let at = decision.at.later(spacing * f64::from(stroke));
                moments.push((at, decision.voicing.note));
            }
        }
        step = grid.after(step);
    }
    moments
}

#[derive(Debug)]
struct Expected {
    frame: f64,
    key: u8,
}

fn expected(patch: &Patch, song: &Song, lane: usize) -> Vec<Expected> {
    let loop_end = song.host_loop.map_or(1e9, |host_loop| host_loop.end);
    let passes = passes(song);
    let mut all = Vec::new();
    for scene in 0..SCENES {
        let mut moments = moments_in(patch, song, scene, lane);
        moments.retain(|(at, _)| at.is_in_song() && at.unmoved < loop_end - song.frame_beats());
        for (at, key) in moments {
            for pass in passes.iter().filter(|pass| at.unmoved >= pass.from) {
                let time = at.time.clamp(pass.landing.max(0.0), loop_end);
                all.push(Expected {
                    frame: pass.frame + (time - pass.landing) / song.frame_beats(),
                    key,
                });
            }
        }
    }
    all.sort_by(|a, b| a.frame.total_cmp(&b.frame));
    all
}

#[test]
fn each_bar_plays_what_its_scene_alone_would() {
    for_each_seed(|random| {
        let mut patch = random_patch(random.u64(..));
        patch.values.set(Global::Scene, SCENES as f32);
        let song = Song::random(0.4, random);
        let mut rig = Rig::with(patch.clone());
        perform(&mut rig, &song, 0..FRAMES, &[], &sizes(random));
        rig.stop();
        assert_eq!(rig.held(), 0);

        let is_near = |hit: &Expected, note: &SentNote| (hit.frame - note.frame as f64).abs() < 1.1;
        for lane in 0..LANES {
            let mut want = expected(&patch, &song, lane);
            let got = strokes(&rig, lane);
            for note in &got {
                let hit = want
                    .iter()
                    .position(|hit| is_near(hit, note) && hit.key == note.key);
                want.remove(hit.unwrap_or_else(|| panic!("lane {lane} has a stray {note:?}")));
            }
            // Strokes that fall on one frame sound as one.
            want.retain(|hit| !got.iter().any(|note| is_near(hit, note)));
            want.retain(|hit| hit.frame < FRAMES as f64 - 2.0);
            assert!(want.is_empty(), "lane {lane} has lost {want:?}");
        }
    });
}
