//! Tests editing steps, in the rows and in the array.

use egui::{Key, Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;

use super::recorder::CHANGED;
use super::rig::Rig;
use crate::editor::drawing::snapshot::{Begins, Mark};
use crate::sequencer::Meter;

impl Rig {
    /// Returns the steps of the lane that sound.
    fn hits(&self, lane: usize) -> Vec<usize> {
        let cells = &self.snapshot().lanes[lane].cells;
        (0..cells.len())
            .filter(|&step| cells[step].decision.sounds)
            .collect()
    }
}

#[test]
fn a_click_adds_or_removes_a_hit_and_a_second_gives_the_step_back() {
    let mut rig = Rig::new();
    rig.click_steps(1, &[5, 4]);
    // The snare is rotated by 4, and an edit belongs to its column.
    assert_eq!(
        rig.arrangement(),
        "[L2.Edits] 0 = { Hit = Off } 1 = { Hit = On }"
    );
    assert_eq!(rig.hits(1), [5, 12]);
    assert_eq!(rig.snapshot().lanes[1].cells[4].mark(), Mark::Removed);
    assert_eq!(rig.gestures(), [CHANGED; 2]);
    assert_eq!(rig.value_of("Presets"), "• Default groove");
    rig.click_steps(1, &[5, 4]);
    assert_eq!(rig.arrangement(), "");
    assert_eq!(rig.value_of("Presets"), "Default groove");
}

#[test]
fn every_one_of_64_steps_can_be_hit_in_the_smallest_window() {
    let mut rig = Rig::in_smallest_window();
    rig.automate("L1 Hits=0, L1 Steps=64");
    let step = rig.centre_of_step(0, 33) - rig.centre_of_step(0, 0);
    assert!(step.x > 10.5 && step.y > 10.5, "{step:?}");
    rig.click_steps(0, &[0, 1, 31, 62, 63]);
    assert_eq!(rig.hits(0), [0, 1, 31, 62, 63]);
}

#[test]
fn a_column_of_the_array_takes_a_click() {
    let mut rig = Rig::new();
    let columns = rig.harness.get_by_label("Columns of the array").rect();
    let place = columns.lerp_inside([3.5 / 17.0, 0.5]);
    rig.click_at(place, PointerButton::Primary, Modifiers::NONE);
    assert_eq!(rig.arrangement(), "[L1.Edits] 2 = { Hit = On }");
}

#[test]
fn a_drag_down_sets_the_velocity_and_one_with_shift_rotates_each_as_one_undo() {
    let mut rig = Rig::new();
    let from = rig.centre_of_step(0, 4);
    let downwards = [from, from + vec2(1.0, 10.0), from + vec2(30.0, 38.0)];
    rig.drag(&downwards, Modifiers::NONE);
    assert_eq!(rig.arrangement(), "[L1.Edits] 4 = { Velocity = 80 }");
    assert_eq!(rig.gestures(), [CHANGED]);

    let below_step_6 = rig.centre_of_step(0, 6) + vec2(0.0, 30.0);
    let sideways = [from, from + vec2(12.0, 1.0), below_step_6];
    rig.drag(&sideways, Modifiers::SHIFT);
    assert_eq!(rig.gestures(), ["L1 Rotation=2"]);
    assert_eq!(rig.snapshot().lanes[0].cells[6].decision.velocity, 80);

    let saved = rig.instance.save();
    rig.click_each(&["Undo", "Undo"]);
    assert_eq!(rig.arrangement(), "");
    assert_eq!(rig.hits(0)[0], 0);
    rig.instance.load(saved);
    rig.settle();
    assert_eq!(rig.snapshot().lanes[0].cells[6].decision.velocity, 80);
}

#[test]
fn a_right_click_or_the_keyboard_reaches_every_field() {
    let mut rig = Rig::new();
    rig.click_at(
        rig.centre_of_step(0, 4),
        PointerButton::Secondary,
        Modifiers::NONE,
    );
    rig.press(Key::ArrowRight);
    rig.press(Key::Enter);
    rig.press(Key::ArrowDown);
    assert_eq!(
        rig.arrangement(),
        "[L1.Edits] 5 = { Hit = On, Velocity = 114 }"
    );
    for (field, text) in [
        ("Chance", "50"),
        ("Ratchet", "3"),
        ("Nudge", "-12,5"),
        ("Pitch", "7"),
        ("Cycle", "2:4"),
    ] {
        rig.enter(&format!("Step {field}"), text);
    }
    let want = "5 = { Hit = On, Velocity = 114, Chance = 50%, Ratchet = 3, \
                Nudge = -12.5%, Pitch = +7 st, Cycle = 2:4 }";
    assert_eq!(rig.arrangement(), format!("[L1.Edits] {want}"));
    rig.click("Clear step");
    assert_eq!(rig.arrangement(), "");
}

#[test]
fn edits_are_pasted_fitted_and_cleared() {
    let mut rig = Rig::new();
    rig.click_steps(0, &[2, 6, 10, 14, 15]);
    let played = rig.hits(0);
    rig.click_each(&["Copy lane", "Lane 3", "Paste lane", "Fit"]);
    assert_eq!(rig.hits(2), played);
    assert_eq!(rig.project()["l3_hits"], "8");
    rig.click_each(&["Lane 1", "Clear edits"]);
    assert_eq!(rig.arrangement(), "[L3.Edits] 15 = { Hit = On }");
}

#[test]
fn the_pictures_follow_drift_and_evolve() {
    let mut rig = Rig::new();
    rig.automate("L1 Drift=1, L1 Evolve=3");
    rig.play_at(8.1);
    assert!(rig.shows("E(6,16)"));
    assert_eq!(rig.hits(0), [0, 2, 5, 8, 10, 13]);
}

#[test]
fn a_hit_that_is_clicked_off_and_on_again_keeps_its_fields() {
    let mut rig = Rig::new();
    rig.click_at(
        rig.centre_of_step(0, 4),
        PointerButton::Secondary,
        Modifiers::NONE,
    );
    rig.enter("Step Ratchet", "3");
    rig.click_steps(0, &[4]);
    assert_eq!(rig.hits(0), [0, 8, 12]);
    rig.click_steps(0, &[4]);
    assert_eq!(rig.arrangement(), "[L1.Edits] 4 = { Ratchet = 3 }");
}

#[test]
fn a_drag_across_steps_paints_from_a_rest_and_erases_from_a_hit_as_one_undo() {
    let mut rig = Rig::new();
    rig.drag(
        &[1, 2, 9].map(|step| rig.centre_of_step(0, step)),
        Modifiers::NONE,
    );
    assert_eq!(rig.hits(0), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 12]);
    rig.drag(
        &[12, 11, 3].map(|step| rig.centre_of_step(0, step)),
        Modifiers::NONE,
    );
    assert_eq!(rig.hits(0), [0, 1, 2]);
    assert_eq!(rig.project()["l1_rotation"], "0");
    rig.click_each(&["Undo", "Undo"]);
    assert_eq!(rig.arrangement(), "");
}

