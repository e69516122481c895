//! A cursor holds the upcoming steps of one lane in one scene.
//!
//! Scenes may differ in Rate, and a hit may sound on the other side of a bar line from its step. So
//! each scene keeps its own place, and passes over the bars of the others.

use std::mem;

use arrayvec::ArrayVec;

use super::history::History;
use crate::sequencer::score::{Grid, Moment, Scores, Step};
use crate::sequencer::time::{EPSILON, SongTime};

/// Swing, Even, Nudge, Humanize and a Restart can let a step overtake the four before it.
const WINDOW: usize = 5;
/// Fewer steps than this fit between a bar line and a late switch.
const MOST_PASSED_OVER: u32 = 256;

type Window = ArrayVec<Upcoming, WINDOW>;

#[derive(Clone, Copy)]
struct Upcoming {
    step: Step,
    at: Moment,
    /// A step not in force is a stand-in. It keeps the cursor moving when no step starts in the
    /// scene's own bars.
    is_in_force: bool,
}

pub struct Cursor {
    lane: usize,
    scene: usize,
    grid: Grid,
    /// These are the first undecided steps, in the order of the grid.
    upcoming: Window,
    /// This step follows the upcoming ones, unless the scene never comes again.
    next: Option<Step>,
}

impl Cursor {
    pub fn new(scores: &Scores, lane: usize, scene: usize) -> Self {
        Self {
            lane,
            scene,
            grid: *scores.by_scene[scene].grid(lane),
            upcoming: Window::new(),
            next: None,
        }
    }

    /// Returns the slot and the time of the upcoming step that is first by `time_of`.
    pub fn first_by(&self, time_of: impl Fn(Moment) -> SongTime) -> Option<(usize, SongTime)> {
        let mut first = None;
        for (slot, upcoming) in self.upcoming.iter().enumerate() {
            let time = time_of(upcoming.at);
            if first.is_none_or(|(_, first_time)| time < first_time) {
                first = Some((slot, time));
            }
        }
        first
    }

    /// Tells whether the step in the first slot starts before `beats`.
    pub fn starts_before(&self, beats: SongTime) -> bool {
        let first = self.upcoming.first();
        first.is_some_and(|upcoming| self.grid.start(upcoming.step) < beats)
    }

