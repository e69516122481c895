//! Tests samples, saved presets and exports.

use std::fs;
use std::sync::Arc;

use egui::Key;
use egui_kittest::kittest::Queryable;

use super::recorder::CHANGED;
use super::rig::Rig;
use crate::editor::actions::shaping;
use crate::editor::actions::shaping::SHAPING;
use crate::patch::Source;
use crate::sampler::tests::wav_file;

impl Rig {
    pub fn first_sound(&self) -> String {
        self.shared.song.bank.lane(0).source.name().into()
    }
}

#[test]
fn a_pasted_path_loads_marks_the_project_changed_and_can_be_undone() {
    let mut rig = Rig::new();
    let path = rig.sample("big kick.wav", 100);
    rig.click("Sound tab");
    rig.enter("Sample path", &format!("\"{path}\""));
    assert_eq!(rig.first_sound(), "big kick.wav");
    assert_eq!(rig.gestures(), [CHANGED]);
    assert!(rig.shared.telemetry.take_auditions().eq([0]));
    fs::remove_file(path).unwrap();
    rig.click("Undo");
    assert_eq!(rig.first_sound(), "Kick");
    rig.click("Redo");
    assert_eq!(rig.first_sound(), "big kick.wav");
    assert!(matches!(rig.shared.song.bank.lane(0).sound, Some(Ok(_))));
}

#[test]
fn a_failed_load_is_shown_in_place_and_changes_nothing() {
    let mut rig = Rig::new();
    let path = rig.write("song.wav", b"lyrics");
    let before = rig.project();
    rig.click("Sound tab");
    rig.enter("Sample path", path.to_str().unwrap());
    assert!(rig.shows("song.wav: this is not a WAV"));
    assert_eq!(rig.project(), before);
    assert!(rig.gestures().is_empty());
}

#[test]
fn the_browser_loads_a_file_and_the_arrows_walk_its_folder_past_bad_ones() {
    let mut rig = Rig::new();
    rig.sample("kick 1.wav", 1);
    rig.sample("kick 2.wav", 2);
    rig.sample("kick 10.wav", 3);
    rig.write("kick 3.wav", b"");
    rig.write("read me.txt", b"");
    rig.click("Sound tab");
    rig.click("Browse");
    rig.enter("Path", &rig.folder_text());
    assert!(!rig.shows("read me.txt"));
    rig.click("kick 2.wav");
    rig.click("Done");
    rig.click("Next sound");
    assert_eq!(rig.first_sound(), "kick 10.wav");
    rig.click("Next sound");
    assert_eq!(rig.first_sound(), "kick 1.wav");
    rig.click("Previous sound");
    assert_eq!(rig.first_sound(), "kick 10.wav");
}

#[test]
fn the_instance_can_be_removed_in_the_middle_of_a_load() {
    let mut rig = Rig::new();
    let path = rig.sample("long.wav", 2_000_000);
    let shared = Arc::downgrade(&rig.shared);
    for _ in 0..50 {
        rig.load_file(0, path.clone().into());
    }
    rig.harness.step();
    drop(rig);
    assert_eq!(shared.strong_count(), 0, "a thread has outlived the editor");
}

#[test]
fn closing_the_editor_during_a_load_finishes_it_and_marks_the_song_changed() {
    let mut rig = Rig::new();
    rig.harness.state_mut().disconnect();
    assert!(rig.gestures().is_empty());
    let path = rig.sample("late.wav", 100);
    rig.load_file(0, path.into());
    rig.harness.state_mut().disconnect();
    assert_eq!(rig.gestures(), [CHANGED]);
    assert_eq!(rig.instance.patch().sources[0].name(), "late.wav");
}

#[test]
fn a_file_that_is_cut_short_loads_and_says_so() {
    let mut rig = Rig::new();
    let path = rig.write("short.wav", &wav_file(&[0.5; 44_100], 1, 44_100)[..100_000]);
    rig.load_file(0, path);
    rig.settle();
    assert_eq!(rig.first_sound(), "short.wav");
    assert!(rig.shows("short.wav was cut short"));
}

#[test]
fn a_saved_preset_is_listed_keeps_its_sample_and_is_not_replaced_unasked() {
    let mut rig = Rig::new();
    let sample = rig.sample("own.wav", 50);
    rig.load_file(0, sample.clone().into());
    rig.automate("L1 Hits=7");
    rig.click("Save preset");
    rig.enter("Preset name", "a/b");
    assert!(rig.shows("A name cannot"));
    rig.enter("Preset name", "Mine");
    let path = rig.folder.path().join("Presets/Mine.toml");
    let first = fs::read(&path).unwrap();

    rig.automate("L1 Hits=9");
    rig.click_each(&["Save preset", "Save"]);
    assert!(rig.shows("Mine.toml is there already"));
    assert_eq!(fs::read(&path).unwrap(), first);
    rig.click("Replace");
    fs::remove_file(sample).unwrap();
    rig.click_each(&["Presets", "Trap", "Presets", "Mine"]);
    assert_eq!(rig.project()["l1_hits"], "9");
    assert_eq!(rig.first_sound(), "own.wav");
}

#[test]
fn an_export_is_written_and_never_overwrites_unasked() {
    let mut rig = Rig::new();
    let midi = rig.write("Default groove.mid", b"precious");
    let wav = rig.folder.path().join("Default groove.wav");
    rig.automate("MIDI Out=Off");
    rig.click("Export");
    rig.enter("Export folder", &rig.folder_text());
    rig.click("Write file");
    assert!(rig.shows("is there already"));
    assert_eq!(fs::read(&midi).unwrap(), b"precious");
    rig.click("Replace");
    let written = fs::read(&midi).unwrap();
    assert!(midly::Smf::parse(&written).unwrap().tracks[0].len() > 200);
    rig.click_each(&["Export", "WAV file", "Write file"]);
    assert_eq!(hound::WavReader::open(wav).unwrap().duration(), 8 * 48_000);
}

