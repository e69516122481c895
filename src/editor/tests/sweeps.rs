//! Tests Sweep as it is set up in the editor.

use egui::Key;

use super::rig::Rig;
use crate::editor::actions::{export, scenes};
use crate::editor::control::Control;
use crate::patch::LaneParam;
use crate::sequencer::{Chain, EditField, SweepTarget};

fn choose(rig: &mut Rig, field: &str, choice: &str) {
    rig.click(field);
    rig.click(choice);
}

fn sweep_of_lane_1(rig: &Rig) -> [String; 7] {
    ["", " From", " To", " Steps", " Stride", " Shift", " Shape"]
        .map(|name| rig.value_of(&format!("L1 Sweep{name}")))
}

#[test]
fn every_target_is_heard_as_soon_as_it_is_chosen() {
    let mut rig = Rig::new();
    rig.automate("L1 Solo=On");
    rig.click("Motion tab");
    let still = rig.hear();
    assert_eq!(rig.hear().left, still.left);
    let id = LaneParam::Sweep.of(0);
    for target in 1..SweepTarget::Controller as usize {
        rig.session().set(id, target as f32);
        rig.settle();
        // Only the left side is heard here, which misses the larger part of a Pan.
        let swept = rig.hear();
        let pairs = swept.left.iter().zip(&still.left);
        let change: f32 = pairs.map(|(a, b)| (a - b).powi(2)).sum();
        let energy: f32 = still.left.iter().map(|sample| sample.powi(2)).sum();
        assert!(change > 0.005 * energy, "{}", SweepTarget::NAMES[target]);
    }
}

#[test]
fn a_sweep_that_is_switched_off_and_on_keeps_its_settings_and_one_undo_takes_a_choice_back() {
    let mut rig = Rig::in_smallest_window();
    rig.click("Motion tab");
    let before = rig.project();
    choose(&mut rig, "L1 Sweep", "Filter");
    rig.session().undo();
    rig.settle();
    assert_eq!(rig.project(), before);

    choose(&mut rig, "L1 Sweep", "Filter");
    rig.enter("L1 Sweep From", "-33");
    let set_up = sweep_of_lane_1(&rig);
    rig.press(Key::Escape);
    rig.session().set(LaneParam::Sweep.of(0), 0.0);
    rig.settle();
    choose(&mut rig, "L1 Sweep", "Filter");
    assert_eq!(sweep_of_lane_1(&rig), set_up);
}

#[test]
fn an_opening_begins_where_the_chain_first_plays_its_scene() {
    let mut rig = Rig::new();
    let Chain(links) = "A3 B2 B2:-2 A B".parse().unwrap();
    scenes::change_chain(&mut rig.session().document, "typing", |old| *old = links);
    rig.click_each(&["Motion tab", "Scene B"]);
    choose(&mut rig, "Sweep examples", "Slow opening");
    let sweep = rig.snapshot().lanes[0].sweep;
    assert_eq!((sweep.steps, sweep.shift), (64, 48));
    assert_eq!(sweep.offset(48.0), -0.7);
    assert!(sweep.offset(111.9) > -0.01);
    assert_eq!(rig.project()["l1_sweep"], "Off");

    // Restart cuts the scene's first run short, after one bar.
    rig.automate("Restart=4 bars");
    choose(&mut rig, "Sweep examples", "Slow opening");
    let sweep = rig.snapshot().lanes[0].sweep;
    assert_eq!((sweep.steps, sweep.shift), (16, 0));
}

#[test]
fn a_duck_lasts_one_beat_at_any_rate() {
    let mut rig = Rig::new();
    rig.click("Motion tab");
    for (rate, lap) in [("1/16", (4, 1)), ("1/2", (2, 4)), ("1/8D", (4, 3))] {
        rig.automate(&format!("L1 Rate={rate}"));
        choose(&mut rig, "Sweep examples", "Duck");
        let sweep = rig.snapshot().lanes[0].sweep;
        assert_eq!((sweep.steps, sweep.stride), lap, "{rate}");
    }
}

#[test]
fn the_swept_control_shows_the_value_of_the_moment_and_keeps_its_own() {
    let mut rig = Rig::new();
    rig.automate("L1 Sweep=Filter, L1 Sweep From=-80%, L1 Sweep To=0%, L1 Filter=10%");
    rig.play_at(1.0);
    assert_eq!(
        rig.session().swept(LaneParam::Filter.of(0).into()),
        Some(-50.0)
    );
    assert_eq!(rig.session().swept(LaneParam::Pan.of(0).into()), None);
    assert_eq!(rig.project()["l1_filter"], "10%");

    rig.automate("L1 Sweep=Velocity, L1 Velocity=110");
    rig.play_at(1.1);
    let played = rig.snapshot().lanes[0].cells[4].decision.velocity;
    let shown = rig.session().swept(LaneParam::Velocity.of(0).into());
    assert_eq!(shown, Some(f32::from(played)));
}

#[test]
fn a_lane_that_loses_its_controller_to_a_lower_one_says_so() {
    let mut rig = Rig::new();
    rig.automate("L1 Sweep=Controller, L3 Sweep=Controller");
    rig.session().select(2);
    rig.click("Motion tab");
    assert!(rig.shows("lane 1 already sends this controller"));
    rig.automate("L3 Sweep CC=71");
    assert!(!rig.shows("already sends"));
}

#[test]
fn paste_and_vary_carry_a_sweep_and_a_steps_filter() {
    let mut rig = Rig::new();
    rig.click("Motion tab");
    choose(&mut rig, "Sweep examples", "Side to side");
    let filter = Control::Step {
        lane: 0,
        column: 0,
        field: EditField::Filter,
    };
    rig.session().set(filter, -40.0);
    let sweep = rig.snapshot().lanes[0].sweep;
    assert_eq!(sweep.target, SweepTarget::Pan);

    rig.click_each(&["Copy lane", "Lane 7", "Paste lane"]);
    let pasted = &rig.snapshot().lanes[6];
    assert_eq!(pasted.sweep, sweep);
    assert_eq!(pasted.cells[0].decision.voicing.filter, Some(-0.4));

    rig.click_each(&["Scene B", "Vary", "Fill"]);
    assert_eq!(rig.snapshot().lanes[0].sweep, sweep);
}

#[test]
fn a_drag_and_an_export_hold_the_whole_sweep_or_say_that_they_do_not() {
    let mut rig = Rig::new();
    let dragged = |rig: &mut Rig| {
        let session = rig.session();
        let format = session.drag_out.format(&session.document);
        export::describe(&export::of(&session.document, format))
    };
    rig.click("Motion tab");
    choose(&mut rig, "Sweep examples", "Slow opening");
    assert_eq!(dragged(&mut rig), "8 bars of scene A");
    rig.automate("Restart=2 bars");
    assert_eq!(dragged(&mut rig), "4 bars of scene A");
    rig.automate("Restart=Off");

    rig.click("Export");
    assert!(rig.shows("will hold 8 bars of scene A."));
    rig.enter("Export bars", "6");
    assert!(rig.shows("6 bars of scene A. That cuts short a sweep of 8 bars."));
}

#[test]
fn resonance_is_idle_only_while_nothing_moves_the_filter() {
    for (sweep, is_idle) in [("Off", true), ("Filter", false)] {
        let mut rig = Rig::new();
        rig.automate(&format!("L1 Sweep={sweep}"));
        rig.click("Mix tab");
        rig.harness.hover_at(rig.centre_of("L1 Resonance"));
        rig.settle();
        assert_eq!(rig.shows("No effect while Filter is 0"), is_idle, "{sweep}");
    }
}
