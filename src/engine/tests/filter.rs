//! These tests move a lane's sound: by automation, by Sweep and by a step's Filter.

use super::*;

#[test]
fn a_filter_that_comes_back_from_0_ignores_the_block_size() {
    let [small, large] = [64, 100].map(|size| {
        let mut rig = Rig::playing(&tone(2.0), "L1 Hits=1, L1 Filter=-95%, L1 Resonance=50%");
        rig.run(0..10_000, size, at_frame);
        rig.set("L1 Filter=0%");
        rig.run(10_000..30_000, size, at_frame);
        rig.set("L1 Filter=-5%");
        rig.run(30_000..40_000, size, at_frame);
        rig.left
    });
    assert!(small == large);
}

/// Returns the largest step from one sample to the next.
fn steepest(samples: &[f32]) -> f32 {
    let steps = samples.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    steps.fold(0.0, f32::max)
}

fn sweep(target: &str, from: i32, to: i32, steps: u32) -> String {
    format!("L1 Sweep={target}, L1 Sweep From={from}, L1 Sweep To={to}, L1 Sweep Steps={steps}")
}

#[test]
fn a_swept_sound_ignores_the_block_size() {
    let edits = "[L1.Edits]\n3 = { Filter = '40%' }\n4 = { Filter = '0%' }\n9 = { Start = '20%' }";
    for target in ["Filter", "Pan", "Level", "Decay", "Start", "Tune"] {
        for (shape, decay) in [("Saw", 60), ("Arch", 700), ("Stepped", 300)] {
            let [small, large] = [61, 4096].map(|size| {
                let mut rig = Rig::playing(&tone(0.5), &sweep(target, -70, 50, 5));
                rig.set(&format!("L1 Sweep Shape={shape}, L1 Decay={decay}"));
                rig.set("L1 Hits=11, L1 Sweep Stride=2, L1 Resonance=60%");
                rig.arrange(edits);
                rig.run(0..BAR, size, at_frame);
                rig.left
            });
            let misses = small.iter().zip(&large).map(|(a, b)| (a - b).abs());
            assert!(misses.fold(0.0, f32::max) < 1e-5, "{target}, {shape}");
        }
    }
}

#[test]
fn no_leap_of_a_sweep_clicks() {
    let bass = sine(100.0, RATE, RATE as usize);
    for target in ["Filter", "Pan", "Level"] {
        for playback in ["L1 Hits=1", "L1 Hits=16, L1 Playback=Loop, L1 Length=100%"] {
            let play = |target| {
                let mut rig = Rig::playing(&bass, &sweep(target, -100, 90, 3));
                rig.set(&format!(
                    "{playback}, L1 Sweep Shape=Stepped, L1 Rate=1/16T"
                ));
                rig.roll(0..40_000);
                rig.left
            };
            let [still, swept] = ["Off", target].map(play);
            // A click would be eighty times as steep as the tone.
            assert!(steepest(&swept) < 3.0 * steepest(&still), "{target}");
            assert!(swept != still);
        }
    }
}

#[test]
fn a_swept_filter_is_at_its_stair_within_10_ms() {
    let play = |settings: &str| {
        let mut rig = Rig::playing(&sine(4000.0, RATE, BAR), settings);
        rig.set("L1 Hits=1, L1 Sweep Shape=Stepped");
        rig.roll(0..2 * STEP);
        rig.peak(STEP + 480..STEP + 600)
    };
    let ratio = play(&sweep("Filter", -10, -90, 2)) / play("L1 Filter=-50%");
    assert!((ratio - 1.0).abs() < 0.01, "{ratio}");
}

#[test]
fn a_steps_filter_is_on_its_attack_and_takes_what_rings_along_without_a_click() {
    let edit = "[L1.Edits]\n1 = { Filter = '-90%' }";
    let play = |hertz, settings| {
        let mut rig = Rig::playing(&sine(hertz, RATE, BAR), settings);
        rig.arrange(edit);
        rig.roll(0..3 * STEP);
        rig
    };
    let both = play(4000.0, "L1 Hits=16");
    let first_alone = play(4000.0, "L1 Hits=1");
    let level = first_alone.peak(0..STEP);
    // A second voice that was not filtered would double the level.
    assert!(both.peak(STEP..STEP + 100) < 1.05 * level);
    assert!(both.peak(STEP + 480..2 * STEP) < 0.05 * level);
    assert!(both.peak(2 * STEP..2 * STEP + 12) > 0.9 * level);
    let bass = play(110.0, "L1 Hits=16");
    assert!(steepest(&bass.left[..2 * STEP]) < 2.0 * steepest(&bass.left[..STEP]));
}

#[test]
fn decay_is_swept_along_its_controls_travel() {
    let length = |settings: &str| {
        let mut rig = Rig::playing(&[0.5; BAR], settings);
        rig.set("L1 Hits=1");
        rig.roll(0..BAR);
        rig.left.iter().rposition(|&sample| sample != 0.0).unwrap()
    };
    // Half of the travel is a sixteenth of the range: 505 ms.
    assert!(length(&sweep("Decay", -50, -50, 2)).abs_diff(505 * 48) < 48);
}

#[test]
fn a_ducked_tail_stays_ducked_after_a_stop_and_the_next_hit_by_hand_does_not() {
    let mut rig = Rig::playing(&tone(2.0), &sweep("Level", -100, -100, 2));
    rig.roll(0..STEP);
    rig.block(&Transport::default(), 4000, &[]);
    assert_eq!(rig.peak(0..STEP + 4000), 0.0);
    let key = sampler::Key {
        channel: 9,
        number: 36,
        id: None,
    };
    let pad = Incoming {
        frame: 0,
        key,
        on: true,
    };
    rig.block(&Transport::default(), 4000, &[pad]);
    assert!(rig.peak(STEP + 4000..STEP + 8000) > 0.1);
}
