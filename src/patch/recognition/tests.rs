use super::*;
use crate::hooks::fuzz;
use crate::sampler::decode;
use crate::sampler::tests::{sine, wav_file};

const RATE: u32 = 22_050;
const SONG: SongTiming = SongTiming {
    tempo: 120.0,
    bar_beats: 4.0,
};

fn frames(seconds: f64) -> usize {
    (seconds * f64::from(RATE)).round() as usize
}

fn sound(samples: &[f32]) -> Sound {
    decode(&wav_file(samples, 1, RATE), RATE).unwrap()
}

fn hit(seconds: f64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    let level = |frame| (-40.0 * frame as f32 / RATE as f32).exp();
    Vec::from_iter((0..frames(seconds)).map(|frame| (random.f32() - 0.5) * level(frame)))
}

fn groove(beats: f64, tempo: f64) -> Sound {
    let mut samples = hit(60.0 / tempo).repeat(beats.ceil() as usize);
    samples.resize(frames(beats * 60.0 / tempo), 0.0);
    sound(&samples)
}

fn partials(note: u8, ratios: &[f64]) -> Sound {
    let hertz = 440.0 * ((f64::from(note) - 69.0) / 12.0).exp2();
    let mut samples = vec![0.0; frames(2.0)];
    for ratio in ratios {
        let partial = sine(hertz * ratio, RATE, samples.len());
        for (sum, sample) in samples.iter_mut().zip(partial) {
            *sum += sample / ratios.len() as f32;
        }
    }
    sound(&samples)
}

fn kind(path: &str, claims: Claims, sound: &Sound) -> Option<SampleKind> {
    let (folder, title) = path.split_once('/').unwrap_or(("", path));
    let label = Label {
        title: title.into(),
        folder: folder.into(),
        instrument: None,
    };
    SampleKind::of(&label, claims, sound, SONG)
}

#[test]
fn a_loop_goes_by_its_name_and_only_then_by_the_song() {
    for (name, beats, tempo, want) in [
        ("break_174", 8.0, 174.0, 8.0),
        ("Stick Break 170", 8.0, 170.0, 8.0),
        ("174 BPM/take 3", 8.0, 174.0, 8.0),
        ("87 bpm/hats bpm174", 8.0, 174.0, 8.0),
        ("snare 3 bars", 12.0, 100.0, 12.0),
        ("tabla_10beats", 10.0, 140.0, 10.0),
        ("7-8 92.5BPM", 3.5, 92.5, 3.5),
        ("Beat 2", 8.0, 110.0, 8.0),
        ("03 Beat", 8.0, 120.0, 8.0),
        ("Rock 8 Beat 100bpm", 16.0, 100.0, 16.0),
        ("fill 6beat", 6.0, 120.0, 6.0),
        ("hat loop 101", 8.0, 174.0, 4.0),
    ] {
        let got = kind(name, Claims::default(), &groove(beats, tempo));
        assert_eq!(got, Some(SampleKind::Loop { beats: want }), "{name}");
    }
}

#[test]
fn a_chunks_beats_win_unless_they_are_absurd() {
    for (claimed, beats) in [(6, 6.0), (4000, 8.0)] {
        let claims = Claims {
            beats: Some(claimed),
            note: None,
        };
        let got = kind("120bpm", claims, &groove(8.0, 120.0));
        assert_eq!(got, Some(SampleKind::Loop { beats }));
    }
}

#[test]
fn one_hit_is_a_drum_whatever_numbers_and_notes_are_near() {
    let claims = Claims {
        beats: None,
        note: Some(38),
    };
    for name in [
        "Snare 120",
        "Snare D1",
        "Break Snare",
        "Loops 120/snare",
        "Snares/01",
    ] {
        let got = kind(name, claims, &sound(&hit(1.0)));
        assert_eq!(got, Some(SampleKind::Drum(DrumKind::Snare)), "{name}");
    }
    assert_eq!(kind("zap", claims, &sound(&hit(1.0))), None);
    assert_eq!(kind("C3", claims, &sound(&[0.0; 9000])), None);
    assert_eq!(kind("C3", claims, &sound(&[0.5])), None);
}

#[test]
fn the_sound_settles_a_tones_note() {
    let harmonic = &[1.0, 2.0, 3.0][..];
    for (name, claimed, note, ratios) in [
        ("sub", None, 24, &[1.0][..]),
        ("whistle", Some(60), 100, &[1.0]),
        ("no fundamental", None, 40, &[2.0, 3.0, 4.0]),
        ("Organ 60", None, 60, harmonic),
        ("Bloop", None, 62, harmonic),
        ("Flute_looped", None, 64, harmonic),
        ("Wrong A2", Some(50), 54, harmonic),
        ("glass bell C4", None, 72, harmonic),
        ("TubularBellEb4", None, 63, &[1.0, 2.76, 5.4, 8.93]),
        ("minor chord", Some(57), 57, &[1.0, 1.189, 1.498]),
    ] {
        let claims = Claims {
            beats: None,
            note: claimed,
        };
        let got = kind(name, claims, &partials(note, ratios));
        assert_eq!(got, Some(SampleKind::Tone { note }), "{name}");
    }
    let unnamed = kind("Cowbell", Claims::default(), &partials(72, harmonic));
    assert_eq!(unnamed, Some(SampleKind::Drum(DrumKind::Bell)));
}

#[test]
fn a_section_whose_players_blur_the_pitch_has_the_note_of_its_name() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut ratios = Vec::new();
    for harmonic in 1..=8 {
        ratios.extend((0..30).map(|_| f64::from(harmonic) + 0.4 * (random.f64() - 0.5)));
    }
    let section = partials(48, &ratios);
    for name in ["Strings C2", "Strings C3"] {
        let got = kind(name, Claims::default(), &section);
        assert_eq!(got, Some(SampleKind::Tone { note: 48 }), "{name}");
    }
    let misnamed = kind("Strings F#2", Claims::default(), &section);
    assert_ne!(misnamed, Some(SampleKind::Tone { note: 54 }));
}

#[test]
fn fuzz_names_of_samples() {
    let seeds = [
        "Hats/01.92.5 BPM_2bars F♯2",
        "bpm_120/Open Kick 4 beats eb4",
    ];
    let click = sound(&hit(0.05));
    fuzz::run("names of samples", &seeds.map(Vec::from), |bytes| {
        let name = String::from_utf8_lossy(bytes);
        kind(&name, Claims::default(), &click).is_some()
    });
}