    /// Returns the upcoming steps, without the stand-ins.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let in_force = self.upcoming.iter().filter(|upcoming| upcoming.is_in_force);
        in_force.map(|upcoming| upcoming.step)
    }

    /// Takes a step out to be decided. Returns `None` if it was a stand-in.
    pub fn take(&mut self, scores: &Scores, slot: usize) -> Option<Step> {
        let taken = self.upcoming.remove(slot);
        self.fill(scores, |_| true);
        taken.is_in_force.then_some(taken.step)
    }

    /// Starts afresh, `steps` before `beats`.
    pub fn rewind(&mut self, scores: &Scores, beats: SongTime, steps: usize) {
        self.grid = *scores.by_scene[self.scene].grid(self.lane);
        self.upcoming.clear();
        let reach = (steps + 1) as f64 * self.grid.step_beats;
        let comes_again = scores.entry(self.scene, beats - reach).is_some();
        self.next = comes_again.then(|| self.grid.steps_before(beats, steps));
        self.fill(scores, |_| true);
    }

    /// Takes on new settings at `now`. A step that is upcoming stays so, wherever it has moved. No
    /// step of a new grid is played that starts before `decided_to`.
    pub fn revise(&mut self, scores: &Scores, now: SongTime, decided_to: Option<SongTime>) {
        let score = &scores.by_scene[self.scene];
        let old_grid = mem::replace(&mut self.grid, *score.grid(self.lane));
        if self.grid == old_grid {
            for upcoming in &mut self.upcoming {
                upcoming.at = scores.moment(self.scene, self.lane, upcoming.step);
            }
        } else if let Some(change) = GridChange::new(old_grid, self.grid, self.upcoming.take()) {
            self.next = Some(self.grid.steps_before(now, 2));
            self.fill(scores, |upcoming| {
                let start = change.new.start(upcoming.step);
                decided_to.is_none_or(|end| start >= end) && change.is_undecided(upcoming, now)
            });
        }
    }

    /// Looks again at which steps from `from` on are this scene's. One that comes into force here
    /// is left out if it was due before `missed_before`.
    pub fn rejoin(
        &mut self,
        scores: &Scores,
        history: &History,
        from: SongTime,
        missed_before: Option<SongTime>,
    ) {
        let grid = self.grid;
        let scene = self.scene;
        let before = self.upcoming.clone();
        self.upcoming
            .retain(|upcoming| grid.start(upcoming.step) < from - EPSILON);
        self.next = Some(grid.step_from(from));
        self.fill(scores, |upcoming| {
            let is_missed = missed_before.is_some_and(|time| upcoming.at.time < time);
            let is_in_time = !is_missed || holds(&before, upcoming.step);
            is_in_time && !history.has_step(scene, grid.start(upcoming.step))
        });
    }

    /// Fills the window from `next` on. `is_wanted` is asked only of the steps near the playhead.
    fn fill(&mut self, scores: &Scores, is_wanted: impl Fn(&Upcoming) -> bool) {
        let mut seen = 0;
        while !self.upcoming.is_full()
            && let Some(next) = self.next
        {
            let Some(upcoming) = self.first_from(scores, next) else {
                self.next = None;
                return;
            };
            if seen >= MOST_PASSED_OVER || is_wanted(&upcoming) {
                self.upcoming.push(upcoming);
            }
            seen += 1;
            self.next = Some(self.grid.after(upcoming.step));
        }
    }

    /// Returns `step` if the scene is in force there, and otherwise its first step where it next
    /// is.
    fn first_from(&self, scores: &Scores, mut step: Step) -> Option<Upcoming> {
        let is_ours = |step| scores.scene_at(self.grid.start(step)) == self.scene;
        let mut is_in_force = is_ours(step);
        if !is_in_force {
            let entry = scores.entry(self.scene, self.grid.start(step))?;
            step = self.grid.step_from(entry);
            is_in_force = is_ours(step);
        }
        Some(Upcoming {
            step,
            at: scores.moment(self.scene, self.lane, step),
            is_in_force,
        })
    }
}

fn holds(window: &Window, step: Step) -> bool {
    window.iter().any(|upcoming| upcoming.step == step)
}

/// Tells which steps of a new grid are still to be played, from where a cursor was on the old one.
struct GridChange {
    old: Grid,
    new: Grid,
    /// These steps were upcoming on the old grid.
    window: Window,
    /// The step before the window starts at `last_decided`, and the one after it at `after_window`.
    last_decided: SongTime,
    after_window: SongTime,
    /// Steps of the two grids that start this near to each other are the same step.
    reach: f64,
}

impl GridChange {
    /// Returns `None` if nothing was upcoming.
    fn new(old: Grid, new: Grid, window: Window) -> Option<Self> {
        // A new N under Fit bar slides all the steps along, so there the nearest one is the same.
        let reach = if new.fits_bar && old.fits_bar {
            new.step_beats.min(old.step_beats) / 2.0 - EPSILON
        } else {
            EPSILON
        };
        Some(Self {
            last_decided: old.start(old.before(window.first()?.step)),
            after_window: old.start(old.after(window.last()?.step)),
            old,
            new,
            window,
            reach,
        })
    }

    fn is_undecided(&self, upcoming: &Upcoming, now: SongTime) -> bool {
        let start = self.new.start(upcoming.step);
        match self.same_step_on_old_grid(start) {
            Some(same) => holds(&self.window, same) || self.old.start(same) >= self.after_window,
            None => upcoming.at.time >= now && start >= self.last_decided.min(now),
        }
    }

    fn same_step_on_old_grid(&self, start: SongTime) -> Option<Step> {
        let nearest = self.old.step_at(start + self.reach);
        let is_same = (self.old.start(nearest) - start).abs() <= self.reach;
        (is_same && start >= self.last_decided - self.reach).then_some(nearest)
    }
}
