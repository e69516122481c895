//! These tests play chords as a hand does: early, late, overlapping, and with the pedal.

use fastrand::Rng;

use super::*;
use crate::sequencer::Harmony;

const MILLISECOND: usize = 48;
const BASS: &str = "L1 Note=60, L1 Channel=1, L1 Range=1, L1 Length=200%, Chord Keys=On";
const CHORDS: usize = 6;
const BLOCK: usize = 700;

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

struct Host {
    tempo: f64,
    host_loop: Option<HostLoop>,
    /// The host goes to each place on its frame, which begins a block. They are in order.
    seeks: Vec<(usize, f64)>,
}

impl Host {
    fn playing_through(tempo: f64) -> Self {
        Self {
            tempo,
            host_loop: None,
            seeks: Vec::new(),
        }
    }

    fn transport(&self, frame: usize) -> Transport {
        let last_seek = self.seeks.iter().rfind(|(at, _)| *at <= frame);
        let (since, from) = last_seek.copied().unwrap_or_default();
        let mut beats = from + (frame - since) as f64 / beat_frames(self.tempo);
        if let Some(host_loop) = self.host_loop.filter(|host_loop| beats >= host_loop.end) {
            beats = host_loop.start + (beats - host_loop.end) % host_loop.length();
        }
        Transport {
            host_loop: self.host_loop,
            ..Transport::playing_at(beats, self.tempo)
        }
    }
}

