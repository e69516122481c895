//! Computes a number that stands for a whole patch.
//!
//! Songs store that number, so what goes in, and in what order, never changes.

use super::arrangement::SCENE_A;
use super::params::ParamId;
use super::source::Source;
use super::whole::Patch;
use crate::sequencer::{Edits, Link};

impl Patch {
    /// Tells whether a preset has been changed, without keeping a copy of it in every song. What is
    /// at its default is left out, so that new parameters change no fingerprint.
    pub fn fingerprint(&self) -> u64 {
        let mut print = Fingerprint::new();
        for id in ParamId::all() {
            let value = self.values[id];
            if !id.is_wiring() && value != id.default() {
                print.add_value(SCENE_A, id, value);
            }
        }
        for (scene, differences) in self.arrangement.differences.iter().enumerate() {
            for (&id, &value) in differences {
                print.add_value(scene, id, value);
            }
        }
        let lanes_of_every_scene = self.arrangement.edits_and_chain.edits.as_flattened();
        for (place, own_edits) in lanes_of_every_scene.iter().enumerate() {
            if let Some(edits) = own_edits {
                print.add_edits(place, edits);
            }
        }
        for link in &self.arrangement.chain().0 {
            print.add_link(link);
        }
        for source in &self.sources {
            print.add_source(source);
        }
        print.hash
    }

    /// Tells whether a lane has been given another sound. Their settings are left out.
    pub fn fingerprint_of_sounds(&self) -> u64 {
        let mut print = Fingerprint::new();
        for source in &self.sources {
            print.add_source(source);
        }
        print.hash
    }
}

struct Fingerprint {
    hash: u64,
}

impl Fingerprint {
    const FNV_OFFSET_BASIS: u64 = 0xCBF2_9CE4_8422_2325;
    const FNV_PRIME: u64 = 0x0100_0000_01B3;

    fn new() -> Self {
        Self {
            hash: Self::FNV_OFFSET_BASIS,
        }
    }

    fn add(&mut self, number: u64) {
        let mixed = self.hash.rotate_left(5) ^ number;
        self.hash = mixed.wrapping_mul(Self::FNV_PRIME);
    }

    fn add_value(&mut self, scene: usize, id: ParamId, value: f32) {
        self.add(scene as u64);
        self.add(code_of(id));
        self.add(value.to_bits().into());
    }

    /// `place` counts the lanes of A, then those of B, and so on.
    fn add_edits(&mut self, place: usize, edits: &Edits) {
        self.add(place as u64);
        for (&column, edit) in edits {
            for (field, value) in edit.fields() {
                let column_bits = u64::from(column) << 40;
                let field_bits = (field as u64) << 32;
                let value_bits = u64::from(value.to_bits());
                self.add(column_bits | field_bits | value_bits);
            }
        }
    }

    fn add_link(&mut self, link: &Link) {
        let scene_bits = (link.scene as u64) << 8;
        let transpose_bits = u64::from(link.transpose as u8) << 16;
        self.add(transpose_bits | scene_bits | u64::from(link.bars));
    }

    fn add_source(&mut self, source: &Source) {
        for byte in source.name().bytes() {
            self.add(byte.into());
        }
        let data_length = source.data().map_or(0, |data| data.len());
        self.add(data_length as u64);
    }
}

/// The code is made of the lane and the name, which stay as they are when parameters are added.
fn code_of(id: ParamId) -> u64 {
    let mut code = match id.lane() {
        Some(lane) => lane as u64 + 1,
        None => 0,
    };
    for byte in id.short_name().bytes() {
        code = code.rotate_left(7) ^ u64::from(byte);
    }
    code
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::LaneParam;
    use crate::sequencer::EditField;

    /// Released songs hold such numbers, so a new parameter or step field must not change this one.
    #[test]
    fn a_patch_with_something_of_every_kind_has_its_released_fingerprint() {
        let mut patch = Patch::default();
        for assignment in ["Swing=60", "Key=D", "L1 Hits=5", "L8 Slice Stride=3"] {
            patch.values.assign(assignment).unwrap();
        }
        patch.change_content(1, |content| {
            content.values.set(LaneParam::Nudge.of(2), 10.0);
            content.change_edit(3, 4, |edit| edit.with(EditField::Reverse, Some(1.0)));
        });
        let link = Link::new(1, 2);
        patch.arrangement.chain_mut().0.push(link);
        patch.sources[6] = Source::of_file("a.wav".into(), None, b"RIFF");
        assert_eq!(patch.fingerprint(), 5_331_546_791_165_323_665);
    }
}
