//! Tests what the editor makes of a new sample: a tone, a loop, or several of a kind.

use std::f32::consts::TAU;
use std::path::PathBuf;

use super::rig::Rig;
use crate::sampler::tests::wav_file;

const RATE: f32 = 44_100.0;

impl Rig {
    fn tone_file(&self, name: &str, hertz: f32) -> PathBuf {
        let sample = |frame| {
            let seconds = frame as f32 / RATE;
            0.4 * (-2.0 * seconds).exp() * (TAU * hertz * seconds).sin()
        };
        let samples = Vec::from_iter((0..40_000).map(sample));
        self.write(name, &wav_file(&samples, 1, RATE as u32))
    }

    /// Writes a burst of noise on each eighth note.
    fn loop_file(&self, name: &str, beats: f32, tempo: f32) -> PathBuf {
        let eighth = 30.0 * RATE / tempo;
        let mut random = fastrand::Rng::with_seed(1);
        let sample = |frame| (random.f32() - 0.5) * (-8.0 * (frame as f32 / eighth).fract()).exp();
        let samples = Vec::from_iter((0..(2.0 * beats * eighth) as usize).map(sample));
        self.write(name, &wav_file(&samples, 1, RATE as u32))
    }

    fn load(&mut self, lane: usize, path: PathBuf) {
        self.load_file(lane, path);
        self.settle();
    }

    fn sound_names(&self) -> [String; 8] {
        self.instance
            .patch()
            .sources
            .map(|source| source.name().into())
    }

    fn peak_heard(&mut self) -> f32 {
        let samples = self.hear().left.into_iter();
        20.0 * samples
            .fold(0.0, |peak, sample| sample.abs().max(peak))
            .log10()
    }
}

#[test]
fn a_tone_is_offered_as_a_melody_and_sounds_the_note_that_is_sent() {
    let mut rig = Rig::new();
    rig.automate("L8 Solo=On, L8 Tune=3, L8 Hits=1, L8 Steps=16, L8 Rotation=0");
    rig.load(7, rig.tone_file("glass bell.A4.wav", 440.0));
    assert!(rig.shows("is the note A3. Play it in tune?"));
    rig.click("Play a melody");
    assert_eq!(rig.sound_names()[7], "glass bell.A4.wav");
    let heard = rig.hear();
    assert_eq!(heard.note_ons[0].key, 72);
    let half_a_second = heard.left[..24_000].windows(2);
    let cycles = half_a_second.filter(|pair| pair[0] <= 0.0 && pair[1] > 0.0);
    assert!(cycles.count().abs_diff(262) <= 1, "C4 has 523 Hz");
    assert!((rig.peak_heard() + 7.0).abs() < 1.0);
}

#[test]
fn sample_note_follows_the_sound_through_the_browser_and_undo() {
    let mut rig = Rig::new();
    let note = |rig: &Rig| rig.project()["l1_sample_note"].clone();
    rig.tone_file("keys E3.wav", 329.63);
    rig.click_each(&["Sound tab", "Browse"]);
    rig.enter("Path", &rig.folder_text());
    rig.click("keys E3.wav");
    assert_eq!(note(&rig), "Off");
    rig.click("Done");
    assert_eq!(note(&rig), "64 (E3)");
    rig.click("Undo");
    assert!(!rig.shows("Play a melody"));
    rig.click("Redo");
    rig.load(0, rig.sample("kick.wav", 100).into());
    assert_eq!(note(&rig), "Off");
}

#[test]
fn a_loop_is_offered_at_its_length_and_a_hit_is_not() {
    for (name, beats, tempo, length, steps) in [
        ("beat_100bpm_2bars.wav", 8.0, 100.0, "2 bars", "32"),
        ("break_174.wav", 16.0, 174.0, "4 bars", "64"),
        ("waltz 140bpm.wav", 12.0, 140.0, "3 bars", "48"),
        ("odd 133bpm.wav", 7.0, 133.0, "7 beats", "28"),
    ] {
        let mut rig = Rig::new();
        rig.load(0, rig.loop_file(name, beats, tempo));
        assert!(rig.shows(&format!("is a loop of {length}.")), "{name}");
        rig.click("Play it sliced");
        let project = rig.project();
        for key in ["l1_slices", "l1_hits", "l1_steps"] {
            assert_eq!(project[key], steps, "{name}");
        }
        assert_eq!(project["l1_slice_snap"], "On");
        rig.load(0, rig.sample("crash.wav", 100).into());
        assert!(!rig.shows("is a loop"));
        assert_eq!(rig.project()["l1_slice_snap"], "Off");
    }
}

