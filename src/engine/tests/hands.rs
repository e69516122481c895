//! These tests play chords as a hand does: early, late, overlapping, and with the pedal.

use fastrand::Rng;

use super::*;
use crate::sequencer::Harmony;

const MILLISECOND: usize = 48;
const BASS: &str = "L1 Note=60, L1 Channel=1, L1 Range=1, L1 Length=200%, Chord Keys=On";
const CHORDS: usize = 6;

#[derive(Clone, Copy)]
enum Move {
    Press(u8),
    Lift(u8),
    Control(u8, f32),
}
use Move::*;

const PEDAL_DOWN: Move = Control(64, 1.0);
const PEDAL_UP: Move = Control(64, 0.0);

/// Each move comes with its frame.
type Moves = Vec<(usize, Move)>;

impl Rig {
    /// Plays from the song's start, and then stops.
    fn perform(&mut self, tempo: f64, frames: usize, mut moves: Moves) {
        moves.sort_by_key(|&(frame, _)| frame);
        self.left.resize(frames, 0.0);
        self.right.resize(frames, 0.0);
        for start in (0..frames).step_by(700) {
            let span = start..frames.min(start + 700);
            let transport = Transport::playing_at(start as f64 / beat_frames(tempo), tempo);
            self.notes.block_start = start as u32;
            let mut ports = [&mut self.left[span.clone()], &mut self.right[span.clone()]];
            let mut block = self
                .engine
                .begin_block(&transport, &mut ports, &mut self.notes);
            for &(frame, made) in moves.iter().filter(|(frame, _)| span.contains(frame)) {
                block.play_until((frame - start) as u32);
                match made {
                    Press(number) => block.press(
                        sampler::Key {
                            number,
                            ..Default::default()
                        },
                        0.8,
                    ),
                    Lift(key) => block.lift(
                        Address {
                            channel: Some(0),
                            key: Some(key),
                            id: None,
                        },
                        0.0,
                    ),
                    Control(controller, value) => _ = block.control(0, controller, value),
                }
            }
            block.play_until(span.len() as u32);
        }
        self.block(&Transport::default(), 1, &[]);
    }

    /// Returns each note's key, and the frames for which it is on. Panics if one is stuck.
    fn notes_played(&self) -> Vec<(u8, Range<usize>)> {
        let events = &self.notes.events;
        let note_ons = events.iter().enumerate().filter(|(_, note)| note.on);
        let with_its_end = |(index, on): (usize, &NoteEvent)| {
            let mut later = events[index + 1..].iter();
            let off = later.find(|other| other.key == on.key).expect("stuck");
            assert!(!off.on, "doubled: {off:?}");
            (on.key, on.frame as usize..off.frame as usize)
        };
        note_ons.map(with_its_end).collect()
    }
}

fn beat_frames(tempo: f64) -> f64 {
    f64::from(RATE) * 60.0 / tempo
}

/// The bass has a hit on each beat, which lasts two steps.
fn bass(more: &str, frames: usize, moves: &[(usize, Move)]) -> Rig {
    let mut rig = Rig::playing(&tone(1.0), &format!("{BASS}, {more}"));
    rig.perform(120.0, frames, moves.to_vec());
    rig
}

fn keys_played(rig: &Rig) -> Vec<u8> {
    rig.notes_played().into_iter().map(|(key, _)| key).collect()
}

#[test]
fn a_hit_that_rested_sounds_once_the_keys_are_still_and_ends_in_its_place() {
    let rolled = [(200, Press(57)), (500, Press(53))];
    let rig = bass("L1 Hits=4", BEAT, &rolled);
    assert_eq!(rig.notes_played(), [(65, 980..2 * STEP + MILLISECOND)]);

    let rig = bass("L1 Length=10%", BEAT, &rolled);
    assert_eq!(rig.notes_played(), [(65, 980..980 + STEP / 10)]);
}

#[test]
fn a_wrong_note_and_its_sound_end_as_the_right_ones_begin() {
    let overlapped = [
        (0, Press(48)),
        (BEAT - 400, Press(53)),
        (BEAT + 400, Lift(48)),
    ];
    let rig = bass(
        "L1 Hits=1, L1 Rotation=4, L1 Voices=4",
        2 * BEAT,
        &overlapped,
    );
    let [start, corrected] = [BEAT + MILLISECOND, BEAT + 880];
    let want = [(60, start..corrected), (65, corrected..start + 2 * STEP)];
    assert_eq!(rig.notes_played(), want);
    let later = corrected + 500..corrected + 5000;
    assert_eq!(rig.hertz(later.clone()).round(), 587.0);
    assert!(rig.peak(later) < 1.01 * rig.peak(start..corrected));
}

