use std::path::Path;
use std::sync::Arc;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;

use super::*;
use crate::files;
use crate::files::presets::tests::largest_patch;
use crate::hooks::fuzz;
use crate::patch::{Global, LaneParam, Source, default_sources};
use crate::sampler::MAX_FILE_BYTES;
use crate::sampler::tests::wav_file;
use crate::sequencer::Meter;

fn sample(level: f32) -> Source {
    let file = tempfile::NamedTempFile::with_suffix(".wav").unwrap();
    std::fs::write(&file, wav_file(&[level; 20], 1, 48_000)).unwrap();
    files::read_sample(file.path()).unwrap()
}

/// Makes an instance that differs from a new one in a parameter, two sounds and its view.
fn edited() -> Instance {
    let instance = Instance::default();
    instance.shared.song.bank.prepare(48_000);
    instance.params.set_without_host(LaneParam::Hits.of(0), 7.0);
    let source = sample(0.5);
    for lane in [1, 6] {
        let song = &instance.shared.song;
        song.change(|song| song.sources[lane] = source.clone());
    }
    instance.shared.view().lane = 3;
    instance
}

fn json(instance: &Instance) -> String {
    serde_json::to_string(&instance.save()).unwrap()
}

#[test]
fn state_comes_back_whole_with_a_shared_file_stored_once() {
    let first = edited();
    let second = Instance::default();
    let fields = first.save().fields;
    let stored_files = fields.keys().filter(|key| key.starts_with("data"));
    assert_eq!(stored_files.count(), 1);
    assert!(second.load(first.save()));
    assert_eq!(json(&second), json(&first));
    second.shared.song.bank.prepare(44_100);
    let bank = &second.shared.song.bank;
    let sounds = [1, 6].map(|lane| bank.lane(lane).sound.unwrap().unwrap());
    assert!(Arc::ptr_eq(&sounds[0], &sounds[1]));
}

#[test]
fn values_are_clamped_and_missing_ones_get_their_defaults() {
    let instance = edited();
    let mut state = Instance::default().save();
    state.params.remove("l1_hits");
    state.fields.retain(|key, _| key == "format");
    let strange = [
        ("l1_steps", ParamValue::I32(-9)),
        ("l1_rate", ParamValue::I32(99)),
        ("swing", ParamValue::I32(900)),
        ("volume", ParamValue::F32(f32::NAN)),
    ];
    state
        .params
        .extend(strange.map(|(key, value)| (key.into(), value)));
    assert!(instance.load(state));
    let ids = [
        LaneParam::Hits.of(0),
        LaneParam::Steps.of(0),
        LaneParam::Rate.of(0),
        Global::Swing.into(),
        Global::Volume.into(),
    ];
    assert_eq!(
        ids.map(|id| id.kind().snap(instance.params.value(id))),
        [4.0, 1.0, 15.0, 75.0, 0.0]
    );
    assert_eq!(instance.shared.song.get().sources, default_sources());
    assert_eq!(*instance.shared.view(), View::default());
}

#[test]
fn damaged_or_newer_state_changes_nothing_and_is_kept_with_the_reason() {
    for (field, text, reason) in [
        ("format", "99", "newer Descent"),
        ("format", "one", "format version is damaged"),
        ("map", "{", "drum map is damaged"),
        (
            "map",
            r#"{"drums":[{"for":36,"note":36,"channel":0}]}"#,
            "'channel' cannot be 0",
        ),
        ("sounds", "[{\"drum\":", "list of sounds is damaged"),
        (
            "sounds",
            r#"[{"file":{"name":"gone.wav","path":null,"data":4}}]"#,
            "gone.wav is missing",
        ),
    ] {
        let instance = edited();
        let mut state = Instance::default().save();
        let before = instance.patch();
        let reopened = Instance::default();
        state.fields.insert(field.into(), text.into());
        assert!(!instance.load(state.clone()));
        assert!(reopened.load(instance.save()));
        for instance in [instance, reopened] {
            assert_eq!(instance.patch(), before);
            assert_eq!(
                instance.save().fields[KEPT],
                serde_json::to_string(&state).unwrap()
            );
            let kept = instance.shared.song.get().kept.remove(0);
            assert!(
                kept.contents.as_ref().unwrap_err().contains(reason),
                "{reason}"
            );
        }
    }
}

