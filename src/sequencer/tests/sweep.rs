//! These tests try Sweep, and the chain's transposition.

use fastrand::Rng;

use super::*;
use crate::LANES;
use crate::files::maps;
use crate::patch::tests::random_patch;
use crate::patch::{Global, LaneParam};

const BAR: u64 = 4 * BEAT;
const TICK: u64 = BEAT / 96;
const RAMP: &str = "L1 Sweep=Controller, L1 Sweep To=100%, L1 Sweep Steps=4";
const STAIRS: &str =
    "L1 Sweep=Controller, L1 Sweep To=100%, L1 Sweep Steps=4, L1 Sweep Shape=Stepped";

impl Rig {
    /// Returns the frame and the value of each controller that was sent.
    fn values(&self) -> Vec<(u64, u8)> {
        let events = self.recording.controllers.iter();
        events.map(|(frame, event)| (*frame, event.value)).collect()
    }

    fn note_ons(&self) -> impl Iterator<Item = &NoteEvent> {
        let events = self.recording.events.iter();
        events.map(|(_, note)| note).filter(|note| note.on)
    }

    fn keys(&self) -> Vec<u8> {
        self.note_ons().map(|note| note.key).collect()
    }
}

#[test]
fn stepped_is_the_residue_row_at_any_place_in_the_song() {
    let mut random = Rng::with_seed(28);
    for _ in 0..10_000 {
        let sweep = Sweep {
            steps: random.u16(2..=256),
            stride: random.i8(-15..=15),
            shift: random.u8(..),
            shape: SweepShape::Stepped,
            ..Sweep::default()
        };
        let step = random.i64(0..10_000_000);
        let product = (step - i64::from(sweep.shift)) * i64::from(sweep.stride);
        let residue = product.rem_euclid(sweep.steps.into());
        let height = sweep.height(step as f64 + 0.99 * random.f64());
        assert_eq!(height, residue as f64 / f64::from(sweep.steps), "{sweep:?}");
    }
}

#[test]
fn a_controller_moves_on_ticks_and_steps_without_swing_and_starts_again_at_a_restart() {
    let mut rig = Rig::one_lane(&format!("{RAMP}, Swing=70%"));
    rig.roll(0, BEAT + 1);
    let ticks = (0..=96).map(|tick| {
        (
            tick * TICK,
            (127.0 * (tick % 96) as f64 / 96.0).round() as u8,
        )
    });
    assert_eq!(rig.values(), Vec::from_iter(ticks));

    let mut rig = Rig::one_lane(&format!(
        "{STAIRS}, L1 Rate=Fit bar, L1 Steps=7, Restart=1 bar"
    ));
    rig.roll(0, BAR + 1);
    let frames = (0..=7).map(|step| (step as f64 * BAR as f64 / 7.0).round() as u64);
    assert_eq!(
        rig.values(),
        Vec::from_iter(frames.zip([0, 32, 64, 95, 0, 32, 64, 0]))
    );
}

#[test]
fn a_controller_is_sent_again_after_a_start_a_seek_and_a_wrap_even_if_it_is_the_same() {
    let mut rig = Rig::one_lane(&format!("{STAIRS}, L1 Sweep From=100%"));
    rig.roll(100, 1100);
    rig.stop();
    rig.roll(BEAT, BEAT + 1000);
    rig.run(BEAT, 512, |frame| Transport {
        host_loop: Some(HostLoop::between(8.0, 8.5)),
        ..at_frame(8 * BEAT + frame % (BEAT / 2))
    });
    let frames = [0, 1064, 2064, 2064 + BEAT / 2];
    assert_eq!(rig.values(), frames.map(|frame| (frame, 127)));
}

#[test]
fn what_stops_notes_stops_a_controller_until_it_is_lifted() {
    for [stop, lift] in [
        ["L1 Mute=On", "L1 Mute=Off"],
        ["L1 Solo=Off, L2 Solo=On", "L2 Solo=Off"],
        ["Bypass=On", "Bypass=Off"],
        ["MIDI Out=Off", "MIDI Out=On"],
        ["Scene=B", "Scene=A"],
        ["L1 Sweep=Off", "L1 Sweep=Controller"],
    ] {
        let mut rig = Rig::one_lane(&format!("{STAIRS}, Scene Switch=Now"));
        rig.arrange("B.L1.Mute = 'On'");
        rig.roll(0, STEP);
        rig.set(stop);
        rig.roll(STEP, BEAT + 100);
        rig.set(lift);
        rig.roll(BEAT + 100, BEAT + STEP);
        assert_eq!(rig.values(), [(0, 0), (BEAT + TICK, 0)], "{stop}");
    }
}

