//! Makes random drum maps, and holds a song under one against the same song without.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;

use super::script::{Script, random_sizes, random_song};
use super::*;
use crate::drum_map::MappedDrum;
use crate::patch::LaneParam;
use crate::role::Role;
use crate::sequencer::{LaneSettings, Origin};

/// The drums crowd on a few keys, among them a scene key and two that unmapped lanes often send.
fn random_map(random: &mut Rng) -> DrumMap {
    let entry = |_| MappedDrum {
        general_midi: random.u8(34..58),
        note: [25, 36, 38, 60, 61][random.usize(..5)],
        channel: [None, Some(0), Some(9)][random.usize(..3)],
        name: String::new(),
        is_stand_in: random.u8(..4) == 0,
    };
    DrumMap {
        name: "Random".into(),
        drums: (0..16).map(entry).collect(),
        sends_melodies: random.u8(..4) > 0,
    }
}

pub fn perhaps_a_map(random: &mut Rng) -> Option<DrumMap> {
    random.bool().then(|| random_map(random))
}

/// Returns the lane's mapped note, or else its Note.
pub fn usual_key(lane: &LaneSettings) -> u8 {
    let destination = lane.mapping.destination();
    destination.map_or(lane.note, |drum| drum.sent.note)
}

/// Every hit strikes its mapped key, which stays down for the hit's length or until the lane's next.
pub fn only_the_keys_change(random: &mut Rng) -> Result<(), String> {
    let patch = drums_on_their_own_channels(random);
    let map = random_map(random);
    let script = Script::steady(random, patch.clone(), 133.0, 150_000);
    let sizes = random_sizes(random);
    let [plain, mapped] = [None, Some(map.clone())].map(|map| {
        let mut rig = Rig::with(patch.clone());
        rig.set_map(map);
        script.perform(&mut rig, &sizes);
        rig.block(&Transport::default(), 1, &[]);
        rig
    });
    if plain.left != mapped.left {
        return Err("the map changes the sound".into());
    }

    let mut wanted = whole_notes(&plain.notes.events);
    wanted.retain_mut(|note| {
        let (channel, key) = note.address;
        let sent = map.sent_by(Role::of(0, 1, false, key), key, channel);
        sent.inspect(|sent| note.address = (sent.channel, sent.note))
            .is_some()
    });
    let sent = whole_notes(&mapped.notes.events);
    let onsets = |notes: &[WholeNote]| {
        BTreeSet::from_iter(notes.iter().map(|note| (note.frames.start, note.address)))
    };
    if let Some(onset) = onsets(&wanted).symmetric_difference(&onsets(&sent)).next() {
        return Err(format!("lost or stray: {onset:?}"));
    }
    if onsets(&sent).len() < sent.len() {
        return Err("a key is struck twice on one frame".into());
    }
    let lanes_onsets = BTreeSet::from_iter(plain.notes.events.iter().filter_map(lane_and_onset));
    for note in &wanted {
        let later = (note.lane, note.frames.start + 1)..(note.lane, note.frames.end);
        let lanes_next = lanes_onsets.range(later).next();
        let end = lanes_next.map_or(note.frames.end, |&(_, frame)| frame);
        if end_of_hold(&sent, note) < end {
            return Err(format!("cut: {note:?}"));
        }
    }
    Ok(())
}

/// Without a map no two of these lanes can share a key.
fn drums_on_their_own_channels(random: &mut Rng) -> Patch {
    let mut patch = random_song(random);
    for lane in 0..crate::LANES {
        for (param, value) in [
            (LaneParam::Range, 0.0),
            (LaneParam::Slices, 1.0),
            (LaneParam::Playback, 0.0),
            (LaneParam::Channel, lane as f32 + 1.0),
        ] {
            patch.values.set(param.of(lane), value);
            for differences in &mut patch.arrangement.differences {
                differences.remove(&param.of(lane));
            }
        }
    }
    patch
}

#[derive(Debug)]
struct WholeNote {
    lane: usize,
    /// An address is a channel and a key.
    address: (u8, u8),
    frames: Range<u32>,
}

fn lane_and_onset(event: &NoteEvent) -> Option<(usize, u32)> {
    match event.origin {
        Origin::Lane(lane) if event.on => Some((lane, event.frame)),
        _ => None,
    }
}

/// Pairs the events, and returns the notes in the order in which they end.
fn whole_notes(events: &[NoteEvent]) -> Vec<WholeNote> {
    let mut held = HashMap::new();
    let mut notes = Vec::new();
    for event in events {
        let address = (event.channel, event.key);
        if let Some(beginning) = lane_and_onset(event) {
            assert!(held.insert(address, beginning).is_none(), "{event:?}");
        } else {
            let (lane, start) = held.remove(&address).unwrap();
            notes.push(WholeNote {
                lane,
                address,
                frames: start..event.frame,
            });
        }
    }
    assert!(held.is_empty(), "stuck: {held:?}");
    notes
}

/// Returns the first frame, from the start of `note` on, on which `sent` leaves its key up.
fn end_of_hold(sent: &[WholeNote], note: &WholeNote) -> u32 {
    let mut end = note.frames.start;
    for other in sent {
        if other.address == note.address && other.frames.contains(&end) {
            end = other.frames.end;
        }
    }
    end
}
