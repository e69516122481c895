//! Changes that are heard at once, and then kept as one step of undo or all taken back.

use super::Session;
use super::change::Change;

pub struct Trial {
    /// All that has been changed so far.
    change: Change,
    verdict: Option<Verdict>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Keep,
    Cancel,
}

impl Session {
    pub fn begin_trial(&mut self) {
        self.end_drag();
        self.stop_recording();
        self.trial.get_or_insert_with(|| Trial {
            change: Change::default(),
            verdict: None,
        });
    }

    /// It takes effect once the sounds that are on their way have come.
    pub fn end_trial(&mut self, verdict: Verdict) {
        if let Some(trial) = &mut self.trial {
            trial.verdict = Some(verdict);
        }
        self.settle_trial();
    }

    pub(super) fn settle_trial(&mut self) {
        let is_idle = self.unfinished_sound_jobs == 0;
        let Some(trial) = self
            .trial
            .take_if(|trial| is_idle && trial.verdict.is_some())
        else {
            return;
        };
        if trial.verdict == Some(Verdict::Keep) {
            self.history.record(trial.change, self.now);
        } else {
            self.message = None;
            self.load_errors.fill(None);
            self.carry_out(&trial.change.reversed());
        }
    }

    /// For a change that has been made.
    pub(super) fn record(&mut self, change: Change) {
        if !change.is_empty() {
            self.close_step_of_take();
        }
        match &mut self.trial {
            Some(trial) => trial.change.extend(change),
            None => self.history.record(change, self.now),
        }
    }
}