#[test]
fn a_kept_state_that_can_now_be_read_loads_by_itself_unless_work_was_done_since() {
    for has_worked in [false, true] {
        let wanted = edited();
        let older = Instance::default();
        let reopened = Instance::default();
        let updated = Instance::default();
        let mut state = wanted.save();
        let format = state
            .fields
            .insert("format".into(), "987654".into())
            .unwrap();
        older.load(state);
        if has_worked {
            older.params.set_without_host(Global::Swing.into(), 60.0);
        }
        // The song is opened and saved once more before the update.
        reopened.load(older.save());
        updated.load(parse(json(&reopened).replace("987654", &format).as_bytes()).unwrap());
        let kept = updated.shared.song.get().kept.pop();
        let offered = kept.map(|kept| kept.contents.as_ref().unwrap().patch.clone());
        if has_worked {
            assert_eq!(updated.patch(), older.patch());
            assert_eq!(offered, Some(wanted.patch()));
        } else {
            assert_eq!(updated.patch(), wanted.patch());
            assert_eq!(offered, None);
        }
    }
}

#[test]
fn a_stored_sample_that_cannot_be_decoded_is_reported_and_saved_again() {
    let instance = edited();
    let mut state = edited().save();
    state.fields.insert("data-1".into(), "bm90IGF1ZGlv".into());
    assert!(instance.load(state.clone()));
    let sound = instance.shared.song.bank.lane(1).sound.unwrap();
    assert!(sound.unwrap_err().contains(".wav: this is not a WAV"));
    assert_eq!(instance.save().fields, state.fields);
}

#[test]
fn a_sample_that_is_missing_or_no_audio_is_named_in_the_error() {
    let manifest =
        files::read_sample(&Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml")).unwrap();
    let error = manifest.sound(48_000).unwrap_err();
    assert!(error.starts_with("Cargo.toml: this is not"));
    assert_eq!(
        files::read_sample(Path::new("no/such.wav")).unwrap_err(),
        "such.wav: there is no such file or folder"
    );
}

#[test]
fn fuzzed_state_is_refused_whole_or_loads_in_range() {
    let instance = edited();
    let mut full = edited().save();
    let map = files::maps::json::text(&files::maps::built_in()[0].map);
    full.fields.insert("map".into(), map);
    let mut short = full.clone();
    short
        .params
        .retain(|key, _| key.starts_with("l1_r") || key.starts_with('s'));
    let seeds = [full, short].map(|state| serde_json::to_vec(&state).unwrap());
    fuzz::run("state", &seeds, |input| {
        let Ok(state) = serde_json::from_slice::<PluginState>(input) else {
            return false;
        };
        let before = instance.patch();
        let loaded = instance.load(state);
        assert!(loaded || instance.patch() == before);
        for id in ParamId::all() {
            let (min, max) = id.kind().bounds();
            assert!((min..=max).contains(&instance.params.value(id)), "{id:?}");
        }
        let view = *instance.shared.view();
        assert_eq!(view, view.clamped());
        loaded
    });
}

#[test]
fn the_clocks_meter_is_saved_only_if_there_is_one_and_a_damaged_one_is_refused() {
    let instance = Instance::default();
    let mut state = instance.save();
    assert!(!state.fields.contains_key("clock-meter"));
    state.fields.insert("clock-meter".into(), "7/16".into());
    assert!(instance.load(state.clone()));
    assert_eq!(
        instance.patch().settings().rhythm.clock.meter,
        Some(Meter::new(7, 16))
    );
    assert_eq!(instance.save().fields["clock-meter"], "7/16");
    state.fields.insert("clock-meter".into(), "7/0".into());
    assert!(!instance.load(state));
}

#[test]
fn a_new_instance_has_the_default_map_and_a_song_has_only_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let map = &files::maps::built_in()[1].map;
    files::maps::write_default(folder.path(), Some(map)).unwrap();
    let instance = Instance::with_defaults_from(folder.path());
    let with_map = instance.save();
    assert!(instance.load(Instance::default().save()));
    assert_eq!(instance.patch().arrangement.map, None);
    assert!(!instance.save().fields.contains_key("map"));
    assert!(instance.load(with_map));
    assert_eq!(instance.patch().arrangement.map.as_ref(), Some(map));
}

