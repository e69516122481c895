//! Tests the events that lie at the edge of a block, or in a block of no frames.

use serde_json::json;

use crate::host::*;
use crate::learned::with_controllers;

fn empty() -> Block {
    Block {
        frames: 0,
        ..stopped()
    }
}

fn frames_of(take: &Take) -> Vec<(u64, bool)> {
    Vec::from_iter(take.notes.iter().map(|note| (note.frame, note.on)))
}

#[test]
fn a_note_keeps_its_frame_when_it_is_listed_before_a_parameter_of_that_frame() {
    let mut plugin = Plugin::new();
    let mut block = stopped();
    for (frame, on, change) in [(100, true, "Swing=60%"), (511, false, "Swing=70%")] {
        block.note(frame, 60, on);
        block.change(frame, &plugin.controls.changes(change));
    }
    assert_eq!(
        frames_of(&plugin.play([block])),
        [(100, true), (511, false)]
    );
}

#[test]
fn the_events_of_blocks_of_no_frames_act_at_the_start_of_the_next() {
    let knob = json!([{"channel": 1, "cc": 74, "parameter": "L1 Hits"}]);
    let mut plugin = with_controllers("L1 Solo=On", &knob);
    let mut blocks = [stopped(), empty(), empty(), stopped()];
    blocks[0].note(7, 60, true);
    blocks[1].note(0, 60, false);
    blocks[2].midi(0, [0xB0, 74, 127]);
    assert_eq!(frames_of(&plugin.play(blocks)), [(7, true), (512, false)]);
    assert_eq!(plugin.controls.save_json()["params"]["l1_hits"]["i32"], 64);
}

#[test]
fn blocks_of_no_frames_take_no_time() {
    for layout in [0, 1] {
        let [mut plain, mut interrupted] =
            [(); 2].map(|()| Controls::new(&DESCENT).activate(RATE, layout));
        let blocks = || roll(0.0, 2.0, 133.0, 500);
        let want = plain.play(blocks());
        let got = interrupted.play(blocks().flat_map(|block| [empty(), block]));
        assert!(want.peak(0) > 0.0);
        assert_eq!(got.notes, want.notes);
        assert!(got.channels == want.channels);
    }
}

#[test]
fn a_block_of_no_frames_keeps_its_notes_even_if_its_events_lie_past_its_end() {
    let mut plugin = Plugin::new();
    let mut blocks = [stopped(), empty(), stopped()];
    blocks[0].note(7, 60, true);
    blocks[0].note(8, 61, true);
    blocks[1].note(0, 60, false);
    blocks[1].change(300, &plugin.controls.changes("Swing=60%"));
    blocks[1].note(400, 61, false);
    assert_eq!(
        frames_of(&plugin.play(blocks)),
        [(7, true), (8, true), (512, false), (512, false)]
    );
}

#[test]
fn no_note_or_pedal_sticks_when_too_many_events_wait() {
    let mut blocks = [stopped(), empty(), empty(), stopped()];
    blocks[0].note(7, 60, true);
    blocks[0].midi(8, [0xB3, 64, 127]);
    blocks[1].note(0, 61, true);
    for _ in 0..1100 {
        blocks[1].midi(0, [0xB0, 1, 5]);
    }
    blocks[2].note(0, 60, false);
    blocks[2].note(0, 61, false);
    blocks[2].midi(0, [0xB3, 64, 0]);
    blocks[3].note(0, 62, true);
    blocks[3].note(100, 62, false);
    let mut plugin = Plugin::new();
    let take = plugin.play(blocks);
    take.assert_paired();
    assert_eq!(frames_of(&take).last(), Some(&(612, false)));
    assert_eq!(plugin.audio.messages().last().unwrap().bytes, [0xB3, 64, 0]);
}
