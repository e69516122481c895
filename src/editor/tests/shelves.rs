//! Tests the user's own presets and kits.

use std::fs;

use egui::{Key, Modifiers};

use super::rig::Rig;
use crate::editor::actions::kits;

impl Rig {
    fn save_as(&mut self, name: &str) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::S);
        self.settle();
        self.enter("Preset name", name);
    }

    fn saved_presets(&self) -> Vec<String> {
        let files = fs::read_dir(self.folder.path().join("Presets")).unwrap();
        let mut names =
            Vec::from_iter(files.map(|file| file.unwrap().file_name().into_string().unwrap()));
        names.sort();
        names
    }
}

#[test]
fn presets_are_saved_by_key_renamed_without_replacing_another_and_deleted_after_a_question() {
    let mut rig = Rig::new();
    rig.save_as("One");
    rig.save_as("Two");
    rig.click_each(&["Presets", "Rename or delete yours…", "Rename Two"]);
    rig.enter("New name", "One");
    assert!(rig.shows("Cannot rename Two.toml: that name is taken."));
    rig.click("Rename Two");
    rig.enter("New name", "Three");
    rig.click("Delete One");
    assert_eq!(rig.saved_presets(), ["One.toml", "Three.toml"]);
    rig.click_each(&["Delete for good", "Done"]);
    assert_eq!(rig.saved_presets(), ["Three.toml"]);
    assert_eq!(rig.value_of("Presets"), "Three");
}

#[test]
fn a_kit_of_ones_own_brings_its_sounds_and_their_settings_by_kind_and_nothing_else() {
    let mut rig = Rig::new();
    let snare = rig.sample("my snare.wav", 50);
    rig.load_file(1, snare.into());
    rig.automate("L2 Tune=3, L2 Hits=9");
    rig.click_each(&["Kit", "Save these sounds as a kit…"]);
    rig.enter("Preset name", "Mine");
    rig.click_each(&["Presets", "Jungle Rolls"]);
    let arrangement = rig.arrangement();
    rig.click_each(&["Kit", "Mine"]);
    let project = rig.project();
    for lane in [2, 5] {
        assert_eq!(
            rig.shared.song.get().sources[lane - 1].name(),
            "my snare.wav"
        );
        assert_eq!(project[&format!("l{lane}_tune")], "+3 st");
    }
    assert_eq!(project["l2_hits"], "2");
    assert_eq!(project["preset"], "Jungle Rolls");
    assert_eq!(rig.arrangement(), arrangement);
}

#[test]
fn the_kit_menu_names_ones_own_kit_for_as_long_as_the_lanes_have_its_sounds() {
    let mut rig = Rig::new();
    rig.load_file(1, rig.sample("my snare.wav", 50).into());
    rig.click_each(&["Kit", "Save these sounds as a kit…"]);
    rig.enter("Preset name", "Mine");
    assert_eq!(rig.value_of("Kit"), "Mine");
    rig.click_each(&["Kit", "Hard club"]);
    assert_eq!(rig.value_of("Kit"), "Hard club");
    rig.click_each(&[
        "Kit",
        "Mine",
        "Kit",
        "Rename or delete yours…",
        "Rename Mine",
    ]);
    rig.enter("New name", "Dusty");
    rig.click_each(&["Done", "Sound tab", "Next sound"]);
    assert_eq!(kits::own_name(&rig.session().document), None);
    rig.click("Undo");
    let mut reopened = Rig::new();
    assert!(reopened.instance.load(rig.instance.save()));
    reopened.settle();
    assert_eq!(reopened.value_of("Kit"), "Dusty");
}

#[test]
fn locked_sounds_outlast_presets_and_loading_over_unsaved_work_says_what_brings_it_back() {
    let mut rig = Rig::new();
    rig.automate("L1 Tune=-2");
    rig.click_each(&["Presets", "Lock the sounds", "Jungle Rolls"]);
    assert!(rig.shows("Undo brings back the work that you had not saved"));
    assert_eq!(rig.first_sound(), "Kick");
    assert_eq!(rig.project()["l1_tune"], "-2 st");
    assert_eq!(rig.project()["l1_steps"], "32");
    rig.session().messages.clear();
    rig.click("Next preset");
    assert!(!rig.shows("Undo brings back"));
}

#[test]
fn a_damaged_or_missing_kit_or_preset_names_the_cause_and_changes_nothing() {
    let mut rig = Rig::new();
    let bad_sample = "format = 2\nL1.Sound = { file = 'a.wav', data = 1 }\ndata.1 = 'bm8='";
    let before = rig.project();
    for (menu, folder) in [("Kit", "Kits"), ("Presets", "Presets")] {
        fs::create_dir(rig.folder.path().join(folder)).unwrap();
        for (text, cause) in [
            (Some("format = 2\nL1.Tune = 99"), "L1 Tune cannot be"),
            (Some(bad_sample), "its sample a.wav"),
            (None, "there is no such file"),
        ] {
            let path = rig.write(&format!("{folder}/Bad.toml"), text.unwrap_or("").as_bytes());
            rig.click(menu);
            if text.is_none() {
                fs::remove_file(path).unwrap();
            }
            rig.click("Bad");
            assert!(rig.shows(cause), "{cause}");
            assert_eq!(rig.project(), before);
        }
    }
}