#[test]
fn the_footer_explains_the_step_under_the_pointer() {
    let mut rig = Rig::new();
    rig.harness.hover_at(rig.centre_of_step(0, 4));
    rig.settle();
    let hint = rig
        .harness
        .get_by_label_contains("Step 5: velocity 118")
        .rect();
    assert!(hint.top() > rig.harness.get_by_label("Mix tab").rect().bottom());
}

#[test]
fn folding_the_array_gives_the_rows_its_room_and_is_saved() {
    let mut rig = Rig::new();
    let height = |rig: &Rig| rig.harness.get_by_label("Steps of lane 1").rect().height();
    let before = height(&rig);
    rig.click("Fold the panel");
    assert!(height(&rig) > 1.5 * before);
    assert!(!rig.shows("Columns of the array"));
    assert!(rig.instance.save().fields["view"].contains("folded"));
}

#[test]
fn beats_and_bars_are_marked_by_the_rate_and_the_meter() {
    let mut rig = Rig::new();
    rig.automate("Clock=Internal, L1 Rate=1/8T");
    let meter = Some(Meter::new(3, 4));
    rig.shared
        .song
        .change(|song| song.arrangement.clock_meter = meter);
    rig.settle();
    let cells = &rig.snapshot().lanes[0].cells;
    let steps = |begins| Vec::from_iter((0..16).filter(|&step| cells[step].begins == begins));
    assert_eq!(steps(Begins::Bar), [0, 9]);
    assert_eq!(steps(Begins::Beat), [3, 6, 12, 15]);
}
