//! Tests saving and loading, as a host does them.

use serde_json::json;

use crate::host::*;

#[test]
fn a_saved_state_plays_the_same_and_saves_the_same() {
    let mut first = Plugin::with(
        "L1 Hits=7, L2 Chance=40%, Seed=9, Swing=57.3%, L3 Level=-4.2 dB, L4 Rate=1/8T, \
         L5 Decay=77",
    );
    let state = first.controls.save();
    let mut second = Plugin::new();
    assert!(second.controls.load(&state));
    assert_eq!(second.controls.save(), state);
    let [first, second] = [first, second].map(|mut plugin| plugin.play(roll(0.0, 8.0, 120.0, 512)));
    assert!(first.notes == second.notes && first.channels == second.channels);
}

#[test]
fn damaged_state_changes_nothing() {
    let mut plugin = Plugin::with("L1 Hits=7");
    let before = plugin.controls.save();
    let other = Plugin::new().controls.save();
    for damaged in [&[][..], &other[..4], &other[..other.len() - 1], &[0xFF; 64]] {
        assert!(!plugin.controls.load(damaged));
    }
    // The framework has no way for us to report another plugin's state as a failure.
    plugin
        .controls
        .load_json(&json!({ "params": { "gain": { "f32": 1.0 } }, "fields": {} }));
    assert_eq!(plugin.controls.save(), before);
}

#[test]
fn a_newer_state_is_saved_again_whole_beside_the_live_work() {
    let mut plugin = Plugin::with("L1 Hits=7");
    let mut newer = Plugin::new().controls.save_json();
    newer["fields"]["format"] = json!("99");
    plugin.controls.load_json(&newer);
    let saved = plugin.controls.save_json();
    assert_eq!(saved["params"]["l1_hits"], json!({ "i32": 7 }));
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(saved["fields"]["kept"].as_str().unwrap())
            .unwrap(),
        newer
    );
}

#[test]
fn values_out_of_range_are_clamped_and_missing_ones_get_their_defaults() {
    let mut plugin = Plugin::with("L2 Hits=9");
    let params = json!({
        "l1_steps": { "i32": 0 },
        "l1_rate": { "i32": 500 },
        "volume": { "f32": 1e30 },
        "gone": { "bool": true }
    });
    assert!(
        plugin
            .controls
            .load_json(&json!({ "params": params, "fields": { "format": "1" } }))
    );
    let mut want = Plugin::new().controls.save_json();
    for (id, value) in [
        ("l1_steps", json!({ "i32": 1 })),
        ("l1_rate", json!({ "i32": 15 })),
        ("volume", json!({ "f32": 6.0 })),
    ] {
        want["params"][id] = value;
    }
    assert_eq!(plugin.controls.save_json(), want);
}
