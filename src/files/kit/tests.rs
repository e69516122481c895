use std::fs;

use super::*;
use crate::files::disk::stem_of;
use crate::files::drumkit::tests::KIT;
use crate::patch::Patch;
use crate::sampler::tests::{sine, wav_file};

const RATE: u32 = 8000;

/// Returns the name that each lane of the default groove takes, or `-` where it keeps its sound.
fn dealt_from(files: &[PathBuf]) -> String {
    let mut lanes = ["-"; LANES].map(String::from);
    deal(files, Patch::default().families(), |lane, path| {
        lanes[lane] = stem_of(path);
        !lanes[lane].contains("broken")
    });
    lanes.join(", ")
}

fn dealt(names: &str) -> String {
    let files = names.split(", ").map(|name| format!("{name}.wav").into());
    dealt_from(&Vec::from_iter(files))
}

/// Each file has a tone of 523 Hz at its level, for a second.
fn dealt_from_disk(files: &[(&str, f32)], drumkit: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let pack = folder.path().join("pack");
    fs::create_dir(&pack).unwrap();
    fs::write(pack.join("drumkit.xml"), drumkit).unwrap();
    for (name, level) in files {
        let samples = Vec::from_iter(sine(523.0, RATE, 8000).iter().map(|sample| sample * level));
        fs::write(
            pack.join(format!("{name}.wav")),
            wav_file(&samples, 1, RATE),
        )
        .unwrap();
    }
    dealt_from(&gather(&[pack]).unwrap())
}

#[test]
fn names_find_their_lanes_and_a_lane_that_nothing_fits_keeps_its_sound() {
    let names = "zap, 808_BD 2, broken snare, HiHat Open, OpenHat2, SD-tight, hihat, FloorTom, \
        Cowbell";
    let want = "808_BD 2, SD-tight, hihat, HiHat Open, -, FloorTom, -, Cowbell";
    assert_eq!(dealt(names), want);
    let names = "hats/a, hats/b, kicks/c, snares/d";
    assert_eq!(dealt(names), "c, d, a, -, -, -, -, -");
}

#[test]
fn files_of_no_known_kind_fill_the_drum_lanes_in_order() {
    let mut patch = Patch::default();
    patch.values.assign("L1 Range=6").unwrap();
    patch.values.assign("L2 Playback=Loop").unwrap();
    let files = Vec::from_iter((0..LANES).map(|number| format!("{number}.wav").into()));
    let mut lanes = Vec::new();
    let left_over = deal(&files, patch.families(), |lane, _| {
        lanes.push(lane);
        true
    });
    assert_eq!(lanes, [2, 3, 4, 5, 6, 7]);
    assert_eq!(left_over, files[6..]);
}

#[test]
fn a_plain_name_beats_a_near_one() {
    for open in ["op_hat", "ophat", "hh op"] {
        let names = format!("bell, conga open, cowbell, {open}, hat, kick 1, kick 2, snare, tom");
        let want = format!("kick 1, snare, hat, {open}, -, tom, -, cowbell");
        assert_eq!(dealt(&names), want);
    }
}

#[test]
fn a_loud_layer_is_taken_and_a_loop_or_a_tone_is_not() {
    let files = [
        ("kick_1", 0.1),
        ("kick_2", 0.9),
        ("kick_3", 0.3),
        ("kickdrum wet", 1.0),
        ("snare-pp", 0.5),
        ("snare-ff", 0.5),
        ("snare-mf", 0.52),
        ("hat 120bpm", 0.5),
        ("glass bell C4", 0.5),
    ];
    let got = dealt_from_disk(&files, "<damaged");
    assert_eq!(got, "kick_2, snare-ff, -, -, -, -, -, -");
}

#[test]
fn a_drumkit_file_names_its_drums_and_their_top_layers() {
    let files = ["a", "b", "c", "d", "clap"].map(|name| (name, 0.5));
    assert_eq!(dealt_from_disk(&files, KIT), "c, -, -, a, clap, -, -, -");
}

#[test]
fn loops_and_tones_do_not_fill_the_lanes_in_order() {
    let files = ["a 120bpm", "b C4", "zap"].map(|name| (name, 0.5));
    assert_eq!(dealt_from_disk(&files, ""), "zap, -, -, -, -, -, -, -");
}
