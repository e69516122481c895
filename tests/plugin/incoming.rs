//! Tests the MIDI that the plugin receives.

use clack_host::events::Match;
use clack_host::events::event_types::{MidiEvent, NoteChokeEvent, NoteOffEvent, NoteOnEvent};
use clack_host::prelude::Pckn;

use crate::host::*;

/// Lane 1 has no hits of its own, and a sound of four seconds.
fn pad(playback: &str) -> Plugin {
    let mut plugin = Plugin::with(&format!("L1 Solo=On, L1 Hits=0, L1 Playback={playback}"));
    let state = with_sample(
        plugin.controls.save_json(),
        1,
        "",
        &tone(192_000, 1, 48_000, 0.05),
    );
    assert!(plugin.controls.load_json(&state));
    plugin
}

fn address(key: u16, id: Option<u32>) -> Pckn {
    Pckn::new(0_u16, 0_u16, key, id.map_or(Match::All, Match::Specific))
}

#[test]
fn controllers_bend_pressure_and_programs_pass_in_order_with_the_lanes_notes() {
    let messages = [
        Message {
            frame: 10,
            notes_before: 1,
            bytes: [0xB9, 4, 90],
        },
        Message {
            frame: 760,
            notes_before: 2,
            bytes: [0xE2, 0, 96],
        },
        Message {
            frame: 1501,
            notes_before: 3,
            bytes: [0xD0, 55, 0],
        },
        Message {
            frame: 1502,
            notes_before: 3,
            bytes: [0xC3, 7, 0],
        },
    ];
    let mut plugin = Plugin::with("L1 Solo=On, L1 Hits=16, L1 Rate=1/64");
    let mut block = Block::new(2000, Position::at(0.0, 120.0));
    for message in &messages {
        block
            .events
            .push(&MidiEvent::new(message.frame, 0, message.bytes));
    }
    plugin.play([block]);
    assert_eq!(plugin.audio.messages(), messages);
}

#[test]
fn panic_and_chokes_end_what_they_mean_and_nothing_else() {
    type Ending = fn(&mut Block);
    // The flags say whether each ending silences a held loop, and a one-shot whose key is up.
    let endings: [(Ending, [bool; 2]); 7] = [
        (
            |block| block.events.push(&MidiEvent::new(9, 0, [0xB0, 123, 0])),
            [true, false],
        ),
        (
            |block| block.events.push(&MidiEvent::new(9, 0, [0xB1, 123, 0])),
            [false, false],
        ),
        (
            |block| block.events.push(&MidiEvent::new(9, 0, [0xB1, 120, 0])),
            [true, true],
        ),
        (
            |block| {
                block
                    .events
                    .push(&NoteChokeEvent::new(9, address(36, None)))
            },
            [true, true],
        ),
        (
            |block| {
                block
                    .events
                    .push(&NoteChokeEvent::new(9, Pckn::match_all()))
            },
            [true, true],
        ),
        (
            |block| {
                block
                    .events
                    .push(&NoteChokeEvent::new(9, address(37, None)))
            },
            [false, false],
        ),
        (
            |block| {
                block
                    .events
                    .push(&NoteChokeEvent::new(9, address(36, Some(36))))
            },
            [true, true],
        ),
    ];
    for (index, (ending, want)) in endings.into_iter().enumerate() {
        let silences = ["Loop", "One-shot"].map(|playback| {
            let mut plugin = pad(playback);
            let mut block = stopped();
            block.note(0, 36, true);
            if playback != "Loop" {
                block.note(5, 36, false);
            }
            ending(&mut block);
            assert!(plugin.play([block]).peak(0) > 0.1);
            plugin.play([stopped()]).peak(0) == 0.0
        });
        assert_eq!(silences, want, "ending {index}");
    }
}

#[test]
fn all_notes_off_pairs_the_notes_of_its_channel() {
    let mut block = stopped();
    for key in [60, 61, 61] {
        block
            .events
            .push(&NoteOnEvent::new(0, address(key, None), 1.0));
    }
    block.events.push(&MidiEvent::new(9, 0, [0xB0, 123, 0]));
    Plugin::new().play([block]).assert_paired();
}

#[test]
fn stop_ends_a_one_shot_from_a_clip_but_not_a_gate_that_is_held() {
    for (playback, sounds_on) in [("One-shot", false), ("Gate", true)] {
        let mut plugin = pad(playback);
        let mut block = Block::new(512, Position::at(0.0, 120.0));
        block.note(0, 36, true);
        plugin.play([block].into_iter().chain((0..190).map(|_| stopped())));
        assert_eq!(
            plugin.play([stopped()]).peak(0) > 0.0,
            sounds_on,
            "{playback}"
        );
    }
}

#[test]
fn note_ons_pass_however_many_have_had_no_note_off_and_none_sticks() {
    for keys in [3, 500] {
        let mut block = stopped();
        for count in 0..500_u16 {
            let address = Pckn::new(0_u16, count % keys / 100, count % keys % 100, Match::All);
            block
                .events
                .push(&NoteOnEvent::new(count.into(), address, 1.0));
        }
        block
            .events
            .push(&NoteOffEvent::new(510, Pckn::match_all(), 0.0));
        let take = Plugin::new().play([block]);
        take.assert_paired();
        assert_eq!(take.onsets().len(), 500);
    }
}

#[test]
fn a_note_off_without_an_id_ends_every_note_of_its_key_that_has_one() {
    let mut block = stopped();
    for id in [1, 2] {
        block
            .events
            .push(&NoteOnEvent::new(id, address(60, Some(id)), 1.0));
    }
    block
        .events
        .push(&NoteOffEvent::new(9, address(60, None), 0.0));
    Plugin::new().play([block]).assert_paired();
}

#[test]
fn a_message_that_is_out_of_order_acts_and_leaves_at_the_frame_reached() {
    let late = [[0xB0, 123, 0], [0xB0, 64, 0], [0xE0, 0, 64]];
    let mut block = stopped();
    block.note(100, 60, true);
    for bytes in late {
        block.midi(50, bytes);
    }
    let mut plugin = Plugin::new();
    plugin.play([block]).assert_paired();
    let messages = plugin.audio.messages().iter();
    assert_eq!(
        Vec::from_iter(messages.map(|message| (message.frame, message.bytes))),
        late.map(|bytes| (100, bytes))
    );
}
