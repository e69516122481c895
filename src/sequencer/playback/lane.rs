//! A lane goes through its steps, and decides each of them once, when its time comes.

use arrayvec::ArrayVec;

use super::claims::Claims;
use super::context::Context;
use super::history::History;
use super::jump::Jump;
use super::last_hits::LastHits;
use super::late_chord::KeyChange;
use super::queue::{Entrance, Queue, chord_wait};
use super::upcoming::{StepSlot, UpcomingSteps};
use crate::sequencer::score::{Hit, Moment, Scores, Strokes};
use crate::sequencer::settings::Playback;
use crate::sequencer::time::{EPSILON, Frame, SongTime, Span, earliest};

/// By Swing, Nudge, a ratchet and a Length of 400%, a gate can be open this many steps after its
/// own.
const LONGEST_REACH: usize = 7;

/// One frame has room for one stroke of a drum, or for each note of a melody once.
type FrameStrokes = ArrayVec<Hit, 4>;

/// A lane takes these from the pass that a jump ends into the one that it begins.
pub struct Leftovers {
    /// These hits were moved late, and had yet to sound when the loop wrapped.
    owed: LastHits,
    /// The new pass plays the hits from here on.
    play_from: SongTime,
}

pub struct Lane {
    pub claims: Claims,
    index: usize,
    upcoming: UpcomingSteps,
    queue: Queue,
    history: History,
    /// This pass began here.
    landing: SongTime,
    due: Option<SongTime>,
}

impl Lane {
    pub fn new(scores: &Scores, index: usize) -> Self {
        Self {
            claims: Claims::default(),
            index,
            upcoming: UpcomingSteps::new(scores, index),
            queue: Queue::default(),
            history: History::default(),
            landing: 0.0,
            due: None,
        }
    }

    /// Returns when the lane next has something to do.
    pub fn due(&self) -> Option<SongTime> {
        self.due
    }

    /// Calls `sound` with each stroke that sounds on `frame`.
    pub fn play(
        &mut self,
        context: &Context,
        frame: &Frame,
        mut sound: impl FnMut(&Hit, Entrance),
    ) {
        let lane = self.index;
        let is_heard = |hit: &Hit| context.is_heard(lane, hit);
        while let Some((hit, entrance)) = self.queue.leave_after_wait(frame.horizon, context) {
            if is_heard(&hit) {
                sound(&hit, entrance);
            }
        }

        let mut strokes = FrameStrokes::new();
        self.collect_strokes(context.scores(), frame, &mut strokes);
        for &hit in &strokes {
            if is_heard(&hit)
                && !self
                    .claims
                    .cover(context.progress.running_time(hit.step_start))
                && let Some(hit) = self.queue.leave_or_wait(hit, context)
            {
                sound(&hit, Entrance::FromStart);
            }
        }

        self.queue
            .close_last_hit_unless(|hit| is_heard(hit) && context.settings().takes_chord_keys());
        if let Some((hit, entrance)) = self.queue.take_correction(frame.horizon) {
            sound(&hit, entrance);
        }
        self.refresh_due();
    }

    pub fn follow_keys(&mut self, change: &KeyChange) {
        self.queue.follow_keys(change);
        self.refresh_due();
    }

    /// Collects the strokes whose time comes on `frame`. Of those with one note, only one is kept.
    fn collect_strokes(&mut self, scores: &Scores, frame: &Frame, strokes: &mut FrameStrokes) {
        loop {
            let step = self
                .upcoming
                .first_due()
                .filter(|&(_, due)| due < frame.horizon);
            let queued = self.queued_due().filter(|&due| due < frame.horizon);
            let hit = match (step, queued) {
                // A step wins over a ratchet's stroke that falls on it.
                (Some((waiting, due)), _) if queued.is_none_or(|queued| due <= queued) => {
                    self.begin_step(scores, waiting, frame)
                }
                (_, Some(due)) => self.take_queued(scores, due, strokes),
                (_, None) => return,
            };
            if let Some(hit) = hit
                && hit.at.is_in_song()
            {
                self.history.add_stroke(&hit);
                strokes.retain(|other| !scores.are_one_note(other, &hit));
                _ = strokes.try_push(hit);
            }
        }
    }

    /// Decides a step that is due, and returns its first stroke if it has one.
    fn begin_step(&mut self, scores: &Scores, waiting: StepSlot, frame: &Frame) -> Option<Hit> {
        let mut strokes = self.decide(scores, waiting)?;
        // A step that a change has moved into the past starts now, with its whole length.
        if self.time_in_this_pass(strokes.next.at) < frame.overdue_before {
            strokes.next.at = Moment::at(frame.beats);
        }
        let mut hit = self.queue.begin(strokes);
        hit.at.time = self.time_in_this_pass(hit.at);
        // Without Humanize it would be held back at the edge of the pass too.
        hit.at.steady = hit.at.steady.max(self.landing).max(0.0);
        Some(hit)
    }

