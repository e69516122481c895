//! `descent render` gives what the plugin plays.

use std::fs;
use std::process::Command;

use midly::{MetaMessage, MidiMessage, Smf, TrackEventKind};

use crate::host::*;

const GROOVE: &str = "Swing=58%, L3 Chance=60%, L3 Ratchet=3, L3 Ratchet Chance=40%, \
                      L6 Even=70%, L6 Contour=50%, L7 Rate=1/8T, L7 Length=300%, L7 Channel=4, \
                      L8 Logic=Xor, L2 Tune=2, Restart=2 bars";

pub fn render(options: &[&str], name: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let mut descent = Command::new(env!("CARGO_BIN_EXE_descent"));
    assert!(
        descent
            .arg("render")
            .args(options)
            .arg(folder.path().join(name))
            .status()
            .unwrap()
            .success()
    );
    fs::read(folder.path().join(name)).unwrap()
}

fn render_groove(options: &[&str], name: &str) -> Vec<u8> {
    let assignments: Vec<_> = GROOVE
        .split(", ")
        .flat_map(|assignment| ["--set", assignment])
        .collect();
    render(
        &[&assignments, options, &["--bpm", "100", "--bars", "5"]].concat(),
        name,
    )
}

/// Returns the file's notes, with ticks in place of frames.
pub fn notes_of(smf: &Smf) -> Vec<Note> {
    let mut notes = Vec::new();
    for track in &smf.tracks {
        let mut tick = 0;
        for event in track {
            tick += u64::from(event.delta.as_int());
            if let TrackEventKind::Midi { channel, message } = event.kind
                && let MidiMessage::NoteOn { key, vel } | MidiMessage::NoteOff { key, vel } =
                    message
            {
                notes.push(Note {
                    frame: tick,
                    on: matches!(message, MidiMessage::NoteOn { .. }),
                    key: key.as_int().into(),
                    channel: channel.as_int().into(),
                    velocity: vel.as_int(),
                });
            }
        }
    }
    notes
}

#[test]
fn a_midi_file_holds_the_notes_that_the_plugin_plays() {
    const FRAMES_PER_TICK: u64 = 30;
    let mut played = Plugin::with(GROOVE)
        .play(roll(0.0, 20.0, 100.0, 512).chain([stopped()]))
        .notes;
    played.sort_by_key(|note| note.key);
    for (options, tracks) in [(&[][..], 1), (&["--track-per-lane"], 9)] {
        let file = render_groove(options, "out.mid");
        let smf = Smf::parse(&file).unwrap();
        let mut written = notes_of(&smf);
        written.sort_by_key(|note| note.key);
        assert_eq!(smf.tracks.len(), tracks);
        assert_eq!(written.len(), played.len());
        for (written, played) in written.iter().zip(&played) {
            assert!(
                (written.frame * FRAMES_PER_TICK).abs_diff(played.frame) <= FRAMES_PER_TICK / 2,
                "{written:?} {played:?}"
            );
            assert_eq!(
                Note {
                    frame: played.frame,
                    ..*written
                },
                *played
            );
        }
    }
}

#[test]
fn a_midi_file_has_its_tempo_meter_names_and_length() {
    let file = render_groove(&["--meter", "7/8", "--track-per-lane"], "out.mid");
    let smf = Smf::parse(&file).unwrap();
    let first = [
        MetaMessage::TrackName(b"Descent"),
        MetaMessage::Tempo(600_000.into()),
        MetaMessage::TimeSignature(7, 3, 24, 8),
        MetaMessage::EndOfTrack,
    ];
    assert_eq!(
        Vec::from_iter(smf.tracks[0].iter().map(|event| event.kind)),
        first.map(TrackEventKind::Meta)
    );
    assert_eq!(
        smf.tracks[3][0].kind,
        TrackEventKind::Meta(MetaMessage::TrackName(b"Closed hat"))
    );
    assert!(
        smf.tracks.iter().all(
            |track| track.iter().map(|event| event.delta.as_int()).sum::<u32>() == 5 * 7 * 480
        )
    );
}

#[test]
fn a_wav_file_holds_the_sound_that_the_plugin_plays() {
    let samples = |file: Vec<u8>| {
        hound::WavReader::new(&file[..])
            .unwrap()
            .samples()
            .map(Result::unwrap)
            .collect::<Vec<f32>>()
    };
    let played = Plugin::with(GROOVE)
        .play(roll(0.0, 20.0, 100.0, 512))
        .channels;
    let played: Vec<f32> = played[0]
        .iter()
        .zip(&played[1])
        .flat_map(|(&left, &right)| [left, right])
        .collect();
    assert!(samples(render_groove(&[], "out.wav")) == played);
    let looping = samples(render_groove(&["--loop"], "out.wav"));
    let last_second = played.len() - 96_000..;
    assert!(looping != played && looping[last_second.clone()] == played[last_second]);
    let with_tail = samples(render_groove(&["--tail"], "out.wav"));
    assert!(
        with_tail.len() > played.len()
            && with_tail.starts_with(&played)
            && with_tail.ends_with(&[0.0])
    );
}
