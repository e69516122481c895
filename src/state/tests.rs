use std::path::Path;
use std::sync::Arc;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::PluginState;

use super::*;
use crate::fuzz;
use crate::params::{Global, LaneParam, ParamId};
use crate::sampler::tests::wav_file;

fn sample(level: f32) -> Source {
    let file = tempfile::NamedTempFile::with_suffix(".wav").unwrap();
    std::fs::write(&file, wav_file(&[level; 20], 1, 48_000)).unwrap();
    Source::read(file.path()).unwrap()
}

/// An instance that differs from a new one in a parameter, two sounds and its view.
fn edited() -> Shared {
    let shared = Shared::default();
    shared.bank.prepare(48_000);
    shared.params.set_without_host(LaneParam::Hits.of(0), 7.0);
    let source = sample(0.5);
    [1, 6].into_iter().for_each(|lane| shared.bank.load(lane, source.clone()).unwrap());
    shared.notes().view.lane = 3;
    shared
}

fn json(shared: &Shared) -> String {
    serde_json::to_string(&shared.save()).unwrap()
}

#[test]
fn state_comes_back_whole_with_a_shared_file_stored_once() {
    let (first, second) = (edited(), Shared::default());
    assert_eq!(first.save().fields.keys().filter(|key| key.starts_with("data")).count(), 1);
    assert!(second.load(first.save()));
    assert_eq!(json(&second), json(&first));
    second.bank.prepare(44_100);
    let sounds = second.bank.lanes().map(|lane| lane.sound.unwrap().unwrap());
    assert!(Arc::ptr_eq(&sounds[1], &sounds[6]));
}

#[test]
fn values_are_clamped_and_missing_ones_get_their_defaults() {
    let (shared, mut state) = (edited(), Shared::default().save());
    state.params.remove("l1_hits");
    state.fields.retain(|key, _| key == "format");
    let strange = [
        ("l1_steps", ParamValue::I32(-9)),
        ("l1_rate", ParamValue::I32(99)),
        ("swing", ParamValue::I32(900)),
        ("volume", ParamValue::F32(f32::NAN)),
    ];
    state.params.extend(strange.map(|(key, value)| (key.into(), value)));
    assert!(shared.load(state));
    let ids = [
        LaneParam::Hits.of(0),
        LaneParam::Steps.of(0),
        LaneParam::Rate.of(0),
        Global::Swing.into(),
        Global::Volume.into(),
    ];
    assert_eq!(ids.map(|id| id.kind().snap(shared.params.value(id))), [4.0, 1.0, 15.0, 75.0, 0.0]);
    assert_eq!((shared.bank.sources(), shared.notes().view), (default_sources(), View::default()));
}

#[test]
fn damaged_or_newer_state_changes_nothing_and_says_why() {
    for (field, text, reason) in [
        ("format", "2", "newer Descent"),
        ("format", "one", "format version is damaged"),
        ("sounds", "[{\"drum\":", "list of sounds is damaged"),
        ("sounds", r#"[{"file":{"name":"gone.wav","path":null,"data":4}}]"#, "gone.wav is missing"),
    ] {
        let (shared, mut state) = (edited(), Shared::default().save());
        let before = json(&shared);
        state.fields.insert(field.into(), text.into());
        assert!(!shared.load(state));
        assert_eq!(json(&shared), before);
        assert!(shared.notes().refusal.as_ref().unwrap().contains(reason), "{reason}");
    }
}

#[test]
fn a_stored_sample_that_cannot_be_decoded_is_reported_and_saved_again() {
    let (shared, mut state) = (edited(), edited().save());
    state.fields.insert("data-1".into(), "bm90IGF1ZGlv".into());
    assert!(shared.load(state.clone()));
    assert!(shared.bank.lanes()[1].sound.clone().unwrap().unwrap_err().contains(".wav: this is not a WAV"));
    assert_eq!(shared.save().fields, state.fields);
}

#[test]
fn a_failed_load_names_the_file_and_leaves_the_lane_as_it_was() {
    let shared = edited();
    let before = shared.bank.sources();
    let manifest = Source::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.toml")).unwrap();
    assert!(shared.bank.load(1, manifest).unwrap_err().starts_with("Cargo.toml: this is not"));
    assert_eq!(shared.bank.sources(), before);
    assert_eq!(Source::read(Path::new("no/such.wav")).unwrap_err(), "such.wav: there is no such file or folder");
}

#[test]
fn an_old_sound_is_kept_for_just_as_long_as_the_audio_thread_has_it() {
    let (bank, mut playing) = (Bank::default(), Vec::new());
    bank.load(0, sample(0.1)).unwrap();
    bank.deliver(|_, sound| playing.push(sound));
    (2..50).for_each(|level| bank.load(0, sample(level as f32 / 100.0)).unwrap());
    assert_eq!((bank.sounds_kept(), Arc::strong_count(&playing[0])), (2, 2));
    playing.clear();
    bank.free_unused();
    assert_eq!(bank.sounds_kept(), 1);
}

#[test]
fn fuzzed_state_is_refused_whole_or_loads_in_range() {
    let (shared, full) = (edited(), edited().save());
    let mut short = full.clone();
    short.params.retain(|key, _| key.starts_with("l1_r") || key.starts_with('s'));
    fuzz::run("state", &[full, short].map(|state| serde_json::to_vec(&state).unwrap()), |input| {
        let Ok(state) = serde_json::from_slice::<PluginState>(input) else { return false };
        let before = json(&shared);
        let loaded = shared.load(state);
        assert!(loaded || json(&shared) == before);
        for id in ParamId::all() {
            assert!((id.kind().bounds().0..=id.kind().bounds().1).contains(&shared.params.value(id)), "{id:?}");
        }
        let view = shared.notes().view;
        assert_eq!(view, view.clamped());
        loaded
    });
}