#[test]
fn only_changes_near_a_press_and_before_the_next_hit_correct_a_hit() {
    let near = STEP / 2 - 100;
    let far = STEP / 2 + 100;
    let c_and_f = [(0, Press(48)), (0, Press(53))];
    for (more, changes, keys) in [
        (
            "L1 Hits=4",
            &[(BEAT + near, Press(43))][..],
            &[60, 60, 55][..],
        ),
        ("L1 Hits=4", &[(BEAT + far, Press(43))], &[60, 60]),
        ("L1 Hits=4", &[(BEAT + 400, Lift(48))], &[60, 60]),
        ("L1 Hits=4", &[(BEAT + 400, Press(55))], &[60, 60]),
        (
            "L1 Hits=4",
            &[(BEAT - far, Press(55)), (BEAT + 400, Lift(48))],
            &[60, 60],
        ),
        (
            "L1 Hits=4",
            &[(BEAT + near, Press(43)), (BEAT + far, Press(40))],
            &[60, 60, 55],
        ),
        (
            "L1 Hits=4",
            &[(near, Lift(48)), (near + 50, Lift(53))],
            &[60],
        ),
        (
            "L1 Ratchet=4",
            &[(1400, Press(43))],
            &[60, 55, 55, 55, 55, 55, 55, 55],
        ),
    ] {
        let rig = bass(more, 2 * BEAT, &[&c_and_f, changes].concat());
        assert_eq!(keys_played(&rig), keys);
    }
}

#[test]
fn the_pedal_holds_lifted_keys_until_it_lifts_or_the_next_chord_or_a_panic() {
    let held = [(0, Press(50)), (100, PEDAL_DOWN), (STEP, Lift(50))];
    let change = BEAT + STEP;
    for (ending, keys) in [
        (Control(1, 0.0), &[62, 62, 62][..]),
        (PEDAL_UP, &[62, 62]),
        (Control(121, 0.0), &[62, 62]),
        (Control(123, 0.0), &[62, 62]),
        (Press(53), &[62, 62, 65]),
    ] {
        let rig = bass(
            "L1 Hits=4",
            3 * BEAT,
            &[&held[..], &[(change, ending)]].concat(),
        );
        assert_eq!(keys_played(&rig), keys);
    }
}

#[test]
fn the_pedal_is_kept_back_unless_its_press_was_passed_on() {
    let mut rig = Rig::playing(&tone(0.1), "L1 Hits=0");
    let mut passes = |chord_keys: &str, channel, value| {
        rig.set(&format!("Chord Keys={chord_keys}"));
        rig.engine.reset();
        let mut ports: [&mut [f32]; 2] = [&mut [], &mut []];
        let mut block = rig
            .engine
            .begin_block(&Transport::default(), &mut ports, &mut rig.notes);
        block.control(channel, 64, value)
    };
    assert!(passes("Off", 0, 1.0));
    assert!(!passes("On", 1, 1.0));
    assert!(passes("On", 0, 0.0));
    assert!(!passes("On", 0, 1.0));
    assert!(!passes("On", 0, 0.0));
    assert!(passes("On", 9, 1.0));
}

fn random_chord(random: &mut Rng) -> Vec<u8> {
    let count = random.usize(1..=5);
    random.choose_multiple(45..65, count)
}

fn random_tune(random: &mut Rng) -> String {
    format!(
        "{BASS}, L1 Hits={}, L1 Range={}, L1 Length={}%, L1 Playback={}",
        random.u8(4..=16),
        random.u8(1..=5),
        random.u32(10..=400),
        ["One-shot", "Gate", "Loop"][random.usize(..3)]
    )
}

/// Finds each hit's frame and degree, by holding one key so that the degrees are its octaves.
fn hits_of(tune: &str, tempo: f64, frames: usize) -> Vec<(usize, i32)> {
    let mut rig = Rig::playing(&[0.0], tune);
    rig.perform(tempo, frames, vec![(0, Press(48))]);
    let notes = rig.notes_played().into_iter();
    notes
        .map(|(key, on)| (on.start, (i32::from(key) - 60) / 12))
        .collect()
}

fn note_of(degree: i32, chord: &[u8]) -> Option<u8> {
    Some(Harmony::of_chord(chord.iter().copied())?.note(60, degree) as u8)
}