#[test]
fn a_lane_that_rolls_sends_its_controller_through_a_scenes_mute() {
    for is_held in [false, true] {
        let mut rig = Rig::one_lane(&format!("{STAIRS}, Scene=B"));
        rig.arrange("B.L1.Mute = 'On'");
        let mut roll_at = |frames: std::ops::Range<u64>, is_on: bool| {
            if is_held {
                let holds = Holds {
                    rolls: is_on.into(),
                    ..Holds::default()
                };
                rig.sequencer.hold(holds, &mut rig.recording);
            } else {
                rig.set(if is_on { "L1 Roll=On" } else { "L1 Roll=Off" });
            }
            rig.roll(frames.start, frames.end);
        };
        roll_at(0..100, false);
        roll_at(100..STEP + 100, true);
        roll_at(STEP + 100..BEAT, false);
        assert_eq!(rig.values(), [(TICK, 0), (STEP, 32)], "held: {is_held}");
    }
}

#[test]
fn a_value_that_the_host_refuses_goes_at_the_next_tick() {
    let mut rig = Rig::one_lane(STAIRS);
    rig.recording.refuses = true;
    rig.roll(0, 100);
    rig.recording.refuses = false;
    rig.roll(100, STEP);
    assert_eq!(rig.values(), [(TICK, 0)]);
}

#[test]
fn the_lowest_lane_that_sends_a_controller_has_it_to_itself() {
    let all = "L1 Solo=Off, L2 Sweep=Controller, L3 Sweep=Controller, L4 Sweep=Controller";
    for (more, lanes) in [
        ("L3 Channel=2, L4 Sweep CC=1", vec![0, 2, 3]),
        ("L1 Mute=On", vec![1]),
    ] {
        let mut rig = Rig::one_lane(&format!("{RAMP}, {all}, {more}"));
        rig.roll(0, 10);
        let senders = rig
            .recording
            .controllers
            .iter()
            .map(|(_, event)| event.lane);
        assert_eq!(Vec::from_iter(senders), lanes);
    }
}

#[test]
fn under_a_map_a_controller_goes_where_the_notes_go() {
    let folder = tempfile::tempdir().unwrap();
    let text = r#"{"name": "Rack", "drums": [{"for": 36, "note": 60, "channel": 3}]}"#;
    std::fs::write(folder.path().join("map.json"), text).unwrap();
    let map = maps::read_default(folder.path()).unwrap().unwrap();
    for (note, channels) in [(36, vec![2]), (38, vec![])] {
        let mut rig = Rig::one_lane(STAIRS);
        rig.patch.arrangement.map = Some(map.clone().into());
        rig.set(&format!("L1 Note={note}"));
        rig.roll(0, 10);
        let events = rig.recording.controllers.iter();
        assert_eq!(
            Vec::from_iter(events.map(|(_, event)| event.controller.channel)),
            channels
        );
    }
}

#[test]
fn a_scenes_sweep_begins_and_ends_on_its_bar_lines() {
    let mut rig = Rig::one_lane("Scene=Chain, L1 Sweep From=50%");
    rig.arrange("chain = 'A2 B'\nB.L1.Sweep = 'Pan'");
    rig.roll(0, 4 * BAR);
    let want = [(2 * BAR, 0, Swept::Pan(0.5)), (3 * BAR, 0, Swept::Nothing)];
    assert_eq!(rig.recording.sweeps, want);
}

#[test]
fn a_sweep_that_is_switched_off_while_stopped_ends_at_the_next_start() {
    let mut rig = Rig::one_lane("L1 Sweep=Level, L1 Sweep From=50%");
    rig.roll(0, 1000);
    rig.stop();
    rig.set("L1 Sweep=Off");
    rig.roll(0, 1000);
    let want = [(0, 0, Swept::Level(0.5)), (1064, 0, Swept::Nothing)];
    assert_eq!(rig.recording.sweeps, want);
}

