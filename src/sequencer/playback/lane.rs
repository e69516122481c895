//! A lane's progress through its steps: each is decided once, when its time comes.
//!
//! A step is first *upcoming*, in the `Cursor` of its scene. When it is due it is decided, and goes
//! into the record of `History` steps. If it is a ratchet, its later strokes wait in `Queue`.

use std::array;

use arrayvec::ArrayVec;

use super::cursor::Cursor;
use super::history::History;
use super::queue::Queue;
use crate::sequencer::score::{Hit, Moment, SCENES, Scores, Strokes};
use crate::sequencer::time::{EPSILON, Frame, earliest};

/// How many steps back a gate can have opened and still be open, by Swing, Nudge, a ratchet and a
/// Length of 400%.
const LONGEST_REACH: usize = 7;

/// The hits that were passed over last, in time order.
pub type LastHits = ArrayVec<Hit, 8>;
/// Of one note, no more are worth carrying past a place.
const LAST_OF_A_NOTE: usize = 2;

/// What sounds on one frame: one stroke of a drum, or each note of a melody once.
pub type Sounding = ArrayVec<Hit, 4>;

/// Where an upcoming step waits.
#[derive(Clone, Copy)]
struct StepSlot {
    scene: usize,
    slot: usize,
}

pub struct Lane {
    index: usize,
    cursors: [Cursor; SCENES],
    history: History,
    queue: Queue,
    loop_end: f64,
    /// When each cursor's first step is due.
    step_dues: [f64; SCENES],
    /// When the first step or stroke is due.
    due: f64,
}

impl Lane {
    pub fn new(scores: &Scores, index: usize) -> Self {
        Self {
            index,
            cursors: array::from_fn(|scene| Cursor::new(scores, index, scene)),
            history: History::default(),
            queue: Queue::default(),
            loop_end: f64::INFINITY,
            step_dues: [f64::INFINITY; SCENES],
            due: f64::INFINITY,
        }
    }

    /// When the lane next has something to do.
    pub fn due(&self) -> f64 {
        self.due
    }

    /// Unmoved.
    pub fn last_hit_time(&self) -> f64 {
        self.history.last_stroke_time()
    }

    /// In any scene.
    pub fn longest_step(&self, scores: &Scores) -> f64 {
        let grids = scores.by_scene.iter().map(|score| score.grid(self.index));
        grids.map(|grid| grid.step_beats).fold(0.0, f64::max)
    }

    /// Plays all that is due on `frame`, and adds what sounds for it to `sounding`.
    pub fn play(&mut self, scores: &Scores, frame: &Frame, sounding: &mut Sounding) {
        while self.due < frame.horizon {
            // A step wins over a ratchet's stroke that falls on it.
            let due_scene = self.step_dues.iter().position(|&due| due <= self.due);
            let hit = match due_scene {
                Some(scene) => self.play_step(scores, scene, frame),
                None => self.play_stroke(scores, sounding),
            };
            if let Some(hit) = hit
                && hit.at.is_in_song()
            {
                self.history.add_stroke(&hit);
                sounding.retain(|other| !scores.are_one_note(other, &hit));
                _ = sounding.try_push(hit);
            }
            self.refresh_due();
        }
    }

    fn play_step(&mut self, scores: &Scores, scene: usize, frame: &Frame) -> Option<Hit> {
        let first = self.cursors[scene].first_by(|at| at.due(self.loop_end));
        let strokes = first.and_then(|(slot, _)| self.start_step(scores, StepSlot { scene, slot }));
        self.refresh_step_due(scene);
        let mut strokes = strokes?;
        // A step that a change has moved into the past starts now, with its whole length.
        if self.in_this_pass(strokes.next).at.time < frame.overdue_before {
            strokes.next.at = Moment::at(frame.beats);
        }
        let first = self.queue.begin(strokes);
        let mut hit = self.in_this_pass(first);
        // Without Humanize it would be held back at the edge of the pass too.
        hit.at.steady = hit.at.steady.max(self.history.landing()).max(0.0);
        Some(hit)
    }

    fn play_stroke(&mut self, scores: &Scores, sounding: &[Hit]) -> Option<Hit> {
        let stroke = self.queue.take(|at| at.due(self.loop_end) <= self.due)?;
        let stroke = self.in_this_pass(stroke);
        let covers = |hit: &Hit| {
            scores.are_one_note(hit, &stroke) && stroke.at.time <= hit.at.time + EPSILON
        };
        (!sounding.iter().any(covers)).then_some(stroke)
    }

    /// A hit that is moved out of this pass sounds at its edge.
    fn in_this_pass(&self, mut hit: Hit) -> Hit {
        hit.at.time = hit.at.due(self.loop_end).max(self.history.landing());
        hit
    }

    /// Decides an upcoming step, and gives its strokes if it has any.
    fn start_step(&mut self, scores: &Scores, waiting: StepSlot) -> Option<Strokes> {
        let step = self.cursors[waiting.scene].take(scores, waiting.slot)?;
        let start = scores.by_scene[waiting.scene].grid(self.index).start(step);
        // Another scene may have sounded early in this place, before the switch.
        let strokes = scores
            .strokes(waiting.scene, self.index, step)
            .filter(|_| !self.history.has_hit_at(start));
        let hit = strokes.as_ref().map(|strokes| &strokes.next);
        self.history.add_step(waiting.scene, start, hit);
        strokes
    }

    /// Puts the lane where playing through would have left it at `beats`, for playback that lands
    /// on `landing`. Returns the last hit before that.
    pub fn seek(&mut self, scores: &Scores, beats: f64, landing: f64) -> Option<Hit> {
        for cursor in &mut self.cursors {
            cursor.rewind(scores, beats, LONGEST_REACH);
        }
        self.queue = Queue::default();
        self.history = History::default();
        let last = self.skip_to(scores, beats).pop();
        self.history.land(landing);
        last
    }

