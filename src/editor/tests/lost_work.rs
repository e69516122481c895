//! Checks that nothing unconfirmed is ever saved, and that nothing confirmed is ever lost.

use std::fs;

use egui::Key;
use egui_kittest::kittest::Queryable;

use super::rig::Rig;
use crate::editor::actions::kits;
use crate::files::IfPresent;
use crate::files::presets::Preset;
use crate::host::Instance;
use crate::patch::{Patch, Values};
use crate::state::KitLabel;

impl Rig {
    fn try_sample(&mut self, name: &str) {
        self.sample(name, 400);
        self.click_each(&["Sound tab", "Browse"]);
        self.enter("Path", &self.folder_text());
        self.click(name);
    }

    /// Puts a preset among the user's own.
    fn shelve(&self, name: &str, assignment: &str) {
        let mut patch = Patch::default();
        patch.values.assign(assignment).unwrap();
        let folder = self.folder.path().join("Presets");
        fs::create_dir_all(&folder).unwrap();
        let path = folder.join(format!("{name}.toml"));
        let preset = Preset::new(name.into(), patch);
        preset.save(&path, IfPresent::Keep).unwrap();
    }

    /// Has the host load a song that keeps a state with these values.
    fn load_song_that_keeps(&mut self, assignments: &[&str]) {
        let mut values = Values::default();
        let other = Instance::default();
        for assignment in assignments {
            let id = values.assign(assignment).unwrap();
            other.params.set_without_host(id, values[id]);
        }
        let mut state = self.instance.save();
        let kept = serde_json::to_string(&other.save()).unwrap();
        state.fields.insert("kept".into(), kept);
        self.instance.load(state);
        self.settle();
    }
}

#[test]
fn a_groove_that_is_only_tried_is_in_no_save_and_moves_no_parameter() {
    let mut rig = Rig::new();
    let before = rig.project();
    let notes_before = rig.hear().note_ons;
    rig.open_midi_of("Jungle Rolls");
    rig.click_each(&["Whole song", "Drums"]);
    assert!(rig.hear().note_ons != notes_before);
    assert!(rig.project() == before);
    rig.close_window();
    assert!(rig.project() == before);
    assert!(rig.hear().note_ons == notes_before);
    assert!(rig.gestures().is_empty());
    rig.open_window();
    assert!(!rig.shows("Fit take.mid"));
}

#[test]
fn a_sample_that_is_only_tried_is_in_no_save() {
    let mut rig = Rig::new();
    let before = rig.project();
    let sound_before = rig.hear().left;
    rig.try_sample("maybe.wav");
    assert!(rig.hear().left != sound_before);
    assert!(rig.project() == before);
    rig.close_window();
    assert!(rig.project() == before);
    assert!(rig.hear().left == sound_before);
    assert!(rig.gestures().is_empty());
}

#[test]
fn enter_straight_after_another_choice_keeps_that_choice() {
    let mut rig = Rig::new();
    rig.open_midi_of("Jungle Rolls");
    rig.click("Whole song");
    // A long load keeps the worker busy, so that Enter comes before the new fit does.
    let slow = rig.sample("slow kick.wav", 2_000_000);
    rig.start_loading(slow.into());
    rig.harness.get_by_label("Simple").click();
    rig.harness.key_press(Key::Enter);
    rig.settle();
    assert!(!rig.shows("Fit take.mid"));
    assert_eq!(rig.project()["scene"], "A");
    assert!(rig.instance.patch().arrangement.chain().0.is_empty());
    assert!(rig.instance.patch().values != Values::default());
}

#[test]
fn a_knob_that_is_turned_while_a_groove_is_tried_stays_turned() {
    for answer in ["Use it", "Cancel"] {
        let mut rig = Rig::new();
        rig.open_midi_of("Jungle Rolls");
        rig.automate("Volume=-9 dB");
        let turned = rig.project()["volume"].clone();
        rig.click_each(&["As played", answer]);
        assert_eq!(rig.project()["volume"], turned, "{answer}");
    }
}

#[test]
fn a_preset_that_is_loading_as_the_window_closes_is_saved_and_never_lands_on_a_later_song() {
    let mut rig = Rig::new();
    let other_song = rig.instance.save();
    rig.shelve("Mine", "L1 Hits=11");
    rig.start_loading(rig.folder.path().join("Presets/Mine.toml"));
    rig.close_window();
    let hits_at_closing = rig.project()["l1_hits"].clone();
    rig.instance.load(other_song);
    rig.open_window();
    assert_eq!(rig.project()["l1_hits"], "4");
    assert_eq!(hits_at_closing, "11");
}

