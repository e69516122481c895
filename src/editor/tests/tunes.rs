//! Tests melodies, loops, and the sound of a scene.

use egui::{Modifiers, PointerButton, vec2};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::actions::{kits, scenes};
use crate::patch::{Global, LaneParam, Source, Variation, note_name};
use crate::sampler::{Drum, Kit};

impl Rig {
    fn tune_of(&self, lane: usize) -> String {
        let cells = &self.snapshot().lanes[lane].cells;
        let hits = cells.iter().filter(|cell| cell.decision.is_hit);
        Vec::from_iter(hits.map(|cell| note_name(cell.decision.voicing.note))).join(" ")
    }

    fn value_in(&mut self, scene: usize, param: LaneParam) -> f32 {
        self.session().document.patch().content(scene).values[param.of(0)]
    }
}

#[test]
fn one_click_makes_a_lane_melodic_and_brings_the_key_and_one_undo_takes_both_back() {
    let mut rig = Rig::new();
    let before = rig.project();
    assert!(!rig.shows("Transpose"));
    rig.click_each(&["Lane 4", "Notes tab", "Make melodic"]);
    assert_eq!(rig.tune_of(3), "C1 D#1 G1 C1");
    assert_eq!(
        rig.session().document.patch().sources[3],
        Source::Drum(Drum::SawBass)
    );
    assert_eq!(rig.value_of("L4 Channel"), "1");
    assert!(rig.shows("degree"));
    rig.enter("Transpose", "-2");
    assert_eq!(rig.tune_of(3), "G#0 C1 D#1 G#0");
    rig.click_each(&["Undo", "Undo"]);
    assert_eq!(rig.project(), before);
}

#[test]
fn a_second_melody_gets_another_sound_and_channel_and_kits_and_fills_leave_both_alone() {
    let mut rig = Rig::new();
    rig.click_each(&[
        "Lane 2",
        "Notes tab",
        "Make melodic",
        "Lane 6",
        "Make melodic",
    ]);
    assert_eq!(rig.value_of("L6 Channel"), "2");
    let session = rig.session();
    kits::load_built_in(&mut session.document, &mut session.messages, Kit::Club);
    scenes::vary(
        &mut session.document,
        &mut session.messages,
        Variation::Fill,
        &mut None,
    );
    rig.settle();
    let patch = rig.session().document.patch().clone();
    assert_eq!(
        [1, 5].map(|lane| patch.sources[lane].name()),
        ["Saw bass", "Pluck"]
    );
    assert!(!patch.arrangement.is_empty(1));
    assert!(!patch.arrangement.has_own_lane(1, 1) && !patch.arrangement.has_own_lane(1, 5));
}

#[test]
fn dragging_a_melodic_hit_moves_it_along_the_scale() {
    let mut rig = Rig::new();
    rig.automate("L1 Range=4, L1 Note=60");
    let from = rig.centre_of_step(0, 4);
    rig.drag(
        &[from, from - vec2(0.0, 12.0), from - vec2(0.0, 24.0)],
        Modifiers::NONE,
    );
    assert_eq!(rig.arrangement(), "[L1.Edits] 4 = { Degree = 4 }");
    assert_eq!(rig.tune_of(0), "C3 G3 D#3 F3");
}

#[test]
fn an_export_says_that_it_has_no_chord_keys() {
    let mut rig = Rig::new();
    rig.automate("L1 Range=4, Chord Keys=On");
    rig.click("Export");
    assert!(rig.shows("go by Key and Scale"));
}

#[test]
fn sound_goes_to_all_scenes_unless_it_differs_there_or_is_asked_to() {
    let mut rig = Rig::new();
    let levels = |rig: &mut Rig| [0, 1, 2].map(|scene| rig.value_in(scene, LaneParam::Level));
    rig.click_each(&["Scene B", "Mix tab"]);
    rig.enter("L1 Level", "-3");
    assert_eq!(levels(&mut rig), [-3.0; 3]);
    rig.click("Only in this scene");
    rig.enter("L1 Level", "-9");
    rig.click("Only in this scene");
    // Passing through A's value does not hand the control back to all the scenes.
    rig.enter("L1 Level", "-3");
    rig.enter("L1 Level", "-1");
    assert_eq!(levels(&mut rig), [-3.0, -1.0, -3.0]);
    rig.double_click(rig.centre_of("L1 Level"));
    assert_eq!(levels(&mut rig), [-3.0; 3]);
}

#[test]
fn a_pasted_lane_has_its_melody_and_the_settings_of_its_sound_in_every_scene() {
    let mut rig = Rig::new();
    rig.automate("L3 Range=5, L3 Stride=3, L3 Tune=7, L3 Slices=8");
    rig.click("Scene B");
    rig.click_each(&["Lane 3", "Copy lane", "Lane 1", "Paste lane"]);
    rig.settle();
    assert_eq!(rig.tune_of(0), rig.tune_of(2));
    assert_eq!(
        [LaneParam::Tune, LaneParam::Slices, LaneParam::Range].map(|param| rig.value_in(0, param)),
        [7.0, 8.0, 0.0]
    );
    assert_eq!(rig.session().document.param(Global::Scene), 1.0);
}

#[test]
fn the_editor_spells_by_the_key_and_the_host_gets_the_released_texts() {
    let mut rig = Rig::new();
    rig.automate("L1 Range=4, L1 Note=39, L2 Note=39");
    rig.click("Notes tab");
    assert_eq!(rig.value_of("L1 Note"), "39 (Eb1)");
    rig.click_each(&["Key", "Bb"]);
    assert_eq!(rig.gestures(), ["Key=A#"]);
    rig.enter("Key", "Db");
    assert_eq!(rig.value_of("Key"), "C#");
    assert_eq!(rig.value_of("L1 Note"), "39 (D#1)");
    rig.automate("Scale=Major");
    assert_eq!(rig.value_of("Key"), "Db");
    // A drum's note is in no key.
    rig.click("Lane 2");
    assert_eq!(rig.value_of("L2 Note"), "39 (D#1)");
}

#[test]
fn a_click_on_the_waveform_chooses_the_slice_of_the_selected_step() {
    let mut rig = Rig::in_smallest_window();
    rig.automate("L1 Slices=8");
    let step = rig.centre_of_step(0, 4);
    rig.click_at(step, PointerButton::Secondary, Modifiers::NONE);
    for (reverse, slice) in [("Off", 5), ("On", 2)] {
        rig.automate(&format!("L1 Reverse={reverse}"));
        let waveform = rig.harness.get_by_label("Waveform").rect();
        let at = waveform.lerp_inside([5.5 / 8.0, 0.6]);
        rig.click_at(at, PointerButton::Primary, Modifiers::NONE);
        assert_eq!(
            rig.arrangement(),
            format!("[L1.Edits] 4 = {{ Slice = {slice} }}")
        );
        assert_eq!(rig.value_of("Step Slice"), slice.to_string());
    }
}
