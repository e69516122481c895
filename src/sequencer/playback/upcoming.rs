//! A lane has upcoming steps in several scenes, and needs to know which is due first.

use std::array;

use super::cursor::Cursor;
use crate::sequencer::score::{Moment, SCENES, Scores, Step};
use crate::sequencer::time::SongTime;

/// An upcoming step waits in this slot of this scene's cursor.
#[derive(Clone, Copy)]
pub struct StepSlot {
    pub scene: usize,
    slot: usize,
}

pub struct UpcomingSteps {
    cursors: [Cursor; SCENES],
    loop_end: Option<SongTime>,
    /// Each cursor's first step is in this slot, and due at this time.
    firsts: [Option<(usize, SongTime)>; SCENES],
}

impl UpcomingSteps {
    pub fn new(scores: &Scores, lane: usize) -> Self {
        Self {
            cursors: array::from_fn(|scene| Cursor::new(scores, lane, scene)),
            loop_end: None,
            firsts: [None; SCENES],
        }
    }

    /// Returns when a stroke is due, given the end of the host's loop.
    pub fn due(&self, at: Moment) -> SongTime {
        at.due(self.loop_end)
    }

    pub fn first_due(&self) -> Option<(StepSlot, SongTime)> {
        first_of(self.firsts.into_iter())
    }

    /// Returns the first step that is before `beats` when unmoved.
    pub fn first_unmoved_before(&self, beats: SongTime) -> Option<StepSlot> {
        let firsts = self
            .cursors
            .iter()
            .map(|cursor| cursor.first_by(|at| at.unmoved));
        let (first, time) = first_of(firsts)?;
        (time < beats).then_some(first)
    }

    /// Returns a step whose place on the grid is before `beats`.
    pub fn any_starting_before(&self, beats: SongTime) -> Option<StepSlot> {
        let scene = self
            .cursors
            .iter()
            .position(|cursor| cursor.starts_before(beats))?;
        Some(StepSlot { scene, slot: 0 })
    }

    pub fn steps_of(&self, scene: usize) -> impl Iterator<Item = Step> {
        self.cursors[scene].steps()
    }

    /// Takes a step out to be decided. Returns `None` if it was only a stand-in.
    pub fn take(&mut self, scores: &Scores, waiting: StepSlot) -> Option<Step> {
        let step = self.cursors[waiting.scene].take(scores, waiting.slot);
        self.find_first(waiting.scene);
        step
    }

    pub fn change_cursors(&mut self, mut change: impl FnMut(&mut Cursor)) {
        for scene in 0..SCENES {
            change(&mut self.cursors[scene]);
            self.find_first(scene);
        }
    }

    pub fn set_loop_end(&mut self, end: Option<SongTime>) {
        self.loop_end = end;
        for scene in 0..SCENES {
            self.find_first(scene);
        }
    }

    fn find_first(&mut self, scene: usize) {
        self.firsts[scene] = self.cursors[scene].first_by(|at| self.due(at));
    }
}

/// Takes each scene's first slot and its time. Of two scenes with one time, the lower comes first.
fn first_of(
    firsts: impl Iterator<Item = Option<(usize, SongTime)>>,
) -> Option<(StepSlot, SongTime)> {
    let mut first = None;
    for (scene, own) in firsts.enumerate() {
        if let Some((slot, time)) = own
            && first.is_none_or(|(_, first_time)| time < first_time)
        {
            first = Some((StepSlot { scene, slot }, time));
        }
    }
    first
}
