//! Tests what the rings, the rows and the array are drawn from.

use std::time::Duration;

use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::drawing::snapshot::Mark;
use crate::editor::panels::array::Picture;
use crate::euclid::Sequence;

/// `playing_column` is the column of the array that the playhead should be on.
fn assert_picture_agrees_with_lane(picture: &Picture, playing_column: i64) {
    for column in &picture.columns[1..] {
        let step = picture.step_of(column).unwrap();
        let is_played = picture.lane.cells[step].decision.sounds;
        assert_eq!(picture.is_hit(column), is_played);
    }
    let under_playhead = picture.columns[picture.playhead().unwrap() as usize];
    let playing = picture.pattern.array.column(playing_column);
    assert_eq!(under_playhead.residue, playing.residue);
}

#[test]
fn hits_sit_where_swing_and_even_put_them_and_flash_as_they_sound() {
    let mut rig = Rig::new();
    rig.automate("L1 Hits=3, L1 Steps=8, L1 Even=100%, Swing=60%");
    let third_step = (3.0 + 0.2 - 1.0 / 3.0) / 4.0;
    let sounds_at = 2.0 + third_step;
    rig.play_at(sounds_at - 0.001);
    assert_eq!(rig.snapshot().lanes[0].cells[3].flash.round(), 0.0);
    rig.play_at(sounds_at + 0.001);
    assert_eq!(rig.snapshot().lanes[0].cells[3].flash.round(), 1.0);
    let cells = &rig.snapshot().lanes[0].cells;
    assert_eq!(
        [0, 3, 6].map(|step| (cells[step].shift * 300.0).round()),
        [0.0, -40.0, -200.0]
    );
}

#[test]
fn logic_chance_and_restart_each_have_their_mark() {
    let mut rig = Rig::new();
    rig.automate("L1 Logic=Xor, L1 Logic Lane=7, L2 Chance=0%, Restart=1 bar");
    let lanes = &rig.snapshot().lanes;
    assert_eq!(
        [0, 1, 3, 4].map(|step| lanes[0].cells[step].mark()),
        [Mark::Removed, Mark::Rest, Mark::Added, Mark::Hit]
    );
    assert_eq!(lanes[1].cells[4].mark(), Mark::Skipped);
    assert_eq!(
        lanes[7].cells.iter().position(|cell| cell.unreached),
        Some(16)
    );
}

#[test]
fn the_arrays_lit_columns_steps_and_playhead_agree_with_what_is_played() {
    let mut rig = Rig::in_smallest_window();
    let rhythms = [
        (0, 1, 0),
        (0, 9, 2),
        (9, 9, -1),
        (20, 4, 63),
        (6, 16, -5),
        (63, 64, 7),
    ];
    let beats = 37.3;
    // A beat has four steps.
    let playing_step: i64 = 149;
    for sequence in Sequence::NAMES {
        for invert in ["Off", "On"] {
            for (hits, steps, rotation) in rhythms {
                rig.automate(&format!(
                    "L1 Sequence={sequence}, L1 Invert={invert}, L1 Hits={hits}, \
                     L1 Steps={steps}, L1 Rotation={rotation}"
                ));
                rig.play_at(beats);
                let playing_column = (playing_step - rotation).rem_euclid(steps);
                for reduced in [false, true] {
                    let snapshot = rig.snapshot();
                    let picture = Picture::new(&snapshot, 0, reduced);
                    assert_picture_agrees_with_lane(&picture, playing_column);
                }
            }
        }
    }
}

#[test]
fn the_array_explains_itself() {
    let mut rig = Rig::new();
    for (assignments, texts) in [
        (
            "L1 Hits=3, L1 Steps=7",
            &[
                "E(3,7)",
                "gcd 1",
                "period 7",
                "Bézout 5·3 − 2·7 = 1",
                "where the residue falls",
            ][..],
        ),
        ("L1 Hits=0", &["gcd 7", "nothing sounds"]),
        ("L1 Hits=30", &["E(7,7)", "every step sounds"]),
        ("L1 Hits=3, L1 Invert=On", &["does not fall"]),
        ("L1 Sequence=Squares", &["k picks a variation"]),
    ] {
        rig.automate(assignments);
        for text in texts {
            assert!(rig.shows(text), "{assignments}: {text}");
        }
    }
}

#[test]
fn a_hint_says_what_starts_the_sound() {
    let mut rig = Rig::new();
    assert!(rig.shows("Press play in your DAW"));
    rig.automate("Clock=Internal");
    assert!(rig.shows("Press Play to start"));
    rig.play_at(1.0);
    assert!(!rig.shows("Stopped"));
}

#[test]
fn nothing_asks_for_a_repaint_while_stopped_and_untouched() {
    let mut rig = Rig::new();
    rig.enter("L1 Hits", "5");
    rig.harness.remove_cursor();
    rig.settle();
    assert_eq!(
        rig.harness.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay,
        Duration::MAX
    );
}

#[test]
fn the_arrays_caption_is_true_of_added_hits_and_clear_of_the_rows_in_the_smallest_window() {
    let mut rig = Rig::in_smallest_window();
    rig.automate("L1 Hits=0");
    rig.click_steps(0, &[3]);
    for (assignments, caption) in [
        ("L1 Hits=0", "only added hits sound"),
        ("L1 Hits=16", "every step sounds"),
        ("L1 Invert=On", "Invert leaves none"),
        ("L1 Hits=3", "does not fall"),
    ] {
        rig.automate(assignments);
        let bottom = rig.harness.get_by_label_contains(caption).rect().bottom();
        assert!(
            bottom <= rig.harness.get_by_label("index").rect().top(),
            "{caption}"
        );
    }
}
