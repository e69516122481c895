//! The next steps of one lane in one scene. Scenes may differ in Rate, and a hit may sound before or
//! after the bar line, so each scene keeps its own place and passes over the bars of the others.

use arrayvec::ArrayVec;

use super::scores::Scores;
use super::{EPSILON, Grid, Moment, Score, Step};

/// Swing, Even, Nudge, Humanize and a Restart can let a step overtake the four before it.
const WINDOW: usize = 5;
/// More steps than fit between a bar line and a late switch.
const MOST_PASSED: u32 = 256;

#[derive(Clone, Copy)]
pub struct Pending {
    pub step: Step,
    pub at: Moment,
    /// False for a stand-in, where no step of the scene starts in its bars.
    pub is_in_force: bool,
}

pub struct Cursor {
    lane: usize,
    scene: usize,
    grid: Grid,
    /// The first steps that are undecided, in the order of the grid.
    pending: ArrayVec<Pending, WINDOW>,
    /// The step after those. `None` if the scene never comes again.
    next: Option<Step>,
    /// Where the steps that were decided last start.
    decided: [f64; WINDOW],
}

impl Cursor {
    pub fn new(scores: &Scores, lane: usize, scene: usize) -> Self {
        Self {
            lane,
            scene,
            grid: *scores.by_scene[scene].grid(lane),
            pending: ArrayVec::new(),
            next: None,
            decided: [f64::NAN; _],
        }
    }

    pub fn pending(&self) -> &[Pending] {
        &self.pending
    }

    /// Takes a step out to be decided.
    pub fn take(&mut self, scores: &Scores, slot: usize) -> Pending {
        let taken = self.pending.remove(slot);
        if taken.is_in_force {
            self.decided.rotate_right(1);
            self.decided[0] = self.grid.start(taken.step);
        }
        self.fill(scores, |_, _| true);
        taken
    }

    /// Starts afresh, `steps` before `beats`.
    pub fn rewind(&mut self, scores: &Scores, beats: f64, steps: usize) {
        self.grid = *self.score(scores).grid(self.lane);
        self.pending.clear();
        self.decided.fill(f64::NAN);
        self.next = scores
            .entry(
                self.scene,
                beats - (steps + 1) as f64 * self.grid.step_beats,
            )
            .map(|_| (0..steps).fold(self.grid.step_at(beats), |step, _| self.grid.before(step)));
        self.fill(scores, |_, _| true);
    }

    /// Takes on new settings at `now`. A step that is pending stays so, wherever it has moved.
    pub fn revise(&mut self, scores: &Scores, now: f64) {
        let (score, lane) = (self.score(scores), self.lane);
        let (grid, old_grid) = (
            *score.grid(lane),
            std::mem::replace(&mut self.grid, *score.grid(lane)),
        );
        let Some(first) = self.pending.first().map(|first| first.step) else {
            return;
        };
        if grid == old_grid {
            return self
                .pending
                .iter_mut()
                .for_each(|pending| pending.at = score.moment(lane, pending.step));
        }

        // On another grid, a step is the same step if it starts in the same place. A new N under
        // Fit bar slides all the steps along, so there the nearest one is the same.
        let slides = grid.fits_bar && old_grid.fits_bar;
        let reach = if slides {
            grid.step_beats.min(old_grid.step_beats) / 2.0 - EPSILON
        } else {
            EPSILON
        };
        let (old, last_decided) = (self.pending.take(), old_grid.start(old_grid.before(first)));
        let undecided_from =
            old_grid.start(old_grid.after(old.last().map_or(first, |last| last.step)));
        self.next = Some(grid.before(grid.before(grid.step_at(now))));
        self.fill(scores, |step, at| {
            let start = grid.start(step);
            let same = old_grid.step_at(start + reach);
            if (old_grid.start(same) - start).abs() <= reach && start >= last_decided - reach {
                old.iter().any(|pending| pending.step == same)
                    || old_grid.start(same) >= undecided_from
            } else {
                at.time >= now && start >= last_decided.min(now)
            }
        });
    }

    /// Looks again at which steps from `from` on are this scene's. One that is already due at
    /// `now` is played only if `catches_up`.
    pub fn rejoin(&mut self, scores: &Scores, from: f64, now: f64, catches_up: bool) {
        let (old, grid, decided) = (self.pending.clone(), self.grid, self.decided);
        self.pending
            .retain(|pending| grid.start(pending.step) < from - EPSILON);
        self.next = Some(grid.step_from(from));
        self.fill(scores, |step, at| {
            let is_in_time =
                catches_up || at.time >= now || old.iter().any(|pending| pending.step == step);
            is_in_time && !decided.contains(&grid.start(step))
        });
    }

    fn score<'a>(&self, scores: &'a Scores) -> &'a Score {
        &scores.by_scene[self.scene]
    }

    /// `is_pending` is asked only of the steps near the playhead.
    fn fill(&mut self, scores: &Scores, is_pending: impl Fn(Step, Moment) -> bool) {
        let mut near = 0..MOST_PASSED;
        let is_ours = |step| scores.scene_at(self.grid.start(step)) == self.scene;
        while let Some(mut step) = self.next.filter(|_| !self.pending.is_full()) {
            let mut is_in_force = is_ours(step);
            if !is_in_force {
                let Some(entry) = scores.entry(self.scene, self.grid.start(step)) else {
                    return self.next = None;
                };
                step = self.grid.step_from(entry);
                is_in_force = is_ours(step);
            }
            let at = scores.by_scene[self.scene].moment(self.lane, step);
            if near.next().is_none() || is_pending(step, at) {
                self.pending.push(Pending {
                    step,
                    at,
                    is_in_force,
                });
            }
            self.next = Some(self.grid.after(step));
        }
    }
}
