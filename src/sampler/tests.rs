use std::f64::consts::TAU;
use std::sync::Arc;

use super::resample::resample;
use super::*;
use crate::patch::Patch;
use crate::sequencer::{Bars, Pulse};

const RATE: u32 = 48_000;

pub fn sine(hertz: f64, rate: u32, frames: usize) -> Vec<f32> {
    (0..frames)
        .map(|frame| 0.5 * (TAU * hertz * frame as f64 / f64::from(rate)).sin() as f32)
        .collect()
}

fn mono(samples: Vec<f32>) -> Arc<Sound> {
    Arc::new(resample(vec![samples], RATE, RATE).unwrap())
}

fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn biggest_step(samples: &[f32]) -> f32 {
    samples
        .windows(2)
        .fold(0.0, |biggest, pair| (pair[1] - pair[0]).abs().max(biggest))
}

/// Fits a sine of `hertz` and gives its level and that of all the rest, in dB from `sine`'s level.
/// A tone above the Nyquist frequency should not be there at all, so then everything is the rest.
fn tone_and_rest(samples: &[f32], hertz: f64, rate: u32) -> (f64, f64) {
    let audible = f64::from(u8::from(hertz < f64::from(rate) / 2.0));
    let basis =
        |frame: usize| <[f64; 2]>::from((TAU * hertz * frame as f64 / f64::from(rate)).sin_cos());
    let sum = |term: &dyn Fn(f64, [f64; 2]) -> f64| {
        samples
            .iter()
            .enumerate()
            .map(|(i, &x)| term(x.into(), basis(i)))
            .sum::<f64>()
    };
    let [ss, sc, cc] = [
        sum(&|_, [s, _]| s * s),
        sum(&|_, [s, c]| s * c),
        sum(&|_, [_, c]| c * c),
    ];
    let [xs, xc] = [sum(&|x, [s, _]| x * s), sum(&|x, [_, c]| x * c)];
    let [a, b] = [xs * cc - xc * sc, xc * ss - xs * sc]
        .map(|numerator| audible * numerator / (ss * cc - sc * sc));
    let rest = sum(&|x, [s, c]| (x - a * s - b * c).powi(2)) / samples.len() as f64;
    (
        20.0 * (a.hypot(b) / 0.5).log10(),
        10.0 * (rest / 0.125).log10(),
    )
}

struct Rig {
    sampler: Sampler,
    patch: Patch,
    output: [Vec<f32>; 2],
}

impl Rig {
    /// Lanes 1 and 2 play `sound`, in the centre and at full level.
    fn new(sound: &Arc<Sound>, assignments: &str) -> Self {
        let patch = Patch::default();
        let mut rig = Self {
            sampler: Sampler::new(&patch.settings().sound, RATE.into()),
            patch,
            output: Default::default(),
        };
        for lane in 0..2 {
            rig.sampler.set_sound(lane, sound.clone());
        }
        rig.set("L2 Level=0");
        rig.set(assignments);
        rig
    }

    fn set(&mut self, assignments: &str) {
        for assignment in assignments.split(", ") {
            self.patch.values.assign(assignment).unwrap();
        }
        self.sampler
            .configure(|settings| *settings = self.patch.settings().sound);
    }

    fn hit(&mut self, lane: usize, gate_frames: u32) {
        let pulse = Pulse {
            beats: self.output[0].len() as f64,
            beats_per_frame: 1.0,
            bars: Bars::from_zero(4.0),
        };
        self.sampler.trigger(Trigger {
            pulse: Some(pulse),
            ..Trigger::new(lane, Cause::Audition { gate_frames }, 1.0)
        });
    }

    fn play(&mut self, frames: usize) -> &[f32] {
        let start = self.output[0].len();
        for side in &mut self.output {
            side.resize(start + frames, 0.0);
        }
        self.sampler.render(
            &mut self.output.each_mut().map(Vec::as_mut_slice),
            start..start + frames,
        );
        &self.output[0][start..]
    }
}

#[test]
fn an_untuned_sample_comes_out_unchanged_but_for_gain() {
    let sides = [sine(1234.0, RATE, 3000), vec![1.0; 3000]];
    let mut rig = Rig::new(
        &Arc::new(resample(sides.to_vec(), RATE, RATE).unwrap()),
        "L1 Pan=C",
    );
    rig.hit(0, 1);
    rig.play(3001);
    assert_eq!(rig.output, sides.map(|side| [side, vec![0.0]].concat()));
    assert!(rig.sampler.is_silent());
}

