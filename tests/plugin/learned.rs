//! Tests learned controllers with no editor open.

use serde_json::{Value, json};

use crate::host::*;

const STEP: u64 = 6000;

pub fn with_controllers(assignments: &str, controllers: &Value) -> Plugin {
    let mut plugin = Plugin::with(assignments);
    set_controllers(&mut plugin, controllers);
    plugin
}

fn set_controllers(plugin: &mut Plugin, controllers: &Value) {
    let mut state = plugin.controls.save_json();
    state["fields"]["controllers"] = controllers.to_string().into();
    assert!(plugin.controls.load_json(&state));
}

/// Returns a bar in blocks of 4096 frames, with the values of controller 74 on channel 1 at these
/// frames.
fn bar_with(turns: &[(u64, u8)]) -> Vec<Block> {
    let mut blocks = Vec::from_iter(roll(0.0, 3.9, 120.0, 4096));
    for &(frame, value) in turns {
        blocks[frame as usize / 4096].midi(frame as u32 % 4096, [0xB0, 74, value]);
    }
    blocks
}

fn on_74(parameter: &str) -> Value {
    json!({"channel": 1, "cc": 74, "parameter": parameter})
}

#[test]
fn it_acts_on_its_own_sample_and_on_every_parameter_that_it_has() {
    let mut plugin = with_controllers(
        "L1 Solo=On",
        &json!([on_74("L1 Invert"), on_74("L1 Velocity")]),
    );
    let take = plugin.play(bar_with(&[
        (2 * STEP + 1, 64),
        (6 * STEP, 63),
        (6 * STEP, 0),
    ]));
    assert_eq!(take.onsets(), [0, 3, 5, 8, 12].map(|step| step * STEP));
    let note_ons = take.notes.iter().filter(|note| note.on);
    assert_eq!(
        Vec::from_iter(note_ons.map(|note| note.velocity)),
        [118, 64, 64, 1, 1]
    );
    assert_eq!(
        plugin.controls.save_json()["params"]["l1_velocity"]["i32"],
        1
    );
}

#[test]
fn it_starts_and_stops_the_internal_clock_on_its_sample() {
    let mut plugin = with_controllers("L1 Solo=On, Clock=Internal", &json!([on_74("Play")]));
    let take = plugin.play(bar_with(&[(1000, 127), (1000 + 4 * STEP + 7, 0)]));
    let frames = Vec::from_iter(take.notes.iter().map(|note| note.frame));
    assert_eq!(
        frames,
        [0, STEP / 2, 4 * STEP, 4 * STEP + 7].map(|frame| 1000 + frame)
    );
}

#[test]
fn an_entry_that_means_nothing_is_ignored_and_saved_again_and_a_broken_list_is_kept() {
    let backwards = json!({"channel": 1, "cc": 74, "parameter": "L1 Hits", "from": "8", "to": "0"});
    let controllers =
        json!([backwards, on_74("L9 Wobble"), {"channel": 0, "cc": 74, "parameter": "L1 Mute"}]);
    let mut plugin = with_controllers("L1 Solo=On", &controllers);
    assert_eq!(plugin.play(bar_with(&[(0, 95)])).onsets(), [0, 8 * STEP]);
    let mut state = plugin.controls.save_json();
    let saved: Value =
        serde_json::from_str(state["fields"]["controllers"].as_str().unwrap()).unwrap();
    assert_eq!(saved, controllers);

    state["fields"]["controllers"] = "[{".into();
    plugin.controls.load_json(&state);
    assert!(plugin.controls.save_json()["fields"]["kept"].is_string());
}

#[test]
fn the_host_is_told_of_its_last_value_in_the_same_block_and_only_then() {
    let mut plugin = with_controllers("L1 Solo=On", &json!([on_74("L1 Hits"), on_74("L1 Decay")]));
    let mut block = stopped();
    block.midi(10, [0xB0, 74, 127]);
    block.midi(20, [0xB0, 74, 0]);
    plugin.play([block]);
    let lowest = plugin.controls.changes("L1 Hits=0, L1 Decay=5 ms");
    assert_eq!(plugin.audio.told(), lowest);
    plugin.play([stopped()]);
    assert_eq!(plugin.audio.told(), []);

    // Automation that comes later in the block has the last word.
    let mut block = stopped();
    block.midi(10, [0xB0, 74, 127]);
    block.change(20, &plugin.controls.changes("L1 Hits=13"));
    plugin.play([block]);
    let last = plugin.controls.changes("L1 Hits=13, L1 Decay=Full");
    assert_eq!(plugin.audio.told(), last);
}

