//! These tests try drum maps on what goes out and on what comes in.

use super::*;
use crate::drum_map::tests::map_of;

const KICK: u8 = 36;
const SNARE: u8 = 38;
const CLAP: u8 = 39;

/// The kick has a channel of its own, the snare stands in for the clap, and there is no hat.
fn rack() -> DrumMap {
    let mut map = map_of(&[(KICK, 60), (SNARE, 61), (CLAP, 61)]);
    map.drums[0].channel = Some(2);
    map.drums[2].is_stand_in = true;
    map
}

fn on_rack(assignments: &str) -> Rig {
    let mut rig = Rig::playing(&tone(0.1), assignments);
    rig.set_map(Some(rack()));
    rig
}

impl Rig {
    /// Returns each event's frame, whether it is a note-on, its channel and its key.
    fn sent(&self) -> Vec<(usize, bool, u8, u8)> {
        let events = self.notes.events.iter();
        events
            .map(|note| (note.frame as usize, note.on, note.channel, note.key))
            .collect()
    }

    /// Returns the lanes, counted from 1, that are recorded into while `play` acts on a block.
    fn record(&mut self, play: impl FnOnce(&mut Block<[&mut [f32]; 2], Notes>)) -> Vec<usize> {
        let tape = Tape::default();
        tape.record_into(Some(0));
        self.left = vec![0.0; 400];
        self.right = vec![0.0; 400];
        let mut ports = [&mut self.left[..], &mut self.right[..]];
        let mut block = self
            .engine
            .begin_block(&at_frame(0), &mut ports, &mut self.notes);
        block.record_to(&tape);
        play(&mut block);
        block.play_until(400);
        let lanes = tape.take().into_iter().map(|hit| hit.scene_and_lane().1);
        lanes.map(|lane| lane + 1).collect()
    }

    fn lanes_played_by(mut self, channel: u8, number: u8) -> Vec<usize> {
        self.set("L1 Hits=0");
        let key = sampler::Key {
            channel,
            number,
            id: None,
        };
        let lanes = self.record(|block| block.press(key, 1.0));
        assert_eq!(self.peak(0..400) > 0.1, !lanes.is_empty());
        lanes
    }
}

#[test]
fn each_scene_sends_the_entry_for_its_own_note() {
    let mut rig = Rig::playing(&tone(0.1), "L1 Hits=1, L1 Length=50%, Scene=Chain");
    rig.arrange("chain = 'A B C D'\nB.L1.Note = 40\nC.L1.Note = 42\nD.L1.Slices = 2");
    rig.set_map(Some(rack()));
    rig.roll(0..4 * BAR - 10);
    let notes = [(0, 2, 60), (BAR, 9, 61), (3 * BAR, 9, KICK)];
    let want = notes.map(|(frame, channel, key)| {
        [
            (frame, true, channel, key),
            (frame + STEP / 2, false, channel, key),
        ]
    });
    assert_eq!(rig.sent(), want.as_flattened());
}

#[test]
fn a_note_off_carries_the_note_that_was_sent() {
    let maps = [None, Some(rack()), Some(map_of(&[(SNARE, 1)]))];
    for (before, channel, key) in [(0, 9, KICK), (1, 2, 60)] {
        for after in &maps {
            let mut rig = Rig::playing(&tone(0.1), "L1 Hits=1, L1 Length=100%");
            rig.set_map(maps[before].clone());
            rig.roll(0..1000);
            rig.set_map(after.clone());
            rig.roll(1000..BEAT);
            let want = [(0, true, channel, key), (STEP, false, channel, key)];
            assert_eq!(rig.sent(), want);
        }
    }
}

#[test]
fn lanes_that_share_a_key_and_a_frame_send_the_loudest_note_for_the_longest_time() {
    for (snare, clap) in [(30, 127), (127, 30)] {
        let mut rig = on_rack(&format!(
            "L1 Hits=0, L2 Hits=1, L2 Rotation=0, L2 Length=300%, L2 Velocity={snare}, \
             L5 Hits=1, L5 Rotation=0, L5 Length=50%, L5 Velocity={clap}"
        ));
        rig.roll(0..BEAT);
        assert_eq!(rig.sent(), [(0, true, 9, 61), (3 * STEP, false, 9, 61)]);
        assert_eq!(rig.notes.events[0].velocity, 1.0);
    }
}

#[test]
fn a_short_hit_on_a_shared_key_does_not_cut_a_long_one_unless_that_is_muted() {
    for (change, end) in [("L2 Mute=Off", 3 * STEP), ("L2 Mute=On", 3 * STEP / 2)] {
        let mut rig = on_rack(
            "L1 Hits=0, L2 Hits=1, L2 Rotation=0, L2 Length=300%, \
             L5 Hits=1, L5 Rotation=1, L5 Length=50%",
        );
        rig.roll(0..STEP);
        rig.set(change);
        rig.roll(STEP..BEAT);
        let want = [(0, true), (STEP, false), (STEP, true), (end, false)];
        assert_eq!(rig.sent(), want.map(|(frame, on)| (frame, on, 9, 61)));
    }
}