#[test]
fn velocity_level_and_pan_scale_a_hit_from_its_first_frame() {
    let mut rig = Rig::new(&mono(vec![1.0; 10]), "L1 Level=-6 dB, L1 Pan=100R");
    rig.sampler
        .trigger(Trigger::new(0, Cause::Key(Key::default()), 0.5));
    rig.play(1);
    assert_eq!(rig.output[0], [0.0]);
    assert!((rig.output[1][0] - 0.25 * 0.501_187).abs() < 1e-6);
}

#[test]
fn rate_conversion_keeps_aliases_and_images_below_80_db() {
    let mut worst = f64::MIN;
    for (from, to) in [
        (44_100, 48_000),
        (48_000, 44_100),
        (96_000, 44_100),
        (192_000, 48_000),
        (8000, 96_000),
        (22_050, 48_000),
    ] {
        for part in 1..60 {
            let hertz = f64::from(from) / 2.0 * (f64::from(part) + 0.77) / 60.0;
            let sound = resample(vec![sine(hertz, from, from as usize / 4)], from, to).unwrap();
            let middle = &sound.stereo()[0][sound.frames() / 3..sound.frames() * 2 / 3];
            let (tone, rest) = tone_and_rest(middle, hertz, to);
            assert!(
                hertz > 0.45 * f64::from(from.min(to)) || tone.abs() < 0.1,
                "{hertz} Hz is {tone} dB from {from} to {to}"
            );
            worst = worst.max(rest);
        }
    }
    println!("rate conversion: worst alias or image {worst:.1} dB");
    assert!(worst < -80.0, "{worst}");
}

#[test]
fn rate_conversion_adds_no_delay() {
    for (from, to) in [
        (44_100, 48_000),
        (48_000, 44_100),
        (8000, 192_000),
        (11_025, 88_200),
        (192_000, 44_100),
        (5298, 48_000),
    ] {
        let sound = resample(vec![sine(200.0, from, from as usize / 4)], from, to).unwrap();
        let (got, want) = (sound.stereo()[0], sine(200.0, to, sound.frames()));
        let error = (to as usize / 10..to as usize / 8)
            .map(|frame| (got[frame] - want[frame]).abs())
            .fold(0.0, f32::max);
        assert!(error < 1e-4, "{error} from {from} to {to}");
    }
}

#[test]
fn tune_keeps_aliases_and_images_below_70_db() {
    let mut worst = f64::MIN;
    for part in 0..48 {
        let hertz = 24_000.0 * (f64::from(part) + 0.83) / 48.0;
        let sound = mono(sine(hertz, RATE, 9000));
        for semitones in (-24..=24)
            .map(f64::from)
            .chain([-11.99, -0.01, 0.01, 6.5, 12.01, 23.37])
        {
            let mut rig = Rig::new(&sound, &format!("L1 Tune={semitones}"));
            rig.hit(0, 1);
            let tuned = hertz * (semitones / 12.0).exp2();
            let (tone, rest) = tone_and_rest(&rig.play(2000)[200..], tuned, RATE);
            assert!(
                hertz.max(tuned) > 15_000.0 || tone.abs() < 0.1,
                "{hertz} Hz is {tone} dB at {semitones} st"
            );
            worst = worst.max(if semitones == 0.0 { f64::MIN } else { rest });
        }
    }
    println!("tune: worst alias or image {worst:.1} dB");
    assert!(worst < -70.0, "{worst}");
}

#[test]
fn a_tuned_attack_peaks_on_the_hits_frame() {
    for semitones in [-12, -1, 1, 24] {
        let mut rig = Rig::new(
            &mono([vec![1.0], vec![0.0; 999]].concat()),
            &format!("L1 Tune={semitones}"),
        );
        rig.hit(0, 1);
        let output = rig.play(200);
        assert_eq!(output[0], peak(output), "{semitones} st");
    }
}

