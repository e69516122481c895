//! Loads presets as parameter gestures, which is the only way that hosts hear of them.

use std::path::PathBuf;

use super::Session;
use super::change::Replacement;
use super::outcomes::Outcome;
use crate::files::presets::{self, Entry, Preset};
use crate::files::read_groove;
use crate::patch::SCENE_A;
use crate::state::Label;

impl Session {
    pub fn preset_name(&self) -> String {
        let name = self.shared.desk().preset.name.clone();
        if name.is_empty()
            && let Some(first) = presets::factory().next()
        {
            return first.name();
        }
        name
    }

    pub fn preset_has_changed(&self) -> bool {
        let fingerprint = self.patch().fingerprint();
        let label = &self.shared.desk().preset;
        let clock_meter = self.arrangement.clock_meter;
        let has_other_meter =
            clock_meter.is_some_and(|meter| meter != label.meter.unwrap_or((4, 4)));
        label.fingerprint != fingerprint || has_other_meter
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
            file => self.worker.run(move || match file.load() {
                Ok(preset) => Outcome::Preset {
                    // It goes by its file's name, as that is what the list shows.
                    preset: Box::new(preset.renamed(file.name())),
                    notice: None,
                },
                Err(error) => Outcome::Failed(error),
            }),
        }
    }

    pub fn load_groove(&mut self, path: PathBuf) {
        self.worker.run(move || match read_groove(&path) {
            Ok((preset, notice)) => Outcome::Preset {
                preset: Box::new(preset),
                notice,
            },
            Err(error) => Outcome::Failed(error),
        });
    }

    /// Loads the preset `by` places along the list, or the first if this one is not in the list.
    pub fn step_preset(&mut self, by: isize) {
        let entries = self.presets();
        if entries.is_empty() {
            return;
        }
        let name = self.preset_name();
        let next = match entries.iter().rposition(|entry| entry.name() == name) {
            Some(current) => (current as isize + by).rem_euclid(entries.len() as isize) as usize,
            None => 0,
        };
        self.load_preset(entries[next].clone());
    }

    pub fn as_preset(&self, name: String) -> Preset {
        let mut preset = Preset::new(name, self.patch());
        preset.meter = Some(self.meter());
        preset
    }

    pub(super) fn apply_preset(&mut self, preset: &Preset) {
        self.apply_with_label(preset, Label::of(preset));
    }

    pub(super) fn apply_with_label(&mut self, preset: &Preset, label: Label) {
        let title = format!("loading {}", preset.name);
        let mut change = self.prepare(&title, |patch| {
            for (id, value) in preset.settings() {
                patch.values.set(id, value);
            }
            patch.sources = preset.patch.sources.clone();
            patch.arrangement = preset.patch.arrangement.clone();
            patch.arrangement.clock_meter = preset.meter;
        });
        let label_before = self.shared.desk().preset.clone();
        change.label = Replacement::if_different(label_before, label);
        change.scene = Replacement::if_different(self.scene, SCENE_A);
        self.commit(change);
        self.step = None;
    }
}
