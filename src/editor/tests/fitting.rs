//! Tests opening a MIDI file.

use egui::Key;

use super::rig::Rig;
use crate::files::IfPresent;
use crate::files::export::{Export, Format, Progress};
use crate::files::presets;
use crate::patch::Global;
use crate::sequencer::SCENES;

impl Rig {
    /// Opens a MIDI file that holds the chain of a factory preset at 150 BPM.
    pub fn open_midi_of(&mut self, preset: &str) {
        let mut preset = presets::find(preset.as_ref()).unwrap();
        preset.patch.values.assign("Scene=Chain").unwrap();
        let export = Export {
            name: String::new(),
            tempo: 150.0,
            meter: preset.meter.unwrap_or_default(),
            bars: preset.patch.arrangement.chain().bars(),
            patch: preset.patch,
            format: Format::Midi {
                track_per_lane: false,
            },
        };
        let path = self.folder.path().join("take.mid");
        export
            .write(&path, IfPresent::Replace, &Progress::default())
            .unwrap();
        self.start_loading(path);
        self.settle();
        self.settle();
    }

    fn with_own_work() -> Self {
        let mut rig = Self::new();
        let snare = rig.sample("my snare.wav", 50);
        rig.load_file(5, snare.into());
        rig.click("Fill every 4th bar");
        rig.click("Scene A");
        rig
    }
}

#[test]
fn each_way_is_heard_at_once_and_cancel_puts_everything_back() {
    let mut rig = Rig::with_own_work();
    let undo_before = rig.session().document.undo_title().map(String::from);
    let before = rig.project();
    let mut heard = vec![rig.session().document.shown().clone()];
    rig.open_midi_of("Jungle Rolls");
    for (choice, says) in [
        ("Simple", "Took the usual hits of bars 1 to 8"),
        ("As played", "Took bars 1 to 4. Left out"),
        ("Whole song", "the drums of all eight scenes, and the chain"),
        ("Drums", "Took bars 1 to 8"),
        ("Tempo of 150", "Took bars 1 to 8"),
    ] {
        rig.click(choice);
        assert!(rig.shows(says), "{choice}");
        let shown = rig.session().document.shown().clone();
        assert!(!heard.contains(&shown), "{choice}");
        heard.push(shown);
    }
    assert_eq!(rig.session().value(Global::Tempo), 150.0);
    rig.press(Key::Escape);
    assert_eq!(rig.project(), before);
    assert!(*rig.session().document.shown() == heard[0]);
    assert_eq!(rig.session().document.undo_title(), undo_before.as_deref());
}

#[test]
fn a_groove_goes_into_the_edited_scene_and_leaves_the_rest_as_one_undo() {
    let mut rig = Rig::with_own_work();
    let before = rig.session().document.patch().clone();
    rig.open_midi_of("Ruchenitza");
    assert!(rig.shows("Your song stays in 4/4"));
    rig.click("As played");
    rig.enter("First bar", "2");
    assert!(rig.shows("Took bars 2 to"));
    rig.click("Use it");
    let after = rig.session().document.patch().clone();
    assert!(after.content(0) != before.content(0));
    assert!(after.content(1) == before.content(1));
    assert!((2..SCENES).all(|scene| after.arrangement.is_empty(scene)));
    assert_eq!(after.sources, before.sources);
    assert_eq!(after.arrangement.chain(), before.arrangement.chain());
    assert_eq!(after.arrangement.clock_meter, None);
    assert_eq!(rig.project()["scene"], "Chain");
    assert_eq!(rig.project()["tempo"], "120 BPM");
    rig.click("Undo");
    assert!(rig.session().document.patch() == &before);
}

#[test]
fn a_files_drums_find_the_users_sounds_of_their_kind() {
    let mut rig = Rig::new();
    let kick = rig.sample("my kick.wav", 50);
    let clap = rig.sample("my clap.wav", 50);
    rig.load_file(6, kick.into());
    rig.load_file(0, clap.into());
    rig.settle();
    rig.open_midi_of("Warehouse");
    rig.click("Use it");
    assert_eq!(rig.project()["l7_note"], "36 (C1)");
    assert_eq!(rig.project()["l7_hits"], "4");
    assert_eq!(rig.shared.song.get().sources[6].name(), "my kick.wav");
}
