//! Pins what released songs depend on. A fixture is never edited to make a test pass; a new
//! format adds its own files.

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::PathBuf;

use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use serde_json::Value;

use crate::export::{notes_of, render};
use crate::host::*;

fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests", "fixtures", name]
        .iter()
        .collect()
}

#[track_caller]
fn assert_matches(name: &str, text: &str) {
    let pinned = fs::read_to_string(fixture(name)).unwrap_or_default();
    if !pinned.lines().eq(text.lines()) {
        let actual = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&actual, text).unwrap();
        panic!("{name} differs from {}", actual.display());
    }
}

fn table(notes: &[Note]) -> String {
    let line = |note: &Note| {
        format!(
            "{}\t{}\t{}\t{}\n",
            note.frame,
            note.channel + 1,
            note.key,
            note.velocity
        )
    };
    "time\tchannel\tnote\tvelocity\n".to_owned() + &notes.iter().map(line).collect::<String>()
}

/// Makes a parameter's number from its id, as the framework does.
fn hash(text: &str) -> u32 {
    text.bytes().fold(0_u32, |hash, byte| {
        hash.wrapping_mul(31).wrapping_add(byte.into())
    }) & (u32::MAX >> 1)
}

#[test]
fn the_plugin_ids_are_as_released() {
    let descriptor = DESCENT
        .get_plugin_factory()
        .unwrap()
        .plugin_descriptors()
        .next()
        .unwrap();
    assert_eq!(descriptor.id(), Some(c"audio.descent.descent"));
    assert_eq!(descriptor.name(), Some(c"Descent"));
}

#[test]
fn every_parameter_has_its_id_name_default_range_and_choices_as_released() {
    let mut controls = Controls::new(&DESCENT);
    let state = controls.save_json();
    let handle = controls.instance.plugin_handle();
    let params: PluginParams = handle.get_extension().unwrap();
    let mut table = String::from("key\thost id\tgroup\tname\tflags\tdefault\tvalues\n");
    let mut ids = HashSet::new();
    for index in 0..params.count(&handle) {
        let mut buffer = ParamInfoBuffer::new();
        let info = params.get_info(&handle, index, &mut buffer).unwrap();
        assert!(ids.insert(info.id), "two ids share a hash");
        let show = |value| {
            String::from_utf8_lossy(
                params
                    .value_to_text(&handle, info.id, value, &mut [0; 64])
                    .unwrap(),
            )
            .into_owned()
        };
        let is_short_list =
            info.flags.contains(ParamInfoFlags::IS_STEPPED) && info.max_value <= 16.0;
        let parts = if is_short_list {
            info.max_value as u32
        } else {
            4
        };
        let values: Vec<_> = (0..=parts)
            .map(|part| show(info.max_value * f64::from(part) / f64::from(parts)))
            .collect();
        let key = state["params"]
            .as_object()
            .unwrap()
            .keys()
            .find(|key| hash(key) == info.id.get())
            .unwrap();
        let group = String::from_utf8_lossy(info.module);
        let name = String::from_utf8_lossy(info.name);
        writeln!(
            table,
            "{key}\t{}\t{group}\t{name}\t{:x}\t{}\t{}",
            info.id.get(),
            info.flags.bits(),
            show(info.default_value),
            values.join(", ")
        )
        .unwrap();
    }
    let (released, later) = table.split_at(table.find("\nscene\t").unwrap() + 1);
    assert_matches("parameters.tsv", released);
    let (second, later) = later.split_at(later.find("\nkey\t").unwrap() + 1);
    let (third, fourth) = later.split_at(later.find("\nl1_density_amount\t").unwrap() + 1);
    assert_matches("format-2.parameters.tsv", second);
    assert_matches("format-3.parameters.tsv", third);
    assert_matches("format-4.parameters.tsv", fourth);
}