/// Plays a chord on each beat from beat 1, with each key up to 30 ms early or late.
fn by_hand(random: &mut Rng, chords: &[Vec<u8>], tempo: f64) -> Moves {
    let frame_of = |beats: f64| (beats * beat_frames(tempo)) as usize;
    let near = |beats: f64, random: &mut Rng| {
        frame_of(beats) - 30 * MILLISECOND + random.usize(..=60 * MILLISECOND)
    };
    let has_pedal = random.bool();
    let mut moves = Moves::new();
    for (index, chord) in chords.iter().enumerate() {
        let beat = 1.0 + index as f64;
        for &key in chord {
            let lifts_early = has_pedal && random.bool();
            let length = if lifts_early { 0.6 } else { 1.0 };
            moves.push((near(beat, random), Press(key)));
            moves.push((near(beat + length, random), Lift(key)));
        }
        if has_pedal {
            moves.push((near(beat + 0.3, random), PEDAL_DOWN));
        }
        if has_pedal && random.bool() {
            moves.push((near(beat + 1.0, random), PEDAL_UP));
        }
    }
    moves
}

pub fn hits_end_on_their_chords(random: &mut Rng) -> Result<(), String> {
    let tempo = f64::min(80.0 + 120.0 * random.f64(), 180.0);
    let frames = ((CHORDS as f64 + 1.0) * beat_frames(tempo)) as usize;
    let chords = Vec::from_iter((0..CHORDS).map(|_| random_chord(random)));
    let tune = random_tune(random);
    let mut rig = Rig::playing(&[0.0], &tune);
    rig.perform(tempo, frames, by_hand(random, &chords, tempo));

    let mut notes = rig.notes_played();
    for (frame, degree) in hits_of(&tune, tempo, frames).into_iter().rev() {
        let its_notes = notes.split_off(notes.partition_point(|(_, on)| on.start < frame));
        let beat = (frame as f64 / beat_frames(tempo)) as usize;
        let right = beat
            .checked_sub(1)
            .and_then(|index| note_of(degree, &chords[index]));
        let takes_over = |pair: &[(u8, Range<usize>)]| {
            pair[0].1.end <= pair[1].1.start && pair[0].0 != pair[1].0
        };
        let last = its_notes.last();
        let is_late = last.is_some_and(|(_, on)| on.start > frame + 40 * MILLISECOND);
        if last.map(|note| note.0) != right || is_late || !its_notes.windows(2).all(takes_over) {
            return Err(format!(
                "the hit at {frame} has {its_notes:?}, and not {right:?}"
            ));
        }
    }
    Ok(())
}

/// Each hit sounds once, with the keys that are down as its millisecond's wait ends.
pub fn clips_correct_nothing(random: &mut Rng) -> Result<(), String> {
    let tempo = 80.0 + 160.0 * random.f64();
    let tune = format!(
        "{}, L1 Rate={}, L1 Nudge={}%, L1 Humanize Time={}%, Swing={}%, L1 Ratchet={}",
        random_tune(random),
        ["1/16", "1/16T", "1/32", "1/64"][random.usize(..4)],
        random.i32(-50..=50) * random.i32(0..2),
        random.u8(..=100) * random.u8(..2),
        50 + random.u8(..=25) * random.u8(..2),
        random.u8(1..=2)
    );
    let sixteenths = 4 * CHORDS;
    let host_lateness = random.usize(..MILLISECOND) * random.usize(..2);
    let frame_of = |line: usize| (line as f64 / 4.0 * beat_frames(tempo)) as usize + host_lateness;
    let mut clip = Vec::new();
    for _ in 0..30 {
        let line = random.usize(..sixteenths);
        clip.push((
            random.u8(45..65),
            frame_of(line)..frame_of(line + random.usize(1..6)),
        ));
    }
    let moves = clip
        .iter()
        .flat_map(|(key, down)| [(down.start, Press(*key)), (down.end, Lift(*key))]);
    let frames = frame_of(sixteenths);
    let mut rig = Rig::playing(&[0.0], &tune);
    rig.perform(tempo, frames, moves.collect());

    let heard = |(frame, degree)| {
        let down = clip.iter().filter(|(_, down)| down.contains(&frame));
        let chord = Vec::from_iter(down.map(|(key, _)| *key));
        Some((frame, note_of(degree, &chord)?))
    };
    let want = Vec::from_iter(hits_of(&tune, tempo, frames).into_iter().filter_map(heard));
    let got = Vec::from_iter(
        rig.notes_played()
            .into_iter()
            .map(|(key, on)| (on.start, key)),
    );
    if got != want {
        return Err(format!("{tune}: {got:?} against {want:?}"));
    }
    Ok(())
}
