//! Loads presets as parameter gestures, which is the only way that hosts hear of them.

use std::array;

use super::{Outcome, Session};
use crate::files::presets::{self, Entry, Preset};
use crate::patch::{Patch, Values};

impl Session {
    pub fn preset_name(&self) -> String {
        let name = self.shared.desk().preset_name.clone();
        if name.is_empty() { presets::factory().next().map_or(name, |first| first.name()) } else { name }
    }

    pub fn presets(&self) -> Vec<Entry> {
        presets::factory().chain(self.user_presets.iter().cloned()).collect()
    }

    pub fn list_user_presets(&mut self) {
        let folder = self.preset_folder.clone();
        self.worker.run(move || Outcome::UserPresets(presets::user_presets(&folder)));
    }

    pub fn load_preset(&mut self, entry: Entry) {
        match entry {
            Entry::Factory(preset) => self.apply_preset(preset),
            // It goes by its file's name, as that is what the list shows.
            file => self
                .worker
                .run(move || Outcome::Preset(file.load().map(|preset| Box::new(preset.renamed(file.name()))))),
        }
    }

    /// Loads the preset `by` places along the list.
    pub fn step_preset(&mut self, by: isize) {
        let (mut entries, name) = (self.presets(), self.preset_name());
        let next = entries.iter().rposition(|entry| entry.name() == name).map_or(0, |index| index as isize + by);
        if let Some(index) = next.checked_rem_euclid(entries.len() as isize) {
            self.load_preset(entries.swap_remove(index as usize));
        }
    }

    pub fn patch(&self) -> Patch {
        Patch { values: Values::from_fn(|id| self.base_value(id)), sources: array::from_fn(|lane| self.source(lane)) }
    }

    pub(super) fn apply_preset(&mut self, preset: &Preset) {
        let sounds = preset.patch.sources.iter().cloned().enumerate().collect();
        self.edit(format!("loading {}", preset.name), preset.settings(), sounds, Some(preset.name.clone()));
    }
}