#[test]
fn nothing_that_cuts_or_changes_a_voice_clicks() {
    let sound = mono(sine(100.0, RATE, 48_000));
    type Action = fn(&mut Rig);
    let actions: [(&str, Action, bool); 8] = [
        ("L1 Playback=Gate", |_| {}, true),
        ("L1 Playback=Loop", |rig| rig.hit(0, 500), true),
        (
            "L1 Choke=B, L2 Choke=B, L2 Level=-inf",
            |rig| rig.hit(1, 1),
            true,
        ),
        ("L1 Pan=C", |rig| rig.set("L1 Level=-inf"), true),
        ("L1 Pan=C", |rig| rig.set("L1 Pan=100R"), true),
        ("L1 Pan=C", |rig| rig.set("Bypass=On"), true),
        (
            "L1 Pan=C",
            |rig| rig.sampler.set_sound(0, Arc::default()),
            true,
        ),
        (
            "L1 Pan=C",
            |rig| rig.set("L1 Output=Own, L1 Tune=7, L1 Decay=5 ms, L1 Playback=Loop"),
            false,
        ),
    ];
    for (index, (assignments, action, falls_silent)) in actions.into_iter().enumerate() {
        let mut rig = Rig::new(&sound, assignments);
        rig.hit(0, 1080);
        assert!(peak(rig.play(1080)) > 0.49);
        action(&mut rig);
        rig.play(1000);
        assert_eq!(peak(rig.play(1000)) == 0.0, falls_silent, "action {index}");
        // The sine itself moves by up to 0.0066 a frame; a cut at its crest would be 0.5.
        assert!(
            biggest_step(&rig.output[0]) < 0.012,
            "action {index}: {}",
            biggest_step(&rig.output[0])
        );
    }
}

#[test]
fn a_lane_whose_sound_is_missing_is_silent_at_any_tuning() {
    for assignments in [
        "L1 Tune=24",
        "L1 Tune=24, L1 Playback=Loop, L1 Reverse=On",
        "L1 Playback=Loop",
    ] {
        let mut rig = Rig::new(&Arc::default(), assignments);
        rig.hit(0, 100);
        assert!(
            peak(rig.play(200)) == 0.0 && rig.sampler.is_silent(),
            "{assignments}"
        );
    }
}

#[test]
fn a_lane_has_four_voices_and_steals_without_a_click() {
    let mut rig = Rig::new(
        &mono(
            (0..48_000)
                .map(|frame| (frame as f32 / 100.0).min(1.0))
                .collect(),
        ),
        "L1 Pan=C",
    );
    for voices in [1.0, 2.0, 3.0, 4.0, 4.0, 4.0] {
        rig.hit(0, 1);
        assert_eq!(rig.play(1000)[999], voices);
    }
    // Strokes get this dense at 400 BPM.
    for _ in 0..100 {
        rig.hit(0, 1);
        rig.play(56);
    }
    assert!(
        biggest_step(&rig.output[0]) < 0.025,
        "{}",
        biggest_step(&rig.output[0])
    );
}

#[test]
fn decay_fades_to_silence_in_its_time() {
    let mut rig = Rig::new(&mono(vec![1.0; 9000]), "L1 Decay=100 ms");
    rig.hit(0, 1);
    let output = rig.play(5000);
    assert!(
        output[0] > 0.999
            && output[4700] > 0.0
            && output[4800] == 0.0
            && output.is_sorted_by(|a, b| a >= b)
    );
}

#[test]
fn joined_gates_play_a_loop_round_without_a_seam() {
    for (semitones, hertz) in [(0, 480.0), (7, 480.0 * (7.0_f64 / 12.0).exp2())] {
        let mut rig = Rig::new(
            &mono(sine(480.0, RATE, 700)),
            &format!("L1 Playback=Loop, L1 Tune={semitones}"),
        );
        for gate in [1000, 4000, 1000, 1000] {
            rig.hit(0, gate);
            rig.play(1000);
        }
        let error = rig.output[0]
            .iter()
            .zip(sine(hertz, RATE, 4000))
            .map(|(got, want)| (got - want).abs())
            .fold(0.0, f32::max);
        assert!(error < 1e-3, "{error} at {semitones} st");
    }
}

#[test]
fn a_seamless_loop_stays_so_at_any_rate_length_and_tuning() {
    for (rate, frames, cycles) in [
        (44_100, 9001, 100),
        (96_000, 20_003, 300),
        (22_050, 101, 1),
        (44_100, 3, 0),
        (RATE, 9001, 100),
    ] {
        let cosine = (0..frames)
            .map(|frame| 0.5 * (TAU * f64::from(cycles * frame) / f64::from(frames)).cos() as f32);
        let sound = Arc::new(resample(vec![cosine.collect()], rate, RATE).unwrap());
        for (semitones, reverse) in [
            (0.0, "Off"),
            (-3.0, "Off"),
            (5.0, "Off"),
            (5.0, "On"),
            (13.0, "Off"),
            (19.0_f64, "On"),
        ] {
            let mut rig = Rig::new(
                &sound,
                &format!("L1 Playback=Loop, L1 Tune={semitones}, L1 Reverse={reverse}"),
            );
            rig.hit(0, 50_000);
            // Any three samples of a pure tone in a row are tied by its frequency.
            let hertz = f64::from(cycles * rate) / f64::from(frames) * (semitones / 12.0).exp2();
            let tie = 2.0 * (TAU * hertz / f64::from(RATE)).cos() as f32;
            let ticks: Vec<f32> = rig
                .play(40_000)
                .windows(3)
                .map(|run| run[0] - tie * run[1] + run[2])
                .collect();
            assert!(
                peak(&ticks) < 1e-3,
                "{} for {frames} frames at {rate} Hz, {semitones} st",
                peak(&ticks)
            );
        }
    }
}

