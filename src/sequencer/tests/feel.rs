//! These tests try Nudge, Humanize, Drift, Evolve and edits.

use super::songs::for_each_seed;
use super::*;

#[test]
fn drift_and_evolve_go_by_the_cycle_and_restart_counts_it_afresh() {
    for (assignments, want) in [
        ("L1 Drift=1", &[0, 5, 10, 15, 16][..]),
        (
            "L1 Drift=1, Restart=1 bar, L1 Steps=3",
            &[0, 4, 8, 9, 13, 16],
        ),
        // Halves round away from 0: k is 1, 2, 2, 1, 2.
        (
            "L1 Evolve=1, L1 Evolve Cycles=3",
            &[0, 4, 6, 8, 10, 12, 16, 18],
        ),
        ("L1 Evolve=-1, L1 Evolve Shape=Arch", &[0, 16]),
    ] {
        let mut rig = Rig::one_lane(&format!("L1 Hits=1, L1 Steps=4, {assignments}"));
        rig.roll(0, 19 * STEP);
        assert_eq!(rig.onsets(), steps(want.iter().copied()), "{assignments}");
    }
}

#[test]
fn an_edit_overrides_logic_is_seen_by_other_lanes_and_moves_no_accent() {
    let mut rig = Rig::one_lane(
        "L1 Hits=4, L1 Steps=8, L1 Velocity=90, L1 Accents=2, L1 Logic=Except, L2 Hits=0, L2 Rotation=0",
    );
    rig.arrange(
        "L1.Edits = { 1 = { Hit = 'On' }, 6 = { Hit = 'On' } }\nL2.Edits = { 2 = { Hit = 'On' }, 6 = { Hit = 'On' } }",
    );
    rig.roll(0, 8 * STEP);
    let struck = rig
        .recording
        .events
        .iter()
        .filter(|(_, note)| note.on)
        .map(|(frame, note)| (frame / STEP, (note.velocity * 127.0).round() as u8));
    assert_eq!(
        Vec::from_iter(struck),
        [(0, 127), (1, 90), (4, 127), (6, 90)]
    );
}

#[test]
fn an_early_first_kick_waits_for_beat_0_and_a_late_last_hit_joins_the_one_at_the_wrap() {
    let mut rig = Rig::one_lane("L1 Nudge=-50%");
    rig.run(BEAT + STEP, 500, |at| {
        Transport::playing_at(at as f64 / BEAT as f64 - 1.0, 120.0)
    });
    assert_eq!(rig.onsets(), [BEAT]);

    let mut rig = Rig::one_lane("L1 Hits=1, L1 Steps=4, Swing=70%, L1 Humanize Time=100%, Seed=3");
    rig.arrange("L1.Edits = { 0 = { Nudge = '-50%' }, 3 = { Hit = 'On', Nudge = '50%' } }");
    let late = (0..50).find(|seed| {
        rig.set(&format!("Seed={seed}"));
        rig.patch
            .score(0, &Bars::from_zero(4.0))
            .decide(
                0,
                Step {
                    restart: 0,
                    index: 3,
                },
            )
            .at
            .time
            > 1.0
    });
    assert!(late.is_some());
    rig.run(3 * BEAT, 500, |at| Transport {
        host_loop: Some(HostLoop::between(0.0, 1.0)),
        ..at_frame(at % BEAT)
    });
    assert_eq!(rig.onsets(), [0, BEAT, 2 * BEAT]);
}

/// Hits are on every fourth step, so that no two can fall together and any loss or double shows.
#[test]
fn no_moved_hit_is_lost_or_doubled_at_a_start_or_a_wrap() {
    const PASSES: usize = 4;
    const LENGTH: u64 = 2 * BEAT;
    for_each_seed(|random| {
        let rotation = random.u64(..4);
        let mut rig = Rig::one_lane(&format!("L1 Rotation={rotation}"));
        rig.set(&format!("L1 Nudge={}", random.i8(-50..=50)));
        rig.set(&format!("L1 Humanize Time={}", random.u8(..=100)));
        rig.set(&format!(
            "Swing={}, Seed={}",
            random.u8(50..=74),
            random.u16(..999)
        ));
        let first_step = random.u64(..9);
        let start = first_step as f64 / 4.0;
        let host_loop = random
            .bool()
            .then_some(HostLoop::between(start, start + 2.0));
        let host = |at| Transport {
            host_loop,
            ..at_frame(first_step * STEP + at % LENGTH)
        };
        // A host either splits its block at the wrap or finishes it first.
        let size = random.u64(100..1500);
        if random.bool() {
            for _ in 0..PASSES {
                rig.run(LENGTH, size, host);
            }
        } else {
            rig.run(PASSES as u64 * LENGTH, size, host);
        }
        let onsets = rig.onsets();
        let starts_with_a_hit = first_step % 4 == rotation;
        // One that finishes first lands too late for a hit on the loop's start, and the hit on its
        // end stands in. The last pass may owe its last hit, or have had the next.
        let most = 2 * PASSES + usize::from(starts_with_a_hit);
        assert!(
            (2 * PASSES - 1..=most).contains(&onsets.len()),
            "{onsets:?}"
        );
        for pair in onsets.windows(2) {
            assert!(
                (2 * STEP..6 * STEP).contains(&(pair[1] - pair[0])),
                "{onsets:?}"
            );
        }
        let latest_first = if starts_with_a_hit {
            2 * STEP
        } else {
            9 * STEP / 2
        };
        assert!(onsets[0] < latest_first, "{onsets:?}");
    });
}
