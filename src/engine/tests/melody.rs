//! These tests check the notes and the sound of melodic lanes, with and without Chord Keys.

use fastrand::Rng;

use super::*;
use crate::sampler::Drum;
use crate::sequencer::{BarReport, Meter};

const IN_C_MINOR: &str = "L1 Note=60, L1 Channel=1, L1 Hits=16";
const MILLISECOND: usize = 48;

impl Rig {
    fn keys_sent(&self) -> Vec<u8> {
        let note_ons = self.notes.events.iter().filter(|note| note.on);
        note_ons.map(|note| note.key).collect()
    }

    /// Measures the frequency between the first and the last rise through zero.
    pub(super) fn hertz(&self, frames: Range<usize>) -> f64 {
        let rises = frames.filter(|&frame| self.left[frame - 1] < 0.0 && self.left[frame] >= 0.0);
        let rises = Vec::from_iter(rises);
        let span = rises[rises.len() - 1] - rises[0];
        f64::from(RATE) * (rises.len() - 1) as f64 / span as f64
    }
}

fn key(frame: usize, channel: u8, number: u8, on: bool) -> Incoming {
    let key = sampler::Key {
        channel,
        number,
        id: None,
    };
    Incoming {
        frame: frame as u32,
        key,
        on,
    }
}

#[test]
fn the_residue_row_gives_a_scale_a_chord_or_a_circle() {
    for (assignments, keys) in [
        ("L1 Range=3", [60, 62, 63, 60]),
        ("L1 Range=6, L1 Stride=2, Scale=Major", [60, 64, 67, 60]),
        ("L1 Range=7, L1 Stride=-3, Key=Eb", [63, 70, 65, 71]),
        ("L1 Range=1, Key=F#, Transpose=-2", [50; 4]),
        (
            "L1 Range=16, L1 Stride=15, L1 Note=127, Scale=Blues",
            [120, 126, 125, 123],
        ),
        ("L1 Range=2, L1 Note=0, Key=B, Transpose=-7", [11, 1, 11, 1]),
    ] {
        let mut rig = Rig::playing(&tone(0.1), &format!("{IN_C_MINOR}, {assignments}"));
        rig.roll(0..BEAT);
        assert_eq!(rig.keys_sent(), keys, "{assignments}");
    }
}

#[test]
fn hits_are_counted_round_any_rhythm_and_a_skipped_one_keeps_its_place() {
    let mut random = Rng::with_seed(20);
    for _ in 0..40 {
        let steps = random.usize(1..=64);
        let assignments = format!(
            "{IN_C_MINOR}, L1 Rate=1/64, L1 Range=11, Scale=Chromatic, L1 Steps={steps}, L1 Hits={}, L1 Rotation={}",
            random.usize(1..=steps),
            random.i32(-63..=63)
        );
        let edits = format!("L1.Edits.{}.Hit = 'On'", random.usize(..64));
        let [all, some] = ["100%", "50%"].map(|chance| {
            let mut rig = Rig::playing(&[0.0], &format!("{assignments}, L1 Chance={chance}"));
            rig.arrange(&edits);
            rig.roll(0..3 * BAR);
            Vec::from_iter(rig.onsets().into_iter().zip(rig.keys_sent()))
        });
        for (number, (_, key)) in all.iter().enumerate() {
            assert_eq!(usize::from(*key), 60 + number % 11, "{assignments}");
        }
        assert!(some.iter().all(|note| all.contains(note)), "{assignments}");
    }
}

#[test]
fn a_note_off_carries_the_note_that_was_sent() {
    let mut rig = Rig::playing(&tone(0.1), "L1 Note=60, L1 Range=1, L1 Length=200%");
    rig.roll(0..STEP);
    rig.set("Key=D, Transpose=3, L1 Range=Off, L1 Note=40");
    rig.roll(STEP..3 * STEP);
    let events = rig.notes.events.iter().map(|note| (note.key, note.on));
    assert_eq!(Vec::from_iter(events), [(60, true), (60, false)]);
}

#[test]
fn a_sample_is_tuned_from_the_lanes_note_and_folded_into_range() {
    let mut rig = Rig::playing(&tone(0.2), "L1 Note=60, L1 Range=1, L1 Tune=12");
    rig.arrange("L1.Edits.4.Pitch = 0.5\nL1.Edits.8.Degree = 11");
    rig.roll(0..BAR);
    assert_eq!(rig.keys_sent(), [60, 61, 79, 60]);
    for (beat, semitones) in [12.0, 12.5, 19.0].into_iter().enumerate() {
        let hertz = rig.hertz(beat * BEAT + 100..beat * BEAT + 3000);
        let heard = 12.0 * (hertz / 440.0).log2();
        assert!((heard - semitones).abs() < 0.02, "{heard}");
    }
}

