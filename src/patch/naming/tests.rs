use super::*;
use crate::role::DrumKind::*;

fn kind_of(name: &str) -> Option<DrumKind> {
    Naming::of(name).map(|naming| naming.kind)
}

#[test]
fn a_drum_is_known_by_its_word_however_that_is_written() {
    for (kind, names) in [
        (
            Kick,
            "kick, KICKS, 808_BD 2, BD01, Bass Drum, bassdrum, BassDrum1, kickdrum, subkick",
        ),
        (
            Snare,
            "Snares, SD-tight, snaredrum, Snare Rimshot, Wood Snare, SDs, Side Snare",
        ),
        (
            ClosedHat,
            "Hi-Hat, HIHATS, closedhat, HHClosed, CH, Cymbal Closed, Pedal Hi Hat, shakers",
        ),
        (
            OpenHat,
            "HiHat Open, OpenHat2, openhihat, HHOpen, OHat, op_hat, hhopen, open cymbal",
        ),
        (Clap, "Hand Clap, handclaps, CP, fingersnap"),
        (
            Tom,
            "FloorTom2, floortom, TOMs, tomtom, hitom, Tom 1 Rim, conga closed, Open Conga",
        ),
        (
            Click,
            "Rimshot, rim, Side Stick, Snare Cross-Stick, Claves, woodblock, percussion 3",
        ),
        (Bell, "Cow Bell, cowbells, CB, agogo, sleighbells"),
        (Cymbal, "Crashes, Ride Bell, ridecymbal, China, CY"),
    ] {
        for name in names.split(", ") {
            assert_eq!(kind_of(name), Some(kind), "{name}");
        }
    }
}

#[test]
fn a_drums_word_inside_another_word_does_not_count() {
    let names = "Custom Bass, bottom, tomato, that, hatch, Pride, primary, lipstick, Belladonna, \
        Hollywood, clavinet, Sound 12, 8oh8, 太鼓, ";
    for name in names.split(", ") {
        assert_eq!(kind_of(name), None, "{name}");
    }
}

#[test]
fn a_plain_stroke_comes_before_another_stroke_a_relative_and_a_hint() {
    for names in [
        &["Snare", "Snare Rimshot"][..],
        &["Snare 2", "SnareFlam"],
        &["Crash", "Crash Choke", "Splash"],
        &["Ride", "Ride Bell"],
        &["Closed Hat", "Pedal Hat", "Shaker", "Closed"],
        &["Open Hat", "Hat Half Open", "Tambourine", "Open"],
        &["Open Hat", "Slightly Open Hat"],
    ] {
        let closeness = names.iter().map(|name| Naming::of(name).unwrap().closeness);
        assert!(closeness.is_sorted_by(|a, b| a < b), "{names:?}");
    }
}

#[test]
fn a_folder_tells_what_a_files_name_leaves_open() {
    for (folder, title, kind) in [
        ("Kicks", "k0", Some(Kick)),
        ("808 BD", "01", Some(Kick)),
        ("Kicks", "Snare", Some(Snare)),
        ("Open Hats", "hh 3", Some(OpenHat)),
        ("Open and Closed Hats", "hh 3", Some(ClosedHat)),
        ("Cymbals", "closed", Some(ClosedHat)),
        ("Congas", "open", Some(Tom)),
        ("3rd Party", "pad", None),
    ] {
        let got = Naming::in_folder(title, folder).map(|naming| naming.kind);
        assert_eq!(got, kind, "{folder}/{title}");
    }
}
