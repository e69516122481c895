//! Loads presets as parameter gestures, which is the only way that hosts hear of them.

use super::Session;
use super::change::Replacement;
use super::outcomes::Outcome;
use crate::LANES;
use crate::files::presets::{self, Entry, Preset, Shelf};

use crate::patch::{Controllers, SCENE_A};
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
            clock_meter.is_some_and(|meter| meter != label.meter.unwrap_or_default());
        label.fingerprint != fingerprint || has_other_meter
    }

    pub fn presets(&self) -> Vec<Entry> {
        presets::factory()
            .chain(self.shelf(Shelf::Presets).iter().cloned())
            .collect()
    }

    /// Or a kit.
    pub fn load_preset(&mut self, entry: Entry) {
        let sample_rate = self.shared.bank.sample_rate();
        match entry {
            Entry::Factory(preset) => self.apply_preset(preset),
            file => self
                .worker
                .run(move || match load_whole(&file, sample_rate) {
                    // It goes by its file's name, as that is what the list shows.
                    Ok(preset) => Outcome::Preset(Box::new(preset.renamed(file.name()))),
                    Err(error) => Outcome::Failed(error),
                }),
        }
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
        if preset.is_kit() {
            self.change("swapping the kit", |patch| patch.deal(&preset.patch));
            return;
        }
        let had_unsaved_work = self.preset_has_changed();
        let mut preset = preset.clone();
        if self.locks_sounds {
            let now = self.patch();
            for lane in 0..LANES {
                preset.patch.take_sound(lane, &now, lane);
            }
            for differences in &mut preset.patch.arrangement.differences {
                differences.retain(|id, _| !id.is_of_the_sound());
            }
        }
        self.apply_with_label(&preset, Label::of(&preset));
        if had_unsaved_work {
            let name = &preset.name;
            self.announce(format!(
                "Loaded {name}. Undo brings back the work that you had not saved."
            ));
        }
    }

    pub(super) fn apply_with_label(&mut self, preset: &Preset, label: Label) {
        self.stop_recording();
        let title = format!("loading {}", preset.name);
        let mut change = self.prepare(&title, |patch| {
            for (id, value) in preset.settings() {
                patch.values.set(id, value);
            }
            patch.sources = preset.patch.sources.clone();
            let controllers = patch.arrangement.controllers.clone();
            patch.arrangement = preset.patch.arrangement.clone();
            // Only a kept state brings its own.
            if patch.arrangement.controllers == Controllers::default() {
                patch.arrangement.controllers = controllers;
            }
            patch.arrangement.clock_meter = preset.meter;
        });
        let label_before = self.shared.desk().preset.clone();
        change.label = Replacement::if_different(label_before, label);
        change.scene = Replacement::if_different(self.scene, SCENE_A);
        self.commit(change);
        self.step = None;
    }
}

/// A file with a sample that cannot be played would silence a lane, and so is refused.
fn load_whole(entry: &Entry, sample_rate: u32) -> Result<Preset, String> {
    let preset = entry
        .load()
        .map_err(|error| format!("Cannot load {error}."))?;
    for source in &preset.patch.sources {
        if let Err(cause) = source.sound(sample_rate) {
            return Err(format!("Cannot load {}: its sample {cause}.", entry.name()));
        }
    }
    Ok(preset)
}
