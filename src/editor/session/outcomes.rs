//! Takes in what the background jobs hand back.

use std::path::PathBuf;

use super::Session;
use super::sample_jobs::Loaded;
use crate::files::presets::{Entry, Preset, Shelf};
use crate::patch::{Clip, Fitted, Request};

pub enum Outcome {
    SoundsRestored,
    Sample {
        lane: Option<usize>,
        result: Result<Loaded, String>,
    },
    Preset(Box<Preset>),
    Clip {
        name: String,
        clip: Box<Clip>,
    },
    Fitted {
        request: Request,
        result: Result<Box<Fitted>, String>,
    },
    DraggedFile(PathBuf),
    Shelves([Vec<Entry>; Shelf::ALL.len()]),
    Renamed {
        from: PathBuf,
        to: PathBuf,
    },
    Notice(String),
    /// Why a file was not read, written, renamed or deleted.
    Failed(String),
}

impl Session {
    pub(super) fn take_outcomes(&mut self) {
        while let Some(outcome) = self.worker.poll() {
            self.take_outcome(outcome);
        }
        // Nothing is on its way now, not even from a job that panicked and handed nothing back.
        if !self.worker.is_busy() {
            self.coming_sources.fill(None);
            self.unfinished_sound_jobs = 0;
        }
    }

    fn take_outcome(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::SoundsRestored => {
                self.unfinished_sound_jobs -= 1;
                // Only now, so that a host that saves at every edit finds the new sounds.
                self.host.mark_song_changed();
            }
            Outcome::Sample { lane, result } => {
                self.unfinished_sound_jobs -= 1;
                self.finish_load(lane, result);
            }
            Outcome::Preset(preset) => self.apply_preset(&preset),
            Outcome::Clip { name, clip } => self.begin_fitting(name, *clip),
            Outcome::Fitted { request, result } => self.hear_fitted(request, result),
            Outcome::DraggedFile(path) => self.dragged.file = Some(path),
            Outcome::Shelves(shelves) => self.shelves = shelves,
            Outcome::Renamed { from, to } => self.follow_rename(from, to),
            Outcome::Notice(text) => self.announce(text),
            Outcome::Failed(error) => self.fail(error),
        }
    }
}
