//! Works out what the pictures show in one frame, with the same `Score` that plays it.

use std::array;
use std::iter::successors;

use egui::Color32;

use crate::LANES;
use crate::editor::actions::texts;
use crate::editor::document::{Document, timing};
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::editor::spelling::Spelling;
use crate::euclid::Rhythm;
use crate::patch::{Patch, Values};
use crate::sequencer::{
    Bars, Decision, Pattern, Position, Score, Selection, Settings, Step, Sweep,
};

const FLASH_SECONDS: f64 = 0.22;
/// No lane is fast enough for more steps than this to be worth flashing at once.
const FLASHING_STEPS: usize = 6;

/// A cell is one step of a lane, as it is drawn.
#[derive(Clone, Copy)]
pub struct Cell {
    pub step: Step,
    pub decision: Decision,
    /// The step lies this far from its place on the grid, measured in steps.
    pub shift: f32,
    /// A Restart comes before the lane reaches this step.
    pub unreached: bool,
    /// The flash is 1 as the step sounds, and fades to 0.
    pub flash: f32,
    pub begins: Begins,
}

/// Names the largest unit of time that starts during a step.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Begins {
    Nothing,
    Beat,
    Bar,
}

impl Begins {
    fn of(start: f64, step_beats: f64, bars: &Bars) -> Self {
        const TINY: f64 = 1e-6;
        let end = start + step_beats - TINY;
        let line = bars.origin + ((end - bars.origin) / bars.length).floor() * bars.length;
        let last_beat = line + (end - line).floor();
        if line >= start - TINY {
            Self::Bar
        } else if last_beat >= start - TINY {
            Self::Beat
        } else {
            Self::Nothing
        }
    }
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Mark {
    Rest,
    Hit,
    /// Logic made the step a hit.
    Added,
    /// Logic or an edit took the hit away.
    Removed,
    /// Chance, Cycle or a Restart leaves the hit out this time.
    Skipped,
}

impl Cell {
    pub fn of(score: &Score, lane: usize, step: Step, bars: &Bars) -> Self {
        let grid = score.grid(lane);
        let decision = score.decide(lane, step);
        let start = grid.start(step);
        Self {
            step,
            decision,
            shift: ((decision.at.time - start) / grid.step_beats) as f32,
            unreached: grid.step_at(start).restart != step.restart,
            flash: 0.0,
            begins: Begins::of(start, grid.step_beats, bars),
        }
    }

    pub fn is_edited(&self) -> bool {
        !self.decision.edit.is_empty()
    }

    pub fn mark(&self) -> Mark {
        let step = &self.decision;
        if step.sounds && (step.in_pattern || step.edit.hit().is_some()) {
            Mark::Hit
        } else if step.sounds {
            Mark::Added
        } else if step.is_hit {
            Mark::Skipped
        } else if step.in_pattern || step.after_logic {
            Mark::Removed
        } else {
            Mark::Rest
        }
    }
}

pub struct LaneSnapshot {
    /// The pattern and the rotation are those of the cycle that is playing.
    pub pattern: Pattern,
    pub rotation: i32,
    pub cells: Vec<Cell>,
    /// The playhead counts steps from the start of the lap. It is `None` unless this scene sounds.
    pub playhead: Option<f32>,
    pub audible: bool,
    pub sweep: Sweep,
    /// Notes that depend on the keys that are down have no names, and so no spelling.
    pub spelling: Option<Spelling>,
    /// The colour is grey for a lane that is not heard.
    pub colour: Color32,
}

/// A snapshot shows the scene that is being edited.
pub struct Snapshot {
    pub settings: Settings,
    pub score: Score,
    pub bars: Bars,
    pub position: Option<Position>,
    pub lanes: [LaneSnapshot; LANES],
}

impl Snapshot {
    pub fn of(session: &Session) -> Self {
        let position = session.shared().telemetry.position();
        let bars = position.map_or_else(
            || Bars::from_zero(timing::bar_beats(&session.document)),
            |position| position.bars,
        );
        let values = Values::from_fn(|id| session.document.param(id));
        let arrangement = session.document.arrangement().clone();
        let patch = Patch {
            values,
            arrangement,
            ..Patch::default()
        };
        let settings = patch.settings().rhythm;
        let bar = position.map(|position| bars.bar_at(position.beats));
        let score = edited_score(&session.document, &settings, &bars, bar);
        let is_heard = position.is_some_and(|position| position.scene == session.document.scene());
        let spelling = (!settings.chord_keys).then(|| texts::spelling(&session.document));
        let lanes = array::from_fn(|lane| {
            let audible = settings.is_audible(lane) && !score.settings().lanes[lane].mute;
            LaneSnapshot {
                spelling,
                ..LaneSnapshot::of(&score, lane, &bars, position, audible, is_heard)
            }
        });
        Self {
            settings,
            score,
            bars,
            position,
            lanes,
        }
    }
}

/// Returns the edited scene's score. In a `bar` that the chain gives to that scene, its melodies
/// have the notes that the chain's entry moves them to.
pub fn edited_score(
    document: &Document,
    settings: &Settings,
    bars: &Bars,
    bar: Option<i64>,
) -> Score {
    let (scene, arrangement) = (document.scene(), document.arrangement());
    let chain = arrangement.chain();
    let plays_chain = timing::selection(document) == Selection::Chain;
    let mut own = settings.scenes[scene];
    if let Some(bar) = bar.filter(|&bar| plays_chain && chain.scene_at(bar) == scene) {
        own.transpose += chain.transpose_at(bar);
    }
    Score::new(&own, arrangement.edits_and_chain.clone(), scene, bars)
}

impl LaneSnapshot {
    /// Returns N, which is the number of cells unless the lane is shown over some bars.
    pub fn steps(&self) -> usize {
        self.pattern.array.n() as usize
    }

