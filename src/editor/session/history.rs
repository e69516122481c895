//! The changes that can be undone and redone.

use std::collections::VecDeque;

use super::change::Change;
use crate::patch::Global;

const MAX_CHANGES: usize = 200;
const MAX_SAMPLE_BYTES: usize = 512 * 1024 * 1024;
/// Turns of the wheel and presses of a key this close together are undone as one.
const JOIN_SECONDS: f64 = 0.7;

#[derive(Default)]
pub struct History {
    done: VecDeque<Change>,
    undone: Vec<Change>,
    /// In seconds. `None` after an undo, so that the next change is joined to nothing.
    last_recorded_at: Option<f64>,
}

impl History {
    pub fn record(&mut self, mut change: Change, now: f64) {
        // Nobody expects undo to stop the music.
        change
            .values
            .retain(|value| value.id != Global::Play.into());
        if change.is_empty() {
            return;
        }
        self.undone.clear();
        if self.is_soon_after_last(now)
            && let Some(last) = self.done.pop_back_if(|last| change.continues(last))
        {
            change.absorb(last);
        }
        self.last_recorded_at = Some(now);
        self.done.push_back(change);
        while self.holds_too_much() {
            self.done.pop_front();
        }
    }

    /// The change that takes the last one back.
    pub fn undo(&mut self) -> Option<Change> {
        self.last_recorded_at = None;
        let change = self.done.pop_back()?;
        self.undone.push(change.clone());
        Some(change.reversed())
    }

    pub fn redo(&mut self) -> Option<Change> {
        let change = self.undone.pop()?;
        self.done.push_back(change.clone());
        Some(change)
    }

    pub fn undo_title(&self) -> Option<&str> {
        self.done.back().map(|change| change.title.as_str())
    }

    pub fn redo_title(&self) -> Option<&str> {
        self.undone.last().map(|change| change.title.as_str())
    }

    fn is_soon_after_last(&self, now: f64) -> bool {
        self.last_recorded_at
            .is_some_and(|last| (0.0..JOIN_SECONDS).contains(&(now - last)))
    }

    fn holds_too_much(&self) -> bool {
        let sample_bytes: usize = self.done.iter().map(Change::sample_bytes).sum();
        self.done.len() > MAX_CHANGES || sample_bytes > MAX_SAMPLE_BYTES
    }
}