#[test]
fn a_note_from_before_a_seek_lengthens_none_after_it() {
    let mut rig =
        on_rack("L1 Hits=0, L2 Hits=1, L2 Rotation=8, L5 Hits=1, L5 Rotation=0, L5 Length=50%");
    rig.roll(2 * BEAT..2 * BEAT + 1000);
    rig.roll(0..BEAT);
    assert_eq!(rig.sent().last(), Some(&(1000 + STEP / 2, false, 9, 61)));
}

#[test]
fn without_melodies_only_drums_are_sent() {
    for role in ["L1 Range=3", "L1 Slices=2", "L1 Playback=Loop"] {
        for sends_melodies in [true, false] {
            let mut rig = Rig::playing(&tone(0.1), &format!("{role}, L2 Hits=1, L2 Rotation=1"));
            rig.set_map(Some(DrumMap {
                sends_melodies,
                ..rack()
            }));
            rig.roll(0..BEAT - 10);
            let note_ons = rig.notes.events.iter().filter(|note| note.on);
            let keys = Vec::from_iter(note_ons.map(|note| note.key));
            let want: &[u8] = if sends_melodies { &[KICK, 61] } else { &[61] };
            assert_eq!(keys, want, "{role}");
        }
    }
}

#[test]
fn a_pad_sends_the_mapped_note_and_ends_it_under_any_map() {
    let mut rig = on_rack("L1 Hits=0");
    let recorded = rig.record(|block| block.play_pads(Pads { struck: 1, down: 1 }));
    rig.set_map(None);
    rig.record(|block| block.play_pads(Pads::default()));
    assert_eq!(recorded, [1]);
    assert_eq!(rig.sent(), [(0, true, 2, 60), (0, false, 2, 60)]);
}

#[test]
fn the_pad_of_a_lane_that_sends_nothing_sounds_and_records() {
    let mut rig = on_rack("L1 Hits=0");
    let hat = Pads { struck: 4, down: 4 };
    assert_eq!(rig.record(|block| block.play_pads(hat)), [3]);
    assert!(rig.peak(0..400) > 0.1 && rig.sent().is_empty());
}

#[test]
fn an_incoming_note_plays_the_lanes_that_would_send_it() {
    for (assignments, channel, key, want) in [
        ("L1 Note=36", 2, 60, &[1][..]),
        ("L1 Note=36", 9, 60, &[1]),
        ("L8 Note=35", 0, 60, &[1, 8]),
        ("L1 Note=36", 9, KICK, &[]),
        ("L3 Note=42", 9, 42, &[]),
        ("L1 Slices=2", 9, KICK, &[1]),
        ("L1 Slices=2", 2, 60, &[]),
        // The clap's stand-in gives way to the snare.
        ("L2 Note=38", 9, 61, &[2]),
        ("L2 Mute=On", 9, 61, &[]),
        ("L2 Note=42", 9, 61, &[5]),
        // A melody gives way on the drum's own channel.
        ("L8 Note=60, L8 Range=3", 2, 60, &[1]),
        ("L8 Note=60, L8 Range=3", 0, 60, &[1, 8]),
        ("Chord Keys=On", 2, 60, &[]),
        ("Chord Keys=On", 9, 60, &[1]),
    ] {
        let lanes = on_rack(assignments).lanes_played_by(channel, key);
        assert_eq!(lanes, want, "{assignments}: {key} on {channel}");
    }
}

#[test]
fn the_channel_decides_between_entries_that_share_a_note() {
    // No lane has the ride, and the snare keeps its lane's channel.
    let mut map = map_of(&[(KICK, 60), (51, 60), (SNARE, 60)]);
    map.drums[0].channel = Some(0);
    map.drums[1].channel = Some(1);
    for (channel, want) in [(0, &[1][..]), (1, &[]), (9, &[2]), (5, &[])] {
        let mut rig = on_rack("L1 Hits=0");
        rig.set_map(Some(map.clone()));
        assert_eq!(rig.lanes_played_by(channel, 60), want, "{channel}");
    }
}

#[test]
fn an_incoming_note_goes_by_a_and_by_the_scene_in_force_unless_it_is_a_scene_key() {
    for (key, want) in [(60, &[1][..]), (61, &[1]), (62, &[]), (25, &[])] {
        let mut rig = Rig::playing(&tone(0.1), "Scene=B, Scene Keys=On");
        rig.arrange("B.L1.Note = 49\nC.L1.Note = 51");
        rig.set_map(Some(map_of(&[(KICK, 60), (49, 61), (51, 62), (SNARE, 25)])));
        assert_eq!(rig.lanes_played_by(9, key), want, "{key}");
    }
}
