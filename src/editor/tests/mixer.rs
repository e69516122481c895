//! Tests the mixer's controls, and its meters against what is heard.

use std::sync::atomic::Ordering;
use std::time::Duration;

use egui::{Key, Modifiers, PointerButton, Rect, vec2};
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::controls::fader_travel;
use crate::host::Instance;
use crate::patch::Kind;
use crate::state::{Panel, Peaks};

impl Rig {
    fn with_mixer() -> Self {
        let mut rig = Self::new();
        rig.click("Mixer view");
        rig
    }

    /// The rows and the header have some of the same controls, further up.
    fn in_mixer(&self, label: &str) -> Rect {
        let places = self.harness.get_all_by_label(label).map(|node| node.rect());
        places.max_by(|a, b| a.top().total_cmp(&b.top())).unwrap()
    }

    fn click_in_mixer(&mut self, label: &str) {
        let at = self.in_mixer(label).center();
        self.click_at(at, PointerButton::Primary, Modifiers::NONE);
    }

    fn type_in_mixer(&mut self, label: &str, text: &str) {
        self.click_in_mixer(label);
        self.type_text(text);
        self.press(Key::Enter);
    }
}

fn peak(samples: &[f32]) -> f32 {
    samples.iter().fold(0.0, |peak, x| x.abs().max(peak))
}

#[test]
fn a_new_instance_shows_the_array_and_a_song_the_view_that_it_was_left_with() {
    let mut rig = Rig::new();
    assert!(rig.shows("Columns of the array") && !rig.shows("Clip light"));
    rig.click_each(&["Fold the panel", "Mixer view"]);
    assert!(!rig.shows("Columns of the array") && rig.shows("Clip light"));
    let reopened = Instance::default();
    reopened.load(rig.instance.save());
    assert_eq!(reopened.shared.view().panel, Panel::Mixer);
    rig.click("Fold the panel");
    assert!(!rig.shows("Clip light"));
    assert!(rig.gestures().is_empty());
}

#[test]
fn a_faders_cap_follows_the_pointer_in_one_step_of_undo() {
    let mut rig = Rig::with_mixer();
    rig.automate("L3 Level=0");
    let fader = rig.in_mixer("L3 Level");
    let share = Kind::Decibels.normalize(0.0) - Kind::Decibels.normalize(-12.0);
    let way = vec2(0.0, share * fader_travel(fader).span());
    let path = [0.0, 0.4, 0.7, 1.0].map(|part| fader.center() + way * part);
    rig.drag(&path, Modifiers::NONE);
    rig.click("Undo");
    assert_eq!(rig.gestures(), ["L3 Level=-12.0 dB", "L3 Level=0.0 dB"]);
    assert_eq!(rig.shared.view().lane, 2);
}

#[test]
fn each_control_of_a_strip_is_its_lanes_parameter() {
    let mut rig = Rig::with_mixer();
    rig.type_in_mixer("L5 Level", "-7");
    rig.type_in_mixer("L6 Pan", "-20");
    rig.click_in_mixer("L7 Mute");
    rig.click_in_mixer("L8 Solo");
    rig.type_in_mixer("Volume", "-2");
    let wanted = [
        "L5 Level=-7.0 dB",
        "L6 Pan=20L",
        "L7 Mute=On",
        "L8 Solo=On",
        "Volume=-2.0 dB",
    ];
    assert_eq!(rig.gestures(), wanted);
}

#[test]
fn a_fader_changes_all_scenes_unless_it_is_asked_for_one() {
    let mut rig = Rig::with_mixer();
    rig.click("Scene B");
    rig.type_in_mixer("L1 Level", "-3");
    rig.click("Only in this scene");
    rig.type_in_mixer("L1 Level", "-9");
    assert_eq!(rig.value_of("L1 Level"), "-9.0 dB");
    rig.click("Scene C");
    assert_eq!(rig.value_of("L1 Level"), "-3.0 dB");
}

#[test]
fn a_lanes_meter_shows_what_the_lane_plays_alone() {
    let mut rig = Rig::new();
    rig.automate("L2 Pan=100L, L2 Filter=-30%");
    let mix = rig.hear().left;
    let peaks = rig.shared.telemetry.take_peaks();
    assert_eq!(peaks.main[0], peak(&mix));
    assert_eq!(peaks.lanes[1][1], 0.0);
    for lane in 0..2 {
        let mut alone = Rig::new();
        alone.automate(&format!(
            "L2 Pan=100L, L2 Filter=-30%, L{} Solo=On",
            lane + 1
        ));
        let wanted = peak(&alone.hear().left);
        assert!(wanted > 0.1 && (peaks.lanes[lane][0] - wanted).abs() < 1e-6);
    }
}

#[test]
fn nothing_is_metered_while_the_editor_is_closed_and_the_sound_is_the_same() {
    let [open, closed] = [true, false].map(|is_open| {
        let mut rig = Rig::new();
        rig.hear();
        let telemetry = &rig.shared.telemetry;
        telemetry.take_peaks();
        telemetry.editor_is_open.store(is_open, Ordering::Relaxed);
        let heard = rig.hear().left;
        let is_metered = rig.shared.telemetry.take_peaks() != Peaks::default();
        assert_eq!(is_metered, is_open);
        heard
    });
    assert!(peak(&open) > 0.1 && open == closed);
}

#[test]
fn the_clip_light_holds_until_it_is_clicked_even_if_the_mixer_was_out_of_sight() {
    let mut rig = Rig::new();
    rig.hear();
    rig.click("Mixer view");
    assert!(!rig.shows("Peak +"));
    rig.click("Array view");
    rig.automate("Volume=6, L1 Level=6");
    rig.hear();
    let [left, right] = rig.shared.telemetry.take_peaks().main;
    let excess = 20.0 * left.max(right).log10();
    rig.hear();
    rig.harness.run_steps(200);
    let viewport = &rig.harness.output().viewport_output[&egui::ViewportId::ROOT];
    assert_eq!(viewport.repaint_delay, Duration::MAX);
    rig.click("Mixer view");
    assert!(rig.shows(&format!("Peak +{excess:.1} dB")));
    rig.click("Clip light");
    assert!(!rig.shows("Peak +"));
}

#[test]
fn a_menu_routes_all_lanes_where_they_have_outputs_of_their_own() {
    let mut rig = Rig::with_mixer();
    assert!(!rig.shows("Outputs"));
    let telemetry = &rig.shared.telemetry;
    telemetry.has_lane_outputs.store(true, Ordering::Relaxed);
    rig.settle();
    for (item, output) in [
        ("Each lane to its own output", "Own"),
        ("All to Main", "Main"),
    ] {
        rig.click_each(&["Outputs", item]);
        let routed = Vec::from_iter((1..=8).map(|lane| format!("L{lane} Output={output}")));
        assert_eq!(rig.gestures(), routed);
    }
}
