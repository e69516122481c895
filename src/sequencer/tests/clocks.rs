//! These tests try starts, jumps, loops and the three clocks.

use super::*;

/// At this tempo a beat is no whole number of frames, so every wrap rounds differently.
const ODD_TEMPO: f64 = 133.7;
const ODD_BEAT: f64 = RATE * 60.0 / ODD_TEMPO;

fn in_loop(beats: f64, end: f64) -> Transport {
    Transport {
        host_loop: Some(HostLoop::between(0.0, end)),
        ..Transport::playing_at(beats, ODD_TEMPO)
    }
}

#[test]
fn a_start_plays_what_is_up_to_a_millisecond_behind_it() {
    for (late_by, onsets) in [(47, vec![0, BEAT - 47]), (49, vec![BEAT - 49])] {
        let mut rig = Rig::one_lane("L1 Hits=4");
        rig.roll(BEAT + late_by, 2 * BEAT + 100);
        assert_eq!(rig.onsets(), onsets);
    }
}

#[test]
fn nothing_sounds_before_beat_0() {
    // Step 0 is pulled early by Even, and step -1 would ratchet across beat 0.
    let mut rig = Rig::one_lane("L1 Hits=3, L1 Steps=8, L1 Rotation=2, L1 Even=100%");
    rig.run(BEAT + 3 * STEP, 333, |at| {
        Transport::playing_at(at as f64 / BEAT as f64 - 1.0, 120.0)
    });
    assert_eq!(rig.onsets(), [BEAT + 2 * STEP]);
    let mut rig = Rig::one_lane("L1 Hits=1, L1 Rotation=-1, Swing=75%, L1 Ratchet=8");
    rig.roll(0, BEAT);
    assert!(rig.onsets().is_empty());
}

#[test]
fn a_position_that_stands_still_hits_once() {
    let mut rig = Rig::one_lane("L1 Hits=4");
    rig.run(20 * 1024, 1024, |_| at_frame(0));
    rig.roll(0, BEAT + 1);
    assert_eq!(rig.onsets(), [0, 20 * 1024 + BEAT]);
}

#[test]
fn a_loop_of_whole_frames_plays_step_1_once_a_pass_announced_or_not() {
    for (length, announced) in [f64::floor, f64::ceil]
        .into_iter()
        .flat_map(|round| [(round(ODD_BEAT), true), (round(ODD_BEAT), false)])
    {
        for end in [1.0, length / ODD_BEAT] {
            let mut rig = Rig::one_lane("L1 Hits=4");
            for _ in 0..20 {
                rig.run(length as u64, 512, |at| Transport {
                    host_loop: announced.then_some(HostLoop::between(0.0, end)),
                    ..in_loop(at as f64 / ODD_BEAT, end)
                });
            }
            let mut onsets = rig.onsets();
            onsets.retain(|&onset| onset < 20 * length as u64 - 2);
            assert_near(
                &onsets,
                &Vec::from_iter((0..20).map(|pass| f64::from(pass) * length)),
                1.0,
            );
        }
    }
}

#[test]
fn an_unannounced_wrap_just_after_the_hit_on_the_loops_end_does_not_double_it() {
    let mut rig = Rig::one_lane("L1 Hits=4");
    rig.roll(0, BEAT + 20);
    rig.roll(20, 1000);
    assert_eq!(rig.onsets(), [0, BEAT]);
}

#[test]
fn a_seek_just_after_a_hit_still_plays_what_is_just_behind_it() {
    let mut rig = Rig::one_lane("L1 Hits=4");
    rig.roll(0, BEAT + 5);
    rig.roll(40, 1000);
    assert_eq!(rig.onsets(), [0, BEAT, BEAT + 5]);
}

#[test]
fn a_host_that_finishes_its_block_before_wrapping_does_not_double_step_1() {
    let mut rig = Rig::one_lane("L1 Hits=4");
    let pass = (ODD_BEAT as u64).next_multiple_of(2048);
    for _ in 0..3 {
        rig.run(pass, 2048, |at| in_loop(at as f64 / ODD_BEAT, 1.0));
    }
    assert_near(
        &rig.onsets(),
        &[
            0.0,
            ODD_BEAT,
            pass as f64 + ODD_BEAT,
            2.0 * pass as f64 + ODD_BEAT,
        ],
        1.0,
    );
}

#[test]
fn a_loop_shorter_than_a_block_plays_every_pass() {
    let mut rig = Rig::one_lane("L1 Hits=4");
    rig.run(40_000, 4096, |at| {
        in_loop((at as f64 / ODD_BEAT) % 0.0625, 0.0625)
    });
    assert_near(
        &rig.onsets(),
        &Vec::from_iter((0..30).map(|pass| f64::from(pass) * ODD_BEAT / 16.0)),
        0.501,
    );
}

