//! A lane's progress through its steps: each is decided once, when its time comes.

use std::array;

use arrayvec::ArrayVec;

use super::cursor::Cursor;
use super::scores::Scores;
use super::{EPSILON, EditField, Hit, Moment, SCENES};

/// How many steps back a gate can have opened and still be open: Swing, Nudge, strokes and Length 400%.
const LONGEST_REACH: usize = 7;
const MAX_ROLLS: usize = 8;

/// Strokes that are still to come: the rest of a ratchet, or a late hit carried over a wrap.
#[derive(Clone, Copy)]
struct Roll {
    next: Hit,
    spacing: f64,
    left: u32,
}

pub struct Lane {
    index: usize,
    due: f64,
    /// When each cursor's first step is due.
    dues: [f64; SCENES],
    cursors: [Cursor; SCENES],
    rolls: ArrayVec<Roll, MAX_ROLLS>,
    /// Where the steps that sounded last start. No other scene's step sounds in the same place.
    sounded: [f64; 4],
    /// Unmoved.
    last_hit_time: f64,
    /// Where playback last landed. A hit that is moved to before this sounds here.
    floor: f64,
    loop_end: f64,
}

impl Lane {
    pub fn new(scores: &Scores, index: usize) -> Self {
        Self {
            index,
            due: f64::INFINITY,
            dues: [f64::INFINITY; _],
            cursors: array::from_fn(|scene| Cursor::new(scores, index, scene)),
            rolls: ArrayVec::new(),
            sounded: [f64::NEG_INFINITY; _],
            last_hit_time: f64::NEG_INFINITY,
            floor: f64::NEG_INFINITY,
            loop_end: f64::INFINITY,
        }
    }

    /// When the lane next has something to do.
    pub fn due(&self) -> f64 {
        self.due
    }

    pub fn last_hit_time(&self) -> f64 {
        self.last_hit_time
    }

    /// In any scene.
    pub fn longest_step(&self, scores: &Scores) -> f64 {
        scores
            .by_scene
            .iter()
            .map(|score| score.grid(self.index).step_beats)
            .fold(0.0, f64::max)
    }

    pub fn set_loop_end(&mut self, end: f64) {
        self.loop_end = end;
        self.refresh_dues();
    }

    /// Puts the lane where playing through would have left it at `beats`, for playback that lands
    /// on `floor`. Returns the last hit before that, if its gate is still open.
    pub fn seek(&mut self, scores: &Scores, beats: f64, floor: f64) -> Option<Hit> {
        self.cursors
            .iter_mut()
            .for_each(|cursor| cursor.rewind(scores, beats, LONGEST_REACH));
        self.rolls.clear();
        (self.sounded, self.floor) = ([f64::NEG_INFINITY; _], f64::NEG_INFINITY);
        let last = self.skip_to(scores, beats).pop();
        (self.sounded, self.last_hit_time, self.floor) =
            ([f64::NEG_INFINITY; _], f64::NEG_INFINITY, floor);
        last.filter(|hit| hit.end() > beats)
    }

    /// Passes in silence over all that is before `beats` when unmoved. Returns the last of those hits.
    pub fn skip_to(&mut self, scores: &Scores, beats: f64) -> ArrayVec<Hit, 2> {
        let mut last = ArrayVec::<Hit, 2>::new();
        loop {
            let steps = (0..SCENES).filter_map(|scene| self.first_in(scene, |at| at.unmoved));
            let step = steps
                .min_by(|a, b| a.2.total_cmp(&b.2))
                .filter(|step| step.2 < beats);
            let hit = match (
                self.rolls
                    .iter()
                    .position(|roll| roll.next.at.unmoved < beats),
                step,
            ) {
                (Some(roll), _) => Some(self.next_stroke(roll)),
                (None, Some((scene, slot, _))) => self.decide(scores, scene, slot, |time| time),
                (None, None) => break,
            };
            if let Some(hit) = hit.filter(|hit| hit.at.unmoved > -EPSILON) {
                match &mut last[..] {
                    [earliest, _] if earliest.at.time <= hit.at.time => *earliest = hit,
                    _ => _ = last.try_push(hit),
                }
                last.sort_unstable_by(|a, b| a.at.time.total_cmp(&b.at.time));
            }
        }
        self.refresh_dues();
        last
    }

    /// Plays a hit that a wrap has cut off, at `time`.
    pub fn carry(&mut self, hit: Hit, time: f64) {
        _ = self.rolls.try_push(Roll {
            next: Hit {
                at: Moment::at(time.max(0.0)),
                ..hit
            },
            spacing: 0.0,
            left: 1,
        });
        self.refresh_due();
    }

    /// Takes on new settings at `now`. If it is not the same scenes that play from some place on,
    /// `switch_at` says where.
    pub fn revise(&mut self, scores: &Scores, now: f64, switch_at: Option<f64>) {
        self.cursors
            .iter_mut()
            .for_each(|cursor| cursor.revise(scores, now));
        if let Some(at) = switch_at.map(|at| at.max(self.floor)) {
            let is_silent = self.sounded.iter().all(|&start| start < at - EPSILON);
            self.cursors
                .iter_mut()
                .for_each(|cursor| cursor.rejoin(scores, at.min(now), now, is_silent));
        }
        self.refresh_dues();
    }

