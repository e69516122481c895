//! Changes all the lanes' sounds at once.

use crate::editor::document::Document;
use crate::editor::session::Messages;
use crate::editor::words::lanes_in_words;
use crate::patch::Source;
use crate::sampler::Kit;

pub fn load_built_in(document: &mut Document, messages: &mut Messages, kit: Kit) {
    let mut unchanged = Vec::new();
    document.change("swapping the kit", |patch| {
        unchanged = patch.deal_built_in(kit)
    });
    if !unchanged.is_empty() {
        let lanes = lanes_in_words(&unchanged);
        messages.announce(format!(
            "This kit has no cymbals, melodies or loops, so it leaves {lanes} alone."
        ));
    }
}

/// Returns the kit that every lane has its drum from, where the kit has one of its kind.
pub fn built_in(document: &Document) -> Option<Kit> {
    let sources = &document.patch().sources;
    let families = document.patch().families();
    let is_dealt = |&kit: &Kit| {
        sources.iter().zip(families).all(|(source, family)| {
            let drum = family.in_kit(kit);
            drum.is_none_or(|drum| *source == Source::Drum(drum))
        })
    };
    Kit::ALL.iter().copied().find(is_dealt)
}
