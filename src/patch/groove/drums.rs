//! Gives the keys of a file their lanes.

use super::clip::Note;
use super::{by_use, say_left_out};
use crate::LANES;
use crate::patch::{Family, note_name};
use crate::role::{DrumKind, Role};

/// The keys in each row are forms of one drum, in General MIDI and on electronic kits.
const FORMS: [&[u8]; 13] = [
    &[35, 36],
    &[38, 40],
    &[22, 42, 44],
    &[26, 46],
    &[41, 43, 45, 58],
    &[47, 48, 50],
    &[49, 52, 55, 57],
    &[51, 53, 59],
    &[62, 63],
    &[69, 70, 82],
    &[73, 74],
    &[80, 81],
    &[86, 87],
];

/// Returns the one key that stands for all the forms of a drum.
pub fn drum_of(key: u8) -> u8 {
    let forms = FORMS.iter().find(|forms| forms.contains(&key));
    forms.map_or(key, |forms| forms[0])
}

/// Holds the key and the channel that a lane plays most.
#[derive(Clone, Copy)]
pub struct LaneDrum {
    pub key: u8,
    pub channel: u8,
}

pub struct Lanes {
    by_key: [Option<usize>; 128],
    pub drums: [Option<LaneDrum>; LANES],
}

impl Lanes {
    /// Forms of one drum share a lane before any drum is left out.
    pub fn new(
        notes: &[Note],
        families: Option<[Family; LANES]>,
        left_out: &mut Vec<String>,
    ) -> Self {
        let keys = by_use(notes.iter().map(|note| note.key));
        let mut lanes = Self {
            by_key: [None; _],
            drums: [None; _],
        };
        match families {
            Some(families) => lanes.give_by_family(&keys, notes, families),
            None => lanes.give_by_key(&keys, notes),
        }
        lanes.say_what_is_lost(&keys, notes, left_out);
        lanes
    }

    /// Gives the first lane the lowest key, and so on. `keys` come with the most used first.
    fn give_by_key(&mut self, keys: &[u8], notes: &[Note]) {
        let drums = by_use(notes.iter().map(|note| drum_of(note.key)));
        let most_used_form = |drum: u8| keys.iter().copied().find(|&key| drum_of(key) == drum);
        let mut owners = Vec::from_iter(drums.into_iter().take(LANES).filter_map(most_used_form));
        for &key in keys {
            if owners.len() < LANES && !owners.contains(&key) {
                owners.push(key);
            }
        }
        let by_use = owners.clone();
        owners.sort_unstable();

        for &key in keys {
            let like = by_use.iter().find(|&&owner| drum_of(owner) == drum_of(key));
            let owner = if owners.contains(&key) {
                Some(&key)
            } else {
                like
            };
            if let Some(lane) = owners.iter().position(|other| Some(other) == owner) {
                self.give(key, lane, notes);
            }
        }
    }

    /// A key takes a free lane of its kind, or shares one with a like drum, or takes any drum's
    /// that is still free.
    fn give_by_family(&mut self, keys: &[u8], notes: &[Note], families: [Family; LANES]) {
        for &key in keys {
            let mut free = (0..LANES).filter(|&lane| self.drums[lane].is_none());
            let family = Role::Drum(DrumKind::of_note(key));
            if let Some(lane) = free.find(|&lane| families[lane] == family) {
                self.give(key, lane, notes);
            }
        }
        for &key in keys {
            let kind = DrumKind::of_note(key);
            let is_like = |drum: LaneDrum| {
                let comes_in_sizes = matches!(kind, DrumKind::Tom | DrumKind::Cymbal);
                drum_of(drum.key) == drum_of(key)
                    || (comes_in_sizes && DrumKind::of_note(drum.key) == kind)
            };
            let like = (0..LANES).find(|&lane| self.drums[lane].is_some_and(is_like));
            // The last lanes are the least missed, and the very last is usually metal.
            let is_free = |&lane: &usize| self.drums[lane].is_none() && families[lane].is_drum();
            let free = (0..LANES).rfind(is_free);
            if let Some(lane) = self.of(key).or(like).or(free) {
                self.give(key, lane, notes);
            }
        }
    }

    /// The first key that a lane is given is its own.
    fn give(&mut self, key: u8, lane: usize, notes: &[Note]) {
        self.by_key[usize::from(key)] = Some(lane);
        self.drums[lane].get_or_insert_with(|| {
            let own = notes.iter().filter(|note| note.key == key);
            let channel = by_use(own.map(|note| note.channel))[0];
            LaneDrum { key, channel }
        });
    }

    fn say_what_is_lost(&self, keys: &[u8], notes: &[Note], left_out: &mut Vec<String>) {
        let name = |&key: &u8| format!("{key} ({})", note_name(key));
        let spare = Vec::from_iter(keys.iter().filter(|&&key| self.of(key).is_none()).map(name));
        let lost = notes.iter().filter(|note| self.of(note.key).is_none());
        let reason = format!("beyond the eight most used, on {}", spare.join(", "));
        say_left_out(left_out, lost.count(), &reason);

        let is_sharing = |&&key: &&u8| {
            let drum = self.of(key).and_then(|lane| self.drums[lane]);
            drum.is_some_and(|drum| drum.key != key)
        };
        let sharing = Vec::from_iter(keys.iter().filter(is_sharing).map(name));
        if !sharing.is_empty() {
            let keys = sharing.join(", ");
            left_out.push(format!(
                "a lane of its own for {keys}, so that a like drum plays it"
            ));
        }
    }

    pub fn of(&self, key: u8) -> Option<usize> {
        self.by_key[usize::from(key)]
    }

    /// Returns the lane's notes in time order.
    pub fn notes_of(&self, lane: usize, notes: &[Note]) -> Vec<Note> {
        let is_its = |note: &&Note| self.of(note.key) == Some(lane);
        let mut own = Vec::from_iter(notes.iter().filter(is_its).copied());
        own.sort_by(|a, b| a.beats.total_cmp(&b.beats));
        own
    }
}