    /// Returns the lane's rhythm from step 0, with its edits and before Logic.
    pub fn edited_rhythm(&self) -> Rhythm {
        let is_hit = |step: &Decision| step.edit.hit().unwrap_or(step.in_pattern);
        Rhythm::from_fn(self.cells.len() as u32, |step| {
            is_hit(&self.cells[step as usize].decision)
        })
    }

    /// Returns 0 for the lane's lowest note, up to 1 for its highest, and `None` for a drum.
    pub fn height_of(&self, cell: &Cell) -> Option<f32> {
        cell.decision.degree?;
        let hits = self.cells.iter().filter(|cell| cell.decision.is_hit);
        let notes = hits.map(|cell| f32::from(cell.decision.voicing.note));
        let lowest = notes.clone().fold(f32::MAX, f32::min);
        let span = notes.fold(lowest, f32::max) - lowest;
        let above_lowest = f32::from(cell.decision.voicing.note) - lowest;
        Some(if span > 0.0 { above_lowest / span } else { 0.5 })
    }

    pub fn flash(&self) -> f32 {
        self.cells.iter().map(|cell| cell.flash).fold(0.0, f32::max)
    }

    /// `is_heard` says whether the lane's scene is the one that plays.
    fn of(
        score: &Score,
        lane: usize,
        bars: &Bars,
        position: Option<Position>,
        audible: bool,
        is_heard: bool,
    ) -> Self {
        let grid = score.grid(lane);
        let steps = i64::from(score.settings().lanes[lane].steps);
        let position = position.filter(|position| position.beats >= 0.0);
        let current = grid.step_at(position.map_or(0.0, |position| position.beats));
        let first = Step {
            index: current.index - current.index.rem_euclid(steps),
            ..current
        };
        let cell = |offset| {
            let index = first.index + offset;
            Cell::of(score, lane, Step { index, ..first }, bars)
        };
        let mut cells: Vec<Cell> = (0..steps).map(cell).collect();

        if let Some(position) = position.filter(|_| audible && is_heard) {
            light_recent_hits(&mut cells, score, lane, current, &position);
        }
        let cycle = score.cycle(lane, first);
        Self {
            pattern: score.pattern(lane, cycle),
            rotation: score.rotation(lane, cycle),
            cells,
            playhead: position.filter(|_| is_heard).map(|position| {
                ((position.beats - grid.start(first)) / grid.step_beats).max(0.0) as f32
            }),
            audible,
            sweep: score.settings().lanes[lane].sweep,
            spelling: None,
            colour: if audible {
                theme::LANE[lane]
            } else {
                theme::tint(theme::DIM, 0.5)
            },
        }
    }
}

/// Starts from the step after `current`, which may have been moved early.
fn light_recent_hits(
    cells: &mut [Cell],
    score: &Score,
    lane: usize,
    current: Step,
    position: &Position,
) {
    let grid = score.grid(lane);
    let backwards = successors(Some(grid.after(current)), |&step| Some(grid.before(step)));
    for step in backwards.take(FLASHING_STEPS) {
        let decision = score.decide(lane, step);
        let cell = cells
            .iter_mut()
            .find(|cell| cell.decision.column == decision.column);
        if let Some(cell) = cell {
            cell.flash = cell.flash.max(flash(&decision, grid.step_beats, position));
        }
    }
}

/// Each stroke of a ratchet flashes anew.
pub fn flash(decision: &Decision, step_beats: f64, position: &Position) -> f32 {
    let since = position.beats - decision.at.time;
    let spacing = step_beats / f64::from(decision.strokes);
    let last_stroke = f64::from(decision.strokes - 1);
    let stroke = (since / spacing).floor().min(last_stroke);
    let since_stroke = since - spacing * stroke;
    let left = 1.0 - since_stroke * 60.0 / position.tempo / FLASH_SECONDS;
    if decision.sounds && since >= 0.0 {
        left.max(0.0).powi(2) as f32
    } else {
        0.0
    }
}
