//! Names the drums' notes, for a host's piano roll.

use std::collections::BTreeMap;

use super::{LaneParam, Patch};
use crate::LANES;
use crate::drum_map::plain_name;
use crate::sequencer::SCENES;

impl Patch {
    /// Returns a name for each note of the map or, with no map, for each drum lane's Note.
    pub fn note_names(&self) -> BTreeMap<u8, String> {
        let mut names = BTreeMap::new();
        if let Some(map) = &self.arrangement.map {
            // A stand-in borrows another drum's note, so it names only one that nothing else does.
            let mut drums = Vec::from_iter(&map.drums);
            drums.sort_by_key(|drum| drum.is_stand_in);
            for drum in drums {
                names
                    .entry(drum.note)
                    .or_insert_with(|| drum.title().into());
            }
            return names;
        }
        for scene in 0..SCENES {
            for lane in (0..LANES).filter(|&lane| self.role(scene, lane).is_drum()) {
                let id = LaneParam::Note.of(lane);
                let note = self.arrangement.value(scene, id, self.values[id]) as u8;
                names.entry(note).or_insert_with(|| plain_name(note).into());
            }
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drum_map::tests::map_of;

    #[test]
    fn drum_lanes_have_plain_names_and_a_map_has_its_own() {
        let mut patch = Patch::default();
        patch.make_melodic(7);
        let names = patch.note_names();
        assert_eq!([&names[&36], &names[&42]], ["Kick", "Closed hat"]);
        assert_eq!(names.len(), 7);

        let mut map = map_of(&[(39, 61), (38, 61), (36, 60)]);
        map.drums[0].is_stand_in = true;
        map.drums[2].name = "Boom".into();
        patch.arrangement.map = Some(map.into());
        let names = Vec::from_iter(patch.note_names());
        assert_eq!(names, [(60, "Boom".into()), (61, "Snare".into())]);
    }
}
