//! Every control behaves alike, and each edit is one gesture.

use egui::{Event, Key, Modifiers, MouseWheelSource, MouseWheelUnit, Pos2, TouchPhase, vec2};
use egui_kittest::kittest::Queryable;

use super::recorder::{CHANGED, HostKind};
use super::rig::Rig;
use crate::LANES;
use crate::editor::drawing::paint;
use crate::patch::{Global, ParamId};

const TABS: [&str; 5] = [
    "Groove tab",
    "Motion tab",
    "Sound tab",
    "Mix tab",
    "Notes tab",
];
const FRAMES_UNTIL_TOOLTIP: usize = 35;

fn assert_has_tooltip(rig: &mut Rig, id: ParamId) {
    rig.harness.hover_at(rig.centre_of(&id.name()));
    rig.harness.run_steps(FRAMES_UNTIL_TOOLTIP);
    assert!(rig.shows(id.help()), "{id:?} has no tooltip");
}

fn wheel_up_one_line() -> Event {
    Event::MouseWheel {
        unit: MouseWheelUnit::Line,
        delta: vec2(0.0, 1.0),
        phase: TouchPhase::Move,
        source: MouseWheelSource::Unknown,
        modifiers: Modifiers::NONE,
    }
}

fn upwards(from: Pos2, points: f32) -> Vec<Pos2> {
    (0..=10)
        .map(|part| from - vec2(0.0, points * part as f32 / 10.0))
        .collect()
}

#[test]
fn every_parameter_has_a_control_with_a_tooltip_and_looking_writes_nothing() {
    let mut rig = Rig::in_smallest_window();
    rig.automate("L8 Range=1");
    let mut reached = Vec::from([Global::Restart, Global::Seed].map(ParamId::from));
    rig.click("More settings");
    for &id in &reached {
        assert_has_tooltip(&mut rig, id);
    }
    for lane in 0..LANES {
        // Some controls take room only while they are in use.
        let number = lane + 1;
        rig.automate(&format!("L{number} Sweep=Controller"));
        rig.click(&format!("Lane {number}"));
        let as_one_shot = TABS.map(|tab| (tab, "One-shot"));
        for (tab, playback) in as_one_shot.into_iter().chain([("Sound tab", "Loop")]) {
            rig.automate(&format!("L{number} Playback={playback}"));
            rig.click(tab);
            for id in ParamId::globals().chain(ParamId::of_lane(lane)) {
                if reached.contains(&id) || rig.harness.query_by_label(&id.name()).is_none() {
                    continue;
                }
                reached.push(id);
                if lane == 0 {
                    assert_has_tooltip(&mut rig, id);
                }
            }
        }
    }
    // Scene has a button for each of its values.
    assert_eq!(reached.len() + 1, ParamId::COUNT);
    assert!(rig.gestures().is_empty());
}

#[test]
fn a_drag_is_one_gesture_and_shift_makes_it_fine() {
    for (label, coarse, fine) in [
        ("L1 Even", "25%", "3%"),
        ("L3 Hits", "22", "13"),
        ("Swing", "56%", "50.8%"),
    ] {
        for (modifiers, value) in [(Modifiers::NONE, coarse), (Modifiers::SHIFT, fine)] {
            let mut rig = Rig::new();
            let from = rig.centre_of(label);
            let path = [
                from,
                from + vec2(30.0, 0.0),
                from + vec2(45.0, 0.0),
                from + vec2(45.0, -15.5),
            ];
            rig.drag(&path, modifiers);
            assert_eq!(rig.gestures(), [format!("{label}={value}")]);
        }
    }
}

#[test]
fn a_drag_that_changes_nothing_sends_nothing() {
    let mut rig = Rig::new();
    rig.drag(&upwards(rig.centre_of("L1 Chance"), 80.0), Modifiers::NONE);
    assert!(rig.gestures().is_empty());
}

#[test]
fn the_wheel_the_arrows_typing_and_a_double_click_work_on_knobs_fields_and_lists() {
    for (label, up, twice_down, typed, shown, default) in [
        ("L1 Velocity", "119", "117", "64", "64", "118"),
        ("L2 Rotation", "5", "3", "-2", "-2", "4"),
        (
            "Volume", "+0.5 dB", "-0.5 dB", "-3,5 dB", "-3.5 dB", "0.0 dB",
        ),
        ("L1 Rate", "1/16T", "1/8T", "1/4d", "1/4D", "1/16"),
    ] {
        let mut rig = Rig::new();
        let at = rig.centre_of(label);
        rig.harness.hover_at(at);
        rig.harness.event(wheel_up_one_line());
        rig.harness.get_by_label(label).focus();
        rig.settle();
        rig.press(Key::ArrowDown);
        rig.press(Key::ArrowLeft);
        rig.type_text(typed);
        rig.press(Key::Enter);
        rig.double_click(at);
        let values = [up, default, twice_down, shown, default];
        assert_eq!(
            rig.gestures(),
            values.map(|value| format!("{label}={value}"))
        );
    }
}

#[test]
fn text_that_is_no_value_is_explained_and_escape_cancels() {
    let mut rig = Rig::new();
    rig.enter("L1 Hits", "lots");
    assert!(rig.shows("L1 Hits cannot be 'lots': expected a whole number from 0 to 64"));
    rig.type_text("9");
    rig.press(Key::Escape);
    assert!(rig.gestures().is_empty());
}

#[test]
fn switches_lists_and_the_keyboard_are_clicked() {
    let mut rig = Rig::new();
    rig.click_each(&["L2 Mute", "L2 Sequence", "Cubes", "Notes tab", "Keyboard"]);
    assert_eq!(
        rig.gestures(),
        ["L2 Mute=On", "L2 Sequence=Cubes", "L2 Note=54 (F#2)"]
    );
    assert_eq!(rig.shared.view().lane, 1);
}

#[test]
fn start_is_dragged_on_the_waveform_and_a_kit_swaps_only_sounds() {
    let mut rig = Rig::new();
    rig.click("Sound tab");
    let middle = rig.centre_of("Waveform");
    rig.drag(
        &[middle - vec2(60.0, 0.0), middle - vec2(30.0, 0.0), middle],
        Modifiers::NONE,
    );
    rig.click_each(&["Kit", "Hand percussion"]);
    assert_eq!(rig.gestures(), ["L1 Start=50%", CHANGED]);
    assert_eq!(rig.shared.song.get().sources[7].name(), "Agogô");
}

#[test]
fn dragging_a_ring_selects_and_rotates_it() {
    let mut rig = Rig::new();
    let rings = rig.harness.get_by_label("Rings").rect();
    let third_ring = (rings.height() / 2.0 - 14.0) * 0.81;
    let path = paint::arc(rings.center(), third_ring, 0.4, 0.65);
    rig.drag(&path, Modifiers::NONE);
    assert_eq!(rig.gestures(), ["L3 Rotation=5"]);
    assert_eq!(rig.shared.view().lane, 2);
}

#[test]
fn the_space_bar_plays_in_the_app_and_does_nothing_in_a_daw() {
    for (host, gestures) in [
        (HostKind::App, &["L1 Mute=On", "Play=On"][..]),
        (HostKind::Daw, &["L1 Mute=On"]),
    ] {
        let mut rig = Rig::hosted_by(host);
        rig.click("L1 Mute");
        rig.press(Key::Space);
        assert_eq!(rig.gestures(), gestures);
    }
}
