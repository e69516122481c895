//! MIDI grooves in, and out again.

use std::fs;

use fastrand::Rng;
use midly::{
    Format as Layout, Header, MetaMessage, MidiMessage, Smf, Timing, TrackEvent, TrackEventKind,
};

use super::export::{Export, Format, Progress};
use super::groove::fit;
use super::presets::{Preset, read_arrangement};
use super::{IfPresent, read_groove};
use crate::hooks::fuzz;
use crate::patch::{LaneParam, Patch};
use crate::sequencer::Rate;

/// Key, tick at 960 to a beat, channel and velocity.
type Note = (u8, u32, u8, u8);

fn midi_file(notes: &[Note], meter: (u8, u8), timing: Timing) -> Vec<u8> {
    let meta = |message| TrackEvent {
        delta: 0.into(),
        kind: TrackEventKind::Meta(message),
    };
    let (mut notes, mut now) = (notes.to_vec(), 0);
    notes.sort_by_key(|note| note.1);
    let events = notes
        .into_iter()
        .map(|(key, tick, channel, vel)| TrackEvent {
            delta: (tick - std::mem::replace(&mut now, tick)).into(),
            kind: TrackEventKind::Midi {
                channel: channel.into(),
                message: MidiMessage::NoteOn {
                    key: key.into(),
                    vel: vel.into(),
                },
            },
        });
    let signature = meta(MetaMessage::TimeSignature(
        meter.0,
        meter.1.ilog2() as u8,
        24,
        8,
    ));
    let (mut smf, mut bytes) = (
        Smf::new(Header::new(Layout::SingleTrack, timing)),
        Vec::new(),
    );
    smf.tracks.push(
        [signature]
            .into_iter()
            .chain(events)
            .chain([meta(MetaMessage::EndOfTrack)])
            .collect(),
    );
    smf.write_std(&mut bytes).unwrap();
    bytes
}

fn groove(notes: &[Note], meter: (u8, u8)) -> Vec<u8> {
    midi_file(notes, meter, Timing::Metrical(960.into()))
}

fn render(patch: Patch, meter: (i32, i32), bars: u32) -> Vec<Note> {
    let (folder, format) = (
        tempfile::tempdir().unwrap(),
        Format::Midi {
            track_per_lane: false,
        },
    );
    let path = folder.path().join("out.mid");
    Export {
        name: String::new(),
        patch,
        tempo: 120.0,
        meter,
        bars,
        format,
    }
    .write(&path, IfPresent::Keep, &Progress::default())
    .unwrap();
    let (file, mut tick, mut notes) = (fs::read(path).unwrap(), 0, Vec::new());
    for event in &Smf::parse(&file).unwrap().tracks[0] {
        tick += event.delta.as_int();
        if let TrackEventKind::Midi {
            channel,
            message: MidiMessage::NoteOn { key, vel },
        } = event.kind
        {
            notes.push((key.as_int(), tick, channel.as_int(), vel.as_int()));
        }
    }
    notes.sort_unstable();
    notes
}

#[test]
fn random_grooves_come_back_through_fit_a_preset_file_and_render() {
    let (mut random, folder) = (Rng::with_seed(4), tempfile::tempdir().unwrap());
    for _ in 0..60 {
        let (meter, bars) = (
            [(4, 4), (3, 4), (7, 8), (6, 8)][random.usize(..4)],
            random.u32(1..=4),
        );
        let (end, mut notes) = (
            bars * 3840 * u32::from(meter.0) / u32::from(meter.1),
            Vec::new(),
        );
        for key in 36..random.u8(37..=44) {
            let step = if meter.1 == 4 && random.u8(..4) == 0 {
                320
            } else {
                240
            };
            let (looseness, share) = (random.i32(0..2) * 100, random.f32());
            for tick in (0..end).step_by(step) {
                let velocity = if random.bool() {
                    100
                } else {
                    random.u8(1..=127)
                };
                let note = (
                    key,
                    tick.saturating_add_signed(random.i32(-looseness..=looseness)),
                    9,
                    velocity,
                );
                notes.extend((random.f32() < share || tick + step as u32 == end).then_some(note));
            }
        }
        let (preset, left_out) = fit(&groove(&notes, meter)).unwrap();
        assert_eq!(left_out, [""; 0]);
        preset
            .save(&folder.path().join("fit.toml"), IfPresent::Replace)
            .unwrap();
        let preset = Preset::load(&folder.path().join("fit.toml")).unwrap();
        let played = render(preset.patch, preset.meter.unwrap(), bars);
        let is_same =
            |(a, b): (&Note, &Note)| (a.0, a.2, a.3) == (b.0, b.2, b.3) && a.1.abs_diff(b.1) <= 1;
        assert!(
            played.len() == notes.len() && played.iter().zip(&notes).all(is_same),
            "{notes:?}\n{played:?}"
        );
    }
}

