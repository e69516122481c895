//! Tests the scene bar and the chain.

use egui::epaint::ClippedShape;
use egui::{Key, Modifiers, PointerButton, Shape};
use egui_kittest::kittest::Queryable;

use super::recorder::CHANGED;
use super::rig::Rig;
use crate::patch::LaneParam;
use crate::sequencer::{Bars, Position, Transport};

fn chain(rig: &Rig) -> String {
    let arrangement = rig.instance.patch().arrangement;
    arrangement.edits_and_chain.chain.to_string()
}

#[test]
fn a_scene_takes_what_it_can_hold_and_gives_it_back_and_the_rest_goes_to_the_host() {
    let mut rig = Rig::new();
    rig.click_each(&["Scene B", "Lane 3", "Rest lane 3"]);
    rig.enter("L1 Hits", "7");
    rig.enter("Swing", "60");
    rig.enter("Volume", "-3");
    rig.click_steps(1, &[0]);
    assert_eq!(
        rig.arrangement(),
        "[B.global] Swing = 60% [B.L1] Hits = 7 [B.L3] Mute = On [B.L2.Edits] 12 = { Hit = On }"
    );
    let mut gestures = rig.gestures();
    gestures.retain(|gesture| gesture != CHANGED);
    assert_eq!(gestures, ["Scene=B", "Volume=-3.0 dB"]);

    rig.click_each(&["As in A", "Rest lane 3"]);
    let at = rig.centre_of("L1 Hits");
    rig.double_click(at);
    assert_eq!(rig.arrangement(), "[B.global] Swing = 60%");
}

#[test]
fn the_bar_shows_which_scene_plays_waits_is_edited_and_is_empty() {
    let mut rig = Rig::new();
    rig.click("Scene B");
    rig.enter("L1 Hits", "7");
    rig.click_at(
        rig.centre_of("Scene C"),
        PointerButton::Primary,
        Modifiers::SHIFT,
    );
    let position = Position {
        beats: 1.0,
        tempo: 120.0,
        bars: Bars::from_zero(4.0),
        scene: 0,
        is_waiting: true,
    };
    rig.shared
        .telemetry
        .report(Some(position), &Transport::default());
    rig.settle();
    assert_eq!(rig.value_of("Scene A"), "plays");
    assert_eq!(rig.value_of("Scene B"), "waits for the bar line");
    assert_eq!(rig.value_of("Scene C"), "is being edited, is empty, like A");
}

#[test]
fn scenes_are_copied_swapped_cleared_and_varied_each_as_one_undo() {
    let mut rig = Rig::new();
    rig.click("Scene B");
    rig.enter("L1 Hits", "7");
    let mut projects = vec![rig.project()];
    for (action, want) in [
        ("Copy B to D", "[B.L1] Hits = 7 [D.L1] Hits = 7"),
        ("Swap B with A", "[B.L1] Hits = 4 [D.L1] Hits = 7"),
        ("Clear B", "[D.L1] Hits = 7"),
    ] {
        rig.click_each(&["Scene actions", action]);
        assert_eq!(rig.arrangement(), want);
        projects.push(rig.project());
    }
    rig.click("Vary");
    for variation in ["Sparser", "Sparser", "Busier", "Fill", "Fill"] {
        rig.click(variation);
        assert_ne!(&rig.project(), projects.last().unwrap());
        projects.push(rig.project());
    }
    rig.press(Key::Escape);
    for project in projects.iter().rev().skip(1) {
        rig.click("Undo");
        assert_eq!(&rig.project(), project);
    }
}

#[test]
fn one_click_makes_a_fill_for_every_fourth_bar_and_the_chain_can_be_reshaped_and_exported() {
    let mut rig = Rig::new();
    rig.click("Fill every 4th bar");
    assert_eq!(chain(&rig), "A3 B");
    assert_eq!(rig.project()["scene"], "Chain");
    assert!(rig.arrangement().contains("[B.L2.Edits]"));
    rig.click_each(&["Add to the chain", "Link 3", "Play E"]);
    rig.enter("Bars of link 3", "12");
    rig.drag(
        &["Link 3", "Link 2", "Link 1"].map(|label| rig.centre_of(label)),
        Modifiers::NONE,
    );
    assert_eq!(chain(&rig), "E12 A3 B");
    rig.click_each(&["Link 2", "Remove from the chain", "Export"]);
    assert_eq!(chain(&rig), "E12 B");

    rig.enter("Export folder", &rig.folder_text());
    rig.click("Write file");
    let file = std::fs::read(rig.folder.path().join("Default groove.mid")).unwrap();
    let ticks: u32 = midly::Smf::parse(&file).unwrap().tracks[0]
        .iter()
        .map(|event| event.delta.as_int())
        .sum();
    assert_eq!(ticks, 13 * 4 * 960);
}

#[test]
fn a_click_on_a_scene_leaves_the_chain_on_and_the_export_says_what_it_holds() {
    let mut rig = Rig::new();
    rig.click("Fill every 4th bar");
    assert!(rig.shows("Editing B"));
    rig.click("Scene A");
    assert!(rig.shows("Editing A"));
    assert_eq!(rig.project()["scene"], "Chain");
    assert_eq!(rig.value_of("Drag out"), "Chain");
    rig.click("Export");
    assert!(rig.shows("will hold 4 bars of the chain A3 B."));
    rig.click_each(&["Cancel", "Chain", "L3 Mute"]);
    assert_eq!(rig.value_of("Chain"), "Chain off");
    assert_eq!(rig.value_of("Drag out"), "A");
    rig.click("Export");
    assert!(rig.shows("4 bars of scene A, without the chain. Mute or Solo leaves out lane 3."));
}