#[test]
fn an_export_of_stems_has_its_bits_and_tells_its_peak() {
    let mut rig = Rig::new();
    rig.automate("L1 Solo=On, L2 Solo=On");
    rig.click_each(&[
        "Export",
        "WAV file",
        "16-bit",
        "Are cut",
        "Stems: also a file for each lane",
    ]);
    rig.enter("Export folder", &rig.folder_text());
    rig.enter("Export bars", "1");
    rig.click("Write file");
    assert!(rig.shows("Saved Default groove.wav and 2 stems, with a peak of -"));
    let stem = hound::WavReader::open(rig.folder.path().join("Default groove - 2 Snare.wav"));
    assert_eq!(stem.unwrap().spec().bits_per_sample, 16);

    rig.automate("Volume=6, L1 Level=6");
    rig.click_each(&["Export", "Write file"]);
    assert!(rig.shows("Default groove.wav and 2 more files are there already"));
    rig.click("Replace");
    assert!(rig.shows("dBFS, so the sound is clipped"));
}

#[test]
fn a_long_export_shows_progress_and_stopping_it_leaves_no_file() {
    let mut rig = Rig::new();
    rig.click_each(&["Export", "WAV file"]);
    rig.enter("Export folder", &rig.folder_text());
    rig.enter("Export bars", "5000");
    rig.harness.get_by_label("Write file").click();
    rig.harness.run_steps(4);
    assert!(rig.shows("Writing…"));
    rig.click("Stop");
    assert_eq!(fs::read_dir(rig.folder.path()).unwrap().count(), 0);
}

#[test]
fn a_new_sample_says_what_it_inherits_and_can_be_played_plain() {
    let mut rig = Rig::new();
    rig.automate("L1 Start=30%, L1 Reverse=On, L1 Filter=-40%");
    let path = rig.sample("new.wav", 100);
    rig.load_file(0, path.into());
    rig.settle();
    assert!(rig.shows("new.wav is changed by this lane's Start, Reverse and Filter."));
    rig.click("Play it plain");
    assert_eq!(rig.project()["l1_reverse"], "Off");
    assert!(shaping::in_use(&rig.session().document, 0, &SHAPING).is_empty());
}

#[test]
fn next_sample_with_nowhere_to_go_says_why_and_is_no_error() {
    let mut rig = Rig::new();
    let bytes = wav_file(&[0.5; 9], 1, 48_000);
    let alone = rig.write("own.wav", &bytes);
    let moved = rig.folder.path().join("gone/own.wav");
    rig.click("Sound tab");
    for (path, why) in [
        (
            None,
            "own.wav came with a preset or a kit, so it has no folder.",
        ),
        (Some(moved), "The folder of own.wav is gone."),
        (Some(alone), "own.wav is the only sample in its folder."),
    ] {
        let source = Source::of_file("own.wav".into(), path, &bytes);
        rig.shared.song.change(|song| song.sources[0] = source);
        rig.click("Next sound");
        assert!(rig.shows(why), "{why}");
        assert!(!rig.session().messages.current().unwrap().is_error());
    }
}

#[test]
fn the_browser_filters_moves_and_auditions_by_key_and_is_one_undo_or_cancelled() {
    let mut rig = Rig::new();
    for name in ["hat.wav", "kick 1.wav", "kick 2.wav", "kick 3.wav"] {
        rig.sample(name, 10);
    }
    let before = rig.project();
    rig.click("Sound tab");
    for last_key in [Key::Escape, Key::Enter] {
        rig.click("Browse");
        rig.enter("Path", &rig.folder_text());
        rig.type_text("KI");
        assert!(!rig.shows("hat.wav"));
        for key in [Key::ArrowDown, Key::ArrowDown, Key::ArrowDown, Key::ArrowUp] {
            rig.press(key);
            assert!(rig.shared.telemetry.take_auditions().eq([0]));
        }
        assert_eq!(rig.first_sound(), "kick 2.wav");
        rig.press(last_key);
        assert!(!rig.shows("Load a sample into"));
        if last_key == Key::Enter {
            assert_eq!(rig.first_sound(), "kick 2.wav");
            rig.click("Undo");
        }
        assert_eq!(rig.project(), before);
        assert_eq!(rig.session().document.undo_title(), None);
    }
}

#[test]
fn the_browser_starts_where_any_instance_last_picked_a_file_and_lists_the_recent_folders() {
    let mut rig = Rig::new();
    rig.click("Sound tab");
    for pack in ["Old", "New"] {
        fs::create_dir_all(rig.folder.path().join(pack).join("Kicks")).unwrap();
        let path = rig.sample(&format!("{pack}/Kicks/{pack} kick.wav"), 10);
        if pack == "Old" {
            rig.enter("Sample path", &path);
        } else {
            rig.click("Browse");
            rig.enter("Path", &path);
            rig.click("Done");
        }
    }
    let list = fs::read(rig.folder.path().join("recent-folders.json")).unwrap();
    let mut next = Rig::new();
    next.write("recent-folders.json", &list);
    next.session().library.refresh();
    next.click_each(&["Sound tab", "Browse"]);
    assert!(next.shows("New kick.wav"));
    next.click_each(&["Recent", "Old / Kicks", "Old kick.wav", "Done"]);
    assert_eq!(next.first_sound(), "Old kick.wav");
}