#[test]
fn a_sample_that_is_loading_never_lands_on_a_song_that_the_host_loads_meanwhile() {
    let mut rig = Rig::new();
    let other_song = rig.instance.save();
    let path = rig.sample("slow.wav", 2_000_000);
    rig.start_loading(path.into());
    rig.instance.load(other_song);
    rig.settle();
    assert!(rig.instance.patch() == Patch::default());
    assert_eq!(rig.first_sound(), "Kick");
}

#[test]
fn the_kept_state_loads_whole_and_undo_keeps_it_again() {
    let mut rig = Rig::new();
    rig.load_song_that_keeps(&["L1 Hits=9", "Clock=Free", "Chord Keys=On", "Scene Keys=On"]);
    let before = rig.project();
    rig.click("Load it");
    let loaded = rig.project();
    let values = ["l1_hits", "clock", "chord_keys", "scene_keys"].map(|key| &loaded[key]);
    assert_eq!(values, ["9", "Free", "On", "On"]);
    assert!(!loaded.contains_key("kept"));
    rig.click("Undo");
    assert!(rig.project() == before);
}

#[test]
fn next_and_previous_preset_pass_over_a_damaged_file_and_say_so() {
    let mut rig = Rig::new();
    rig.shelve("One", "L1 Hits=1");
    rig.write("Presets/Spoilt.toml", b"format = ");
    rig.shelve("Two", "L1 Hits=2");
    rig.click_each(&["Presets", "One", "Next preset"]);
    assert_eq!(rig.value_of("Presets"), "Two");
    assert!(rig.shows("Spoilt.toml"));
    rig.click("Previous preset");
    assert_eq!(rig.value_of("Presets"), "One");
}

#[test]
fn loading_a_kept_state_brings_its_kits_name_and_keeps_what_it_kept() {
    let mut rig = Rig::new();
    let mut innermost = rig.instance.save();
    innermost.fields.insert("format".into(), "99".into());
    let other = Instance::default();
    other.load(innermost.clone());
    let label = KitLabel::new("Attic".into(), &other.patch());
    other.shared.song.change(|song| song.kit = Some(label));
    let mut state = rig.instance.save();
    let kept = serde_json::to_string(&other.save()).unwrap();
    state.fields.insert("kept".into(), kept);
    rig.instance.load(state);
    rig.settle();
    rig.click("Load it");
    assert_eq!(kits::own_name(&rig.session().document), Some("Attic"));
    assert!(rig.project()["kept"] == serde_json::to_string(&innermost).unwrap());
}

#[test]
fn undo_keeps_a_state_again_beside_one_that_was_refused_since() {
    let mut rig = Rig::new();
    rig.load_song_that_keeps(&["L1 Hits=9"]);
    rig.click("Load it");
    let mut newer = Instance::default().save();
    newer.fields.insert("format".into(), "99".into());
    rig.instance.load(newer);
    rig.click("Undo");
    assert_eq!(rig.project()["kept"].lines().count(), 2);
    rig.click("Load it");
    assert_eq!(rig.project()["l1_hits"], "9");
    assert!(rig.shows("it is from a newer Descent"));
}

#[test]
fn a_bounce_plays_the_song_and_not_the_preview() {
    let mut rig = Rig::new();
    let song = rig.hear();
    rig.try_sample("maybe.wav");
    rig.shared.set_bouncing(true);
    rig.settle();
    assert!(rig.hear().left == song.left);
    rig.shared.set_bouncing(false);
    assert!(rig.hear().left != song.left);
}

#[test]
fn an_offer_goes_with_the_sound_that_it_was_made_for() {
    for clicks in [&["Kit", "Deep analogue"][..], &["Paste lane"], &["Undo"]] {
        let mut rig = Rig::new();
        rig.click_each(&["Lane 2", "Copy lane", "Lane 1"]);
        rig.automate("L1 Tune=5");
        rig.load_file(0, rig.sample("thud.wav", 400).into());
        rig.settle();
        rig.click_each(&["L1 Mute", "Undo"]);
        assert!(rig.shows("Play it plain"), "{clicks:?}");
        rig.click_each(clicks);
        assert!(!rig.shows("Play it plain"), "{clicks:?}");
    }
}
