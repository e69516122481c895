//! Tests notes, and the ways that hosts and the framework report time.

use clack_host::events::Match;
use clack_host::events::event_types::{NoteOffEvent, ParamModEvent};
use clack_host::prelude::Pckn;

use crate::host::*;

#[test]
fn e_3_7_plays_on_its_frames_with_its_note_channel_velocity_and_length() {
    let mut plugin = Plugin::with(
        "L1 Solo=On, L1 Hits=3, L1 Steps=7, L1 Note=C♯1, L1 Channel=3, L1 Velocity=77",
    );
    let take = plugin.play(roll(0.0, 3.5, 120.0, 333));
    assert_eq!(take.onsets(), [0, 3, 5, 7, 10, 12].map(|step| step * STEP));
    assert_eq!(
        take.notes[0],
        Note {
            frame: 0,
            on: true,
            key: 37,
            channel: 2,
            velocity: 77
        }
    );
    assert_eq!(take.notes[1].frame, STEP / 2);
    take.assert_paired();
}

#[test]
fn modulation_moves_the_rhythm_and_is_not_saved() {
    let mut plugin = Plugin::with("L1 Solo=On");
    let state = plugin.controls.save();
    let mut block = stopped();
    block.events.push(&ParamModEvent::new(
        0,
        plugin.controls.ids["L1 Hits"],
        Pckn::match_all(),
        4.0,
    ));
    plugin.play([block]);
    assert_eq!(plugin.play(roll(0.0, 4.0, 120.0, 512)).onsets().len(), 8);
    assert_eq!(plugin.controls.save(), state);
}

#[test]
fn a_seek_a_start_or_a_tempo_change_inside_a_block_lands_on_its_frame() {
    // 3000 frames is a whole number of CLAP's units, which hides the framework's addition.
    for (offset, was_playing) in [(1000, true), (3000, true), (1000, false)] {
        let mut plugin = Plugin::with("L1 Solo=On, L1 Hits=16");
        let mut block = Block::new(4096, Position::at(0.05, 120.0));
        if !was_playing {
            block.transport = None;
        }
        block.events.push(&Position::at(8.0, 120.0).event(offset));
        block.change(3500, &plugin.controls.changes("L1 Velocity=5"));
        let rest = roll(8.0 + f64::from(4096 - offset) / 24_000.0, 0.3, 120.0, 512);
        assert_eq!(
            plugin.play([block].into_iter().chain(rest)).onsets(),
            [offset.into(), u64::from(offset) + STEP]
        );
    }
    let mut block = Block::new(4096, Position::at(0.0, 120.0));
    block.events.push(&Position::at(0.125, 400.0).event(3000));
    assert_eq!(
        Plugin::with("L1 Solo=On, L1 Hits=16")
            .play([block])
            .onsets(),
        [0, 3900]
    );
}

#[test]
fn automation_after_an_unsplit_loop_wrap_does_not_undo_the_wrap() {
    let mut plugin = Plugin::with("L1 Solo=On, L1 Hits=16, L1 Rate=1/64");
    let at = |beats| Position {
        cycle: Some((0.0, 1.0)),
        ..Position::at(beats, 120.0)
    };
    let mut block = Block::new(4096, at(1.0 - 500.0 / 24_000.0));
    block.change(
        1900,
        &plugin
            .controls
            .changes("L1 Hits=1, L1 Steps=32, L1 Rotation=1"),
    );
    assert_eq!(
        plugin
            .play([block, Block::new(4096, at(3596.0 / 24_000.0))])
            .onsets(),
        [500, 2000]
    );
}

#[test]
fn incoming_notes_pass_in_time_order_even_when_bypassed() {
    for (assignments, own_notes) in [
        ("L1 Solo=On, L1 Hits=16, L1 Rate=1/64", 6),
        ("Bypass=On", 0),
    ] {
        let mut block = Block::new(4096, Position::at(0.0, 120.0));
        block.note(100, 60, true);
        block.note(200, 61, true);
        block.note(2000, 60, false);
        block.events.push(&NoteOffEvent::new(
            2500,
            Pckn::new(0_u16, Match::All, Match::All, Match::All),
            0.0,
        ));
        let take = Plugin::with(assignments).play([block]);
        take.assert_paired();
        let passed: Vec<_> = take
            .notes
            .iter()
            .filter(|note| note.channel == 0)
            .map(|note| (note.frame, note.key, note.on))
            .collect();
        assert_eq!(
            passed,
            [
                (100, 60, true),
                (200, 61, true),
                (2000, 60, false),
                (2500, 61, false)
            ]
        );
        assert_eq!(take.notes.len(), 4 + own_notes);
    }
}

#[test]
fn a_reset_releases_what_is_held() {
    let mut plugin = Plugin::with("L1 Solo=On");
    assert_eq!(plugin.play(roll(0.0, 0.01, 120.0, 512)).notes.len(), 1);
    plugin.audio.processor.reset();
    let take = plugin.play(roll(0.01, 0.01, 120.0, 512));
    assert_eq!(take.notes.len(), 1);
    assert!(!take.notes[0].on);
    assert_eq!(take.peak(0), 0.0);
}
