//! Tests stems, whole-number samples, the peak and the tail.

use std::fs;
use std::sync::atomic::Ordering;

use tempfile::TempDir;

use super::*;
use crate::patch::Source;
use crate::sampler::tests::{sine, wav_file};

const RATE: u32 = 8000;
const BAR_SAMPLES: usize = 2 * 2 * RATE as usize;
const STEMS: Wav = Wav {
    sample_rate: RATE,
    ending: Ending::Tail,
    bits: Bits::Float,
    stems: true,
};
const HATS: &str = "L3 Solo=On, L4 Solo=On, L5 Solo=On, L5 Hits=0";

fn named(name: &str, samples: &[f32]) -> Source {
    Source::of_file(name.into(), None, &wav_file(samples, 1, RATE))
}

/// Every lane plays `samples`, for a bar of two seconds.
fn export(samples: &[f32], assignments: &str, options: Wav) -> Export {
    let mut patch = Patch::default();
    patch.sources.fill(named("Tone.wav", samples));
    for assignment in assignments.split(", ") {
        patch.values.assign(assignment).unwrap();
    }
    Export {
        name: "Test".into(),
        patch,
        tempo: 120.0,
        meter: Meter::default(),
        bars: 1,
        format: Format::Wav(options),
    }
}

fn tone() -> Vec<f32> {
    sine(440.0, RATE, RATE as usize)
}

struct Folder(TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, export: Export, if_present: IfPresent) -> io::Result<Written> {
        export.write(&self.path("Mix.wav"), if_present, &Progress::default())
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names = Vec::from_iter(entries.map(|entry| files::name_of(&entry.unwrap().path())));
        names.sort();
        names
    }

    fn samples<Sample: hound::Sample>(&self, name: &str) -> Vec<Sample> {
        let mut reader = hound::WavReader::open(self.path(name)).unwrap();
        reader.samples().map(Result::unwrap).collect()
    }
}

#[test]
fn the_lanes_that_sound_get_stems_that_add_up_to_the_plain_mix_chokes_and_all() {
    let song = format!("{HATS}, L4 Output=Own, L3 Filter=-30%, L3 Sweep=Pan");
    for ending in [Ending::Cut, Ending::Tail, Ending::Loop] {
        let [with, without] = [true, false].map(|stems| {
            let folder = Folder::new();
            let options = Wav {
                ending,
                stems,
                ..STEMS
            };
            let written = folder.write(export(&tone(), &song, options), IfPresent::Keep);
            assert_eq!(written.unwrap().stems, 2 * usize::from(stems));
            folder
        });
        let names = ["Mix - 3 Tone.wav", "Mix - 4 Tone.wav", "Mix.wav"];
        assert_eq!(with.names(), names);
        let [closed, open, mix] = names.map(|name| with.samples::<f32>(name));
        let plain = without.samples::<f32>("Mix.wav");
        assert_eq!([closed.len(), open.len(), mix.len()], [plain.len(); 3]);
        for index in 0..plain.len() {
            assert_eq!(closed[index] + open[index], mix[index]);
            assert!((mix[index] - plain[index]).abs() < 1e-6);
        }
    }
}

#[test]
fn any_name_of_a_sound_stays_harmless_in_its_stems() {
    let mut export = export(&tone(), "L1 Hits=4", STEMS);
    let long = "鼓".repeat(200);
    let names = [
        "../../up.wav",
        "a\\b:c*\n.wav",
        "...",
        &long,
        "x\u{202E}vaw.wav",
    ];
    for (source, name) in export.patch.sources.iter_mut().zip(names) {
        *source = named(name, &tone());
    }
    let folder = Folder::new();
    folder.write(export, IfPresent::Keep).unwrap();
    let want = [
        "Mix - 1 .._.._up.wav",
        "Mix - 2 a_b_c_.wav",
        "Mix - 3.wav",
        &format!("Mix - 4 {}.wav", "鼓".repeat(20)),
        "Mix - 5 x_vaw.wav",
        "Mix - 6 Tone.wav",
    ];
    assert_eq!(folder.names()[..6], want);
}