#[test]
fn a_lane_gets_the_plainest_rate_and_the_shortest_steps_that_hold_it() {
    let lane = |key, step: usize| (0..7680).step_by(step).map(move |tick| (key, tick, 9, 100));
    let notes = Vec::from_iter(lane(36, 960).chain(lane(38, 320)).chain(lane(42, 120)));
    let patch = fit(&groove(&notes, (4, 4))).unwrap().0.patch;
    let found = [0, 1, 2].map(|lane| {
        let value = |param: LaneParam| patch.values[param.of(lane)];
        (
            Rate::from_index(value(LaneParam::Rate) as usize),
            value(LaneParam::Steps),
            patch.sources[lane].name(),
        )
    });
    assert_eq!(
        found,
        [
            (Rate::Sixteenth, 4.0, "Kick"),
            (Rate::EighthTriplet, 1.0, "Snare"),
            (Rate::ThirtySecond, 1.0, "Closed hat")
        ]
    );
    assert_eq!(patch.arrangement, Default::default());
}

#[test]
fn what_a_fit_leaves_out_is_named_and_the_louder_of_two_notes_stays() {
    let mut notes = Vec::from_iter((40..48).flat_map(|key| [(key, 0, 9, 50), (key, 960, 9, 50)]));
    notes.extend([
        (40, 0, 9, 90),
        (60, 0, 9, 50),
        (40, 480, 0, 50),
        (40, 4 * 3840, 9, 50),
    ]);
    let (preset, left_out) = fit(&groove(&notes, (4, 4))).unwrap();
    let want = [
        "outside channel 10",
        "after bar 4",
        "beyond the eight most used, on 60 (C3)",
        "with no step to itself",
    ];
    assert_eq!(left_out, want.map(|reason| format!("1 note {reason}")));
    assert_eq!(
        render(preset.patch, (4, 4), 4)[..2],
        [(40, 0, 9, 90), (40, 960, 9, 50)]
    );
}

#[test]
fn a_file_that_cannot_be_fitted_is_refused_by_its_cause() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let smpte = midi_file(
        &[(36, 0, 9, 100)],
        (4, 4),
        Timing::Timecode(midly::Fps::Fps25, 40),
    );
    for (bytes, cause) in [
        (b"RIFF".into(), "not a MIDI file"),
        (groove(&[], (4, 4)), "no notes"),
        (smpte, "SMPTE"),
    ] {
        fs::write(&file, bytes).unwrap();
        assert!(
            read_groove(file.path()).unwrap_err().contains(cause),
            "{cause}"
        );
    }
    file.as_file().set_len((16 << 20) + 1).unwrap();
    assert!(read_groove(file.path()).unwrap_err().contains("16 MiB"));
}

#[test]
fn running_status_may_go_on_past_a_text() {
    let track = b"\0\x99\x24\x64\0\xFF\x01\x01a\x60\x26\x64\0\xFF\x2F\0";
    let (preset, left_out) =
        fit(&[b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x10", &track[..]].concat()).unwrap();
    assert_eq!(
        (render(preset.patch, (4, 4), 1), left_out),
        (vec![(36, 0, 9, 100), (38, 960, 9, 100)], vec![])
    );
}

#[test]
fn a_fuzzed_groove_is_fitted_or_refused() {
    let notes = Vec::from_iter((0..12).map(|count| (36 + count as u8 % 3, count * 250, 9, 100)));
    fuzz::run(
        "MIDI grooves",
        &[groove(&notes, (4, 4)), groove(&notes[..2], (7, 8))],
        |input| fit(input).is_ok(),
    );
}

#[test]
fn an_exported_file_ends_as_a_loop_does() {
    let mut random = Rng::with_seed(8);
    for _ in 0..60 {
        let mut patch = Patch {
            arrangement: read_arrangement("L1.Edits.0.Hit = 'Off'").unwrap(),
            ..Patch::default()
        };
        let (nudge, swing, seed, rotation) = (
            random.i8(-50..=50),
            random.u8(70..75),
            random.u8(..),
            [0, 3][random.usize(..2)],
        );
        let all = format!(
            "L1 Solo=On, L1 Humanize Time=100, L1 Nudge={nudge}, Swing={swing}, Seed={seed}, L1 Rotation={rotation}"
        );
        all.split(", ")
            .for_each(|assignment| _ = patch.values.assign(assignment).unwrap());
        let (three, four) = (
            render(patch.clone(), (4, 4), 1),
            render(
                Patch {
                    arrangement: Default::default(),
                    ..patch
                },
                (4, 4),
                1,
            ),
        );
        assert!(
            (three.len(), four.len()) == (3, 4) && four.iter().all(|note| note.1 < 3840),
            "{all}: {four:?}"
        );
    }
}