#[test]
fn the_largest_state_that_the_editor_can_make_loads() {
    let mut patch = largest_patch();
    let data: Arc<str> = "A".repeat(MAX_FILE_BYTES.div_ceil(3) * 4).into();
    // Windows has the longest paths, and a control character has the longest escape.
    patch.sources.fill(Source::File {
        name: "\u{1}".repeat(255),
        path: Some("鼓".repeat(32_767).into()),
        data,
        attacks: crate::patch::Attacks::saved(Some(vec![119_999_999; 3000])),
    });
    let mut state = Instance::default().save();
    state.fields.extend(fields_of(&patch));
    state.fields.insert(PRESET.into(), "鼓".repeat(255));
    let loaded = read(&state).unwrap().patch;
    assert!(loaded.arrangement == patch.arrangement && loaded.sources == patch.sources);
}

/// Checks that `state` changes nothing, and is still kept whole after a save and a load.
fn assert_kept_as_too_large(state: &PluginState, cause: &str) {
    let instance = edited();
    let before = instance.patch();
    let reopened = Instance::default();
    assert!(!instance.load(state.clone()), "{cause}");
    assert!(reopened.load(instance.save()), "{cause}");
    assert_eq!(reopened.patch(), before);
    let kept = reopened.shared.song.get().kept.remove(0);
    assert!(kept.json == serde_json::to_string(state).unwrap());
    let reason = kept.contents.as_ref().unwrap_err();
    assert!(
        reason.contains("too large") && reason.contains(cause),
        "{reason}"
    );
}

