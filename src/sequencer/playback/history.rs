//! A lane's history records the steps that it has decided last, with their hits.

use arrayvec::ArrayVec;

use crate::sequencer::score::Hit;
use crate::sequencer::time::{EPSILON, SongTime, is_same_place};

/// Fewer steps than this can start while one is on its way.
const REMEMBERED: usize = 12;

struct DecidedStep {
    scene: usize,
    /// The step starts here on the grid.
    start: SongTime,
    /// The step's latest stroke had this unmoved time. A rest has none.
    last_stroke: Option<SongTime>,
    /// The step's hit joins one on a step that starts by this place.
    ties_until: Option<SongTime>,
}

#[derive(Default)]
pub struct History {
    steps: ArrayVec<DecidedStep, REMEMBERED>,
}

impl History {
    /// The steps so far were passed over in silence.
    pub fn mark_as_unheard(&mut self) {
        for step in &mut self.steps {
            step.last_stroke = None;
        }
    }

    pub fn add_step(&mut self, scene: usize, start: SongTime, hit: Option<&Hit>) {
        if self.steps.is_full() {
            self.forget_earliest();
        }
        self.steps.push(DecidedStep {
            scene,
            start,
            last_stroke: hit.map(|hit| hit.at.unmoved),
            ties_until: hit.and_then(|hit| hit.ties_until),
        });
    }

    fn forget_earliest(&mut self) {
        let mut first = 0;
        for (index, step) in self.steps.iter().enumerate() {
            if step.start < self.steps[first].start {
                first = index;
            }
        }
        self.steps.swap_remove(first);
    }

    pub fn add_stroke(&mut self, stroke: &Hit) {
        let mut steps = self.steps.iter_mut().rev();
        if let Some(step) = steps.find(|step| step.start == stroke.step_start) {
            step.last_stroke = Some(stroke.at.unmoved);
        }
    }

    pub fn has_step(&self, scene: usize, start: SongTime) -> bool {
        let mut steps = self.steps.iter();
        steps.any(|step| step.scene == scene && is_same_place(step.start, start))
    }

    /// Tells whether any scene has had a hit on a step that starts at `start`.
    pub fn has_hit_at(&self, start: SongTime) -> bool {
        self.hits().any(|step| is_same_place(step.start, start))
    }

    pub fn has_hit_since(&self, beats: SongTime) -> bool {
        self.hits().any(|step| step.start >= beats - EPSILON)
    }

    /// Tells whether the step that starts at `start` follows on from a hit that ties.
    pub fn ties_to(&self, start: SongTime) -> bool {
        self.steps.iter().any(|step| {
            let reaches = step.ties_until.is_some_and(|end| start < end + EPSILON);
            reaches && step.start < start - EPSILON
        })
    }

    /// Returns the unmoved time of the latest stroke since the last jump.
    pub fn last_stroke_time(&self) -> Option<SongTime> {
        let times = self.steps.iter().filter_map(|step| step.last_stroke);
        times.reduce(f64::max)
    }

    fn hits(&self) -> impl Iterator<Item = &DecidedStep> {
        self.steps.iter().filter(|step| step.last_stroke.is_some())
    }
}
