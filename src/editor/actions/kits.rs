//! Changes all the lanes' sounds at once.

use crate::editor::document::{Document, Gesture};
use crate::editor::session::Messages;
use crate::editor::words::lanes_in_words;
use crate::files::presets::Preset;
use crate::patch::Source;
use crate::sampler::Kit;
use crate::state::KitLabel;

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

pub fn load_own(document: &mut Document, kit: &Preset) {
    document.commit(Gesture::Click, "swapping the kit", |draft| {
        draft.patch.deal(&kit.patch);
        draft.kit = Some(KitLabel::new(kit.name.clone(), &draft.patch));
    });
}

/// Returns the name of the user's kit that was last loaded or saved, until a lane gets another sound.
pub fn own_name(document: &Document) -> Option<&str> {
    let label = document.draft().kit.as_ref()?;
    (label.fingerprint == document.patch().fingerprint_of_sounds()).then_some(&label.name)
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
