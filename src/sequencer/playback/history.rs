//! The one record of what a lane has played: its latest steps, with their hits.

use arrayvec::ArrayVec;

use crate::sequencer::score::Hit;
use crate::sequencer::time::{EPSILON, is_same_place};

/// More than can start while one step is on its way.
const REMEMBERED: usize = 12;

struct DecidedStep {
    scene: usize,
    /// Its place on the grid.
    start: f64,
    /// The unmoved time of its latest stroke. `None` for a rest.
    last_stroke: Option<f64>,
    /// Its hit's.
    ties_until: Option<f64>,
}

pub struct History {
    /// Where playback last landed.
    landing: f64,
    steps: ArrayVec<DecidedStep, REMEMBERED>,
}

impl Default for History {
    fn default() -> Self {
        Self {
            landing: f64::NEG_INFINITY,
            steps: ArrayVec::new(),
        }
    }
}

impl History {
    /// The steps so far were passed over in silence, on the way to `landing`.
    pub fn land(&mut self, landing: f64) {
        self.landing = landing;
        for step in &mut self.steps {
            step.last_stroke = None;
        }
    }

    pub fn landing(&self) -> f64 {
        self.landing
    }

    pub fn add_step(&mut self, scene: usize, start: f64, hit: Option<&Hit>) {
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
        let mut earliest = 0;
        let mut earliest_start = f64::INFINITY;
        for (index, step) in self.steps.iter().enumerate() {
            if step.start < earliest_start {
                earliest = index;
                earliest_start = step.start;
            }
        }
        self.steps.swap_remove(earliest);
    }

    pub fn add_stroke(&mut self, stroke: &Hit) {
        let mut steps = self.steps.iter_mut().rev();
        if let Some(step) = steps.find(|step| step.start == stroke.step_start) {
            step.last_stroke = Some(stroke.at.unmoved);
        }
    }

    pub fn has_step(&self, scene: usize, start: f64) -> bool {
        let mut steps = self.steps.iter();
        steps.any(|step| step.scene == scene && is_same_place(step.start, start))
    }

    /// In any scene.
    pub fn has_hit_at(&self, start: f64) -> bool {
        self.hits().any(|step| is_same_place(step.start, start))
    }

    pub fn has_hit_since(&self, beats: f64) -> bool {
        self.hits().any(|step| step.start >= beats - EPSILON)
    }

    /// Whether the step that starts at `start` follows on from a hit that ties.
    pub fn ties_to(&self, start: f64) -> bool {
        self.steps.iter().any(|step| {
            let reaches = step.ties_until.is_some_and(|end| start < end + EPSILON);
            reaches && step.start < start - EPSILON
        })
    }

    /// Unmoved.
    pub fn last_stroke_time(&self) -> f64 {
        let times = self.steps.iter().filter_map(|step| step.last_stroke);
        times.fold(f64::NEG_INFINITY, f64::max)
    }

    fn hits(&self) -> impl Iterator<Item = &DecidedStep> {
        self.steps.iter().filter(|step| step.last_stroke.is_some())
    }
}