/// Returns how far the strongest tone within a semitone of `hertz` is from it.
fn cents_from(hertz: f64, samples: &[f32]) -> i32 {
    let strength = |cents: &i32| {
        let turn =
            std::f64::consts::TAU * hertz * (f64::from(*cents) / 1200.0).exp2() / f64::from(RATE);
        let mut sums = [0.0; 2];
        for (frame, &sample) in samples.iter().enumerate() {
            let window = (std::f64::consts::PI * frame as f64 / samples.len() as f64)
                .sin()
                .powi(2);
            let (sine, cosine) = (turn * frame as f64).sin_cos();
            sums[0] += f64::from(sample) * window * sine;
            sums[1] += f64::from(sample) * window * cosine;
        }
        (1e6 * sums[0].hypot(sums[1])) as u64
    };
    (-100..=100).max_by_key(strength).unwrap()
}

#[test]
fn each_tuned_sound_plays_the_note_that_is_sent_within_5_cents() {
    let tuned = Vec::from_iter(Drum::ALL.iter().filter(|drum| drum.note().is_some()));
    assert!(tuned.len() >= 6);
    for &drum in tuned {
        let mut rig = Rig::playing(&[0.0], "L1 Hits=1, L1 Note=57, L1 Range=1, Key=A");
        rig.engine.set_sound(0, drum.sound(RATE).unwrap());
        rig.roll(0..BEAT / 2);
        let cents = cents_from(220.0, &rig.left);
        assert!(cents.abs() <= 5, "{drum:?}: {cents}");
    }
}

#[test]
fn a_chord_that_comes_just_late_counts_for_its_beat_and_is_not_passed_on() {
    let assignments = format!("{IN_C_MINOR}, L1 Range=4, Chord Keys=On");
    let mut rig = Rig::playing(&tone(0.1), &assignments);
    let chord = |frame, on| [45, 64, 61].map(|number| key(frame, 3, number, on));
    rig.block(&at_frame(0), 100, &chord(MILLISECOND, true));
    rig.roll(100..BEAT);
    rig.block(&at_frame(BEAT), 100, &chord(20, false));
    rig.roll(BEAT + 100..2 * BEAT);
    assert_eq!(rig.keys_sent(), [57, 61, 64, 69]);
    let frames = Vec::from_iter(rig.notes.events.iter().map(|note| note.frame as usize));
    assert_eq!(
        frames,
        Vec::from_iter((0..8).map(|half| MILLISECOND + half * STEP / 2))
    );
}

#[test]
fn under_chord_keys_only_a_melodic_hit_on_a_beat_is_kept_from_coming_early() {
    let early = STEP / 10;
    let in_seven_eight = |frame| Transport {
        bar: BarReport::of_meter(Some(Meter::new(7, 8))),
        ..at_frame(frame)
    };
    // The second bar's beats are on steps 14 and 18.
    for (more, early_by, late_by) in [
        ("L1 Range=1", [0, early, 0], MILLISECOND),
        ("L1 Range=Off", [early; 3], 0),
        ("L1 Range=1, Chord Keys=Off", [early; 3], 0),
    ] {
        let mut rig = Rig::playing(
            &tone(0.1),
            &format!("L1 Hits=8, L1 Nudge=-10%, Chord Keys=On, {more}"),
        );
        rig.block(&in_seven_eight(13 * STEP), 0, &[key(0, 0, 48, true)]);
        rig.notes.events.clear();
        rig.run(13 * STEP..19 * STEP, 500, in_seven_eight);
        let want = [0, 1, 2].map(|hit| (2 * hit + 1) * STEP - early_by[hit] + late_by);
        assert_eq!(rig.onsets(), want, "{more}");
    }
}

#[test]
fn a_ratchet_that_is_kept_to_its_beat_keeps_its_spacing() {
    let early = "L1 Hits=1, L1 Rotation=4, L1 Ratchet=2, L1 Nudge=-50%";
    let mut rig = Rig::playing(&tone(0.1), &format!("{early}, L1 Range=1, Chord Keys=On"));
    rig.roll(0..BEAT);
    rig.block(&at_frame(BEAT), STEP, &[key(0, 0, 48, true)]);
    assert_eq!(
        rig.onsets(),
        [BEAT + MILLISECOND, BEAT + STEP / 2 + MILLISECOND]
    );
}

#[test]
fn a_note_from_before_chord_keys_gets_its_note_off_and_a_chords_key_never_does() {
    let mut rig = Rig::playing(&tone(0.1), "L1 Hits=0");
    rig.block(&at_frame(0), 10, &[key(0, 0, 70, true)]);
    rig.set("Chord Keys=On");
    rig.block(
        &at_frame(10),
        10,
        &[key(0, 0, 72, true), key(1, 0, 70, false)],
    );
    rig.set("Chord Keys=Off");
    rig.block(&at_frame(20), 10, &[key(0, 0, 72, false)]);
    let events = rig.notes.events.iter().map(|note| (note.key, note.on));
    assert_eq!(Vec::from_iter(events), [(70, true), (70, false)]);
}