    /// Takes out the queued stroke that is `due`, and returns it unless one of `others` covers it.
    fn take_queued(&mut self, scores: &Scores, due: SongTime, others: &[Hit]) -> Option<Hit> {
        let mut hit = self.queue.take_stroke(|at| self.upcoming.due(at) <= due)?;
        hit.at.time = self.time_in_this_pass(hit.at);
        let covers = |other: &Hit| {
            scores.are_one_note(other, &hit) && hit.at.time <= other.at.time + EPSILON
        };
        (!others.iter().any(covers)).then_some(hit)
    }

    /// A stroke that is moved out of this pass sounds at its edge.
    fn time_in_this_pass(&self, at: Moment) -> SongTime {
        self.upcoming.due(at).max(self.landing)
    }

    /// Decides an upcoming step, and returns its strokes if it has any.
    fn decide(&mut self, scores: &Scores, waiting: StepSlot) -> Option<Strokes> {
        let step = self.upcoming.take(scores, waiting)?;
        let start = scores.by_scene[waiting.scene].grid(self.index).start(step);
        // Another scene may have sounded early in this place, before the switch.
        let strokes = scores
            .strokes(waiting.scene, self.index, step)
            .filter(|_| !self.history.has_hit_at(start));
        let hit = strokes.as_ref().map(|strokes| &strokes.next);
        self.history.add_step(waiting.scene, start, hit);
        strokes
    }

    /// Returns when the first hit sounds that joins on to what has started, if one does.
    pub fn next_tied_hit(&self, context: &Context) -> Option<SongTime> {
        if let Some(end) = self.queue.wait_end() {
            return Some(end);
        }
        let scores = context.scores();
        let sounds_at =
            |hit: &Hit| self.upcoming.due(hit.at) + chord_wait(hit, context).unwrap_or(0.0);
        let queued = self.queue.next_strokes();
        let mut first = earliest(queued.map(|hit| hit.ties_until.map(|_| sounds_at(hit))));
        for (scene, score) in scores.by_scene.iter().enumerate() {
            for step in self.upcoming.steps_of(scene) {
                if self.history.ties_to(score.grid(self.index).start(step))
                    && let Some(strokes) = scores.strokes(scene, self.index, step)
                {
                    first = earliest([first, Some(sounds_at(&strokes.next))]);
                }
            }
        }
        first
    }

    /// Ends the pass that `jump` leaves. The scores must still be those that played it.
    pub fn end_pass(&mut self, scores: &Scores, jump: &Jump) -> Leftovers {
        let mut owed = match jump.loop_end() {
            Some(end) => self.skip_to(scores, end),
            None => LastHits::default(),
        };
        owed.0.retain(|hit| hit.at.is_moved_late());
        for hit in &owed.0 {
            self.history.add_stroke(hit);
        }
        self.queue.carry_waits_over(jump);
        Leftovers {
            owed,
            play_from: jump.first_to_play(self.history.last_stroke_time()),
        }
    }

    /// Begins the pass that `jump` lands in. Returns the hit that a Loop picks up at once, if any.
    pub fn begin_pass(
        &mut self,
        context: &Context,
        jump: &Jump,
        leftovers: Leftovers,
    ) -> Option<Hit> {
        let last_hit = self.seek(context.scores(), leftovers.play_from, jump.landing);
        for hit in leftovers.owed.0 {
            self.carry(hit, jump.time_of_owed(&hit), jump.back_by);
        }
        let open_hit = last_hit.filter(|hit| self.is_open_loop(hit, context));
        let picked_up = open_hit.and_then(|hit| self.queue.pick_up_or_wait(hit, context));
        self.refresh_due();
        picked_up
    }

    /// Tells whether `hit` is a Loop's, and would still be heard had playback come through it.
    fn is_open_loop(&self, hit: &Hit, context: &Context) -> bool {
        let is_tied_over = hit.ties_until.is_some() && self.next_tied_hit(context).is_some();
        let is_open = hit.end() > context.here().beats_at(1) || is_tied_over;
        let is_loop =
            context.settings().scenes[hit.scene].lanes[self.index].playback == Playback::Loop;
        is_open && is_loop && context.is_heard(self.index, hit)
    }

