//! Every control behaves alike, and each edit is one gesture.

use egui::{MouseWheelSource, MouseWheelUnit, TouchPhase, vec2};

use super::*;

fn upwards(from: Pos2, points: f32) -> Vec<Pos2> {
    (0..=10)
        .map(|part| from - vec2(0.0, points * part as f32 / 10.0))
        .collect()
}

#[test]
fn every_parameter_has_a_control_with_a_tooltip_and_looking_writes_nothing() {
    let (mut rig, mut reached) = (Rig::of(false, View::MIN_SIZE), Vec::new());
    for (lane, tab) in (0..8).flat_map(|lane| {
        [
            "Groove tab",
            "Motion tab",
            "Sound tab",
            "Mix tab",
            "MIDI tab",
        ]
        .map(|tab| (lane, tab))
    }) {
        rig.click(&format!("Lane {}", lane + 1));
        rig.click(tab);
        for id in ParamId::globals().chain(ParamId::of_lane(lane)) {
            if reached.contains(&id) || rig.harness.query_by_label(&id.name()).is_none() {
                continue;
            }
            reached.push(id);
            if lane == 0 {
                rig.harness.hover_at(rig.centre_of(&id.name()));
                rig.harness.run_steps(35);
                assert!(rig.shows(id.help()), "{id:?} has no tooltip");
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
            rig.drag(
                &[
                    from,
                    from + vec2(30.0, 0.0),
                    from + vec2(45.0, 0.0),
                    from + vec2(45.0, -15.5),
                ],
                modifiers,
            );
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
        let (at, is) = (rig.centre_of(label), |value| format!("{label}={value}"));
        rig.harness.hover_at(at);
        let (unit, phase, source) = (
            MouseWheelUnit::Line,
            TouchPhase::Move,
            MouseWheelSource::Unknown,
        );
        rig.harness.event(Event::MouseWheel {
            unit,
            delta: vec2(0.0, 1.0),
            phase,
            source,
            modifiers: Modifiers::NONE,
        });
        rig.harness.get_by_label(label).focus();
        rig.settle();
        [Key::ArrowDown, Key::ArrowLeft]
            .into_iter()
            .for_each(|key| rig.press(key));
        rig.harness.event(Event::Text(typed.into()));
        rig.settle();
        rig.press(Key::Enter);
        [true, false, true, false]
            .into_iter()
            .for_each(|pressed| rig.button(at, pressed, Modifiers::NONE));
        rig.settle();
        assert_eq!(
            rig.gestures(),
            [up, default, twice_down, shown, default].map(is)
        );
    }
}

#[test]
fn text_that_is_no_value_is_explained_and_escape_cancels() {
    let mut rig = Rig::new();
    rig.enter("L1 Hits", "lots");
    assert!(rig.shows("L1 Hits cannot be 'lots': expected a whole number from 0 to 64"));
    rig.harness.event(Event::Text("9".into()));
    rig.settle();
    rig.press(Key::Escape);
    assert!(rig.gestures().is_empty());
}

#[test]
fn switches_lists_and_the_keyboard_are_clicked() {
    let mut rig = Rig::new();
    ["L2 Mute", "L2 Sequence", "Cubes", "MIDI tab", "Keyboard"]
        .into_iter()
        .for_each(|label| rig.click(label));
    assert_eq!(
        rig.gestures(),
        ["L2 Mute=On", "L2 Sequence=Cubes", "L2 Note=54 (F#2)"]
    );
    assert_eq!(rig.shared.desk().view.lane, 1);
}

#[test]
fn start_is_dragged_on_the_waveform_a_kit_swaps_only_sounds_and_one_click_routes_all_lanes() {
    let mut rig = Rig::new();
    rig.click("Sound tab");
    let middle = rig.centre_of("Waveform");
    rig.drag(
        &[middle - vec2(60.0, 0.0), middle - vec2(30.0, 0.0), middle],
        Modifiers::NONE,
    );
    ["Kit", "Hand percussion"]
        .into_iter()
        .for_each(|label| rig.click(label));
    assert_eq!(
        (rig.gestures(), rig.shared.bank.sources()[7].name()),
        (vec!["L1 Start=50%".into(), CHANGED.into()], "Agogô")
    );
    ["Mix tab", "Each to its own output"]
        .into_iter()
        .for_each(|label| rig.click(label));
    assert_eq!(
        rig.gestures(),
        Vec::from_iter((1..=8).map(|lane| format!("L{lane} Output=Own")))
    );
}

#[test]
fn dragging_a_ring_selects_and_rotates_it() {
    let mut rig = Rig::new();
    let rings = rig.harness.get_by_label("Rings").rect();
    let third_ring = (rings.height() / 2.0 - 14.0) * 0.81;
    rig.drag(
        &crate::editor::drawing::paint::arc(rings.center(), third_ring, 0.4, 0.65),
        Modifiers::NONE,
    );
    assert_eq!(
        (rig.gestures(), rig.shared.desk().view.lane),
        (vec!["L3 Rotation=5".to_owned()], 2)
    );
}

#[test]
fn the_space_bar_plays_in_the_app_and_does_nothing_in_a_daw() {
    for (is_app, gestures) in [
        (true, &["L1 Mute=On", "Play=On"][..]),
        (false, &["L1 Mute=On"]),
    ] {
        let mut rig = Rig::of(is_app, View::default().size);
        rig.click("L1 Mute");
        rig.press(Key::Space);
        assert_eq!(rig.gestures(), gestures);
    }
}