#[test]
fn a_long_loop_at_another_rate_is_not_held_twice() {
    let sound = resample(vec![vec![0.5; 441_000]], 44_100, RATE).unwrap();
    let [head, middle, tail] = sound.pieces(0, true);
    assert_eq!(head.len() + middle.len() + tail.len(), 480_000);
    assert!(middle.len() > 470_000 && std::ptr::eq(&middle[0], &sound.stereo()[0][head.len()]));
}

#[test]
fn a_very_long_sound_of_a_low_rate_is_held_at_half_the_rate_alone_and_plays_the_same() {
    let sound = Arc::new(resample(vec![sine(1000.0, 6000, 1_600_000)], 6000, RATE).unwrap());
    assert_eq!((sound.channels.len(), sound.frames()), (0, 6_400_000));
    assert!(sound.is_mono() && sound.outline(4).iter().all(|&(_, high)| high > 0.4));
    for semitones in [-24, 0, 7, 24] {
        let mut rig = Rig::new(&sound, &format!("L1 Tune={semitones}, L1 Start=50%"));
        rig.hit(0, 1);
        let hertz = 1000.0 * (f64::from(semitones) / 12.0).exp2();
        let (tone, rest) = tone_and_rest(&rig.play(4000)[200..], hertz, RATE);
        assert!(
            tone.abs() < 0.1 && rest < -70.0,
            "{semitones}: {tone}, {rest}"
        );
    }
}

#[test]
fn a_voice_sounds_the_same_on_both_sides_of_the_change_to_the_half_rate() {
    let sound = mono(sine(100.0, RATE, 9601));
    for assignments in ["L1 Start=0%", "L1 Start=40%", "L1 Playback=Loop"] {
        let [full, half] = [11.99, 12.0].map(|semitones| {
            let mut rig = Rig::new(&sound, &format!("{assignments}, L1 Tune={semitones}"));
            rig.hit(0, 9000);
            rig.play(400).to_vec()
        });
        let differences = Vec::from_iter(full.iter().zip(&half).map(|(full, half)| full - half));
        assert!(
            (1e-5..0.01).contains(&peak(&differences)),
            "{assignments}: {}",
            peak(&differences)
        );
    }
}

#[test]
fn block_size_does_not_change_the_sound() {
    for assignments in [
        "L1 Tune=-3.3, L1 Decay=90 ms, L1 Playback=Gate, L1 Reverse=On, L1 Filter=-20",
        "L1 Tune=24, L1 Playback=Loop, L1 Start=10%, L1 Filter=30",
    ] {
        let [whole, sliced] = [3000, 1].map(|size| {
            let mut rig = Rig::new(&mono(sine(3000.0, RATE, 4000)), assignments);
            rig.hit(0, 2000);
            for _ in 0..3000 / size {
                rig.play(size);
            }
            rig.output
        });
        assert_eq!(whole, sliced);
    }
}

#[test]
fn start_and_reverse_pick_their_part_of_the_sound_and_do_not_click() {
    let ramp = mono((0..8000).map(|frame| frame as f32 / 8000.0).collect());
    for (assignments, at_1000, frames) in [
        ("L1 Start=25%", 0.375, 6000),
        ("L1 Reverse=On, L1 Start=25%", 0.625, 6000),
        ("L1 Reverse=On, L1 Start=50%, L1 Tune=12", 0.25, 2000),
        ("L1 Reverse=On, L1 Start=95%, L1 Playback=Loop", 0.925, 9000),
    ] {
        let mut rig = Rig::new(&ramp, assignments);
        rig.hit(0, 9000);
        let output = rig.play(9000);
        assert!(
            (output[1000] - at_1000).abs() < 1e-3
                && biggest_step(&[&[0.0], &output[..300]].concat()) < 0.015,
            "{assignments}"
        );
        assert!(
            output[frames - 20] != 0.0 && peak(&output[frames..]) == 0.0,
            "{assignments}"
        );
    }
}

