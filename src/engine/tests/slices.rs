//! Tests sliced lanes, and the sound that scenes and steps hold.

use super::*;

const EVERY_STEP: &str = "L1 Hits=16, L1 Slices=16, L1 Velocity=127";

/// Makes a bar of two tones that are cut in mid-swing by every slice.
fn one_bar() -> Vec<f32> {
    let tones = sine(97.0, RATE, BAR)
        .into_iter()
        .zip(sine(233.0, RATE, BAR));
    tones.map(|(low, high)| (low + high) / 2.0).collect()
}

/// Each of four slices is a ramp from its number, in tenths, to the next.
fn four_ramps() -> Vec<f32> {
    (0..4 * STEP)
        .map(|frame| frame as f32 / STEP as f32 / 10.0)
        .collect()
}

fn biggest_step(samples: &[f32]) -> f32 {
    let steps = samples.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    steps.fold(0.0, f32::max)
}

#[test]
fn in_order_and_at_its_own_tempo_they_give_the_loop_back_round_and_round() {
    let bar = one_bar();
    for more in [
        "L1 Voices=4",
        "L1 Voices=1",
        "L1 Playback=Gate, L1 Length=100%",
    ] {
        let mut rig = Rig::playing(&bar, &format!("{EVERY_STEP}, {more}"));
        rig.roll(0..2 * BAR);
        for (frame, sample) in rig.left.iter().enumerate() {
            assert!((sample - bar[frame % BAR]).abs() < 1e-4, "{more}: {frame}");
        }
    }
}

#[test]
fn no_join_clicks_in_any_order_at_any_tempo() {
    let bar = one_bar();
    for more in [
        "L1 Slice Stride=1",
        "L1 Slice Stride=5",
        "L1 Reverse=On",
        "L1 Start=30%, L1 Voices=1",
        "Swing=60%, L1 Chance=70%",
    ] {
        for tempo in [96.0, 119.9, 120.0, 150.0] {
            let mut rig = Rig::playing(&bar, &format!("{EVERY_STEP}, {more}"));
            let at =
                |frame| Transport::playing_at(frame as f64 * tempo / 60.0 / f64::from(RATE), tempo);
            rig.run(0..BAR, 500, at);
            let step = biggest_step(&rig.left);
            assert!(step < 3.0 * biggest_step(&bar), "{more} at {tempo}: {step}");
        }
    }
}

#[test]
fn stride_edits_start_and_reverse_pick_the_place_and_rotation_does_not() {
    for (more, edits, places) in [
        (
            "L1 Slice Stride=3, L1 Rotation=1",
            "",
            [0.25, 3.25, 2.25, 1.25],
        ),
        (
            "L1 Start=50%",
            "L1.Edits.1.Slice = 7",
            [0.75, 3.75, 2.75, 3.75],
        ),
        (
            "L1 Reverse=On",
            "L1.Edits.2.Reverse = 'Off'",
            [0.75, 1.75, 2.25, 3.75],
        ),
    ] {
        let mut rig = Rig::playing(&four_ramps(), &format!("{EVERY_STEP}, L1 Slices=4, {more}"));
        rig.arrange(edits);
        rig.roll(0..BEAT);
        let heard =
            [0, 1, 2, 3].map(|step| (1000.0 * rig.left[step * STEP + STEP / 4]).round() / 100.0);
        assert_eq!(heard, places, "{more}");
    }
}

#[test]
fn a_slice_that_starts_from_silence_keeps_its_attack_and_leaves_out_the_next() {
    let mut beat = vec![0.0; STEP];
    beat[1..20].fill(0.8);
    let mut rig = Rig::playing(&beat.repeat(16), "L1 Hits=8, L1 Slices=16, L1 Velocity=127");
    rig.roll(0..BEAT);
    assert_eq!(rig.left[2 * STEP..3 * STEP], beat);
    assert_eq!(rig.peak(3 * STEP..BEAT), 0.0);
}