#[test]
fn each_lane_has_a_remote_control_page_that_starts_with_k_n_and_rotation() {
    let mut controls = Controls::new(&DESCENT);
    let handle = controls.instance.plugin_handle();
    let remote: PluginRemoteControls = handle.get_extension().unwrap();
    let pages: Vec<_> = (0..remote.count(&handle))
        .map(|index| {
            remote
                .get(&handle, index, &mut RemoteControlsPageBuffer::new())
                .unwrap()
                .param_ids
        })
        .collect();
    for lane in 1..=8 {
        let first = ["Hits", "Steps", "Rotation"]
            .map(|name| Some(controls.ids[&format!("L{lane} {name}")]));
        assert!(
            pages.iter().any(|page| page.starts_with(&first)),
            "lane {lane}"
        );
    }
}

#[test]
fn a_state_of_each_format_opens_whole_and_plays_its_notes_and_its_sound() {
    for format in 1..=4 {
        check_state(&format!("format-{format}.state"));
    }
}

/// A sliced lane of format 3 gains its attacks when it is saved again.
fn without_attacks(sounds: &Value) -> Value {
    let (before, attacks) = sounds
        .as_str()
        .unwrap()
        .split_once(r#","attacks":["#)
        .unwrap();
    let (_, after) = attacks.split_once(']').unwrap();
    format!("{before}{after}").into()
}

fn check_state(name: &str) {
    let mut plugin = Plugin::new();
    let saved =
        serde_json::from_slice(&fs::read(fixture(&format!("{name}.json"))).unwrap()).unwrap();
    assert!(plugin.controls.load_json(&saved));
    let mut again = plugin.controls.save_json();
    if saved["fields"]["format"] == "3" {
        again["fields"]["sounds"] = without_attacks(&again["fields"]["sounds"]);
    }
    for part in ["params", "fields"] {
        let entries = saved[part]
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| *key != "format");
        for (key, value) in entries {
            assert_eq!(&again[part][key], value, "{key}");
        }
    }
    let take = plugin.play(roll(0.0, 12.0, 120.0, 512).chain([stopped()]));
    assert_matches(&format!("{name}.notes.tsv"), &table(&take.notes));

    let loudness = |samples: &[f32]| {
        10.0 * (samples.iter().map(|sample| sample * sample).sum::<f32>() / samples.len() as f32)
            .log10()
    };
    let beats = take.channels[0]
        .chunks(24_000)
        .zip(take.channels[1].chunks(24_000))
        .take(12);
    let levels: String = beats
        .map(|(left, right)| format!("{:.1}\t{:.1}\n", loudness(left), loudness(right)))
        .collect();
    assert_matches(
        &format!("{name}.levels.tsv"),
        &format!("left dB\tright dB\n{levels}"),
    );
}

#[test]
fn a_preset_of_each_format_plays_its_notes() {
    for format in 1..=4 {
        let name = format!("format-{format}.preset");
        let preset = fixture(&format!("{name}.toml"));
        let file = render(
            &["--preset", preset.to_str().unwrap(), "--bars", "3"],
            "out.mid",
        );
        assert_matches(
            &format!("{name}.notes.tsv"),
            &table(&notes_of(&midly::Smf::parse(&file).unwrap())),
        );
    }
}

#[test]
fn each_factory_preset_opens_on_the_notes_that_it_was_released_with() {
    check_factory_presets("factory.notes.tsv");
    check_factory_presets("format-3.factory.notes.tsv");
    check_factory_presets("format-4.factory.notes.tsv");
}

fn check_factory_presets(fixture_name: &str) {
    let pinned = fs::read_to_string(fixture(fixture_name)).unwrap();
    let mut rows = String::from("preset\tnote events in 64 bars\ttheir hash\n");
    for name in pinned
        .lines()
        .skip(1)
        .filter_map(|row| row.split('\t').next())
    {
        let file = render(&["--preset", name, "--bars", "64"], "out.mid");
        let notes = notes_of(&midly::Smf::parse(&file).unwrap());
        writeln!(
            rows,
            "{name}\t{}\t{:08x}",
            notes.len(),
            hash(&table(&notes))
        )
        .unwrap();
    }
    assert_matches(fixture_name, &rows);
}
