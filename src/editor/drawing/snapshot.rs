//! What the pictures show in one frame, worked out by the same `Score` that plays it.

use std::array;

use egui::Color32;

use crate::LANES;
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::patch::Values;
use crate::sequencer::{BarReport, Bars, Decision, Position, Score, Step};

const FLASH_SECONDS: f64 = 0.22;
/// No lane is fast enough for more steps than this to be worth flashing at once.
const FLASHING_STEPS: usize = 6;

/// One step of the lap that a lane is on.
#[derive(Clone, Copy)]
pub struct Cell {
    pub decision: Decision,
    /// How far Swing and Even have moved it, in steps.
    pub shift: f32,
    /// A Restart comes before it.
    pub unreached: bool,
    /// From 1 as it sounds, down to 0.
    pub flash: f32,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Mark {
    Rest,
    Hit,
    /// Logic made it a hit.
    Added,
    /// Logic took it away.
    Removed,
    /// Chance, or a Restart, leaves it out this time.
    Skipped,
}

impl Cell {
    pub fn mark(&self) -> Mark {
        match self.decision {
            Decision { sounds: true, in_pattern: true, .. } => Mark::Hit,
            Decision { sounds: true, .. } => Mark::Added,
            Decision { after_logic: true, .. } => Mark::Skipped,
            Decision { in_pattern: true, .. } => Mark::Removed,
            _ => Mark::Rest,
        }
    }
}

#[derive(Default)]
pub struct LaneSnapshot {
    pub cells: Vec<Cell>,
    /// In steps from the start of the lap.
    pub playhead: Option<f32>,
    pub audible: bool,
    /// Grey for a lane that is not heard.
    pub colour: Color32,
}

impl LaneSnapshot {
    pub fn flash(&self) -> f32 {
        self.cells.iter().map(|cell| cell.flash).fold(0.0, f32::max)
    }
}

pub struct Snapshot {
    pub score: Score,
    pub position: Option<Position>,
    pub lanes: [LaneSnapshot; LANES],
}

impl Snapshot {
    pub fn new(session: &Session) -> Self {
        let settings = Values::from_fn(|id| session.value(id)).settings();
        Self { score: Score::new(&settings.rhythm, Bars::from_zero(4.0)), position: None, lanes: Default::default() }
    }

    pub fn update(&mut self, session: &Session) {
        let telemetry = &session.shared.telemetry;
        self.position = telemetry.position();
        let at_rest =
            || Bars::from_zero(BarReport { meter: Some(telemetry.meter()), ..BarReport::default() }.beats_per_bar());
        let bars = self.position.map_or_else(at_rest, |position| position.bars);
        self.score.update(&Values::from_fn(|id| session.value(id)).settings().rhythm, bars);
        self.lanes = array::from_fn(|lane| self.lane(lane));
    }

    fn lane(&self, lane: usize) -> LaneSnapshot {
        let (grid, settings) = (self.score.grid(lane), self.score.settings());
        let steps = i64::from(self.score.pattern(lane).hits.steps());
        let position = self.position.filter(|position| position.beats >= 0.0);
        let current = grid.step_at(position.map_or(0.0, |position| position.beats));
        let first = Step { index: current.index - current.index.rem_euclid(steps), ..current };
        let cell = |offset| {
            let step = Step { index: first.index + offset, ..first };
            let (decision, start) = (self.score.decide(lane, step), grid.start(step));
            let shift = ((decision.time - start) / grid.step_beats) as f32;
            Cell { decision, shift, unreached: grid.step_at(start).cycle != first.cycle, flash: 0.0 }
        };
        let mut cells: Vec<Cell> = (0..steps).map(cell).collect();

        let audible = settings.is_audible(lane) && !settings.bypass;
        if let Some(position) = position.filter(|_| audible) {
            for step in
                std::iter::successors(Some(grid.after(current)), |&step| Some(grid.before(step))).take(FLASHING_STEPS)
            {
                let cell = &mut cells[step.index.rem_euclid(steps) as usize];
                cell.flash = cell.flash.max(flash(&self.score.decide(lane, step), grid.step_beats, &position));
            }
        }
        LaneSnapshot {
            cells,
            playhead: position.map(|position| ((position.beats - grid.start(first)) / grid.step_beats).max(0.0) as f32),
            audible,
            colour: if audible { theme::LANE[lane] } else { theme::tint(theme::DIM, 0.5) },
        }
    }
}

/// Each stroke of a ratchet flashes anew.
fn flash(decision: &Decision, step_beats: f64, position: &Position) -> f32 {
    let (since, spacing) = (position.beats - decision.time, step_beats / f64::from(decision.strokes));
    let since_stroke = since - spacing * (since / spacing).floor().min(f64::from(decision.strokes - 1));
    let left = 1.0 - since_stroke * 60.0 / position.tempo / FLASH_SECONDS;
    if decision.sounds && since >= 0.0 { left.max(0.0).powi(2) as f32 } else { 0.0 }
}