#[test]
fn a_wrap_joins_the_last_slice_to_the_first_only_if_that_is_the_next() {
    let looping = |samples: &[f32], frames: usize| {
        let mut rig = Rig::playing(samples, EVERY_STEP);
        rig.run(0..2 * frames, 512, |at| Transport {
            host_loop: Some(HostLoop::between(0.0, (frames / BEAT) as f64)),
            ..at_frame(at % frames)
        });
        rig
    };
    let bar = one_bar();
    for (frame, sample) in looping(&bar, BAR).left.iter().enumerate() {
        assert!((sample - bar[frame % BAR]).abs() < 1e-4, "{frame}");
    }

    let mut attack_on_beat_three = vec![0.0; BAR];
    attack_on_beat_three[2 * BEAT..][..50].fill(0.8);
    assert_eq!(looping(&attack_on_beat_three, 2 * BEAT).peak(0..BAR), 0.0);
}

#[test]
fn an_incoming_note_plays_the_slice_of_the_step_in_progress() {
    let key = sampler::Key {
        channel: 9,
        number: 36,
        id: None,
    };
    for (transport, slice) in [(Transport::default(), 0.0), (at_frame(2 * STEP + 900), 2.0)] {
        let mut rig = Rig::playing(&four_ramps(), "L1 Hits=0, L1 Slices=4");
        rig.block(
            &transport,
            4000,
            &[Incoming {
                frame: 0,
                key,
                on: true,
            }],
        );
        let place = 10.0 * rig.left[STEP / 2] / 0.8_f32.powi(2);
        assert!((place - (slice + 0.5)).abs() < 0.01, "{place}");
    }
}

#[test]
fn a_tail_keeps_its_own_scenes_tune_and_glides_to_the_next_ones_level() {
    let mut rig = Rig::playing(
        &tone(2.0),
        "Scene=Chain, L1 Hits=1, L1 Rotation=12, L1 Velocity=127",
    );
    rig.arrange("chain = 'A B'\nB.L1 = { Level = '-6 dB', Tune = 12 }");
    rig.run(0..2 * BAR, 4096, at_frame);
    assert_eq!(rig.hertz(BAR + 1000..BAR + 9000).round(), 440.0);
    assert_eq!(rig.hertz(2 * BAR - 9000..2 * BAR).round(), 880.0);
    assert!(rig.peak(BAR - 200..BAR) > 0.49);
    assert!((0.24..0.26).contains(&rig.peak(BAR + 500..BAR + 1000)));
    assert!(biggest_step(&rig.left[..BAR + 1000]) < 0.03);
}

#[test]
fn while_stopped_a_key_sounds_in_the_selected_scene_or_the_last_of_the_chain() {
    let key = sampler::Key {
        channel: 9,
        number: 36,
        id: None,
    };
    for (selection, hertz) in [("A", 440.0), ("C", 220.0), ("Chain", 880.0)] {
        let mut rig = Rig::playing(&tone(0.5), &format!("L1 Hits=0, Scene={selection}"));
        rig.arrange("chain = 'A B'\nB.L1.Tune = 12\nC.L1.Tune = -12");
        rig.roll(BAR..BAR + 500);
        rig.block(
            &Transport::default(),
            4000,
            &[Incoming {
                frame: 0,
                key,
                on: true,
            }],
        );
        assert!(
            (rig.hertz(600..4500) / hertz - 1.0).abs() < 0.002,
            "{selection}"
        );
    }
}

#[test]
fn a_step_holds_its_own_length_and_decay() {
    let mut rig = Rig::playing(&[0.5; BEAT], "L1 Playback=Gate, L1 Decay=50 ms");
    rig.arrange("L1.Edits.4 = { Length = '300%', Decay = 'Full' }");
    rig.roll(0..2 * BEAT);
    assert_eq!(rig.peak(2500..BEAT), 0.0);
    assert_eq!(rig.left[BEAT + 3 * STEP - 1], rig.left[BEAT]);
    assert_eq!(rig.peak(BEAT + 3 * STEP + 200..2 * BEAT), 0.0);
    assert_eq!(rig.notes.events[3].frame as usize, BEAT + 3 * STEP);
}

/// At 133 BPM a step is no whole number of frames.
const ODD_TEMPO: f64 = 133.0;
const ODD_STEP: f64 = RATE as f64 * 15.0 / ODD_TEMPO;

fn at_odd_tempo(frame: usize) -> Transport {
    Transport::playing_at(frame as f64 / ODD_STEP / 4.0, ODD_TEMPO)
}