    /// Ends a pass at `end`. Returns the hits before it that are moved late and have yet to sound.
    pub fn late_hits_before(&mut self, scores: &Scores, end: f64) -> LastHits {
        let mut hits = self.skip_to(scores, end);
        hits.retain(|hit| hit.at.is_moved_late());
        for hit in &hits {
            self.history.add_stroke(hit);
        }
        hits
    }

    /// Passes in silence over all that is before `beats` when unmoved.
    pub fn skip_to(&mut self, scores: &Scores, beats: f64) -> LastHits {
        let mut last = LastHits::new();
        loop {
            let hit = if let Some(stroke) = self.queue.take(|at| at.unmoved < beats) {
                Some(stroke)
            } else if let Some(waiting) = self.first_step_before(beats) {
                let strokes = self.start_step(scores, waiting);
                strokes.map(|strokes| self.queue.begin(strokes))
            } else {
                break;
            };
            if let Some(hit) = hit
                && hit.at.is_in_song()
            {
                keep_if_among_last(scores, &mut last, hit);
            }
        }
        self.refresh_all_dues();
        last
    }

    /// By unmoved time, in any scene.
    fn first_step_before(&self, beats: f64) -> Option<StepSlot> {
        let mut first = None;
        let mut first_time = beats;
        for (scene, cursor) in self.cursors.iter().enumerate() {
            if let Some((slot, time)) = cursor.first_by(|at| at.unmoved)
                && time < first_time
            {
                first = Some(StepSlot { scene, slot });
                first_time = time;
            }
        }
        first
    }

    /// Plays a hit that a wrap of `back_by` beats has cut off, at `time`.
    pub fn carry(&mut self, mut hit: Hit, time: f64, back_by: f64) {
        let time = time.max(0.0);
        hit.at = Moment {
            steady: time.min(hit.at.steady - back_by),
            ..Moment::at(time)
        };
        self.queue.add_single(hit);
        self.refresh_due();
    }

    /// When the first hit is due that joins on to what has started, if one does.
    pub fn next_tied_hit(&self, scores: &Scores) -> Option<f64> {
        let strokes = self.queue.next_strokes();
        let tied_strokes = strokes.filter(|stroke| stroke.ties_until.is_some());
        let mut first = earliest(tied_strokes.map(|stroke| stroke.at.due(self.loop_end)));
        for (scene, cursor) in self.cursors.iter().enumerate() {
            let grid = scores.by_scene[scene].grid(self.index);
            for step in cursor.steps() {
                if self.history.ties_to(grid.start(step))
                    && let Some(strokes) = scores.strokes(scene, self.index, step)
                {
                    first = first.min(strokes.next.at.due(self.loop_end));
                }
            }
        }
        first.is_finite().then_some(first)
    }

    /// Decides the steps that start before `beats` at once. Their hits still sound when due.
    pub fn decide_before(&mut self, scores: &Scores, beats: f64) {
        for scene in 0..SCENES {
            while self.cursors[scene].starts_before(beats) {
                if let Some(strokes) = self.start_step(scores, StepSlot { scene, slot: 0 }) {
                    self.queue.add(strokes);
                }
            }
        }
    }

    /// Takes on new settings at `now`, for the steps from `decided_to` on.
    pub fn revise(&mut self, scores: &Scores, now: f64, decided_to: f64) {
        for cursor in &mut self.cursors {
            cursor.revise(scores, now, decided_to);
        }
        self.refresh_all_dues();
    }

    /// Takes on other scenes from the place `from` on. If that has passed, and the lane has been
    /// silent since, it catches up with what it missed.
    pub fn rejoin(&mut self, scores: &Scores, from: f64, now: f64) {
        let from = from.max(self.history.landing());
        let missed_before = if self.history.has_hit_since(from) {
            now
        } else {
            f64::NEG_INFINITY
        };
        for cursor in &mut self.cursors {
            cursor.rejoin(scores, &self.history, from.min(now), missed_before);
        }
        self.refresh_all_dues();
    }

    pub fn set_loop_end(&mut self, end: f64) {
        self.loop_end = end;
        self.refresh_all_dues();
    }

    fn refresh_all_dues(&mut self) {
        for scene in 0..SCENES {
            self.refresh_step_due(scene);
        }
        self.refresh_due();
    }

    fn refresh_step_due(&mut self, scene: usize) {
        let first = self.cursors[scene].first_by(|at| at.due(self.loop_end));
        self.step_dues[scene] = first.map_or(f64::INFINITY, |(_, time)| time);
    }

    fn refresh_due(&mut self) {
        let strokes = self.queue.next_strokes();
        let stroke_dues = strokes.map(|stroke| stroke.at.due(self.loop_end));
        self.due = earliest(self.step_dues.into_iter().chain(stroke_dues));
    }
}

fn keep_if_among_last(scores: &Scores, last: &mut LastHits, hit: Hit) {
    let mut of_its_note = (0..last.len()).filter(|&index| scores.are_one_note(&last[index], &hit));
    let rival = if of_its_note.clone().count() >= LAST_OF_A_NOTE {
        of_its_note.next()
    } else {
        last.is_full().then_some(0)
    };
    match rival {
        None => last.push(hit),
        Some(earliest) if last[earliest].at.time <= hit.at.time => last[earliest] = hit,
        Some(_) => {}
    }
    last.sort_unstable_by(|a, b| a.at.time.total_cmp(&b.at.time));
}
