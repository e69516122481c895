//! Files dropped on the window, and dragged out of it.

use std::fs;
use std::path::PathBuf;

use egui::vec2;

use super::*;

impl Rig {
    fn hold(&mut self, paths: &[PathBuf], over: &str, is_dropped: bool) {
        self.harness.hover_at(self.centre_of(over));
        self.harness
            .state_mut()
            .hold_files(paths.into(), is_dropped);
        self.settle();
    }

    fn sounds(&self) -> [String; 8] {
        self.shared
            .bank
            .sources()
            .map(|source| source.title().into())
    }

    fn drag_out(&mut self, label: &str) -> PathBuf {
        let from = self.centre_of(label);
        self.harness.hover_at(from);
        self.button(from, true, Modifiers::NONE);
        self.harness.hover_at(from + vec2(0.0, 30.0));
        self.settle();
        let file = self.harness.state_mut().take_dragged_file();
        self.button(from + vec2(0.0, 30.0), false, Modifiers::NONE);
        self.settle();
        file.unwrap()
    }
}

#[test]
fn a_sample_is_announced_and_lands_on_the_lane_under_it_or_on_the_selected_one() {
    let mut rig = Rig::new();
    let paths = [rig.sample("boing.wav", 100).into()];
    rig.hold(&paths, "Lane 4", false);
    assert!(rig.shows("Load boing.wav into lane 4") && rig.sounds()[3] == "Open hat");
    rig.hold(&paths, "Lane 4", true);
    rig.click("Lane 7");
    rig.hold(&paths, "Sound tab", true);
    assert_eq!(
        rig.sounds().map(|name| name == "boing"),
        [false, false, false, true, false, false, true, false]
    );
}

#[test]
fn a_folder_fills_the_lanes_by_name_as_one_undo() {
    let mut rig = Rig::new();
    fs::create_dir_all(rig.folder.path().join("kit/hats")).unwrap();
    ["kit/BD 1.wav", "kit/hats/open hat.wav", "kit/snare 2.wav"]
        .into_iter()
        .for_each(|name| _ = rig.sample(name, 50));
    rig.write("kit/snare 1.wav", b"");
    let before = rig.project();
    rig.hold(&[rig.folder.path().join("kit")], "Lane 8", true);
    assert_eq!(
        rig.sounds()[..5],
        ["BD 1", "snare 2", "Closed hat", "open hat", "Clap"]
    );
    assert!(rig.shows("Skipped snare 1.wav: the file is empty"));
    rig.click("Undo");
    assert_eq!(rig.project(), before);
}

#[test]
fn anything_else_is_refused_by_its_cause_and_changes_nothing() {
    let mut rig = Rig::new();
    let before = rig.project();
    for (path, cause) in [
        (
            rig.write("notes.txt", b"eggs"),
            "notes.txt: this is not a WAV",
        ),
        (
            rig.write("beat.mid", b"eggs"),
            "beat.mid: this is not a MIDI file",
        ),
        (
            rig.write("Cargo.toml", b"[package]"),
            "not a Descent preset",
        ),
        (rig.folder.path().into(), "the folder holds no samples"),
    ] {
        rig.hold(&[path], "Lane 1", true);
        assert!(rig.shows(cause) && rig.project() == before, "{cause}");
    }
}

#[test]
fn a_lane_or_the_groove_is_dragged_out_to_a_file_of_its_own_and_can_be_dropped_back() {
    let mut rig = Rig::new();
    let files = ["Drag out", "Drag out", "Lane 2"].map(|label| rig.drag_out(label));
    let names = [
        "Default groove 120 BPM.mid",
        "Default groove 120 BPM 2.mid",
        "Default groove - Snare 120 BPM.mid",
    ];
    assert_eq!(
        files,
        names.map(|name| rig.folder.path().join("Exports").join(name))
    );
    ["Drag out", "Drag as WAV"]
        .into_iter()
        .for_each(|label| rig.click(label));
    assert_eq!(
        hound::WavReader::open(rig.drag_out("Drag out"))
            .unwrap()
            .duration(),
        8 * 48_000
    );

    rig.hold(&files[2..], "Rings", true);
    let project = rig.project();
    assert_eq!(
        ["l1_note", "l1_hits", "l1_steps", "l1_rotation", "l2_hits"].map(|key| &project[key]),
        ["38 (D1)", "1", "8", "4", "0"]
    );
}