    /// Decides all that is due before `horizon`, and gives the one hit that sounds for it. `place`
    /// turns a step's time into the time that it is played from.
    pub fn play(
        &mut self,
        scores: &Scores,
        horizon: f64,
        place: impl Fn(f64) -> f64,
    ) -> Option<Hit> {
        let (mut sounding, end) = (None, self.loop_end);
        while self.due < horizon {
            // A step wins over a ratchet stroke that falls on it.
            let scene = self.dues.iter().position(|&due| due <= self.due);
            let hit = match scene.and_then(|scene| self.first_in(scene, |at| at.due(end))) {
                Some((scene, slot, _)) => {
                    let hit = self.decide(scores, scene, slot, &place);
                    self.refresh_scene(scene);
                    hit
                }
                None => {
                    let roll = self
                        .rolls
                        .iter()
                        .position(|roll| roll.next.at.due(end) <= self.due);
                    let stroke = roll
                        .map(|roll| self.next_stroke(roll))
                        .map(|stroke| self.timed(stroke));
                    stroke.filter(|stroke| {
                        sounding.is_none_or(|hit: Hit| stroke.at.time > hit.at.time + EPSILON)
                    })
                }
            };
            if let Some(hit) = hit.filter(|hit| hit.at.unmoved > -EPSILON) {
                (sounding, self.last_hit_time) = (
                    Some(self.timed(hit)),
                    hit.at.unmoved.max(self.last_hit_time),
                );
            }
            self.refresh_due();
        }
        sounding
    }

    fn timed(&self, hit: Hit) -> Hit {
        Hit {
            at: Moment {
                time: hit.at.due(self.loop_end).max(self.floor),
                ..hit.at
            },
            ..hit
        }
    }

    /// The scene, the slot and the time of its first step by `time_of`.
    fn first_in(
        &self,
        scene: usize,
        time_of: impl Fn(Moment) -> f64,
    ) -> Option<(usize, usize, f64)> {
        let times = self.cursors[scene]
            .pending()
            .iter()
            .enumerate()
            .map(|(slot, step)| (scene, slot, time_of(step.at)));
        times.reduce(|first, other| if other.2 < first.2 { other } else { first })
    }

    fn decide(
        &mut self,
        scores: &Scores,
        scene: usize,
        slot: usize,
        place: impl Fn(f64) -> f64,
    ) -> Option<Hit> {
        let (pending, score) = (
            self.cursors[scene].take(scores, slot),
            &scores.by_scene[scene],
        );
        let (own, grid) = (&score.settings().lanes[self.index], score.grid(self.index));
        let (decision, start) = (
            score.decide(self.index, pending.step),
            grid.start(pending.step),
        );
        // The Mute parameter is applied later, so that a ratchet is heard from the moment it is lifted.
        let is_withheld = !pending.is_in_force
            || (own.mute && !scores.by_scene[0].settings().lanes[self.index].mute);
        if !decision.sounds
            || is_withheld
            || self
                .sounded
                .iter()
                .any(|other| (other - start).abs() < EPSILON)
        {
            return None;
        }
        self.sounded = [start, self.sounded[0], self.sounded[1], self.sounded[2]];
        let (spacing, due) = (
            grid.step_beats / f64::from(decision.strokes),
            decision.at.due(self.loop_end).max(self.floor),
        );
        let hit = Hit {
            at: if place(due) == due {
                decision.at
            } else {
                Moment::at(place(due))
            },
            length: own.length * spacing,
            note: own.note,
            channel: own.channel,
            velocity: decision.velocity,
            pitch: decision.edit.get(EditField::Pitch).unwrap_or(0.0),
        };
        if decision.strokes > 1 {
            if self.rolls.is_full() {
                self.rolls.remove(0);
            }
            self.rolls.push(Roll {
                next: Hit {
                    at: hit.at.later(spacing),
                    ..hit
                },
                spacing,
                left: decision.strokes - 1,
            });
        }
        Some(hit)
    }

    fn next_stroke(&mut self, index: usize) -> Hit {
        let roll = &mut self.rolls[index];
        let stroke = roll.next;
        (roll.next.at, roll.left) = (stroke.at.later(roll.spacing), roll.left - 1);
        self.rolls.retain(|roll| roll.left > 0);
        stroke
    }

    fn refresh_scene(&mut self, scene: usize) {
        self.dues[scene] = self
            .first_in(scene, |at| at.due(self.loop_end))
            .map_or(f64::INFINITY, |first| first.2);
    }

    fn refresh_dues(&mut self) {
        (0..SCENES).for_each(|scene| self.refresh_scene(scene));
        self.refresh_due();
    }

    fn refresh_due(&mut self) {
        let strokes = self
            .rolls
            .iter()
            .map(|roll| roll.next.at.due(self.loop_end));
        self.due = self
            .dues
            .into_iter()
            .chain(strokes)
            .fold(f64::INFINITY, |a, b| if b < a { b } else { a });
    }
}