#[test]
fn notes_and_modes_are_saved_and_a_mode_that_is_unknown_is_ignored_and_kept() {
    let controllers = json!([
        {"channel": 16, "note": 127, "parameter": "L1 Mute", "mode": "toggle"},
        {"channel": 1, "cc": 74, "parameter": "L1 Rotation", "mode": "offset"},
        {"channel": 1, "cc": 74, "parameter": "L1 Hits", "mode": "wobble"},
        {"channel": 1, "note": 128, "parameter": "L1 Hits"},
    ]);
    let mut plugin = with_controllers("L1 Solo=On", &controllers);
    plugin.play(bar_with(&[(0, 66)]));
    let state = plugin.controls.save_json();
    let value = |key: &str| state["params"][key]["i32"].as_i64();
    assert_eq!([value("l1_rotation"), value("l1_hits")], [Some(2), Some(4)]);
    let saved = state["fields"]["controllers"].as_str().unwrap();
    assert_eq!(serde_json::from_str::<Value>(saved).unwrap(), controllers);
}

#[test]
fn a_learned_note_is_kept_back_and_all_notes_off_releases_it() {
    let kick = json!([{"channel": 1, "note": 36, "parameter": "L1 Mute"}]);
    let mut plugin = with_controllers("L1 Solo=On", &kick);
    let mut blocks = bar_with(&[]);
    blocks[3].note(0, 36, true);
    blocks[9].midi(0, [0xB0, 123, 0]);
    assert_eq!(plugin.play(blocks).onsets(), [0, 8 * STEP, 12 * STEP]);
}

fn rolling_by_a_note() -> Plugin {
    let pad = json!([{"channel": 1, "note": 90, "parameter": "L1 Roll"}]);
    let mut plugin = with_controllers("L1 Solo=On", &pad);
    let mut block = stopped();
    block.note(0, 90, true);
    plugin.play([block]);
    assert!(is_rolling(&mut plugin));
    plugin
}

fn is_rolling(plugin: &mut Plugin) -> bool {
    let state = plugin.controls.save_json();
    state["params"]["l1_roll"]["bool"].as_bool().unwrap()
}

#[test]
fn a_reset_releases_a_learned_note_and_the_host_is_told() {
    let mut plugin = rolling_by_a_note();
    plugin.audio.processor.reset();
    assert!(!is_rolling(&mut plugin));
    plugin.play([stopped()]);
    assert_eq!(plugin.audio.told(), plugin.controls.changes("L1 Roll=Off"));
}

#[test]
fn a_note_that_is_down_leaves_the_next_songs_values_alone() {
    for is_reset in [false, true] {
        let mut plugin = rolling_by_a_note();
        set_controllers(&mut plugin, &json!([]));
        if is_reset {
            plugin.audio.processor.reset();
        }
        plugin.play([stopped()]);
        assert!(is_rolling(&mut plugin));
    }
}

/// Returns the values of the sustain pedal that are passed on, of these that are sent.
fn pedal_values_passed(plugin: &mut Plugin, channel: u8, values: &[u8]) -> Vec<u8> {
    let mut block = stopped();
    for &value in values {
        block.midi(0, [0xB0 | channel, 64, value]);
    }
    plugin.play([block]);
    let messages = plugin.audio.messages().iter();
    messages.map(|message| message.bytes[2]).collect()
}

#[test]
fn a_pedal_that_is_learned_while_it_is_down_is_passed_on_until_it_is_right_up() {
    for channel in [0, 9] {
        let mut plugin = Plugin::new();
        assert_eq!(pedal_values_passed(&mut plugin, channel, &[127]), [127]);
        let pedal = json!([{"channel": channel + 1, "cc": 64, "parameter": "L1 Roll"}]);
        set_controllers(&mut plugin, &pedal);
        let passed = pedal_values_passed(&mut plugin, channel, &[60, 40, 0, 127, 0]);
        assert_eq!(passed, [60, 40, 0]);
    }
}

#[test]
fn a_learned_pedal_is_kept_back_once_the_controllers_have_been_reset() {
    let mut plugin = Plugin::new();
    let mut block = stopped();
    block.midi(0, [0xB0, 64, 127]);
    block.midi(1, [0xB0, 121, 0]);
    plugin.play([block]);
    let pedal = json!([{"channel": 1, "cc": 64, "parameter": "L1 Roll"}]);
    set_controllers(&mut plugin, &pedal);
    assert_eq!(pedal_values_passed(&mut plugin, 0, &[0]), [0_u8; 0]);
}
