//! Applies presets, and says which one the song came from.

use crate::LANES;
use crate::editor::document::{Document, Draft, Gesture, timing};
use crate::editor::session::Messages;
use crate::files::presets::{self, Preset};
use crate::patch::{Arrangement, Patch, SCENE_A};
use crate::state::Label;

pub fn name(document: &Document) -> String {
    let name = &document.draft().preset.name;
    match presets::factory().next() {
        Some(first) if name.is_empty() => first.name(),
        _ => name.clone(),
    }
}

pub fn has_changed(document: &Document) -> bool {
    let Draft { patch, preset, .. } = document.draft();
    let clock_meter = patch.arrangement.clock_meter;
    let has_other_meter =
        clock_meter.is_some_and(|meter| meter != preset.meter.unwrap_or_default());
    preset.fingerprint != patch.fingerprint() || has_other_meter
}

/// Returns the song as a preset of this name.
pub fn of(document: &Document, name: String) -> Preset {
    let mut preset = Preset::new(name, document.patch().clone());
    preset.meter = Some(timing::meter(document));
    preset
}

/// With `locks_sounds` the preset leaves the lanes' sounds and their settings alone.
pub fn apply(
    document: &mut Document,
    messages: &mut Messages,
    mut preset: Preset,
    locks_sounds: bool,
) {
    let had_unsaved_work = has_changed(document);
    if locks_sounds {
        give_sounds(&mut preset.patch, document.patch());
    }
    // The next song of a set begins a new performance.
    let was_performing = document.is_performing();
    document.set_performing(false);
    let name = &preset.name;
    document.commit(Gesture::Click, &format!("loading {name}"), |draft| {
        let patch = &mut draft.patch;
        for (id, value) in preset.settings() {
            patch.values.set(id, value);
        }
        patch.sources = preset.patch.sources.clone();
        patch.arrangement = Arrangement {
            controllers: patch.arrangement.controllers.clone(),
            map: patch.arrangement.map.clone(),
            clock_meter: preset.meter,
            ..preset.patch.arrangement.clone()
        };
        draft.preset = Label::of(&preset);
        draft.scene = SCENE_A;
    });
    document.set_performing(was_performing);
    if had_unsaved_work {
        let undo = if was_performing {
            "Switch Perform off, and Undo"
        } else {
            "Undo"
        };
        messages.announce(format!(
            "Loaded {name}. {undo} brings back the work that you had not saved."
        ));
    }
}

fn give_sounds(patch: &mut Patch, from: &Patch) {
    for lane in 0..LANES {
        patch.take_sound(lane, from, lane);
    }
    for differences in &mut patch.arrangement.differences {
        differences.retain(|id, _| !id.is_of_the_sound());
    }
}