impl Rig {
    /// Plays for so many frames, and then stops.
    fn perform(&mut self, host: &Host, frames: usize, mut moves: Moves) {
        moves.sort_by_key(|&(frame, _)| frame);
        self.left.resize(frames, 0.0);
        self.right.resize(frames, 0.0);
        for start in (0..frames).step_by(BLOCK) {
            let span = start..frames.min(start + BLOCK);
            let transport = host.transport(start);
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

    /// Tells whether this value of the pedal is passed on, after a reset.
    fn passes_pedal(&mut self, chord_keys: &str, channel: u8, value: f32) -> bool {
        self.set(&format!("Chord Keys={chord_keys}"));
        self.engine.reset();
        let mut ports: [&mut [f32]; 2] = [&mut [], &mut []];
        let mut block = self
            .engine
            .begin_block(&Transport::default(), &mut ports, &mut self.notes);
        block.control(channel, 64, value)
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
    rig.perform(&Host::playing_through(120.0), frames, moves.to_vec());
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
    assert!(rig.passes_pedal("Off", 0, 1.0));
    assert!(!rig.passes_pedal("On", 1, 1.0));
    assert!(rig.passes_pedal("On", 0, 0.0));
    assert!(!rig.passes_pedal("On", 0, 1.0));
    assert!(!rig.passes_pedal("On", 0, 0.0));
    assert!(rig.passes_pedal("On", 9, 1.0));
}

#[test]
fn a_pedal_whose_press_was_passed_on_is_passed_on_until_it_is_right_up() {
    let mut rig = Rig::playing(&tone(0.1), "L1 Hits=0");
    assert!(rig.passes_pedal("Off", 0, 1.0));
    let passed = [0.47, 0.3, 0.0, 0.3].map(|value| rig.passes_pedal("On", 0, value));
    assert_eq!(passed, [true, true, true, false]);
}

/// Starts a melodic Loop `start` frames into a hit that lasts a beat.
fn picking_up(start: usize, moves: &[(usize, Move)]) -> Rig {
    let pad = format!("{BASS}, L1 Hits=4, L1 Length=400%, L1 Playback=Loop, L1 Voices=4");
    let mut rig = Rig::playing(&tone(1.0), &pad);
    let host = Host {
        seeks: vec![(0, start as f64 / BEAT as f64)],
        ..Host::playing_through(120.0)
    };
    rig.perform(&host, 2 * STEP, moves.to_vec());
    rig
}

#[test]
fn a_late_chord_puts_right_a_loop_that_has_picked_up() {
    let late = (5 * MILLISECOND, Press(53));
    let in_time = picking_up(STEP, &[(0, Press(53))]);
    let later = STEP / 2..2 * STEP;
    assert!(in_time.peak(later.clone()) > 0.1);
    for moves in [&[late][..], &[(0, Press(55)), late]] {
        let rig = picking_up(STEP, moves);
        let is_same = |frame: usize| (rig.left[frame] - in_time.left[frame]).abs() < 1e-3;
        assert!(later.clone().all(is_same));
        assert_eq!(rig.notes_played(), []);
    }
}

#[test]
fn a_clip_does_not_correct_a_loop_that_has_picked_up() {
    let chased = [(0, Press(48)), (0, Press(53))];
    let plain = picking_up(STEP - 1000, &chased);
    for change in [(1000, Press(43)), (500, Lift(48))] {
        let rig = picking_up(STEP - 1000, &[&chased[..], &[change]].concat());
        assert!(rig.left == plain.left);
    }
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
fn hits_of(tune: &str, host: &Host, frames: usize) -> Vec<(usize, i32)> {
    let mut rig = Rig::playing(&[0.0], tune);
    rig.perform(host, frames, vec![(0, Press(48))]);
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
    let host_loop = HostLoop::between(0.0, random.u8(1..=4).into());
    let host = Host {
        host_loop: random.bool().then_some(host_loop),
        ..Host::playing_through(tempo)
    };
    rig.perform(&host, frames, by_hand(random, &chords, tempo));

    let mut notes = rig.notes_played();
    for (frame, degree) in hits_of(&tune, &host, frames).into_iter().rev() {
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

/// A stop ends every note, so all has to be over while the host still plays.
pub fn nothing_outlasts_the_hand(random: &mut Rng) -> Result<(), String> {
    let tempo = 80.0 + 100.0 * random.f64();
    let frame_of = |beats: f64| (beats * beat_frames(tempo)) as usize;
    let hand_is_off = frame_of(CHORDS as f64 + 1.25);
    let frames = hand_is_off + frame_of(2.0);
    let loop_start = f64::from(random.u8(..8)) / 4.0;
    let loop_end = loop_start + f64::from(random.u8(1..12)) / 4.0;
    let mut host = Host::playing_through(tempo);
    host.host_loop = random
        .bool()
        .then(|| HostLoop::between(loop_start, loop_end));
    for beat in 1..=CHORDS + 1 {
        // A jump does the most harm while the keys are moving.
        let block = frame_of(beat as f64) / BLOCK - 2 + random.usize(..6);
        if random.bool() {
            host.seeks.push((block * BLOCK, loop_end * random.f64()));
        }
    }
    let chords = Vec::from_iter((0..CHORDS).map(|_| random_chord(random)));
    let mut moves = by_hand(random, &chords, tempo);
    moves.push((hand_is_off, PEDAL_UP));
    let tune = random_tune(random);
    let mut rig = Rig::playing(&tone(0.02), &tune);
    rig.perform(&host, frames, moves);

    let longest_note = frame_of(1.0) + 2;
    let is_stuck = |on: &Range<usize>| on.len() > longest_note || on.start > hand_is_off;
    if let Some(note) = rig.notes_played().iter().find(|(_, on)| is_stuck(on)) {
        return Err(format!("{tune}: {note:?} outlasts its hit or its chord"));
    }
    if rig.peak(frames - BLOCK..frames) > 0.0 {
        return Err(format!("{tune}: it sounds on with no key down"));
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
    let host = Host::playing_through(tempo);
    rig.perform(&host, frames, moves.collect());

    let heard = |(frame, degree)| {
        let down = clip.iter().filter(|(_, down)| down.contains(&frame));
        let chord = Vec::from_iter(down.map(|(key, _)| *key));
        Some((frame, note_of(degree, &chord)?))
    };
    let want = Vec::from_iter(hits_of(&tune, &host, frames).into_iter().filter_map(heard));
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
