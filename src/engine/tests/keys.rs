//! These tests try incoming notes together with scenes.

use super::*;

impl Rig {
    /// Sends a note at the start of a block of no length.
    fn key(&mut self, transport: &Transport, number: u8, id: Option<i32>, on: bool) {
        let key = sampler::Key {
            channel: 0,
            number,
            id,
        };
        self.block(transport, 0, &[Incoming { frame: 0, key, on }]);
    }
}

fn keyed() -> Rig {
    let mut rig = Rig::playing(&tone(0.1), "L1 Hits=0, Scene Keys=On");
    rig.arrange("B.L1.Hits = 2");
    rig
}

#[test]
fn a_scene_key_counts_for_the_bar_line_up_to_a_32nd_after_it() {
    let half = BAR + BAR / 2;
    for (late_by, want) in [(2900, vec![BAR + 2900, half]), (3100, vec![half])] {
        let mut rig = keyed();
        rig.roll(0..BAR + late_by);
        rig.key(&at_frame(BAR + late_by), 25, None, true);
        rig.roll(BAR + late_by..2 * BAR - 10);
        assert_eq!(rig.onsets(), want);
    }
}

#[test]
fn a_scene_is_held_until_the_last_note_of_its_key_ends() {
    for [first, second] in [[Some(1), Some(2)], [None, None]] {
        let mut rig = keyed();
        rig.key(&at_frame(0), 25, first, true);
        rig.key(&at_frame(0), 25, second, true);
        rig.key(&at_frame(0), 25, first, false);
        rig.roll(0..3 * BEAT);
        rig.key(&at_frame(3 * BEAT), 25, second, false);
        rig.roll(3 * BEAT..2 * BAR);
        assert_eq!(rig.onsets(), [0, 2 * BEAT]);
    }
}

#[test]
fn an_incoming_note_plays_a_lane_by_as_note_and_by_that_of_the_scene_in_force() {
    for transport in [at_frame(0), Transport::default()] {
        for (number, sounds) in [(36, true), (50, true), (51, false)] {
            let mut rig = Rig::playing(&tone(0.1), "L1 Hits=0, Scene=B");
            rig.arrange("B.L1.Note = 50\nC.L1.Note = 51");
            rig.key(&transport, number, None, true);
            rig.block(&transport, 500, &[]);
            assert_eq!(rig.peak(0..500) > 0.1, sounds, "note {number}");
        }
    }
}

#[test]
fn a_pads_note_lasts_across_a_wrap_until_the_pad_is_lifted() {
    let mut rig = Rig::playing(&tone(0.1), "L1 Hits=0");
    for (frame, struck, down) in [
        (BEAT - 600, 1, 1),
        (BEAT - 200, 0, 1),
        (200, 0, 1),
        (600, 0, 0),
    ] {
        let transport = Transport {
            host_loop: Some(HostLoop::between(0.0, 1.0)),
            ..at_frame(frame)
        };
        let [mut left, mut right] = [[0.0; 400]; 2];
        let mut ports = [&mut left[..], &mut right[..]];
        let mut block = rig
            .engine
            .begin_block(&transport, &mut ports, &mut rig.notes);
        block.play_pads(Pads { struck, down });
        block.play_until(400);
        rig.notes.block_start += 400;
    }
    let notes = Vec::from_iter(rig.notes.events.iter().map(|note| (note.frame, note.on)));
    assert_eq!(notes, [(0, true), (1200, false)]);
}

#[test]
fn a_note_that_is_rounded_down_plays_the_slice_of_the_step_that_it_is_meant_for() {
    let levels = [0.1, 0.2, 0.3, 0.4].map(|level| [level; 1000]);
    let one_beat = Some(HostLoop::between(0.25, 1.0));
    for (frame, host_loop, slice) in [
        (2 * STEP - 1, None, 2),
        (2 * STEP - 100, None, 1),
        (BEAT - 1, one_beat, 1),
        (BAR - 1, None, 2),
    ] {
        let mut rig = Rig::playing(levels.as_flattened(), "L1 Hits=0, L1 Slices=4, Scene=Chain");
        rig.arrange("chain = 'A B'\nB.L1.Edits.0.Slice = 2");
        let transport = Transport {
            host_loop,
            ..at_frame(frame)
        };
        rig.key(&transport, 36, None, true);
        rig.block(&transport, 500, &[]);
        let level = rig.left[400] / 0.8_f32.powi(2);
        assert!((level - levels[slice][0]).abs() < 0.01, "{frame}: {level}");
    }
}
