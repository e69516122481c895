//! A lane's progress through its steps: each is decided once, when its time comes.

use arrayvec::ArrayVec;

use super::{EPSILON, Grid, Score, Step};

/// Swing, Even and a Restart can let a step overtake the two before it.
const WINDOW: usize = 3;
/// How many steps back a gate can have opened and still be open: Swing, strokes and Length 400%.
const LONGEST_REACH: usize = 6;

/// One stroke of a lane. Times are in beats.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hit {
    pub time: f64,
    pub length: f64,
    pub note: u8,
    pub channel: u8,
    pub velocity: u8,
}

/// The strokes of a ratchet that are still to come.
#[derive(Clone, Copy)]
struct Roll {
    next: Hit,
    spacing: f64,
    left: u32,
}

#[derive(Clone, Copy, Default)]
struct Upcoming {
    step: Step,
    /// `None` once it is decided.
    time: Option<f64>,
}

pub struct Lane {
    index: usize,
    /// Consecutive steps, of which the first is undecided.
    upcoming: [Upcoming; WINDOW],
    rolls: ArrayVec<Roll, 4>,
    last_hit_time: f64,
    due: f64,
}

impl Lane {
    pub fn new(index: usize) -> Self {
        Self {
            index,
            upcoming: [Upcoming::default(); WINDOW],
            rolls: ArrayVec::new(),
            last_hit_time: f64::NEG_INFINITY,
            due: f64::INFINITY,
        }
    }

    /// When the lane next has something to do.
    pub fn due(&self) -> f64 {
        self.due
    }

    pub fn last_hit_time(&self) -> f64 {
        self.last_hit_time
    }

    /// Puts the lane where playing through would have left it at `beats`. Returns the last hit
    /// before that, if its gate is still open.
    pub fn seek(&mut self, score: &Score, beats: f64) -> Option<Hit> {
        let grid = score.grid(self.index);
        let first = (0..LONGEST_REACH).fold(grid.step_at(beats), |step, _| grid.before(step));
        self.rolls.clear();
        self.line_up(score, first, |_, _| true);
        let last = self.play(score, beats, |time| time);
        self.last_hit_time = f64::NEG_INFINITY;
        last.filter(|hit| hit.time + hit.length > beats)
    }

    /// Takes on new settings at `now`. A step that is pending stays so, wherever it has moved.
    pub fn revise(&mut self, score: &Score, old_grid: &Grid, now: f64) {
        let (grid, old) = (score.grid(self.index), self.upcoming);
        if grid == old_grid {
            let is_decided = |step| old.iter().any(|known| known.step == step && known.time.is_none());
            return self.line_up(score, old[0].step, |step, _| !is_decided(step));
        }

        // On another grid, a step is the same step if it starts in the same place. A new N under
        // Fit bar slides all the steps along, so there the nearest one is the same.
        let slides = grid.fits_bar && old_grid.fits_bar;
        let reach = if slides { grid.step_beats.min(old_grid.step_beats) / 2.0 - EPSILON } else { EPSILON };
        let last_decided = old_grid.start(old_grid.before(old[0].step));
        self.line_up(score, grid.before(grid.step_at(now)), |step, time| {
            let start = grid.start(step);
            match old.iter().find(|known| (old_grid.start(known.step) - start).abs() <= reach) {
                Some(same) => same.time.is_some(),
                None => time >= now && (start - last_decided).abs() > reach && start >= last_decided.min(now),
            }
        });
    }

    /// Decides all that is due before `horizon`, and gives the one hit that sounds for it. `place`
    /// turns a step's time into the time that it is played from.
    pub fn play(&mut self, score: &Score, horizon: f64, place: impl Fn(f64) -> f64) -> Option<Hit> {
        let mut sounding = None;
        while self.due < horizon {
            // A step wins over a ratchet stroke that falls on it.
            let step = self.upcoming.iter().position(|step| step.time.is_some_and(|time| time <= self.due));
            let hit = match step {
                Some(slot) => self.decide(score, slot, &place),
                None => {
                    self.next_stroke().filter(|stroke| sounding.is_none_or(|hit: Hit| stroke.time > hit.time + EPSILON))
                }
            };
            sounding = hit.filter(|hit| hit.time > -EPSILON).or(sounding);
            self.refresh_due();
        }
        self.last_hit_time = sounding.map_or(self.last_hit_time, |hit| hit.time);
        sounding
    }

    fn decide(&mut self, score: &Score, slot: usize, place: impl Fn(f64) -> f64) -> Option<Hit> {
        let decision = score.decide(self.index, self.upcoming[slot].step);
        self.upcoming[slot].time = None;
        self.shift_past_decided(score, |_, _| true);
        if !decision.sounds {
            return None;
        }
        let own = &score.settings().lanes[self.index];
        let spacing = score.grid(self.index).step_beats / f64::from(decision.strokes);
        let hit = Hit {
            time: place(decision.time),
            length: own.length * spacing,
            note: own.note,
            channel: own.channel,
            velocity: decision.velocity,
        };
        if decision.strokes > 1 {
            if self.rolls.is_full() {
                self.rolls.remove(0);
            }
            self.rolls.push(Roll {
                next: Hit { time: hit.time + spacing, ..hit },
                spacing,
                left: decision.strokes - 1,
            });
        }
        Some(hit)
    }

    fn next_stroke(&mut self) -> Option<Hit> {
        let roll = self.rolls.iter_mut().find(|roll| roll.next.time <= self.due)?;
        let stroke = roll.next;
        roll.next.time += roll.spacing;
        roll.left -= 1;
        self.rolls.retain(|roll| roll.left > 0);
        Some(stroke)
    }

    fn line_up(&mut self, score: &Score, first: Step, is_pending: impl Fn(Step, f64) -> bool) {
        let mut step = first;
        for slot in 0..WINDOW {
            self.upcoming[slot] = self.schedule(score, step, &is_pending);
            step = score.grid(self.index).after(step);
        }
        self.shift_past_decided(score, &is_pending);
        self.refresh_due();
    }

    fn shift_past_decided(&mut self, score: &Score, is_pending: impl Fn(Step, f64) -> bool) {
        while self.upcoming[0].time.is_none() {
            let [_, second, third] = self.upcoming;
            let step = score.grid(self.index).after(third.step);
            self.upcoming = [second, third, self.schedule(score, step, &is_pending)];
        }
    }

    fn schedule(&self, score: &Score, step: Step, is_pending: impl Fn(Step, f64) -> bool) -> Upcoming {
        let time = score.time(self.index, step);
        Upcoming { step, time: is_pending(step, time).then_some(time) }
    }

    fn refresh_due(&mut self) {
        let steps = self.upcoming.iter().filter_map(|step| step.time);
        self.due = steps.chain(self.rolls.iter().map(|roll| roll.next.time)).fold(f64::INFINITY, f64::min);
    }
}
