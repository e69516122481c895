//! Chooses the drum map, and says what each lane sends under it.

use std::sync::Arc;

use super::own_map;
use crate::drum_map::{DrumMap, MappedDrum, Sent};
use crate::editor::document::Document;
use crate::editor::session::Messages;
use crate::files::maps;
use crate::patch::{LaneParam, Patch};

/// The user has picked this map, or with `None` no map, and it is not in use yet.
#[derive(Clone)]
pub struct MapChoice {
    pub map: Option<Arc<DrumMap>>,
    /// The user is told this once the map is in use.
    pub notice: Option<String>,
}

/// A choice would do this to the user's work, and so has to be asked about.
pub enum Harm {
    /// The map of this name is not built in, so the song may hold its only copy.
    ReplacesOwnMap(String),
    /// The Notes of these lanes were set by hand.
    MapsNotesAgain(Vec<usize>),
}

impl MapChoice {
    pub fn of(map: Option<Arc<DrumMap>>) -> Self {
        Self { map, notice: None }
    }

    pub fn harm(&self, document: &Document) -> Option<Harm> {
        let current = &document.patch().arrangement.map;
        if self.map == *current {
            return None;
        }
        let Some(current) = current else {
            let lanes = own_map::lanes_set_by_hand(document);
            return (!lanes.is_empty()).then_some(Harm::MapsNotesAgain(lanes));
        };
        let is_built_in = maps::built_in().iter().any(|other| other.map == *current);
        (!is_built_in).then(|| Harm::ReplacesOwnMap(current.name.clone()))
    }

    pub fn carry_out(self, document: &mut Document, messages: &mut Messages) {
        choose(document, self.map);
        if let Some(notice) = self.notice {
            messages.announce(notice);
        }
    }
}

/// `None` has every lane send its Note as it is.
pub fn choose(document: &mut Document, map: Option<Arc<DrumMap>>) {
    document.change("choosing a drum map", |patch| patch.arrangement.map = map);
}

/// Returns what the menu shows, with a dot before a built-in map that has been changed.
pub fn title(map: &DrumMap) -> String {
    let mut built_in = maps::built_in().iter().map(|built_in| &*built_in.map);
    if built_in.any(|other| other.name == map.name && other != map) {
        format!("• {}", map.name)
    } else {
        map.name.clone()
    }
}

/// Returns the lane's Note in the scene that is being edited, if it is a drum lane under a map.
pub fn mapped_note(document: &Document, lane: usize) -> Option<u8> {
    document.arrangement().map.as_ref()?;
    let is_drum = document.shown().role(document.scene(), lane).is_drum();
    is_drum.then(|| in_scene(document, LaneParam::Note, lane))
}

pub fn entry_for(document: &Document, note: u8) -> Option<&MappedDrum> {
    document.arrangement().map.as_ref()?.entry_for(note)
}

/// Returns what the lane sends in the scene that is being edited, if it sends anything.
pub fn sent_by(document: &Document, lane: usize) -> Option<Sent> {
    let note = in_scene(document, LaneParam::Note, lane);
    let channel = in_scene(document, LaneParam::Channel, lane) - 1;
    let Some(map) = &document.arrangement().map else {
        return Some(Sent { note, channel });
    };
    map.sent_by(document.shown().role(document.scene(), lane), note, channel)
}

/// Changes the map's entry for this Note. A Note that borrows another's entry gets one of its own
/// first, so that no other drum changes with it.
pub fn change_entry(patch: &mut Patch, note: u8, change: impl FnOnce(&mut MappedDrum)) {
    let Some(map) = patch.arrangement.map.as_mut().map(Arc::make_mut) else {
        return;
    };
    let place = map.drums.iter().position(|drum| drum.general_midi == note);
    let place = place.unwrap_or_else(|| {
        let borrowed = map.entry_for(note);
        map.drums.push(MappedDrum {
            general_midi: note,
            note: borrowed.map_or(note, |drum| drum.note),
            channel: borrowed.and_then(|drum| drum.channel),
            name: String::new(),
            is_stand_in: borrowed.is_some_and(|drum| drum.is_stand_in),
        });
        map.drums.len() - 1
    });
    change(&mut map.drums[place]);
}

fn in_scene(document: &Document, param: LaneParam, lane: usize) -> u8 {
    super::values::in_scene(document, param.of(lane)) as u8
}