/// Makes four slices of a low tone, which last a step each at this speed. If `has_attack`, the
/// second one is loud noise instead.
fn four_slices(speed: f64, has_attack: bool) -> Vec<f32> {
    let frames = (4.0 * ODD_STEP * speed).round() as usize;
    let mut samples = sine(97.0 / speed, RATE, frames);
    if has_attack {
        let mut random = fastrand::Rng::with_seed(1);
        samples[frames / 4..frames / 2].fill_with(|| random.f32() * 1.8 - 0.9);
    }
    samples
}

#[test]
fn a_slice_that_is_stopped_or_left_ends_without_a_click_and_with_nothing_of_the_next() {
    let after_a_seek = |frame| at_odd_tempo(frame + (2.0 * ODD_STEP) as usize);
    let endings: [&dyn Fn(usize) -> Transport; 2] = [&|_| Transport::default(), &after_a_seek];
    for (more, speed) in [
        ("L1 Voices=1", 1.0),
        ("L1 Reverse=On", 1.0),
        ("L1 Tune=-12", 0.5),
        ("L1 Tune=-12, L1 Reverse=On", 0.5),
        ("L1 Tune=7", (7.0_f64 / 12.0).exp2()),
        ("L1 Playback=Gate, L1 Length=100%", 1.0),
        (
            "L1 Playback=Gate, L1 Length=200%, L1 Loop Length=1 bar",
            1.0,
        ),
    ] {
        for last_frame in [200, 50, 1].map(|early| ODD_STEP as usize - early) {
            for ending in endings {
                let [plain, before_an_attack] = [false, true].map(|has_attack| {
                    let settings = format!("{EVERY_STEP}, L1 Slices=4, {more}");
                    let mut rig = Rig::playing(&four_slices(speed, has_attack), &settings);
                    rig.run(0..last_frame, 500, at_odd_tempo);
                    rig.run(last_frame..last_frame + 1000, 37, ending);
                    rig.left
                });
                assert!(plain == before_an_attack, "{more}: {last_frame}");
                let step = biggest_step(&plain[ODD_STEP as usize - 300..]);
                assert!(step < 0.03, "{more}: {last_frame}: {step}");
            }
        }
    }
}

#[test]
fn a_scene_that_rests_or_plays_another_slice_leaves_out_the_first_ones_attack() {
    let mut attack_on_beat_one = vec![0.0; BAR];
    attack_on_beat_one[..50].fill(0.8);
    for scene_b in ["B.L1.Mute = 'On'", "B.L1.Edits.0.Slice = 5"] {
        let mut rig = Rig::playing(&attack_on_beat_one, EVERY_STEP);
        rig.arrange(scene_b);
        rig.roll(0..BAR);
        rig.set("Scene=B");
        rig.roll(BAR..BAR + STEP);
        assert_eq!(rig.peak(STEP..BAR + STEP), 0.0, "{scene_b}");
    }
}

#[test]
fn joins_between_frames_keep_a_tone_smooth_and_an_attack_whole_in_any_blocks() {
    let play = |samples: &[f32], size: usize| {
        let mut rig = Rig::playing(samples, &format!("{EVERY_STEP}, L1 Slices=4"));
        rig.run(0..(3.5 * ODD_STEP) as usize, size, at_odd_tempo);
        rig
    };
    // A loop that is a little short makes every hit come late.
    for speed in [1.0, 0.9985] {
        let tone = four_slices(speed, false);
        let joined = play(&tone, 500).left;
        assert!(biggest_step(&joined) < 1.2 * biggest_step(&tone), "{speed}");
        assert!(joined == play(&tone, 7).left);

        let mut attack = vec![0.0; tone.len()];
        attack[tone.len().div_ceil(4)..][..4].fill(0.8);
        let heard: f32 = play(&attack, 500).left.iter().sum();
        assert!((heard - 3.2).abs() < 0.05, "{speed}: {heard}");
    }
}

#[test]
fn an_attack_that_begins_between_two_frames_is_not_blurred_by_the_join() {
    let samples = four_slices(1.0, true);
    let mut rig = Rig::playing(&samples, &format!("{EVERY_STEP}, L1 Slices=4"));
    let join = ODD_STEP.round() as usize;
    rig.run(0..join + 200, 500, at_odd_tempo);
    for (heard, wanted) in rig.left[join..].iter().zip(&samples[join..]) {
        assert!((heard - wanted).abs() < 1e-4, "{heard} for {wanted}");
    }
}
