//! Changes all the lanes' sounds at once.

use super::Session;
use super::words::lanes_in_words;
use crate::patch::Source;
use crate::sampler::Kit;

impl Session {
    pub fn load_built_in_kit(&mut self, kit: Kit) {
        let mut unchanged = Vec::new();
        self.change("swapping the kit", |patch| {
            unchanged = patch.deal_built_in(kit)
        });
        if !unchanged.is_empty() {
            let lanes = lanes_in_words(&unchanged);
            self.announce(format!(
                "This kit has no cymbals, melodies or loops, so it leaves {lanes} alone."
            ));
        }
    }

    /// The one that every lane has its drum from, if the kit has one of its kind.
    pub fn built_in_kit(&self) -> Option<Kit> {
        let families = self.patch().families();
        let is_dealt = |&kit: &Kit| {
            self.sounds.iter().zip(families).all(|(lane, family)| {
                let drum = family.in_kit(kit);
                drum.is_none_or(|drum| lane.source == Source::Drum(drum))
            })
        };
        Kit::ALL.iter().copied().find(is_dealt)
    }
}
