//! Tests dropping files on the window, and dragging them out of it.

use std::fs;
use std::path::PathBuf;

use egui::{Modifiers, PointerButton, vec2};

use super::rig::Rig;

impl Rig {
    fn hold_over(&mut self, paths: &[PathBuf], label: &str) {
        self.bring_files(paths, label, false);
    }

    fn drop_on(&mut self, paths: &[PathBuf], label: &str) {
        self.bring_files(paths, label, true);
    }

    fn bring_files(&mut self, paths: &[PathBuf], label: &str, is_dropped: bool) {
        self.harness.hover_at(self.centre_of(label));
        self.harness
            .state_mut()
            .hold_files(paths.into(), is_dropped);
        self.settle();
    }

    fn sounds(&self) -> [String; 8] {
        self.shared
            .song
            .get()
            .sources
            .map(|source| source.title().into())
    }

    fn drag_out(&mut self, label: &str) -> PathBuf {
        let from = self.centre_of(label);
        let to = from + vec2(0.0, 30.0);
        self.harness.hover_at(from);
        self.button_down(from, PointerButton::Primary, Modifiers::NONE);
        self.harness.hover_at(to);
        self.settle();
        let file = self.harness.state_mut().take_dragged_file();
        self.button_up(to, PointerButton::Primary, Modifiers::NONE);
        self.settle();
        file.unwrap()
    }
}

#[test]
fn a_sample_is_announced_and_lands_on_the_lane_under_it_or_on_the_selected_one() {
    let mut rig = Rig::new();
    let paths = [rig.sample("boing.wav", 100).into()];
    rig.hold_over(&paths, "Lane 4");
    assert!(rig.shows("Load boing.wav into lane 4"));
    assert_eq!(rig.sounds()[3], "Open hat");
    rig.drop_on(&paths, "Lane 4");
    rig.click("Lane 7");
    rig.drop_on(&paths, "Sound tab");
    assert_eq!(
        rig.sounds().map(|name| name == "boing"),
        [false, false, false, true, false, false, true, false]
    );
}

#[test]
fn a_folder_fills_the_lanes_by_name_as_one_undo() {
    let mut rig = Rig::new();
    fs::create_dir_all(rig.folder.path().join("kit/hats")).unwrap();
    for name in ["kit/BD 1.wav", "kit/hats/open hat.wav", "kit/snare 2.wav"] {
        rig.sample(name, 50);
    }
    rig.write("kit/clap.wav", b"");
    let before = rig.project();
    rig.drop_on(&[rig.folder.path().join("kit")], "Lane 8");
    assert_eq!(
        rig.sounds()[..5],
        ["BD 1", "snare 2", "Closed hat", "open hat", "Clap"]
    );
    assert!(rig.shows("Skipped clap.wav: the file is empty"));
    rig.click("Undo");
    assert_eq!(rig.project(), before);
}

#[test]
fn anything_else_is_refused_by_its_cause_and_changes_nothing() {
    let mut rig = Rig::new();
    let before = rig.project();
    for (path, cause) in [
        (
            rig.write("notes.doc", b"eggs"),
            "notes.doc: this is not a WAV",
        ),
        (rig.write("notes.txt", b"eggs"), "Cannot load notes.txt: "),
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
        rig.drop_on(&[path], "Lane 1");
        assert!(rig.shows(cause), "{cause}");
        assert_eq!(rig.project(), before, "{cause}");
    }
}

#[test]
fn a_lane_or_the_groove_is_dragged_out_to_a_file_of_its_own_and_can_be_dropped_back() {
    let mut rig = Rig::new();
    let files = [
        rig.drag_out("Drag out"),
        rig.drag_out("Drag out"),
        rig.drag_out("Lane 2"),
    ];
    let names = [
        "Default groove 120 BPM.mid",
        "Default groove 120 BPM 2.mid",
        "Default groove - Snare 120 BPM.mid",
    ];
    assert_eq!(
        files,
        names.map(|name| rig.folder.path().join("Exports").join(name))
    );
    rig.click_each(&["Drag out", "Drag as WAV"]);
    let wav = rig.drag_out("Drag out");
    assert_eq!(hound::WavReader::open(wav).unwrap().duration(), 8 * 48_000);

    rig.drop_on(&files[2..], "Rings");
    rig.click_each(&["As played", "Use it"]);
    let project = rig.project();
    assert_eq!(project["l2_hits"], "1");
    assert_eq!(project["l2_steps"], "8");
    assert_eq!(project["l2_rotation"], "4");
    assert_eq!(project["l1_hits"], "0");
}

#[test]
fn a_folder_with_more_samples_than_lanes_says_what_it_skipped() {
    let mut rig = Rig::new();
    for number in 1..=13 {
        rig.sample(&format!("hit {number}.wav"), 50);
    }
    rig.drop_on(&[rig.folder.path().into()], "Lane 1");
    assert!(
        rig.shows("Skipped hit 9.wav, hit 10.wav, hit 11.wav and 2 more, which no lane needed.")
    );
}
