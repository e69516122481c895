//! Loads presets as parameter gestures, which is the only way that hosts hear of them.

use std::path::PathBuf;

use super::history::{Change, if_different};
use super::{Outcome, Session};
use crate::files::presets::{self, Entry, Preset};
use crate::files::read_groove;
use crate::state::Label;

impl Session {
    pub fn preset_name(&self) -> String {
        let name = self.shared.desk().preset.name.clone();
        if name.is_empty() {
            presets::factory().next().map_or(name, |first| first.name())
        } else {
            name
        }
    }

    pub fn preset_has_changed(&self) -> bool {
        let fingerprint = self.patch().fingerprint();
        self.shared.desk().preset.fingerprint != fingerprint
    }

    pub fn preset_folder(&self) -> PathBuf {
        self.folder.join(presets::FOLDER)
    }

    pub fn presets(&self) -> Vec<Entry> {
        presets::factory()
            .chain(self.user_presets.iter().cloned())
            .collect()
    }

    pub fn list_user_presets(&mut self) {
        let folder = self.preset_folder();
        self.worker
            .run(move || Outcome::UserPresets(presets::user_presets(&folder)));
    }

    pub fn load_preset(&mut self, entry: Entry) {
        match entry {
            Entry::Factory(preset) => self.apply_preset(preset),
            // It goes by its file's name, as that is what the list shows.
            file => self.worker.run(move || {
                Outcome::Preset(
                    file.load()
                        .map(|preset| (Box::new(preset.renamed(file.name())), None)),
                )
            }),
        }
    }

    pub fn load_groove(&mut self, path: PathBuf) {
        self.worker.run(move || {
            Outcome::Preset(read_groove(&path).map(|(preset, note)| (Box::new(preset), note)))
        });
    }

    /// Loads the preset `by` places along the list.
    pub fn step_preset(&mut self, by: isize) {
        let (mut entries, name) = (self.presets(), self.preset_name());
        let next = entries
            .iter()
            .rposition(|entry| entry.name() == name)
            .map_or(0, |index| index as isize + by);
        if let Some(index) = next.checked_rem_euclid(entries.len() as isize) {
            self.load_preset(entries.swap_remove(index as usize));
        }
    }

    pub fn as_preset(&self, name: String) -> Preset {
        let mut preset = Preset::new(name, self.patch());
        preset.meter = Some(self.meter());
        preset
    }

    pub(super) fn apply_preset(&mut self, preset: &Preset) {
        self.apply_as(preset, Label::of(preset));
    }

    pub(super) fn apply_as(&mut self, preset: &Preset, label: Label) {
        let change = self.prepare(&format!("loading {}", preset.name), |patch| {
            preset
                .settings()
                .for_each(|(id, value)| patch.values.set(id, value));
            (patch.sources, patch.arrangement) = (
                preset.patch.sources.clone(),
                preset.patch.arrangement.clone(),
            );
        });
        let label = if_different([self.shared.desk().preset.clone(), label]);
        self.commit(Change { label, ..change });
        (self.scene, self.step) = (0, None);
    }
}