    /// Queues at beat 0 the hits that are moved past the last frame of a file that ends at `end`.
    pub fn wrap_from(&mut self, context: &Context, end: SongTime) {
        let scores = context.scores();
        let before_loop_end =
            |beats: SongTime| context.clock.loop_end().map_or(beats, |end| end.min(beats));
        let after_last_frame = Span::new(end, context.clock.beats_per_frame(), 0).horizon;
        let grids = scores.by_scene.iter().map(|score| score.grid(self.index));
        let longest_step = grids.map(|grid| grid.step_beats).fold(0.0, f64::max);

        let near_the_end = end - 2.0 * longest_step;
        self.seek(scores, near_the_end, near_the_end);
        let last_hits = self.skip_to(scores, before_loop_end(end));
        let start = context.progress.played_to;
        self.seek(scores, start, start);
        for hit in last_hits.0 {
            if hit.at.time >= before_loop_end(after_last_frame) {
                self.carry(hit, 0.0, end);
            }
        }
        self.refresh_due();
    }

    /// Replays the last few steps before `beats` in silence, which puts the lane where playing
    /// through would have left it. Returns the last hit among them.
    fn seek(&mut self, scores: &Scores, beats: SongTime, landing: SongTime) -> Option<Hit> {
        self.upcoming
            .change_cursors(|cursor| cursor.rewind(scores, beats, LONGEST_REACH));
        self.queue.drop_future();
        self.history = History::default();
        let last_hit = self.skip_to(scores, beats).0.pop();
        self.history.mark_as_unheard();
        self.landing = landing;
        last_hit
    }

    /// Passes in silence over all that is before `beats` when unmoved.
    fn skip_to(&mut self, scores: &Scores, beats: SongTime) -> LastHits {
        let mut last_hits = LastHits::default();
        loop {
            let hit = if let Some(stroke) = self.queue.take_stroke(|at| at.unmoved < beats) {
                Some(stroke)
            } else if let Some(waiting) = self.upcoming.first_unmoved_before(beats) {
                let strokes = self.decide(scores, waiting);
                strokes.map(|strokes| self.queue.begin(strokes))
            } else {
                return last_hits;
            };
            if let Some(hit) = hit
                && hit.at.is_in_song()
            {
                last_hits.keep_if_among_last(hit, scores);
            }
        }
    }

    /// Queues a hit that a wrap of `back_by` beats has cut off, to sound at `time`.
    fn carry(&mut self, mut hit: Hit, time: SongTime, back_by: f64) {
        let time = time.max(0.0);
        hit.at = Moment {
            steady: time.min(hit.at.steady - back_by),
            ..Moment::at(time)
        };
        self.queue.add(Strokes::single(hit));
    }

    pub fn stop(&mut self) {
        self.queue.clear();
        self.refresh_due();
    }

    /// Decides the steps that start before `beats` at once. Their hits still sound when due.
    pub fn decide_before(&mut self, scores: &Scores, beats: SongTime) {
        while let Some(waiting) = self.upcoming.any_starting_before(beats) {
            if let Some(strokes) = self.decide(scores, waiting) {
                self.queue.add(strokes);
            }
        }
        self.refresh_due();
    }

    /// Takes on new settings at `now`, for the steps from `decided_to` on.
    pub fn revise(&mut self, scores: &Scores, now: SongTime, decided_to: Option<SongTime>) {
        self.upcoming
            .change_cursors(|cursor| cursor.revise(scores, now, decided_to));
        self.refresh_due();
    }

    /// Takes on other scenes from the place `from` on. If that has passed, and the lane has been
    /// silent since, it catches up with what it missed.
    pub fn rejoin(&mut self, scores: &Scores, from: SongTime, now: SongTime) {
        let from = from.max(self.landing);
        let missed_before = self.history.has_hit_since(from).then_some(now);
        self.upcoming.change_cursors(|cursor| {
            cursor.rejoin(scores, &self.history, from.min(now), missed_before);
        });
        self.refresh_due();
    }

    pub fn set_loop_end(&mut self, end: Option<SongTime>) {
        self.upcoming.set_loop_end(end);
        self.refresh_due();
    }

    fn queued_due(&self) -> Option<SongTime> {
        earliest(
            self.queue
                .next_strokes()
                .map(|hit| Some(self.upcoming.due(hit.at))),
        )
    }

    fn refresh_due(&mut self) {
        let step_due = self.upcoming.first_due().map(|(_, due)| due);
        let chord_due = earliest([self.queue.wait_end(), self.queue.correction_due()]);
        self.due = earliest([step_due, self.queued_due(), chord_due]);
    }
}
