//! Changes the lanes' sounds. Files are read and decoded by the worker, never by the window.

use std::path::PathBuf;

use super::Session;
use super::change::{Change, SoundChange};
use super::outcomes::Outcome;
use super::sample_jobs::{Direction, Loaded, put, put_file, put_neighbour};
use crate::patch::Source;
use crate::sampler::Drum;
use crate::state::Shared;

impl Session {
    /// Why the lane's last file did not load, or why its saved one cannot be played.
    pub fn sound_error(&self, lane: usize) -> Option<&str> {
        if let Some(error) = &self.load_errors[lane] {
            return Some(error);
        }
        match &self.sounds[lane].sound {
            Some(Err(error)) => Some(error),
            _ => None,
        }
    }

    pub fn load_drum(&mut self, lane: usize, drum: Drum) {
        self.start_load(Some(lane), move |shared| {
            put(shared, lane, Source::Drum(drum))
        });
    }

    pub fn load_file(&mut self, lane: usize, path: PathBuf) {
        self.start_load(Some(lane), move |shared| put_file(shared, lane, &path));
    }

    /// The next or previous file in the sample's folder, or drum in the kit.
    pub fn load_neighbour(&mut self, lane: usize, forwards: bool) {
        let direction = if forwards {
            Direction::Forwards
        } else {
            Direction::Backwards
        };
        self.start_load(None, move |shared| put_neighbour(shared, lane, direction));
    }

    /// LiveInput `job` to the worker. Its result comes back to `finish_load`. If the user has picked
    /// one file for a `lane`, an error is shown there too.
    pub(super) fn start_load(
        &mut self,
        lane: Option<usize>,
        job: impl FnOnce(&Shared) -> Result<Loaded, String> + Send + 'static,
    ) {
        let shared = self.shared.clone();
        self.unfinished_sound_jobs += 1;
        self.worker.run(move || {
            let result = job(&shared);
            Outcome::Sample { lane, result }
        });
    }

    pub(super) fn finish_load(&mut self, lane: Option<usize>, result: Result<Loaded, String>) {
        match result {
            Ok(loaded) => {
                self.clear_error();
                self.accept_loaded(loaded);
            }
            Err(error) => {
                self.fail(format!("Cannot load {error}."));
                if let Some(lane) = lane {
                    self.load_errors[lane] = Some(error);
                }
            }
        }
    }

    /// Has the worker put each change's new sound in the bank.
    pub(super) fn restore_sounds(&mut self, changes: &[SoundChange]) {
        let mut sources_by_lane = Vec::new();
        for change in changes {
            self.coming_sources[change.lane] = Some(change.after.clone());
            self.load_errors[change.lane] = None;
            sources_by_lane.push((change.lane, change.after.clone()));
        }
        let shared = self.shared.clone();
        self.unfinished_sound_jobs += 1;
        self.worker.run(move || {
            shared.bank.restore(sources_by_lane);
            Outcome::SoundsRestored
        });
    }

    /// The sounds are in the bank already. What is left is to tell the user, undo and the host.
    fn accept_loaded(&mut self, loaded: Loaded) {
        match &loaded.sounds[..] {
            [only] => {
                if !self.offer_a_use_for(only.lane, &only.after) {
                    self.announce_any_shaping(only.lane, only.after.name());
                }
            }
            all => self.announce(format!(
                "Loaded {} samples. Undo brings the old sounds back.",
                all.len()
            )),
        }
        if let Some(error) = loaded.skipped {
            self.announce(format!("Skipped {error}."));
        }
        for change in &loaded.sounds {
            self.announce_any_warning(change);
            self.coming_sources[change.lane] = None;
            self.load_errors[change.lane] = None;
        }
        let title = if let [only] = &loaded.sounds[..] {
            self.audition_new_sound(only.lane);
            format!("loading {}", only.after.name())
        } else {
            "loading a kit".into()
        };
        self.record_sounds(title, loaded.sounds);
    }

    fn announce_any_warning(&mut self, change: &SoundChange) {
        let lanes = self.shared.bank.lanes();
        if let Some(Ok(sound)) = &lanes[change.lane].sound
            && let Some(warning) = change.after.warning(sound)
        {
            self.announce(format!("{warning}."));
        }
    }

    /// While the song plays, a sound is heard in its place, unless it is only being tried.
    fn audition_new_sound(&self, lane: usize) {
        if self.trial.is_some() || self.shared.telemetry.position().is_none() {
            self.shared.telemetry.audition(lane);
        }
    }

    fn record_sounds(&mut self, title: String, mut sounds: Vec<SoundChange>) {
        sounds.retain(|sound| sound.before != sound.after);
        if sounds.is_empty() {
            return;
        }
        let change = Change {
            title,
            sounds,
            ..Change::default()
        };
        self.record(change);
        self.host.mark_song_changed();
    }
}