#[test]
fn a_whole_loop_gets_its_length_and_its_own_loudness_and_none_of_the_cowbells_ways() {
    for (name, beats, length, own_beats) in [
        ("2 bar groove.wav", 8.0, "2 bars", "Off"),
        ("3 bar groove.wav", 12.0, "Free", "12"),
    ] {
        let mut rig = Rig::new();
        rig.automate("L8 Solo=On, L8 Chance=20%, L8 Logic=And");
        rig.automate("L8 Sweep=Chance, L8 Sweep To=-100%");
        rig.load(7, rig.loop_file(name, beats, 120.0));
        rig.click("Play it whole");
        let project = rig.project();
        let values = ["playback", "loop_length", "loop_beats", "slices"];
        let values = values.map(|key| project[&format!("l8_{key}")].as_str());
        assert_eq!(values, ["Loop", length, own_beats, "Off"]);
        assert_eq!(rig.hear().note_ons.len(), 16);
        let peak = rig.peak_heard();
        assert!((-5.0..0.0).contains(&peak), "{peak}");
    }
}

#[test]
fn a_loop_that_no_loop_length_fits_is_offered_only_sliced() {
    let mut rig = Rig::new();
    rig.load(0, rig.loop_file("seven eight 100bpm.wav", 3.5, 100.0));
    assert!(rig.shows("Play it sliced"));
    assert!(!rig.shows("Play it whole"));
}

#[test]
fn make_melodic_keeps_a_tone_and_asks_before_it_replaces_any_other_sample() {
    let mut rig = Rig::new();
    rig.load(0, rig.tone_file("glass bell C4.wav", 523.25));
    rig.click_each(&["Notes tab", "Make melodic"]);
    assert_eq!(rig.value_of("L1 Note"), "72 (C4)");
    rig.load(1, rig.sample("snare.wav", 100).into());
    let before = rig.project();
    rig.click_each(&["Lane 2", "Make melodic"]);
    assert_eq!(rig.project(), before);
    rig.click("Keep snare.wav, and play the tune with it");
    assert_eq!(rig.value_of("L2 Range"), "6");
    assert_eq!(rig.sound_names()[..2], ["glass bell C4.wav", "snare.wav"]);
    rig.click_each(&["Undo", "Make melodic", "Replace it with Pluck"]);
    assert_eq!(rig.sound_names()[1], "Pluck");
}

#[test]
fn several_files_of_one_kind_change_only_the_lane_that_they_are_dropped_on() {
    let mut rig = Rig::new();
    let before = rig.sound_names();
    let snares = ["Snare 1.wav", "Snare 2.wav", "SD_tight.wav"];
    let snares = snares.map(|name| PathBuf::from(rig.sample(name, 100)));
    let loops = ["b 120bpm.wav", "a 120bpm.wav"].map(|name| rig.loop_file(name, 4.0, 120.0));
    let tones = [
        rig.write("bass 0.wav", b"damaged"),
        rig.tone_file("bass 1.wav", 110.0),
        rig.tone_file("bass 2.wav", 220.0),
    ];
    for (paths, told) in [
        (&snares[..], "Lane 6 took"),
        (&loops[..], "a 120bpm.wav is a loop"),
        (&tones[..], "bass 1.wav is the note A1"),
    ] {
        rig.harness.state_mut().drop_files(paths.to_vec(), 5);
        rig.settle();
        assert!(rig.shows(told), "{told}");
        let after = rig.sound_names();
        let changed = (0..8).filter(|&lane| after[lane] != before[lane]);
        assert_eq!(Vec::from_iter(changed), [5]);
    }
    let kit = vec![snares[0].clone(), rig.sample("kick.wav", 100).into()];
    rig.harness.state_mut().drop_files(kit, 5);
    rig.settle();
    assert_eq!(rig.sound_names()[..2], ["kick.wav", "Snare 1.wav"]);
}
