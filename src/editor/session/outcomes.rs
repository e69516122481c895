//! Takes in what the background jobs hand back.

use std::path::PathBuf;

use super::Session;
use super::sample_jobs::Loaded;
use crate::files::presets::{Entry, Preset, Shelf};

pub enum Outcome {
    SoundsRestored,
    Sample {
        lane: Option<usize>,
        result: Result<Loaded, String>,
    },
    Preset {
        preset: Box<Preset>,
        /// A word on what it leaves out.
        notice: Option<String>,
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
            Outcome::Preset { preset, notice } => {
                self.apply_preset(&preset);
                if let Some(notice) = notice {
                    self.announce(notice);
                }
            }
            Outcome::DraggedFile(path) => self.dragged.file = Some(path),
            Outcome::Shelves(shelves) => self.shelves = shelves,
            Outcome::Renamed { from, to } => self.follow_rename(from, to),
            Outcome::Notice(text) => self.announce(text),
            Outcome::Failed(error) => self.fail(error),
        }
    }
}