#[test]
fn each_field_loads_at_its_limit_and_is_kept_when_it_is_over() {
    for (field, text, limit) in [
        ("arrangement", "#", 2 << 20),
        ("controllers", "[]", 1 << 20),
        ("map", r#"{"drums":[]}"#, 1 << 20),
        ("sounds", "[]", 1 << 20),
        ("data-1", "", 28 << 20),
        ("view", "{}", 64 << 10),
        ("preset", "Name", 64 << 10),
        ("clock-meter", "3/4", 64 << 10),
        ("unknown", "", 64 << 10),
    ] {
        let mut state = Instance::default().save();
        let padded = text.to_owned() + &" ".repeat(limit - text.len());
        state.fields.insert(field.into(), padded.clone());
        assert!(Instance::default().load(state.clone()), "{field}");
        state.fields.insert(field.into(), padded + " ");
        assert_kept_as_too_large(&state, field);
    }
}

#[test]
fn a_state_with_too_many_entries_or_too_long_a_value_is_kept() {
    let names = |count: usize| (0..count).map(|number| number.to_string());
    let mut state = Instance::default().save();
    let fields = names(limits::MOST_FIELDS).map(|name| (name, String::new()));
    state.fields.extend(fields);
    assert_kept_as_too_large(&state, "fields");

    let mut state = Instance::default().save();
    let params = names(limits::MOST_PARAMETERS).map(|name| (name, ParamValue::I32(0)));
    state.params.extend(params);
    assert_kept_as_too_large(&state, "parameters");

    let mut state = Instance::default().save();
    let long = ParamValue::String("1".repeat(1 << 20));
    state.params.insert("swing".into(), long);
    assert_kept_as_too_large(&state, "swing");
}

#[test]
fn only_so_many_states_within_states_are_opened_and_the_rest_stay_kept() {
    let mut state = Instance::default().save();
    state.params.clear();
    for depth in (0..=MOST_NESTED_STATES).rev() {
        let inner = serde_json::to_string(&state).unwrap();
        state.fields.insert(KEPT.into(), inner);
        state.fields.insert(UNCHANGED.into(), "true".into());
        state.fields.insert(PRESET.into(), depth.to_string());
    }
    let instance = Instance::default();
    assert!(instance.load(state));
    let song = instance.shared.song.get();
    assert_eq!(song.preset.name, MOST_NESTED_STATES.to_string());
    assert!(song.kept[0].contents.is_ok());
}

#[test]
fn a_song_plays_the_attacks_that_it_saved_and_not_those_that_would_be_found_now() {
    let mut samples = vec![0.0; 24_000];
    samples[11_000..11_100].fill(0.5);
    let file = crate::sampler::tests::wav_file(&samples, 1, 48_000);
    let mut patch = crate::patch::Patch::default();
    patch.sources[0] = Source::of_file("loop.wav".into(), None, &file);
    assert!(!fields_of(&patch)["sounds"].contains("attacks"));
    patch.values.assign("L1 Slices=2").unwrap();
    let mut fields = fields_of(&patch);
    assert!(
        fields["sounds"].contains(r#""attacks":[228500]"#),
        "{}",
        fields["sounds"]
    );

    let as_another_version_found = fields["sounds"].replace("228500", "275000");
    fields.insert("sounds".into(), as_another_version_found);
    let loaded = super::fields::patch_in(&fields, patch.values.clone()).unwrap();
    assert_ne!(loaded.sources[0], patch.sources[0]);
    let sound = loaded.sources[0].sound(44_100).unwrap();
    assert!((sound.slice_edge(1, 2, true) - 0.55).abs() < 1e-9);
    assert_eq!(fields_of(&loaded), fields);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kit.toml");
    let kit = crate::files::presets::Preset::kit("Kit".into(), &loaded);
    kit.save(&path, crate::files::IfPresent::Replace).unwrap();
    let kit = crate::files::presets::Preset::load(&path).unwrap();
    assert_eq!(kit.patch.attacks_to_save(0), Some(&[275_000][..]));
}

const NEWER_FORMAT: &str = "987654";

/// Makes the state of a Descent that is yet to come, with this many hits on lane 1.
fn newer_state(hits: i32) -> PluginState {
    let mut state = Instance::default().save();
    state.params.insert("l1_hits".into(), ParamValue::I32(hits));
    state.fields.insert("format".into(), NEWER_FORMAT.into());
    state
}

/// Opens what `older` saves in a Descent that can read the newer states.
fn updated(older: &Instance) -> Instance {
    let format = &older.save().fields["format"];
    let text = json(older).replace(NEWER_FORMAT, format);
    let instance = Instance::default();
    assert!(instance.load(parse(text.as_bytes()).unwrap()));
    instance
}

fn hits_of_kept_states(instance: &Instance) -> Vec<f32> {
    let fields = instance.save().fields;
    let lines = fields.get(KEPT).into_iter().flat_map(|text| text.lines());
    let states = lines.map(|line| parse(line.as_bytes()).unwrap());
    Vec::from_iter(states.map(|state| value_in(&state, LaneParam::Hits.of(0))))
}

#[test]
fn a_kept_state_never_replaces_work_that_was_there_before_it_came() {
    let with_map = Instance::default();
    let map = files::maps::built_in()[0].map.clone();
    let song = &with_map.shared.song;
    song.change(|song| song.arrangement.map = Some(map));
    for older in [edited(), with_map] {
        assert!(!older.load(newer_state(9)));
        let updated = updated(&older);
        assert!(updated.patch() == older.patch());
        assert_eq!(hits_of_kept_states(&updated), [9.0]);
    }
}

#[test]
fn the_users_defaults_and_the_apps_clock_are_no_work_that_holds_a_kept_state_back() {
    let folder = tempfile::tempdir().unwrap();
    let map = &files::maps::built_in()[1].map;
    files::maps::write_default(folder.path(), Some(map)).unwrap();
    let older = Instance::with_defaults_from(folder.path());
    older.params.set_without_host(Global::Clock.into(), 2.0);
    older.params.set_without_host(Global::Play.into(), 1.0);
    older.load(newer_state(9));
    assert_eq!(updated(&older).values()[LaneParam::Hits.of(0)], 9.0);
}

#[test]
fn every_refused_state_is_kept_once_and_the_newest_loads_by_itself() {
    let older = Instance::default();
    for hits in [9, 10, 9, 11] {
        older.load(newer_state(hits));
    }
    assert_eq!(hits_of_kept_states(&older), [11.0, 9.0, 10.0]);
    let updated = updated(&older);
    assert_eq!(updated.values()[LaneParam::Hits.of(0)], 11.0);
    assert_eq!(hits_of_kept_states(&updated), [9.0, 10.0]);
}

#[test]
fn kept_states_that_are_too_many_to_open_are_all_saved_again() {
    let lines = Vec::from_iter((0..1000).map(|number| number.to_string()));
    let mut state = Instance::default().save();
    state.fields.insert(KEPT.into(), lines.join("\n"));
    let instance = Instance::default();
    assert!(instance.load(state.clone()));
    let opened = instance.shared.song.get().kept.len();
    assert_eq!(opened, limits::MOST_OPENED_STATES + 1);
    assert_eq!(instance.save().fields, state.fields);
}
