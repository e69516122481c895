//! Tests Perform and Return.

use egui::{Key, Modifiers};
use fastrand::Rng;

use super::random::act;
use super::rig::Rig;
use crate::editor::actions::values::{self, Scope};
use crate::editor::actions::{perform, scenes};
use crate::editor::loading::Request;
use crate::patch::LaneParam::Hits;
use crate::sequencer::{Origin, SCENES};

/// Scene B has seven kicks of its own, and Perform is on while A plays.
fn performing() -> Rig {
    let mut rig = Rig::new();
    rig.click("Scene B");
    rig.enter("L1 Hits", "7");
    rig.click_each(&["Scene A", "Perform"]);
    rig
}

fn load_preset(rig: &mut Rig, name: &str) {
    let mut entries = rig.session().library.presets().into_iter();
    let entry = entries.find(|entry| entry.name() == name).unwrap();
    rig.session().loader.ask(Request::Preset(entry));
    rig.settle();
}

#[test]
fn a_set_moves_only_parameters_and_return_is_one_step_of_undo() {
    let mut rig = performing();
    let before = rig.project();
    rig.click_each(&["Scene B", "L3 Mute", "Density"]);
    rig.type_text("9");
    assert!(!rig.harness.ctx.text_edit_focused());
    rig.press(Key::Enter);
    rig.type_text("135");
    rig.press(Key::Enter);
    let heard = rig.project();
    let moved = ["scene", "l3_mute", "density"].map(|key| heard[key].as_str());
    assert_eq!(moved, ["B", "On", "135%"]);
    assert_eq!(rig.arrangement(), "[B.L1] Hits = 7");

    rig.click("Return");
    assert_eq!(rig.project(), before);
    rig.click("Undo");
    assert_eq!(rig.project(), heard);
    rig.click("Perform");
    assert_eq!(rig.project(), heard);
    assert!(rig.shows("Editing B"));
}

#[test]
fn the_scene_that_plays_is_shown_and_what_it_overrides_is_grey() {
    let mut rig = performing();
    let scope = |rig: &mut Rig, lane| {
        let session = rig.session();
        values::scope(&session.document, &session.focus, Hits.of(lane).into())
    };
    assert!(scope(&mut rig, 0) == Scope::Plain);
    rig.click("Scene B");
    assert!(scope(&mut rig, 0) == Scope::Overridden(7.0));
    assert!(scope(&mut rig, 1) == Scope::Plain);
    assert_eq!(rig.snapshot().lanes[0].pattern.array.k(), 7);
    rig.play_at(1.0);
    assert_eq!(rig.snapshot().lanes[0].pattern.array.k(), 4);
}

#[test]
fn steps_recording_and_undo_of_an_edit_wait_and_say_why() {
    let mut rig = performing();
    let before = rig.project();
    rig.click_steps(0, &[1]);
    assert!(rig.shows("Switch it off to change them."));
    rig.click("Record");
    assert!(rig.shows("Switch Perform off to record."));
    rig.click("Undo");
    assert_eq!(rig.project(), before);

    rig.click_each(&["Perform", "Undo"]);
    assert_eq!(rig.arrangement(), "");
}

#[test]
fn closing_the_window_keeps_what_is_heard_and_a_preset_begins_a_new_performance() {
    let mut rig = performing();
    load_preset(&mut rig, "Breakdown");
    let loaded = rig.project();
    rig.click_each(&["L1 Mute", "Return"]);
    assert_eq!(rig.project(), loaded);

    rig.click("L1 Mute");
    rig.close_window();
    rig.open_window();
    assert_eq!(rig.project()["l1_mute"], "On");
    assert!(!rig.shows("Performing"));
}

#[test]
fn random_moves_leave_the_scenes_untouched_and_return_is_exact() {
    for seed in 0..4 {
        let random = &mut Rng::with_seed(seed);
        let mut rig = Rig::new();
        load_preset(&mut rig, "Breakdown");
        rig.click("Perform");
        let start = rig.instance.patch();
        let mut returns_that_moved = 0;
        for moves in 1..=60 {
            scenes::pick(&mut rig.session().document, random.usize(..SCENES));
            act(&mut rig, random);
            rig.settle_jobs();
            let now = rig.instance.patch();
            assert!(now.arrangement == start.arrangement, "seed {seed}");
            assert!(now.sources == start.sources, "seed {seed}");
            if moves % 15 == 0 {
                returns_that_moved += usize::from(now != start);
                perform::go_back(&mut rig.session().document);
                assert!(rig.instance.patch() == start, "seed {seed}");
            }
        }
        assert!(returns_that_moved >= 3, "seed {seed}");
    }
}

fn kicks_in_a_bar(rig: &mut Rig) -> usize {
    let notes = rig.hear().note_ons;
    let is_kick = |origin| origin == Origin::Lane(0);
    notes.iter().filter(|note| is_kick(note.origin)).count()
}

#[test]
fn a_number_holds_its_scene_and_the_one_still_down_takes_over() {
    let mut rig = performing();
    let before = rig.project();
    rig.key_down(Key::Num2, Modifiers::NONE);
    assert_eq!(kicks_in_a_bar(&mut rig), 7);
    rig.key_down(Key::Num3, Modifiers::NONE);
    // A key that repeats is not the latest again.
    rig.key_down(Key::Num2, Modifiers::NONE);
    assert_eq!(kicks_in_a_bar(&mut rig), 4);
    rig.session().lift_key(Key::Num3);
    assert_eq!(kicks_in_a_bar(&mut rig), 7);

    rig.session().lift_keys();
    rig.tap(Key::Num3);
    assert_eq!(kicks_in_a_bar(&mut rig), 4);
    assert_eq!(rig.project(), before);
}

#[test]
fn shift_and_a_pad_roll_until_the_pad_lifts_or_perform_goes_off() {
    let mut rig = performing();
    let before = rig.project();
    rig.key_down(Key::A, Modifiers::SHIFT);
    assert_eq!(kicks_in_a_bar(&mut rig), 16);
    assert_eq!(rig.project(), before);
    rig.session().lift_key(Key::A);
    assert_eq!(kicks_in_a_bar(&mut rig), 4);

    rig.key_down(Key::A, Modifiers::SHIFT);
    rig.click("Perform");
    assert_eq!(kicks_in_a_bar(&mut rig), 4);
}

#[test]
fn the_row_below_the_pads_flips_a_mute_once_a_press_and_only_under_perform() {
    let mut rig = performing();
    rig.key_down(Key::Comma, Modifiers::NONE);
    rig.tap(Key::Comma);
    rig.settle();
    assert_eq!(rig.project()["l8_mute"], "On");

    rig.click("Perform");
    assert!(!rig.tap(Key::Comma) && !rig.tap(Key::Num2));
    rig.settle();
    assert_eq!(rig.project()["l8_mute"], "On");
}

#[test]
fn a_preset_that_replaces_unsaved_work_says_that_undo_needs_perform_off() {
    let mut rig = performing();
    let before = rig.project();
    load_preset(&mut rig, "Breakdown");
    assert!(rig.shows("Switch Perform off, and Undo brings back"));
    rig.click_each(&["Perform", "Undo"]);
    assert!(rig.project() == before);
}