#[test]
fn the_filter_has_its_cutoff_slope_and_q() {
    let (low, high) = (800_000_f64.sqrt(), 300_000_f64.sqrt());
    for (filter, resonance, hertz, decibels) in [
        (-50, 0, low, -3.0),
        (-50, 0, 4.0 * low, -24.4),
        (-100, 0, 40.0, -3.0),
        (50, 0, high / 4.0, -24.1),
        (100, 0, 15_000.0, -3.0),
        (50, 100, high, 18.1),
    ] {
        let mut rig = Rig::new(
            &mono(sine(hertz, RATE, 30_000)),
            &format!("L1 Filter={filter}, L1 Resonance={resonance}"),
        );
        rig.hit(0, 1);
        let (tone, _) = tone_and_rest(&rig.play(24_000)[12_000..], hertz, RATE);
        assert!(
            (tone - decibels).abs() < 0.2,
            "{tone} dB at {hertz} Hz with {filter}%"
        );
    }
}

#[test]
fn a_filter_that_is_thrown_about_neither_clicks_nor_runs_away_and_falls_silent() {
    let mut random = fastrand::Rng::with_seed(5);
    for resonance in [0, 100] {
        let mut rig = Rig::new(
            &mono(sine(100.0, RATE, 96_000)),
            &format!("L1 Resonance={resonance}"),
        );
        rig.hit(0, 1);
        while rig.output[0].len() < 90_000 {
            rig.set(&format!(
                "L1 Filter={}",
                random.i8(-100..=100) * random.i8(0..2)
            ));
            rig.play(random.usize(1..900));
        }
        assert!(
            peak(&rig.output[0]) < 4.5 && (resonance > 0 || biggest_step(&rig.output[0]) < 0.05),
            "{}",
            biggest_step(&rig.output[0])
        );
        rig.set("L1 Filter=-100");
        rig.play(200_000);
        assert!(rig.sampler.is_silent());
    }
}

#[test]
fn a_loop_with_a_length_lasts_that_long_or_an_octave_of_it_and_ignores_tune() {
    let sound = mono(sine(100.0, RATE, 48_000));
    for (length, beat_frames, hertz) in [
        ("1 bar", 20_000.0, 80.0),
        ("2 beats", 16_000.0, 150.0),
        ("1 beat", 8000.0, 300.0),
        ("8 bars", 20_000.0, 40.0),
    ] {
        let mut rig = Rig::new(
            &sound,
            &format!("L1 Playback=Loop, L1 Loop Length={length}, L1 Tune=5"),
        );
        let pulse = Some(Pulse {
            beats: 0.0,
            beats_per_frame: 1.0 / beat_frames,
            bars: Bars::from_zero(3.0),
        });
        rig.sampler.trigger(Trigger {
            pulse,
            ..Trigger::new(0, Cause::Key(Key::default()), 1.0)
        });
        let (tone, rest) = tone_and_rest(rig.play(60_000), hertz, RATE);
        assert!(tone.abs() < 0.1 && rest < -60.0, "{length}: {tone}, {rest}");
    }
}

#[test]
fn the_drums_start_at_once_end_in_silence_and_are_made_once() {
    for (&drum, rate) in Drum::ALL
        .iter()
        .flat_map(|drum| [44_100, 96_000].map(|rate| (drum, rate)))
    {
        let sound = drum.sound(rate).unwrap();
        let samples = sound.stereo()[0];
        let mean = samples.iter().sum::<f32>() / samples.len() as f32;
        assert!(
            (0.15..0.7).contains(&peak(samples)) && mean.abs() < 1e-3,
            "{drum:?}: {} {mean}",
            peak(samples)
        );
        assert!(
            samples[0].abs() < 0.02
                && peak(&samples[..if (drum as usize) < 8 { 2 } else { 20 }]) > 1e-4,
            "{drum:?}: {:?}",
            &samples[..2]
        );
        assert!(peak(&samples[samples.len() - 20..]) < 1e-4, "{drum:?}");
        assert!(Arc::ptr_eq(&sound, &drum.sound(rate).unwrap()));
    }
}

/// Makes a WAV file of 32-bit floats, interleaved.
pub fn wav_file(samples: &[f32], channels: u16, sample_rate: u32) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels,
        sample_rate,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    for &sample in samples {
        writer.write_sample(sample).unwrap();
    }
    writer.finalize().unwrap();
    file.into_inner()
}
