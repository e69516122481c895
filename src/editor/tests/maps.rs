//! Tests choosing, making and editing drum maps.

use std::collections::BTreeSet;

use egui::Key;

use super::rig::Rig;
use crate::LANES;
use crate::editor::actions::{export, maps, own_map, perform};
use crate::editor::loading::Request;
use crate::files::IfPresent;
use crate::files::export::{Format, Progress};
use crate::files::maps::read_default;

/// A producer would set these for eight pads in a row.
const BY_HAND: &str =
    "L2 Note=37, L3 Note=38, L4 Note=39, L5 Note=40, L6 Note=41, L7 Note=42, L8 Note=43";

impl Rig {
    fn sent_notes(&mut self) -> [Option<u8>; LANES] {
        let document = &self.session().document;
        std::array::from_fn(|lane| Some(maps::sent_by(document, lane)?.note))
    }

    fn heard_notes(&mut self) -> BTreeSet<u8> {
        self.hear().note_ons.iter().map(|note| note.key).collect()
    }
}

#[test]
fn a_built_in_map_is_heard_outlasts_presets_and_kits_and_is_undone() {
    let mut rig = Rig::new();
    rig.click_each(&["Drum map", "Addictive Drums 2"]);
    let heard = rig.heard_notes();
    assert!(heard.contains(&49) && heard.is_subset(&[36, 38, 42, 47, 49, 55, 69].into()));
    let map = rig.project()["map"].clone();
    rig.click_each(&["Next preset", "Kit", "Deep analogue"]);
    assert_eq!(rig.project()["map"], map);
    rig.click_each(&["Undo", "Undo", "Undo"]);
    assert!(!rig.project().contains_key("map"));
}

#[test]
fn notes_that_were_set_by_hand_are_asked_about_and_become_a_map_for_every_preset() {
    let mut rig = Rig::new();
    rig.automate(BY_HAND);
    let (before, pads) = (rig.project(), rig.sent_notes());
    rig.click_each(&["Drum map", "Toontrack"]);
    assert!(rig.shows("lanes 2, 3, 4, 5, 7 and 8 by hand"));
    rig.press(Key::Escape);
    assert!(rig.project() == before && !rig.shows("by hand"));

    rig.click_each(&["Drum map", "Toontrack", "Make a map of my Notes"]);
    assert_eq!(rig.sent_notes(), pads);
    assert_eq!(rig.project()["l3_note"], "42 (F#1)");
    for preset in rig.session().library.presets() {
        rig.session().loader.ask(Request::Preset(preset.clone()));
        rig.settle_jobs();
        for lane in 0..LANES {
            if maps::mapped_note(&rig.session().document, lane).is_some() {
                assert!(pads.contains(&rig.sent_notes()[lane]), "{}", preset.name());
            }
        }
    }
}

#[test]
fn no_factory_preset_counts_as_set_by_hand_and_a_map_of_it_sends_the_same_notes() {
    let mut rig = Rig::new();
    for preset in rig.session().library.presets() {
        rig.session().loader.ask(Request::Preset(preset.clone()));
        rig.settle_jobs();
        let before = rig.instance.patch();
        let sent = rig.sent_notes();
        let document = &mut rig.session().document;
        assert!(own_map::lanes_set_by_hand(document).is_empty());
        own_map::make(document);
        assert_eq!(rig.sent_notes(), sent, "{}", preset.name());
        assert_eq!(rig.instance.patch().fingerprint(), before.fingerprint());
        maps::choose(&mut rig.session().document, None);
    }
}

#[test]
fn two_lanes_of_one_drum_keep_their_own_pads_in_every_scene() {
    let mut rig = Rig::new();
    rig.click_each(&["Lane 5", "Copy lane", "Lane 6", "Paste lane", "Notes tab"]);
    rig.automate("L5 Note=60, L6 Note=61");
    rig.click("Scene B");
    rig.enter("L6 Note", "62");
    rig.click_each(&["Drum map", "Make my own map…", "Done"]);
    assert_eq!(rig.sent_notes()[4..6], [Some(60), Some(62)]);
    rig.click("Scene A");
    assert_eq!(rig.sent_notes()[4..6], [Some(60), Some(61)]);
}

