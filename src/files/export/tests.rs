//! Tests MIDI files whose lanes share a key.

use std::sync::Arc;

use midly::{MidiMessage, Smf, TrackEventKind};

use super::*;
use crate::drum_map::tests::map_of;

const SNARE_AND_CLAP: &str = "L2 Solo=On, L2 Hits=2, L2 Rotation=4, L2 Length=50%, \
                              L5 Solo=On, L5 Hits=1, L5 Rotation=4, L5 Length=100%";

/// The snare and the clap share a key, and there is no other drum.
fn mapped_export(assignments: &str, track_per_lane: bool) -> Export {
    let mut patch = Patch::default();
    for assignment in assignments.split(", ") {
        patch.values.assign(assignment).unwrap();
    }
    patch.arrangement.map = Some(Arc::new(map_of(&[(38, 61), (39, 61)])));
    Export {
        name: "Test".into(),
        patch,
        tempo: 133.0,
        meter: Meter::default(),
        bars: 1,
        format: Format::Midi { track_per_lane },
    }
}

/// Returns the track, the tick and the key of each note-on and note-off.
fn written_notes(export: Export) -> Vec<(usize, u32, u8)> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file.mid");
    export
        .write(&path, IfPresent::Keep, &Progress::default())
        .unwrap();
    let file = std::fs::read(path).unwrap();
    let mut notes = Vec::new();
    for (track, events) in Smf::parse(&file).unwrap().tracks.iter().enumerate() {
        let mut tick = 0;
        for event in events {
            tick += event.delta.as_int();
            if let TrackEventKind::Midi { message, .. } = event.kind
                && let MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } = message
            {
                notes.push((track, tick, key.as_int()));
            }
        }
    }
    notes
}

#[test]
fn on_one_track_lanes_that_share_a_key_share_its_notes() {
    let notes = written_notes(mapped_export(SNARE_AND_CLAP, false));
    assert_eq!(notes, [960, 1200, 2880, 3000].map(|tick| (0, tick, 61)));
}

#[test]
fn a_lanes_own_track_has_all_its_hits_even_on_a_shared_key() {
    let notes = written_notes(mapped_export(SNARE_AND_CLAP, true));
    let snare = [960, 1080, 2880, 3000].map(|tick| (2, tick, 61));
    let clap = [960, 1200].map(|tick| (5, tick, 61));
    assert_eq!(notes, [&snare[..], &clap].concat());
}

#[test]
fn with_no_map_too_a_note_keeps_its_length_on_its_own_track() {
    let mut export = mapped_export(&format!("{SNARE_AND_CLAP}, L5 Note=38"), true);
    export.patch.arrangement.map = None;
    let snare = [960, 1080, 2880, 3000].map(|tick| (2, tick, 38));
    let clap = [960, 1200].map(|tick| (5, tick, 38));
    assert_eq!(written_notes(export), [&snare[..], &clap].concat());
}

#[test]
fn a_midi_file_warns_of_hits_that_the_map_leaves_out() {
    let warning = |assignments| mapped_export(assignments, false).warning();
    assert!(warning("L1 Solo=On").unwrap().contains("drum map"));
    assert_eq!(warning("L1 Solo=On, L1 Hits=0"), None);
    assert_eq!(warning(SNARE_AND_CLAP), None);

    let mut sound = mapped_export("L1 Solo=On", false);
    sound.format = Format::Wav(Wav::new(44_100, Ending::Cut));
    assert_eq!(sound.warning(), None);
}
