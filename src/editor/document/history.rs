//! Keeps the steps that can be undone and redone.
//!
//! The newest step is an open transaction. Changes with its gesture join it, and any other change
//! keeps it and begins the next. That is how a drag, a take or a run of the wheel is one step.

use std::collections::VecDeque;

use super::change::Change;
use crate::editor::control::Control;

const MAX_STEPS: usize = 200;
const MAX_SAMPLE_BYTES: usize = 512 * 1024 * 1024;
/// Turns of the wheel and presses of a key this close together are undone as one.
const JOIN_SECONDS: f64 = 0.7;

/// A gesture says how the user made a change, and so which changes belong together.
#[derive(Clone, Copy, PartialEq)]
pub enum Gesture {
    /// A click is a step by itself.
    Click,
    /// A nudge sets a number, and joins a nudge of the same control just before it.
    Nudge(Control),
    /// A drag lasts until the pointer is released.
    Drag,
    /// Typing lasts until the text box loses the keys.
    Typing,
    /// A take lasts until Record goes off.
    Take,
}

#[derive(Clone)]
struct Step {
    title: String,
    change: Change,
}

struct Transaction {
    gesture: Gesture,
    step: Step,
    /// This is in seconds on the window's clock.
    last_changed_at: f64,
}

#[derive(Default)]
pub struct History {
    done: VecDeque<Step>,
    open: Option<Transaction>,
    undone: Vec<Step>,
}

impl History {
    /// Returns true if a change by this gesture belongs to the open transaction.
    pub fn continues(&self, gesture: Gesture, now: f64) -> bool {
        let Some(open) = self.open.as_ref().filter(|open| open.gesture == gesture) else {
            return false;
        };
        match gesture {
            Gesture::Click => false,
            Gesture::Nudge(_) => (0.0..JOIN_SECONDS).contains(&(now - open.last_changed_at)),
            Gesture::Drag | Gesture::Typing | Gesture::Take => true,
        }
    }

    /// Adds a change to the open transaction, or begins one with it.
    pub fn add(&mut self, gesture: Gesture, title: &str, change: Change, now: f64) {
        let open = self.open.get_or_insert_with(|| Transaction {
            gesture,
            step: Step {
                title: title.into(),
                change: Change::default(),
            },
            last_changed_at: now,
        });
        open.step.change.extend(change.without_play());
        open.last_changed_at = now;
    }

    pub fn open_gesture(&self) -> Option<Gesture> {
        self.open.as_ref().map(|open| open.gesture)
    }

    /// Ends the open transaction, and returns its change if that came to anything.
    pub fn keep(&mut self) -> Option<&Change> {
        let step = self.open.take()?.step;
        if step.change.is_empty() {
            return None;
        }
        self.undone.clear();
        self.done.push_back(step);
        while self.holds_too_much() {
            self.done.pop_front();
        }
        self.done.back().map(|step| &step.change)
    }

    /// Returns the change that takes the last kept step back.
    pub fn undo(&mut self) -> Option<Change> {
        let step = self.done.pop_back()?;
        self.undone.push(step.clone());
        Some(step.change.reversed())
    }

    pub fn redo(&mut self) -> Option<Change> {
        let step = self.undone.pop()?;
        self.done.push_back(step.clone());
        Some(step.change)
    }

    pub fn undo_title(&self) -> Option<&str> {
        let step = self.open_step().or(self.done.back())?;
        Some(&step.title)
    }

    pub fn redo_title(&self) -> Option<&str> {
        let step = self.undone.last().filter(|_| self.open_step().is_none())?;
        Some(&step.title)
    }

    fn open_step(&self) -> Option<&Step> {
        let step = &self.open.as_ref()?.step;
        (!step.change.is_empty()).then_some(step)
    }

    /// The newest step always stays, however large its samples are.
    fn holds_too_much(&self) -> bool {
        let sizes = self.done.iter().map(|step| step.change.sample_bytes());
        let has_large_samples = self.done.len() > 1 && sizes.sum::<usize>() > MAX_SAMPLE_BYTES;
        self.done.len() > MAX_STEPS || has_large_samples
    }
}