#[test]
fn the_notes_tab_and_the_table_edit_the_map_and_move_no_parameter() {
    let mut rig = Rig::new();
    rig.automate("Sound=Off, L8 Note=41");
    rig.click_each(&["Drum map", "Sixteen pads", "Use this map anyway"]);
    rig.click_each(&["Lane 8", "Notes tab"]);
    assert_eq!(rig.value_of("Note that lane 8 sends"), "43 (G1)");
    rig.enter("Note that lane 8 sends", "70");
    rig.enter("Name of lane 8's drum", "Wet thud");
    assert_eq!(rig.value_of("Drum map"), "• Sixteen pads");
    assert_eq!(rig.instance.patch().note_names()[&70], "Wet thud");
    rig.click_each(&["Groove tab", "Drum map", "See what each lane sends…"]);
    rig.enter("Note that lane 1 sends", "24");
    rig.click_each(&["Play lane 3", "Send melodies, slices and loops too", "Done"]);
    assert_eq!(rig.shared.input.take_pads().struck, 0b100);
    let map = rig.instance.patch().arrangement.map.unwrap();
    assert_eq!(
        [36, 41, 43].map(|note| map.entry_for(note).unwrap().note),
        [24, 70, 43]
    );
    assert!(!map.sends_melodies);
    assert!(
        rig.gestures()
            .iter()
            .all(|told| told == super::recorder::CHANGED)
    );
}

#[test]
fn a_dropped_map_loads_can_be_the_default_and_a_foreign_file_changes_nothing() {
    let mut rig = Rig::new();
    let path = rig.write("Odd kït.txt", b"60 Kick\r\n61 Snare\r\n62 Hat Closed\r\n");
    rig.start_loading(path);
    rig.settle();
    assert_eq!(rig.sent_notes()[..3], [Some(60), Some(61), Some(62)]);
    assert!(rig.shows("stand"));
    rig.click_each(&["Drum map", "Make this the default for new instances"]);
    let default = read_default(rig.folder.path()).unwrap();
    assert_eq!(
        default.as_ref(),
        rig.instance.patch().arrangement.map.as_deref()
    );

    let before = rig.project();
    let path = rig.write("lyrics.txt", b"la la la");
    rig.start_loading(path);
    rig.settle();
    assert!(rig.shows("Cannot load lyrics.txt: "));
    assert!(rig.project() == before);
}

#[test]
fn a_groove_can_be_fitted_as_written_for_the_maps_instrument() {
    let mut rig = Rig::new();
    rig.click_each(&["Drum map", "Addictive Drums 2"]);
    let hats = rig.snapshot().lanes[2].edited_rhythm().to_string();
    let format = Format::Midi {
        track_per_lane: false,
    };
    let path = rig.folder.path().join("mapped.mid");
    let export = export::of(&rig.session().document, format);
    export
        .write(&path, IfPresent::Keep, &Progress::default())
        .unwrap();
    rig.start_loading(path);
    rig.settle();
    rig.settle();
    let hits_of_hats = |rig: &Rig| rig.snapshot().lanes[2].edited_rhythm().to_string();
    assert!(!hits_of_hats(&rig).starts_with(&hats[..8]));
    rig.click_each(&["Written for Addictive Drums 2", "Use it"]);
    assert!(hits_of_hats(&rig).repeat(8).starts_with(&hats));
    assert_eq!(rig.project()["l3_note"], "42 (F#1)");
}

#[test]
fn a_map_of_ones_own_is_replaced_only_after_a_question() {
    let ways: [fn(&mut Rig); 3] = [
        |rig| rig.click_each(&["Drum map", "Toontrack"]),
        |rig| rig.click_each(&["Drum map", "No map"]),
        |rig| {
            rig.start_loading(rig.write("Odd.txt", b"60 Kick\n61 Snare\n62 Hat Closed\n"));
            rig.settle();
        },
    ];
    for choose_another in ways {
        let mut rig = Rig::new();
        rig.automate(BY_HAND);
        rig.click_each(&["Drum map", "Make my own map…", "Done"]);
        let before = rig.project();
        choose_another(&mut rig);
        assert!(rig.project() == before);
        rig.click("Keep my map");
        assert!(rig.project() == before);
        choose_another(&mut rig);
        rig.click("Give it up");
        assert!(rig.project().get("map") != before.get("map"));
        rig.click("Undo");
        assert!(rig.project() == before);
    }
}

#[test]
fn making_a_map_under_perform_never_has_return_map_the_notes_twice() {
    let mut rig = Rig::new();
    rig.automate(BY_HAND);
    let pads = rig.sent_notes();
    rig.click_each(&["Perform", "Drum map", "Make my own map…", "Done"]);
    perform::go_back(&mut rig.session().document);
    assert_eq!(rig.sent_notes(), pads);
    assert!(rig.shows("Switch it off to change them."));
}