#[test]
fn stems_that_fail_or_are_cancelled_leave_nothing_and_replace_nothing() {
    let folder = Folder::new();
    let hats = || export(&tone(), HATS, STEMS);
    fs::write(folder.path("Mix - 3 Tone.wav"), "precious").unwrap();
    let error = folder.write(hats(), IfPresent::Keep).unwrap_err();
    assert_eq!(error.to_string(), "Mix - 3 Tone.wav is there already");

    let progress = Progress::default();
    progress.cancelled.store(true, Ordering::Relaxed);
    let error = hats().write(&folder.path("Mix.wav"), IfPresent::Replace, &progress);
    assert_eq!(error.unwrap_err().kind(), io::ErrorKind::Interrupted);

    fs::create_dir(folder.path("Mix - 4 Tone.wav")).unwrap();
    let error = folder.write(hats(), IfPresent::Replace).unwrap_err();
    assert_eq!(
        error.to_string(),
        "Mix - 4 Tone.wav: it is not a plain file"
    );
    assert_eq!(folder.names().len(), 2);
    assert_eq!(
        fs::read(folder.path("Mix - 3 Tone.wav")).unwrap(),
        b"precious"
    );

    fs::remove_dir(folder.path("Mix - 4 Tone.wav")).unwrap();
    folder.write(hats(), IfPresent::Replace).unwrap();
    assert_eq!(folder.names().len(), 3);
    assert!(folder.samples::<f32>("Mix - 3 Tone.wav").len() > BAR_SAMPLES);
}

const ONE_HIT: &str = "L1 Solo=On, L1 Hits=1, L1 Velocity=127";

#[test]
fn dither_keeps_a_level_that_rounding_would_lose_and_leaves_silence_silent() {
    for bits in [Bits::Sixteen, Bits::TwentyFour] {
        let least_step = 0.5_f32.powi(bits as i32 - 1);
        let options = Wav {
            bits,
            stems: false,
            ..STEMS
        };
        let folder = Folder::new();
        let quiet = [0.25 * least_step; RATE as usize];
        folder
            .write(export(&quiet, ONE_HIT, options), IfPresent::Keep)
            .unwrap();
        let samples = folder.samples::<i32>("Mix.wav");
        let (sound, silence) = samples.split_at(2 * RATE as usize);
        let mean = f64::from(sound.iter().sum::<i32>()) / sound.len() as f64;
        assert!((mean - 0.25).abs() < 0.02, "{mean}");
        assert!(sound.iter().all(|sample| sample.abs() <= 1));
        assert!(silence.iter().all(|&sample| sample == 0));
    }
}

#[test]
fn a_peak_over_full_scale_is_told_and_clips_without_wrapping_round() {
    for (volume, warning) in [("0", None), ("4.8", Some("+2.9 dBFS"))] {
        let options = Wav {
            bits: Bits::Sixteen,
            ..STEMS
        };
        let folder = Folder::new();
        let loud = export(&[0.8; 100], &format!("{ONE_HIT}, Volume={volume}"), options);
        let said = folder.write(loud, IfPresent::Keep).unwrap().warning();
        assert_eq!(said.is_some(), warning.is_some());
        if let Some((said, peak)) = said.zip(warning) {
            assert!(said.contains(peak) && said.contains("is clipped"), "{said}");
            assert_eq!(folder.samples::<i16>("Mix.wav")[50], i16::MAX);
        }
    }
}

#[test]
fn a_tail_lets_a_one_shot_finish_and_closes_a_gate() {
    let gong = sine(440.0, RATE, 6 * RATE as usize);
    for (playback, seconds) in [("One-shot", 7.875), ("Gate", 2.0), ("Loop", 2.0)] {
        let song = format!("{ONE_HIT}, L1 Rotation=15, L1 Length=400%, L1 Playback={playback}");
        let folder = Folder::new();
        folder
            .write(export(&gong, &song, STEMS), IfPresent::Keep)
            .unwrap();
        let length = folder.samples::<f32>("Mix.wav").len() as f64 / 2.0 / f64::from(RATE);
        assert!(
            (seconds..seconds + 0.07).contains(&length),
            "{playback}: {length}"
        );
    }
}
