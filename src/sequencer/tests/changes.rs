//! These tests check what a step plays, and what happens when its settings change under it.

use super::*;

/// Plays to `at`, applies the change, and plays on to `end`.
fn changed_at(before: &str, at: u64, change: &str, end: u64) -> Vec<u64> {
    let mut rig = Rig::one_lane(before);
    rig.roll(0, at);
    rig.set(change);
    rig.roll(at, end);
    rig.onsets()
}

fn velocities(assignments: &str) -> Vec<u8> {
    let mut rig = Rig::one_lane(assignments);
    rig.roll(0, 8 * STEP - 1);
    rig.recording
        .events
        .iter()
        .filter(|(_, event)| event.on)
        .map(|(_, event)| (event.velocity * 127.0).round() as u8)
        .collect()
}

#[test]
fn a_change_on_a_steps_frame_applies_to_it_and_one_frame_later_does_not() {
    assert_eq!(
        changed_at("L1 Hits=0", STEP, "L1 Hits=16", 2 * STEP + 1),
        steps([1, 2])
    );
    assert_eq!(
        changed_at("L1 Hits=0", STEP + 1, "L1 Hits=16", 2 * STEP + 1),
        steps([2])
    );
}

#[test]
fn a_pending_step_moved_into_the_past_plays_at_once() {
    assert_eq!(
        changed_at("L1 Hits=16, Swing=75%", 8000, "Swing=50%", 2 * STEP + 1),
        [0, 8000, 2 * STEP]
    );
}

#[test]
fn a_played_step_moved_into_the_future_does_not_play_again() {
    assert_eq!(
        changed_at("L1 Hits=16", 7000, "Swing=75%", 2 * STEP + 1),
        steps([0, 1, 2])
    );
    let early = "L1 Hits=3, L1 Steps=8, L1 Even=100%";
    assert_eq!(
        changed_at(early, 17_000, "L1 Even=0%", 7 * STEP),
        [0, 16_000, 6 * STEP]
    );
    assert_eq!(
        changed_at(early, 17_000, "L1 Rate=1/32, L1 Hits=8", 22_000),
        [0, 16_000, 21_000]
    );
}

#[test]
fn a_new_rate_takes_over_with_no_burst_and_no_wait() {
    assert_eq!(
        changed_at(
            "L1 Hits=16, L1 Rate=1/1",
            7 * STEP + 10,
            "L1 Rate=1/16",
            10 * STEP
        ),
        steps([0, 8, 9])
    );
    assert_eq!(
        changed_at("L1 Hits=16", 2 * STEP + 10, "L1 Rate=1/4", 9 * STEP),
        steps([0, 1, 2, 4, 8])
    );
    assert_eq!(
        changed_at("L1 Hits=16, L1 Rate=1/4", 6 * STEP, "L1 Rate=1/8", 9 * STEP),
        steps([0, 4, 6, 8])
    );
}

#[test]
fn a_new_n_under_fit_bar_does_not_repeat_the_step_just_played() {
    let onsets = changed_at(
        "L1 Hits=64, L1 Rate=Fit bar",
        2 * STEP + 10,
        "L1 Steps=15",
        20_000,
    );
    assert_eq!(onsets, [0, STEP, 2 * STEP, 19_200]);
}

#[test]
fn a_ratchet_stroke_that_falls_on_the_next_hit_does_not_double_it() {
    assert_eq!(
        changed_at("L1 Hits=16, Swing=75%, L1 Ratchet=2", 1, "Seed=1", 16_000),
        [0, 3000, 9000, 12_000, 15_000]
    );
}

#[test]
fn logic_reads_the_other_lanes_step_in_progress_at_any_rate() {
    let gate = "L1 Hits=16, L1 Logic=And, L1 Logic Lane=2, L2 Hits=1, L2 Steps=2, L2 Rotation=0, L2 Rate=1/8D, L2 Chance=0%";
    assert_eq!(
        changed_at(gate, 6 * STEP, "L2 Invert=On", 12 * STEP),
        steps([0, 1, 2, 9, 10, 11])
    );
}

#[test]
fn accents_count_hits_from_column_0() {
    let base = "L1 Hits=5, L1 Steps=8, L1 Velocity=80, L1 Accents=2";
    assert_eq!(
        velocities(&format!("{base}, L1 Accent Shift=1")),
        [80, 127, 80, 80, 127]
    );
    assert_eq!(
        velocities(&format!("{base}, L1 Rotation=1")),
        [80, 127, 80, 80, 127]
    );
    assert_eq!(velocities(&format!("{base}, L1 Invert=On")), [127, 80, 127]);
    assert_eq!(velocities(&format!("{base}, L1 Accents=9")), [127; 5]);
}

#[test]
fn even_and_contour_leave_all_but_euclids_descents_alone() {
    for other in ["L1 Invert=On", "L1 Sequence=Squares"] {
        let plain = format!("L1 Hits=3, L1 Steps=8, L1 Velocity=90, {other}");
        let shaped = format!("{plain}, L1 Even=100%, L1 Contour=100%");
        assert_eq!(
            changed_at(&shaped, 1, "Seed=1", 8 * STEP),
            changed_at(&plain, 1, "Seed=1", 8 * STEP)
        );
        assert_eq!(velocities(&shaped), velocities(&plain));
    }
}

#[test]
fn density_rounds_halves_up() {
    assert_eq!(velocities("L1 Hits=5, L1 Steps=8, Density=30%").len(), 2);
    assert_eq!(velocities("L1 Hits=5, L1 Steps=8, Density=200%").len(), 8);
}

#[test]
fn ratchet_chance_splits_about_its_share_of_the_hits() {
    let strokes = changed_at(
        "L1 Hits=16, L1 Ratchet=2, L1 Ratchet Chance=25%",
        1,
        "Seed=0",
        1000 * STEP,
    )
    .len();
    assert!((1200..1300).contains(&strokes), "{strokes}");
}
