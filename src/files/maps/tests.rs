//! Tests drum maps on their way in and out.

use super::*;
use crate::hooks::fuzz;
use crate::patch::{Clip, Form, LaneParam, Performance, PlayedNote, Request};

const KIT: [(u8, &str); 14] = [
    (10, "Snare Rimshot"),
    (11, "Kick é"),
    (12, "Snare"),
    (13, "Hat Pedal"),
    (14, "HiHat Closed"),
    (15, "HiHat Open"),
    (16, "Hand Clap"),
    (17, "Tom #1"),
    (18, "Tom #2"),
    (19, "Floor Tom"),
    (20, "Claves"),
    (21, "Cowbell"),
    (22, "Crash Choke"),
    (23, "Crash"),
];

fn rows(row: impl Fn(u8, &str) -> String) -> String {
    KIT.iter().map(|&(note, name)| row(note, name)).collect()
}

fn reaper() -> String {
    let rows = rows(|note, name| format!("{note}\t{name} # not the ride\n"));
    format!("# 9 Kick\nCC4 Hat\n{rows}")
}

fn midnam() -> String {
    let rows = rows(|note, name| format!("<Note Number=\"{note}\" Name=\"{name}\"/>\n"));
    format!(
        "<?xml version=\"1.0\"?>\n<!DOCTYPE MIDINameDocument SYSTEM \"absent.dtd\">\n\
         <MIDINameDocument><NoteNameList Name=\"Kit\"><NoteGroup>{rows}</NoteGroup>\
         </NoteNameList></MIDINameDocument>"
    )
}

fn drm(channel: i8) -> String {
    let rows = rows(|note, name| {
        format!(
            "<item><int name=\"INote\" value=\"1\"/><int name=\"ONote\" value=\"{note}\"/>\
             <int name=\"Channel\" value=\"{channel}\"/><string name=\"Name\" value=\"{name}\"/>\
             </item>\n"
        )
    });
    format!("<DrumMap><list name=\"Map\">{rows}</list></DrumMap>")
}

fn read_text(text: &str) -> ReadMap {
    map_in(text.as_bytes(), "Kit.txt".as_ref()).unwrap()
}

fn sent<const N: usize>(map: &DrumMap, drums: [u8; N]) -> [u8; N] {
    drums.map(|drum| map.entry_for(drum).unwrap().note)
}

fn assert_plays_every_drum(map: &DrumMap) {
    for note in 0..128 {
        assert!(map.entry_for(note).is_some(), "{} lacks {note}", map.name);
    }
}

fn named(name: &str) -> DrumMap {
    find(name.as_ref()).unwrap().map
}

#[test]
fn each_built_in_map_has_every_kind_of_drum_by_name_and_comes_back_from_json() {
    for BuiltIn { map, .. } in built_in() {
        assert_plays_every_drum(map);
        assert!(map.drums.iter().all(|entry| !entry.name.is_empty()));
        assert_eq!(read_text(&json::text(map)).map, **map);
        assert_eq!(named(&map.name.to_uppercase()), **map);
    }
}

#[test]
fn each_format_gives_the_plain_strokes_in_any_encoding_and_with_any_line_ends() {
    for text in [reaper(), midnam(), drm(-1)] {
        let want = read_text(&text);
        let drums = [36, 38, 42, 46, 39, 48, 45, 43, 37, 56, 49];
        assert_eq!(
            sent(&want.map, drums),
            [11, 12, 14, 15, 16, 17, 18, 19, 20, 21, 23]
        );
        assert_eq!(want.map.entry_for(36).unwrap().name, "Kick é");
        assert_eq!(want.notice, None);
        for line_end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', line_end);
            let marked = format!("\u{FEFF}{text}");
            let encodings: [Vec<u8>; 4] = [
                marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(|letter| letter as u8).collect(),
                marked.into(),
            ];
            for bytes in encodings {
                assert_eq!(map_in(&bytes, "Kit.txt".as_ref()).unwrap().map, want.map);
            }
        }
    }
}

#[test]
fn cubases_channel_counts_from_0_and_any_is_the_lanes_own() {
    let channel = |channel| read_text(&drm(channel)).map.drums[0].channel;
    assert_eq!([-1, 0, 9].map(channel), [None, Some(0), Some(9)]);
}

#[test]
fn a_kind_that_the_file_lacks_gets_a_stand_in_and_the_user_is_told() {
    let ReadMap { map, notice } = read_text("1 Kick\n2 Snare\n3 Hat\n4 Tom\n5 Ride\n6 Rim\n7 Bell");
    assert_eq!(sent(&map, [46, 39]), [3, 2]);
    let stand_ins = map.drums.iter().filter(|entry| entry.is_stand_in);
    assert!(stand_ins.map(|entry| entry.general_midi).eq([46, 39]));
    let want =
        "Kit lacks some drums, so others stand in: Hat for the open hat, Snare for the clap.";
    assert_eq!(notice.unwrap(), want);
    assert_plays_every_drum(&read_text("60 Cowbell").map);
}

#[test]
fn a_name_that_tells_nothing_goes_by_its_place_only_in_a_general_midi_layout() {
    let names = "38 Big Room\n39 Sound 39\n46 Brt Open\n";
    let usual = "36 Kick\n37 Rim\n42 Hat\n45 Tom\n49 Crash\n56 Cowbell";
    let other = "1 Kick\n2 Rim\n3 Hat\n4 Tom\n5 Crash\n6 Cowbell";
    for (rest, want) in [(usual, [38, 38, 46]), (other, [2, 2, 3])] {
        let map = read_text(&format!("{names}{rest}")).map;
        assert_eq!(sent(&map, [38, 39, 46]), want);
    }
}