#[test]
fn positions_rounded_to_ticks_still_give_the_nearest_frame() {
    let mut rig = Rig::one_lane("L1 Hits=16");
    rig.run(100_000, 64, |at| {
        Transport::playing_at((at as f64 / ODD_BEAT * 1920.0).round() / 1920.0, ODD_TEMPO)
    });
    assert_near(
        &rig.onsets(),
        &Vec::from_iter((0..19).map(|step| f64::from(step) * ODD_BEAT / 4.0)),
        0.501,
    );
}

#[test]
fn a_tempo_change_inside_a_block_is_no_jump() {
    for tempo in [40.0, 400.0] {
        let mut rig = Rig::one_lane("L1 Hits=16, L1 Length=400%, L1 Rate=1/4");
        rig.block(&at_frame(0), 4096);
        let beats = (1000.0 * 120.0 + 3096.0 * tempo) / 60.0 / RATE;
        rig.block(&Transport::playing_at(beats, tempo), 64);
        assert_eq!((rig.onsets(), rig.held()), (vec![0], 1), "{tempo} BPM");
    }
}

#[test]
fn the_lanes_wait_through_nonsense_and_then_play_again() {
    let nonsense = [
        (f64::NAN, 120.0),
        (f64::INFINITY, 120.0),
        (1e300, 120.0),
        (0.0, 0.0),
        (0.0, -5.0),
        (0.0, f64::NAN),
        (0.0, 1e12),
    ];
    let missing = [
        Transport {
            beats: None,
            ..at_frame(0)
        },
        Transport {
            tempo: None,
            ..at_frame(0)
        },
    ];
    for transport in nonsense
        .map(|(beats, tempo)| Transport::playing_at(beats, tempo))
        .into_iter()
        .chain(missing)
    {
        let mut rig = Rig::one_lane("L1 Hits=16");
        rig.roll(0, 100);
        rig.block(&transport, 4096);
        assert_eq!(rig.held(), 0);
        rig.roll(STEP, STEP + 1);
        assert_eq!(rig.onsets(), [0, 4196], "{transport:?}");
    }
}

#[test]
fn a_nonsensical_loop_or_bar_is_ignored() {
    for value in [f64::NAN, f64::INFINITY, -1e300, 0.0, 1e-12] {
        let mut rig = Rig::one_lane("L1 Hits=4, Restart=1 bar");
        let bar = BarReport {
            meter: Some(Meter::new(0, -4)),
            start: Some(value),
            number: Some(i32::MAX),
        };
        rig.run(2 * BEAT, 512, |at| Transport {
            host_loop: Some(HostLoop::between(0.0, value)),
            bar,
            ..at_frame(at)
        });
        assert_eq!(rig.onsets(), [0, BEAT], "{value}");
    }
}

#[test]
fn the_internal_clock_needs_no_transport_and_starts_from_0() {
    let mut rig = Rig::one_lane("Clock=Internal, Tempo=60, L1 Hits=4");
    rig.run(1000, 500, at_frame);
    rig.set("Play=On");
    rig.run(3 * BEAT, 500, |_| Transport::default());
    rig.set("Tempo=120");
    rig.run(BEAT, 500, |_| Transport::default());
    rig.set("Play=Off");
    rig.stop();
    assert_eq!(
        (rig.onsets(), rig.held()),
        (vec![1000, 1000 + 2 * BEAT, 1000 + 3 * BEAT + BEAT / 2], 0)
    );
}

#[test]
fn the_free_clock_plays_a_two_bar_lane_whole_inside_a_one_bar_loop() {
    let mut rig = Rig::one_lane("Clock=Free, L1 Hits=3, L1 Steps=32");
    rig.run((63.5 * ODD_BEAT) as u64, 512, |at| {
        in_loop((at as f64 / ODD_BEAT) % 4.0, 4.0)
    });
    let want = (0..8)
        .flat_map(|cycle| [0, 11, 22].map(|step| f64::from(32 * cycle + step) * ODD_BEAT / 4.0));
    assert_near(&rig.onsets(), &Vec::from_iter(want), 0.501);
}

#[test]
fn the_free_clock_starts_at_the_song_position_and_ignores_a_seek() {
    let mut rig = Rig::one_lane("Clock=Free, L1 Hits=1, L1 Steps=5");
    rig.roll(3 * STEP, 4 * STEP);
    rig.roll(100 * STEP + 777, 107 * STEP);
    assert_eq!(rig.onsets(), steps([2, 7]));
    rig.set("Clock=Song");
    rig.roll(110 * STEP, 110 * STEP + 1);
    assert_eq!(rig.onsets().len(), 3);
}

#[test]
fn a_host_that_starts_on_its_loops_end_and_wraps_at_once_is_followed_at_once() {
    let mut rig = Rig::one_lane("L1 Hits=4");
    rig.block(&in_loop(1.0, 1.0), 1);
    rig.block(&in_loop(1.0 / ODD_BEAT, 1.0), 500);
    assert!(rig.sequencer.position().unwrap().beats < 0.1);
    assert_eq!(rig.onsets(), [0]);
}