#[test]
fn undoing_vary_goes_back_to_the_scene_that_was_edited_and_played() {
    let mut rig = Rig::new();
    let before = rig.project();
    rig.click_each(&["Vary", "Fill"]);
    rig.press(Key::Escape);
    assert!(rig.shows("Editing B"));
    rig.click("Undo");
    assert!(rig.shows("Editing A"));
    assert_eq!(rig.project(), before);
    rig.click("Redo");
    assert!(rig.shows("Editing B"));
}

#[test]
fn only_the_scene_that_sounds_has_a_playhead() {
    let mut rig = Rig::new();
    rig.play_at(1.0);
    assert!(rig.snapshot().lanes[0].playhead.is_some());
    rig.session().document.edit_scene(1);
    assert!(rig.snapshot().lanes[0].playhead.is_none());
}

#[test]
fn what_all_scenes_share_is_marked_and_not_veiled() {
    let mut rig = Rig::new();
    rig.click("Scene B");
    let volume = rig.harness.get_by_label("Volume").rect();
    let is_on_it = |shape: &&ClippedShape| volume.contains_rect(shape.shape.visual_bounding_rect());
    let shapes = Vec::from_iter(rig.harness.output().shapes.iter().filter(is_on_it));
    let is_ring = |shape: &&&ClippedShape| matches!(shape.shape, Shape::Circle(_));
    let is_plate = |shape: &&&ClippedShape| matches!(shape.shape, Shape::Rect(_));
    assert_eq!(shapes.iter().filter(is_ring).count(), 2);
    assert_eq!(shapes.iter().filter(is_plate).count(), 1);
}

#[test]
fn as_in_a_gives_back_the_lanes_values_too_and_moves_no_button() {
    let mut rig = Rig::new();
    let buttons =
        |rig: &Rig| ["Fit", "Clear edits", "Add to the chain"].map(|name| rig.centre_of(name));
    let before = buttons(&rig);
    rig.click_each(&["Scene B", "Add to the chain"]);
    rig.enter("L2 Hits", "5");
    rig.enter("L1 Hits", "7");
    rig.enter("L1 Rotation", "2");
    rig.click_steps(0, &[1]);
    assert_eq!(buttons(&rig), before);
    rig.click("As in A");
    assert_eq!(rig.arrangement(), "chain = B [B.L2] Hits = 5");
}

#[test]
fn a_scenes_mute_never_becomes_the_parameter_and_the_menu_says_so_first() {
    let mut rig = Rig::new();
    rig.click_each(&["Scene B", "Lane 4", "Rest lane 4"]);
    rig.enter("L1 Hits", "7");
    rig.click("Scene actions");
    assert!(rig.shows("Scene A cannot leave lanes out, so lane 4 of B would play there."));
    rig.click("Swap B with A");
    assert_eq!(rig.project()["l4_mute"], "Off");
    assert_eq!(rig.project()["l1_hits"], "7");
    assert_eq!(rig.arrangement(), "[B.L1] Hits = 4");
}

#[test]
fn mute_acts_on_all_scenes_and_rest_on_one_and_neither_shows_the_other() {
    let mut rig = Rig::new();
    assert!(!rig.shows("Rest lane"));
    rig.click_each(&["Scene B", "L3 Mute"]);
    assert_eq!(rig.project()["l3_mute"], "On");
    assert_eq!(rig.arrangement(), "");

    rig.click_each(&["Rest lane 3", "L3 Mute"]);
    assert_eq!(rig.project()["l3_mute"], "Off");
    assert_eq!(rig.arrangement(), "[B.L3] Mute = On");
    assert!(!rig.session().is_on(LaneParam::Mute.of(2)));
    assert!(!rig.snapshot().lanes[2].audible);
}

#[test]
fn a_fill_is_made_of_its_own_scene_and_keeps_its_chord() {
    let mut rig = Rig::new();
    rig.automate("L8 Range=3");
    rig.click("Scene D");
    for (label, value) in [("Transpose", "-2"), ("L1 Hits", "2"), ("L3 Hits", "0")] {
        rig.enter(label, value);
    }
    rig.click_each(&["Vary", "Fill"]);
    assert!(rig.arrangement().contains("[D.L2"));
    assert_eq!(rig.value_of("Transpose"), "-2");
    assert_eq!(rig.value_of("L1 Hits"), "2");
    assert_eq!(
        rig.snapshot().lanes[2].edited_rhythm().to_string(),
        ".".repeat(16)
    );
}

#[test]
fn pressing_a_variation_again_gives_another_and_does_not_pile_them_up() {
    let mut rig = Rig::new();
    rig.automate("L3 Hits=2");
    rig.click("Vary");
    for _ in 0..12 {
        rig.click("Busier");
        let hits: u32 = rig.value_of("L3 Hits").parse().unwrap();
        assert!((2..=6).contains(&hits), "{hits}");
    }
}