#[test]
fn a_hit_takes_its_sweep_from_the_start_of_its_step() {
    let moved = "L1 Hits=16, L1 Sweep Steps=4, L1 Nudge=40%, Swing=60%, L1 Velocity=100";
    let played = |more: &str| {
        let mut rig = Rig::one_lane(&format!("{moved}, {more}"));
        rig.roll(0, BEAT);
        rig
    };
    let rig = played("L1 Sweep=Velocity, L1 Sweep From=-100%, L1 Sweep To=100%");
    let velocities = rig.note_ons().map(|note| (127.0 * note.velocity).round());
    assert_eq!(Vec::from_iter(velocities), [1.0, 37.0, 100.0, 127.0]);

    let tune = "L1 Sweep=Tune, L1 Note=60, L1 Sweep To=45%";
    assert_eq!(played(tune).keys(), [60; 4]);
    assert_eq!(
        played(&format!("{tune}, L1 Range=1")).keys(),
        [60, 63, 65, 68]
    );

    let rig = played(
        "L1 Sweep=Chance, L1 Chance=0%, L1 Sweep To=100%, L1 Sweep Shape=Arch, L1 Sweep Stride=2",
    );
    assert_eq!(rig.onsets(), [STEP + 3600, 3 * STEP + 3600]);
}

#[test]
fn the_chain_transposes_by_the_bar_of_a_hits_step_and_under_a_held_scene() {
    let early = "L1 Hits=1, L1 Note=60, L1 Range=1, L1 Nudge=-30%, Scene=Chain";
    for (held, more, keys) in [
        (None, "Transpose=0", [60, 56, 56, 65]),
        (Some(1), "Transpose=0", [62, 58, 58, 65]),
        (None, "Scene=A", [60; 4]),
    ] {
        let mut rig = Rig::one_lane(&format!("{early}, {more}"));
        rig.arrange("chain = 'A A2:-2 B:+2'\nB.global.Transpose = 1");
        let holds = Holds {
            scene: held,
            ..Holds::default()
        };
        rig.sequencer.hold(holds, &mut rig.recording);
        rig.roll(0, 3 * BAR + BEAT);
        assert_eq!(rig.keys(), keys);
    }
}

#[test]
fn a_transposing_entry_reads_back_and_a_bad_one_is_named() {
    let chain: Chain = "a2, A2:−2 b:2 C:0".parse().unwrap();
    assert_eq!(chain.to_string(), "A2 A2:-2 B:+2 C");
    for word in ["A:8", "A2:", "A:-8", "A:1:1"] {
        let error = format!("B {word}").parse::<Chain>().unwrap_err();
        assert!(
            error.contains("entry 2") && error.contains("-7 to 7"),
            "{error}"
        );
    }
}

/// Returns what each lane's sound and each controller were last given, by `frame`.
fn in_force(rig: &Rig, frame: u64) -> ([Swept; LANES], Vec<ControllerEvent>) {
    let mut sounds = [Swept::Nothing; LANES];
    for &(_, lane, swept) in rig.recording.sweeps.iter().filter(|sweep| sweep.0 <= frame) {
        sounds[lane] = swept;
    }
    let mut controllers: Vec<ControllerEvent> = Vec::new();
    for &(_, event) in rig
        .recording
        .controllers
        .iter()
        .filter(|sent| sent.0 <= frame)
    {
        controllers.retain(|other| other.controller != event.controller);
        controllers.push(ControllerEvent { frame: 0, ..event });
    }
    (sounds, controllers)
}

#[test]
fn a_seek_gives_what_playing_through_gives() {
    let mut compared = 0;
    for seed in 0..30 {
        let mut random = Rng::with_seed(seed);
        let mut patch = random_patch(seed);
        patch.values.set(Global::Clock, 0.0);
        for lane in 0..LANES {
            let target = [1.0, 2.0, 3.0, 9.0, 9.0, 9.0][random.usize(..6)];
            patch.values.set(LaneParam::Sweep.of(lane), target);
        }
        let tempo = 200.0 + 200.0 * random.f64();
        let host = |frame| Transport::playing_at(frame as f64 * tempo / 60.0 / RATE, tempo);
        let mut through = Rig::with(patch.clone());
        through.run(BAR, random.u64(500..4096), host);
        for _ in 0..5 {
            let landing = random.u64(..BAR - 2000);
            let mut sought = Rig::with(patch.clone());
            sought.run(2000, random.u64(50..2000), |frame| host(landing + frame));
            // On its first frame a landing looks one frame ahead.
            for frame in [1, random.u64(1..2000)] {
                let (sounds, controllers) = in_force(&sought, frame);
                let want = in_force(&through, landing + frame);
                assert_eq!(sounds, want.0, "seed {seed}");
                assert!(
                    controllers.iter().all(|sent| want.1.contains(sent)),
                    "seed {seed}"
                );
                compared += controllers.len();
            }
        }
    }
    assert!(compared > 300, "{compared}");
}