#[test]
fn a_hit_that_waits_for_its_chord_is_not_lost_at_a_wrap() {
    let mut rig = Rig::playing(
        &tone(0.1),
        "L1 Hits=1, L1 Rotation=4, L1 Range=1, Chord Keys=On",
    );
    let frames = BEAT + 10;
    let host = |frame| Transport {
        host_loop: Some(HostLoop::between(0.0, frames as f64 / BEAT as f64)),
        ..at_frame(frame % frames)
    };
    rig.block(&host(0), 10, &[key(0, 0, 48, true)]);
    rig.run(10..2 * BEAT, 512, host);
    assert_eq!(rig.onsets(), [BEAT + MILLISECOND]);
}

#[test]
fn under_chord_keys_strokes_on_one_frame_are_one_by_their_degree_whatever_the_key() {
    // The first step's second stroke falls on the next step. By Key and Scale they are D and D, or
    // C and D.
    for (degree, keys) in [(1, &[64, 64, 60][..]), (0, &[60, 60])] {
        let assignments = format!("{IN_C_MINOR}, L1 Range=1, Chord Keys=On");
        let mut rig = Rig::playing(&tone(0.1), &assignments);
        rig.arrange(&format!(
            "[L1.Edits]\n0 = {{ Degree = {degree}, Ratchet = 2, Nudge = 50 }}"
        ));
        let chord = [48, 52, 55].map(|number| key(0, 0, number, true));
        rig.block(&at_frame(0), 100, &chord);
        rig.roll(100..3 * STEP / 4);
        rig.set("Key=D");
        rig.roll(3 * STEP / 4..3 * STEP / 2);
        let mut sent = rig.keys_sent();
        sent.sort_by_key(|&key| std::cmp::Reverse(key));
        assert_eq!(sent, keys, "degree {degree}");
    }
}

const PAD: &str = "L1 Note=60, L1 Range=1, L1 Hits=16, L1 Rate=1/1, L1 Playback=Loop, \
    L1 Length=100%, Chord Keys=On";

#[test]
fn a_loop_picks_up_with_the_chord_that_comes_just_after_a_start_or_a_seek() {
    let mut rig = Rig::playing(&tone(1.0), PAD);
    rig.block(&at_frame(BEAT), 4000, &[key(MILLISECOND, 0, 48, true)]);
    assert_eq!(rig.peak(0..MILLISECOND), 0.0);
    assert!(rig.peak(MILLISECOND..2 * MILLISECOND) > 0.1);
    assert_eq!(rig.hertz(500..4000).round(), 440.0);

    let next_chord = [key(0, 0, 48, false), key(20, 0, 55, true)];
    rig.block(&at_frame(5 * BAR + BEAT), 4000, &next_chord);
    assert_eq!(rig.hertz(4500..8000).round(), 330.0);
    assert!(rig.onsets().is_empty());
}

#[test]
fn a_loop_picks_up_with_the_chord_that_comes_at_a_wrap() {
    let mut rig = Rig::playing(&tone(1.0), PAD);
    let host = |frame| Transport {
        host_loop: Some(HostLoop::between(1.0, 2.0)),
        ..at_frame(frame)
    };
    rig.block(&host(2 * BEAT - 1000), 500, &[key(0, 0, 55, true)]);
    let next_chord = [key(510, 0, 55, false), key(510, 0, 48, true)];
    rig.block(&host(2 * BEAT - 500), 4000, &next_chord);
    assert_eq!(rig.hertz(1500..4500).round(), 440.0);
}

#[test]
fn a_hit_just_behind_a_start_is_not_replaced_by_the_one_before_it() {
    let mut rig = Rig::playing(&tone(1.0), &format!("{PAD}, L1 Range=2"));
    rig.block(&at_frame(BAR + 20), 4000, &[key(0, 0, 48, true)]);
    assert_eq!(rig.keys_sent(), [72]);
    assert_eq!(rig.hertz(500..4000).round(), 880.0);
}

#[test]
fn a_note_on_channel_10_plays_no_melodic_lane() {
    for (channel, sounds) in [(9, false), (0, true)] {
        let mut rig = Rig::playing(&tone(0.1), "L1 Range=3");
        rig.block(&Transport::default(), 500, &[key(0, channel, 36, true)]);
        assert_eq!(rig.peak(0..500) > 0.1, sounds);
    }
}

#[test]
fn voices_says_how_many_hits_ring_at_once() {
    for voices in 1..=4 {
        let mut rig = Rig::playing(&[0.1; BAR], &format!("L1 Hits=16, L1 Voices={voices}"));
        rig.roll(0..2 * BEAT);
        let ringing = rig.left[2 * BEAT - 1] / rig.left[1000];
        assert!((ringing - voices as f32).abs() < 1e-3, "{ringing}");
    }
}
