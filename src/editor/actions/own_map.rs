//! Turns Notes that were set by hand for an instrument into a map, which presets then leave alone.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::presets;
use crate::LANES;
use crate::drum_map::{DrumMap, MappedDrum};
use crate::editor::document::Document;
use crate::files::presets::{Entry, factory};
use crate::patch::{LaneParam, Patch, SCENE_A, Values};
use crate::role::{DrumKind, Role};
use crate::sequencer::SCENES;

const NAME: &str = "My drums";
/// General MIDI's drums begin here, and lower notes serve only when those of a kind run out.
const FIRST_DRUM: u8 = 35;
const HIGHEST_NOTE: u8 = 127;

/// Returns the drum lanes whose Note is neither their preset's nor one for their kind of drum.
pub fn lanes_set_by_hand(document: &Document) -> Vec<usize> {
    let patch = document.patch();
    if patch.arrangement.map.is_some() {
        return Vec::new();
    }
    let as_loaded = values_as_loaded(document);
    let families = patch.families();
    let is_by_hand = |&lane: &usize| {
        let id = LaneParam::Note.of(lane);
        let is_another_kind =
            families[lane].is_drum() && families[lane] != patch.role(SCENE_A, lane);
        is_another_kind && patch.values[id] != as_loaded[id]
    };
    (0..LANES).filter(is_by_hand).collect()
}

/// Gives the drum lanes General MIDI Notes, and a map under which each sends what it did.
pub fn make(document: &mut Document) {
    let as_loaded = values_as_loaded(document);
    let by_hand = lanes_set_by_hand(document);
    document.change("making a drum map", |patch| {
        let mut map = DrumMap {
            name: NAME.into(),
            sends_melodies: true,
            drums: Vec::new(),
        };
        let original = patch.clone();
        // The lanes that are right already go first, so that they keep their Notes.
        let mut lanes = Vec::from_iter(0..LANES);
        lanes.sort_by_key(|lane| by_hand.contains(lane));
        for lane in lanes {
            let meant = by_hand
                .contains(&lane)
                .then(|| meant_note(&original, &as_loaded, lane));
            map_lane(patch, &original, lane, meant, &mut map);
        }
        map.add_stand_ins();
        patch.arrangement.map = Some(Arc::new(map));
    });
}

/// Returns the values of the factory preset that the song came from, or else the defaults.
fn values_as_loaded(document: &Document) -> Values {
    let name = presets::name(document);
    match factory().find(|entry| entry.name() == name) {
        Some(Entry::Factory(preset)) => preset.patch.values.clone(),
        _ => Values::default(),
    }
}

/// Returns the General MIDI note for the lane's sound, which is its preset's or the default groove's
/// if one of those is of that kind.
fn meant_note(patch: &Patch, as_loaded: &Values, lane: usize) -> u8 {
    let family = patch.families()[lane];
    let defaults = (0..LANES).map(|other| LaneParam::Note.of(other).default() as u8);
    let loaded = as_loaded[LaneParam::Note.of(lane)] as u8;
    let mut notes = [loaded].into_iter().chain(defaults).chain(drums_first());
    let is_of_the_family = |&note: &u8| Role::Drum(DrumKind::of_note(note)) == family;
    notes.find(is_of_the_family).unwrap_or(loaded)
}

/// Maps the lane's Note in every scene that plays it as a drum. Those Notes all mean one drum if
/// `meant` is given, and otherwise each means itself.
fn map_lane(
    patch: &mut Patch,
    original: &Patch,
    lane: usize,
    meant: Option<u8>,
    map: &mut DrumMap,
) {
    let id = LaneParam::Note.of(lane);
    for scene in 0..SCENES {
        let sent = original.arrangement.value(scene, id, original.values[id]);
        let note = if original.role(scene, lane).is_drum() {
            entry_sending(map, sent as u8, meant.unwrap_or(sent as u8)).into()
        } else {
            sent
        };
        patch.change_content(scene, |content| content.values.set(id, note));
    }
}

/// Returns the Note of an entry that sends `sent`. That is `meant` if it is free, and otherwise
/// another of its kind, or any other, as two pads cannot share an entry.
fn entry_sending(map: &mut DrumMap, sent: u8, meant: u8) -> u8 {
    let is_alike = |note: &u8| DrumKind::of_note(*note) == DrumKind::of_note(meant);
    let mut drums = map.drums.iter();
    if let Some(known) = drums.find(|drum| drum.note == sent && is_alike(&drum.general_midi)) {
        return known.general_midi;
    }
    let taken = BTreeSet::from_iter(map.drums.iter().map(|drum| drum.general_midi));
    let alike = [meant].into_iter().chain(drums_first().filter(is_alike));
    let mut candidates = alike.chain((0..=HIGHEST_NOTE).rev());
    let general_midi = candidates
        .find(|note| !taken.contains(note))
        .unwrap_or(meant);
    map.drums.push(MappedDrum {
        general_midi,
        note: sent,
        channel: None,
        name: String::new(),
        is_stand_in: false,
    });
    general_midi
}

fn drums_first() -> impl Iterator<Item = u8> {
    (FIRST_DRUM..=HIGHEST_NOTE).chain(0..FIRST_DRUM)
}
