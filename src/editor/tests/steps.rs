//! Editing steps, in the rows and in the array.

use egui::vec2;

use super::*;
use crate::editor::drawing::snapshot::Mark;

impl Rig {
    pub(super) fn step_place(&self, lane: usize, step: usize) -> Pos2 {
        let rect = self
            .harness
            .get_by_label(&format!("Steps of lane {}", lane + 1))
            .rect();
        rect.lerp_inside([
            (step as f32 + 0.5) / self.snapshot().lanes[lane].cells.len() as f32,
            0.5,
        ])
    }

    pub(super) fn click_at(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.harness.hover_at(pos);
        [true, false].into_iter().for_each(|pressed| {
            self.harness.event(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            })
        });
        self.settle();
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
    }

    pub(super) fn click_step(&mut self, lane: usize, step: usize) {
        self.click_at(
            self.step_place(lane, step),
            PointerButton::Primary,
            Modifiers::NONE,
        );
    }

    /// As it is saved, on one line.
    pub(super) fn arrangement(&self) -> String {
        self.project()["arrangement"]
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .replace('"', "")
    }

    fn hits(&self, lane: usize) -> Vec<usize> {
        (0..)
            .zip(&self.snapshot().lanes[lane].cells)
            .filter(|(_, cell)| cell.decision.sounds)
            .map(|(step, _)| step)
            .collect()
    }
}

#[test]
fn a_click_adds_or_removes_a_hit_and_a_second_gives_the_step_back() {
    let mut rig = Rig::new();
    [5, 4].into_iter().for_each(|step| rig.click_step(1, step));
    // The snare is rotated by 4, and an edit belongs to its column.
    assert_eq!(
        rig.arrangement(),
        "[L2.Edits] 0 = { Hit = Off } 1 = { Hit = On }"
    );
    assert_eq!(
        (rig.hits(1), rig.snapshot().lanes[1].cells[4].mark()),
        (vec![5, 12], Mark::Removed)
    );
    assert_eq!(rig.gestures(), [CHANGED; 2]);
    assert_eq!(
        rig.harness.get_by_label("Presets").value().unwrap(),
        "• Default groove"
    );
    [5, 4].into_iter().for_each(|step| rig.click_step(1, step));
    assert_eq!(
        (
            rig.arrangement().as_str(),
            rig.harness
                .get_by_label("Presets")
                .value()
                .unwrap()
                .as_str()
        ),
        ("", "Default groove")
    );
}

#[test]
fn every_one_of_64_steps_can_be_hit_in_the_smallest_window() {
    let mut rig = Rig::of(false, View::MIN_SIZE);
    rig.automate("L1 Hits=0, L1 Steps=64");
    [0, 1, 31, 62, 63]
        .into_iter()
        .for_each(|step| rig.click_step(0, step));
    assert_eq!(rig.hits(0), [0, 1, 31, 62, 63]);
}

#[test]
fn a_column_of_the_array_takes_a_click() {
    let mut rig = Rig::new();
    let place = rig
        .harness
        .get_by_label("Columns of the array")
        .rect()
        .lerp_inside([3.5 / 17.0, 0.5]);
    rig.click_at(place, PointerButton::Primary, Modifiers::NONE);
    assert_eq!(rig.arrangement(), "[L1.Edits] 2 = { Hit = On }");
}

#[test]
fn a_drag_down_sets_the_velocity_and_one_sideways_rotates_each_as_one_undo() {
    let mut rig = Rig::new();
    let from = rig.step_place(0, 4);
    rig.drag(
        &[from, from + vec2(1.0, 10.0), from + vec2(30.0, 38.0)],
        Modifiers::NONE,
    );
    assert_eq!(
        (rig.arrangement(), rig.gestures()),
        (
            "[L1.Edits] 4 = { Velocity = 80 }".into(),
            vec![CHANGED.into()]
        )
    );
    rig.drag(
        &[
            from,
            from + vec2(12.0, 1.0),
            rig.step_place(0, 6) + vec2(0.0, 30.0),
        ],
        Modifiers::NONE,
    );
    assert_eq!(
        (
            rig.gestures(),
            rig.snapshot().lanes[0].cells[6].decision.velocity
        ),
        (vec!["L1 Rotation=2".into()], 80)
    );
    let saved = rig.instance.save();
    (0..2).for_each(|_| rig.click("Undo"));
    assert_eq!((rig.arrangement().as_str(), rig.hits(0)[0]), ("", 0));
    rig.instance.load(saved);
    rig.settle();
    assert_eq!(rig.snapshot().lanes[0].cells[6].decision.velocity, 80);
}

#[test]
fn a_right_click_or_the_keyboard_reaches_every_field() {
    let mut rig = Rig::new();
    rig.click_at(
        rig.step_place(0, 4),
        PointerButton::Secondary,
        Modifiers::NONE,
    );
    [Key::ArrowRight, Key::Enter, Key::ArrowDown]
        .into_iter()
        .for_each(|key| rig.press(key));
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
    let want = "5 = { Hit = On, Velocity = 114, Chance = 50%, Ratchet = 3, Nudge = -12.5%, Pitch = +7 st, Cycle = 2:4 }";
    assert_eq!(rig.arrangement(), format!("[L1.Edits] {want}"));
    rig.click("Clear step");
    assert_eq!(rig.arrangement(), "");
}

#[test]
fn edits_are_pasted_fitted_and_cleared() {
    let mut rig = Rig::new();
    [2, 6, 10, 14, 15]
        .into_iter()
        .for_each(|step| rig.click_step(0, step));
    let played = rig.hits(0);
    ["Copy lane", "Lane 3", "Paste lane", "Fit"]
        .into_iter()
        .for_each(|label| rig.click(label));
    assert_eq!(
        (rig.hits(2), rig.project()["l3_hits"].as_str()),
        (played, "8")
    );
    ["Lane 1", "Clear edits"]
        .into_iter()
        .for_each(|label| rig.click(label));
    assert_eq!(rig.arrangement(), "[L3.Edits] 15 = { Hit = On }");
}

#[test]
fn the_pictures_follow_drift_and_evolve() {
    let mut rig = Rig::new();
    rig.automate("L1 Drift=1, L1 Evolve=3");
    rig.play_at(8.1);
    assert!(rig.shows("E(6,16)") && rig.hits(0) == [0, 2, 5, 8, 10, 13]);
}
