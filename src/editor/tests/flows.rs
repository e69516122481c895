//! Tests presets, named rhythms, dice, copy and paste, and undoing them.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::recorder::CHANGED;
use super::rig::Rig;
use crate::editor::actions::presets;
use crate::editor::document::timing;
use crate::host::Instance;
use crate::patch::ParamId;
use crate::sequencer::Meter;
use crate::state::View;

#[test]
fn a_preset_sets_only_what_differs_and_leaves_the_wiring_alone() {
    let mut rig = Rig::new();
    rig.automate("MIDI Out=Off, Clock=Free");
    rig.click("Presets");
    rig.click("Blank");
    let gestures = rig.gestures();
    assert!(gestures.contains(&"L1 Hits=1".into()));
    assert!(gestures.iter().all(|gesture| gesture.starts_with('L')));
    assert!(
        !gestures
            .iter()
            .any(|gesture| gesture.starts_with("L1 Steps"))
    );
    rig.click("Next preset");
    assert_eq!(rig.shared.song.get().preset.name, "Warehouse");
}

#[test]
fn a_named_rhythm_is_set_and_is_recognised_under_automation() {
    let mut rig = Rig::new();
    rig.automate("L1 Invert=On");
    rig.click("Named rhythms");
    rig.harness.get_by_label_contains("Take Five").click();
    rig.settle();
    assert_eq!(rig.gestures(), ["L1 Hits=2", "L1 Steps=5", "L1 Invert=Off"]);
    rig.automate("L1 Hits=5, L1 Steps=8, L1 Rotation=6");
    assert_eq!(rig.value_of("Named rhythms"), "Cinquillo");
}

#[test]
fn paste_copies_a_lanes_settings_and_sound_but_not_its_mute() {
    let mut rig = Rig::new();
    rig.automate("L2 Mute=On");
    rig.click_each(&["Lane 2", "Copy lane", "Lane 7", "Paste lane"]);
    let project = rig.project();
    assert_eq!(project["l7_hits"], "2");
    assert_eq!(project["l7_note"], "38 (D1)");
    assert_eq!(project["l7_mute"], "Off");
    assert_eq!(rig.shared.song.get().sources[6].name(), "Snare");
    assert_eq!(rig.gestures().last().unwrap(), CHANGED);
}

#[test]
fn every_kind_of_edit_is_undone_and_redone_in_one_step() {
    let mut rig = Rig::new();
    let edits: [&[&str]; 6] = [
        &["Dice"],
        &["Copy lane", "Lane 4", "Paste lane"],
        &["L5 Solo"],
        &["Sound tab", "Next sound"],
        &["Presets", "Bembé"],
        &["Sounds", "Clave"],
    ];
    let mut projects = vec![rig.project()];
    for clicks in edits {
        rig.click_each(clicks);
        assert_ne!(&rig.project(), projects.last().unwrap(), "{clicks:?}");
        projects.push(rig.project());
    }
    for project in projects.iter().rev().skip(1) {
        rig.click("Undo");
        assert_eq!(&rig.project(), project);
    }
    for project in &projects[1..] {
        rig.harness.key_press_modifiers(Modifiers::COMMAND, Key::Y);
        rig.settle();
        assert_eq!(&rig.project(), project);
    }
    assert!(!rig.gestures().is_empty());
}

#[test]
fn undo_leaves_alone_what_the_host_has_automated_since() {
    let mut rig = Rig::new();
    rig.enter("L1 Hits", "7");
    rig.automate("L1 Steps=9");
    rig.click("Undo");
    assert_eq!(rig.gestures(), ["L1 Hits=7", "L1 Hits=4"]);
}

#[test]
fn a_state_from_the_host_ends_the_undo_history_and_a_refused_one_is_explained() {
    let mut rig = Rig::new();
    rig.click("Dice");
    let mut state = rig.instance.save();
    rig.instance.load(state.clone());
    rig.gestures();
    rig.settle();
    rig.click("Undo");
    assert!(rig.gestures().is_empty());
    state.fields.insert("format".into(), "7".into());
    rig.instance.load(state);
    rig.settle();
    assert!(rig.shows("it is from a newer Descent"));
    rig.click_each(&["Discard…", "Discard the kept state"]);
    assert!(!rig.project().contains_key("kept"));
    assert_eq!(rig.gestures(), [CHANGED]);
}

#[test]
fn a_kept_state_that_can_be_read_is_offered_and_loading_it_can_be_undone() {
    let mut rig = Rig::new();
    let other = Instance::default();
    let hits = ParamId::named("L1 Hits").unwrap();
    other.params.set_without_host(hits, 9.0);
    let mut state = rig.instance.save();
    let kept = serde_json::to_string(&other.save()).unwrap();
    state.fields.insert("kept".into(), kept);
    rig.instance.load(state);
    rig.settle();
    rig.click("Load it");
    assert_eq!(rig.project()["l1_hits"], "9");
    rig.click("Undo");
    assert_eq!(rig.project()["l1_hits"], "4");
}

#[test]
fn zoom_the_selected_lane_and_the_reduced_switch_are_saved() {
    let mut rig = Rig::new();
    rig.click_each(&["Lane 6", "Reduced", "Zoom", "150%"]);
    let reopened = Instance::default();
    reopened.load(rig.instance.save());
    assert_eq!(
        *reopened.shared.view(),
        View {
            zoom: 1.5,
            lane: 5,
            reduced: true,
            ..View::default()
        }
    );
    assert_eq!(rig.harness.ctx.zoom_factor(), 1.5);
}

#[test]
fn a_preset_and_the_menu_set_the_meter_that_the_internal_clock_counts_and_exports() {
    let mut rig = Rig::new();
    rig.automate("Clock=Internal");
    rig.click_each(&["Presets", "Ruchenitza"]);
    assert_eq!(rig.project()["clock-meter"], "7/16");
    assert_eq!(timing::meter(&rig.session().document), Meter::new(7, 16));
    rig.click_each(&["More settings", "Meter", "/8"]);
    assert_eq!(rig.project()["clock-meter"], "7/8");
    assert!(presets::has_changed(&rig.session().document));
    rig.automate("Clock=Song");
    assert_eq!(timing::meter(&rig.session().document), Meter::new(4, 4));
}

#[test]
fn a_kit_is_dealt_by_each_lanes_kind_of_drum() {
    let mut rig = Rig::new();
    rig.click_each(&["Presets", "Jungle Rolls", "Kit", "Deep analogue"]);
    let sources = rig.shared.song.get().sources;
    let want = [
        "Deep kick",
        "Deep snare",
        "Deep closed hat",
        "Ride",
        "Deep snare",
        "Crash",
    ];
    assert_eq!(sources.each_ref().map(|source| source.name())[..6], want);
    assert!(rig.shows("leaves lanes 4 and 6 alone"));
    assert_eq!(rig.value_of("Kit"), "Deep analogue");
}

#[test]
fn zoom_goes_down_to_75_percent_and_the_keys_change_it_even_in_a_dialog() {
    let mut rig = Rig::new();
    rig.click_each(&["Zoom", "75%", "Export"]);
    for (key, zoom) in [(Key::Minus, 0.75), (Key::Plus, 0.9), (Key::Num0, 1.0)] {
        rig.harness.key_press_modifiers(Modifiers::COMMAND, key);
        rig.settle();
        assert_eq!(rig.shared.view().clamped().zoom, zoom);
    }
}
