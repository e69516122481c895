//! Reads a clip that was written for an instrument with a drum map.

use std::collections::BTreeSet;

use super::clip::DRUM_CHANNEL;
use super::{Clip, PlayedNote, say_left_out};
use crate::drum_map::{DrumMap, MappedDrum};
use crate::role::DrumKind;

impl Clip {
    /// Gives the clip with General MIDI's notes for the drums that the map's instrument would play.
    /// It fails if the map has none of the clip's notes.
    pub fn in_general_midi(&self, map: &DrumMap) -> Result<Self, String> {
        let mut performance = self.performance.clone();
        // A map may keep its drums on other channels than 10, and on several.
        for note in &mut performance.notes {
            if let Some(entry) = entry_that_sends(map, note)
                && entry.channel == Some(note.channel)
            {
                note.channel = DRUM_CHANNEL;
            }
        }
        let has_drum_channel = performance.notes.iter().any(is_on_drum_channel);
        let keeps_other_notes = extends_general_midi(map);
        let mut unknown = Vec::new();
        let mut notes = Vec::new();
        for (note, as_written) in performance.notes.iter().zip(&self.performance.notes) {
            let is_a_drum = is_on_drum_channel(note) || !has_drum_channel;
            match entry_that_sends(map, as_written) {
                Some(entry) => notes.push(PlayedNote {
                    key: entry.general_midi,
                    ..*note
                }),
                None if is_a_drum && !keeps_other_notes => unknown.push(note.key),
                None => notes.push(*note),
            }
        }
        if notes.is_empty() || (has_drum_channel && !notes.iter().any(is_on_drum_channel)) {
            return Err(format!("none of its notes is in the map {}", map.name));
        }
        let keys = Vec::from_iter(
            BTreeSet::from_iter(&unknown)
                .iter()
                .map(ToString::to_string),
        );
        let reason = format!("that the map has no drum for, on {}", keys.join(", "));
        say_left_out(&mut performance.left_out, unknown.len(), &reason);
        performance.notes = notes;
        Self::new(performance)
    }
}

fn is_on_drum_channel(note: &PlayedNote) -> bool {
    note.channel == DRUM_CHANNEL
}

fn own_entries(map: &DrumMap) -> impl Iterator<Item = &MappedDrum> {
    map.drums.iter().filter(|entry| !entry.is_stand_in)
}

/// Of entries with the same note, the channel decides.
fn entry_that_sends<'a>(map: &'a DrumMap, note: &PlayedNote) -> Option<&'a MappedDrum> {
    let entries = own_entries(map).filter(|entry| entry.note == note.key);
    entries.min_by_key(|entry| match entry.channel {
        Some(channel) if channel == note.channel => 0,
        None => 1,
        Some(_) => 2,
    })
}

/// An instrument whose mapped drums all lie where General MIDI has their kind is taken to follow it
/// in its other notes too.
fn extends_general_midi(map: &DrumMap) -> bool {
    own_entries(map)
        .all(|entry| DrumKind::of_note(entry.note) == DrumKind::of_note(entry.general_midi))
}