#[test]
fn of_several_kits_the_fullest_is_taken_and_named() {
    let effects = "<NoteNameList Name='Effects'><Note Number='1' Name='Kick'/></NoteNameList>";
    let text = midnam().replace("<NoteNameList", &format!("{effects}<NoteNameList"));
    let ReadMap { map, notice } = read_text(&text);
    assert_eq!(sent(&map, [36]), [11]);
    assert_eq!(notice.unwrap(), "Of the 2 kits in Kit, \"Kit\" was taken.");
}

#[test]
fn a_damaged_huge_or_foreign_file_is_refused_with_its_name_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    let huge = reaper() + &" ".repeat(MOST_BYTES);
    let entities = "<!DOCTYPE DrumMap [<!ENTITY a 'Kick'>]><DrumMap>&a;</DrumMap>";
    let deep = "<DrumMap>".repeat(100_000);
    for (name, text, cause) in [
        ("a.txt", huge.as_str(), "limit of 4 MiB"),
        ("a.txt", " \n", "empty"),
        ("a.txt", "RIFF\0\0\0\0WAVE", "not text"),
        (
            "a.txt",
            "Dear all,\n1 kick is enough.\nYours",
            "not a list of note names",
        ),
        (
            "a.txt",
            "24 Open\n25 Palm Mute\n26 Custom Bass",
            "names no drum",
        ),
        ("a.txt", "128 Kick", "not a list of note names"),
        ("a.drm", "36 Kick", "not XML"),
        ("a.drm", &drm(9)[..200], "XML is damaged"),
        ("a.drm", &deep, "XML is damaged"),
        ("a.drm", entities, "entities"),
        ("a.midnam", "<svg/>", "another kind (svg)"),
        ("a.midnam", "<MIDINameDocument/>", "names no drum"),
        ("a.json", "{}", "missing field `drums`"),
        ("a.json", r#"{"drums": []}"#, "no drums"),
        (
            "a.json",
            r#"{"drums": [{"for": 36, "note": 128}]}"#,
            "'note' cannot be 128",
        ),
    ] {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        let error = read(&path).unwrap_err();
        assert!(error.starts_with(name) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_fuzzed_file_is_refused_or_gives_a_map_that_a_song_can_save() {
    let seeds = [reaper(), midnam(), drm(9), json::text(&named("In a row"))].map(Vec::from);
    fuzz::run("drum maps", &seeds, |input| {
        let Ok(ReadMap { map, .. }) = map_in(input, "Kit".as_ref()) else {
            return false;
        };
        assert_eq!(json::read(&json::text(&map)), Ok(map));
        true
    });
}

#[test]
fn the_default_can_be_set_and_cleared_and_a_damaged_one_is_reported() {
    let parent = tempfile::tempdir().unwrap();
    let folder = parent.path().join("Descent");
    for map in [None, Some(named("TR-8S")), None] {
        write_default(&folder, map.as_ref()).unwrap();
        assert_eq!(read_default(&folder), Ok(map));
    }
    fs::write(folder.join(DEFAULT_FILE), "{").unwrap();
    assert!(
        read_default(&folder)
            .unwrap_err()
            .contains("map.json: it is damaged")
    );
}

/// Fits notes, each a key and a channel from 0, and gives the lanes' Notes and the report.
fn fitted(map: &DrumMap, played: &[(u8, u8)]) -> Result<(Vec<u8>, String), String> {
    let note = |&(key, channel): &(u8, u8)| PlayedNote {
        beats: 0.0,
        channel,
        key,
        velocity: 100,
    };
    let clip = Clip::new(Performance {
        notes: played.iter().map(note).collect(),
        ..Performance::default()
    })?;
    let fitted = clip.in_general_midi(map)?.fit(&Request {
        form: Form::AsPlayed,
        ..Request::default()
    })?;
    let value = |param: LaneParam, lane| fitted.patch.values[param.of(lane)] as u8;
    let lanes = (0..crate::LANES).filter(|&lane| value(LaneParam::Hits, lane) > 0);
    let notes = lanes.map(|lane| value(LaneParam::Note, lane));
    Ok((notes.collect(), fitted.report()))
}

#[test]
fn a_fit_passes_stand_ins_over_and_says_which_notes_the_map_lacks() {
    let addictive = named("Addictive Drums 2");
    let (notes, report) = fitted(&addictive, &[(38, 9), (49, 9), (47, 9), (36, 0)]).unwrap();
    assert_eq!(notes, [38, 42]);
    assert!(
        report.contains("1 note that the map has no drum for, on 47"),
        "{report}"
    );
    assert!(report.contains("1 note outside channel 10"), "{report}");
    let error = fitted(&addictive, &[(47, 9), (36, 0)]).unwrap_err();
    assert!(error.contains("none of its notes"), "{error}");
}

#[test]
fn a_fit_keeps_the_other_notes_of_an_instrument_that_follows_general_midi() {
    let (notes, _) = fitted(&named("Toontrack"), &[(40, 9), (53, 9)]).unwrap();
    assert_eq!(notes, [40, 53]);
}

#[test]
fn a_fit_tells_drums_on_one_note_apart_by_their_channels() {
    let text = r#"{"drums": [{"for": 36, "note": 60, "channel": 1},
        {"for": 38, "note": 60, "channel": 2}, {"for": 42, "note": 60, "channel": 10}]}"#;
    let (notes, _) = fitted(&read_text(text).map, &[(60, 1), (60, 9)]).unwrap();
    assert_eq!(notes, [38, 42]);
}
