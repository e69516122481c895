//! Lays all the lanes over the same few bars, so that hits which sound together stand in a line.

use std::iter::successors;
use std::ops::Range;

use egui::Rect;

use super::snapshot::{self, Cell, LaneSnapshot, Snapshot};
use super::strip::Strip;
use crate::editor::session::Session;
use crate::sequencer::Score;

/// A host can report a bar of any length, and more steps than this could not be told apart.
const MOST_CELLS: usize = 1024;
const TINY_BEATS: f64 = 1e-6;

pub struct ShownBars {
    /// Bars count from 0.
    pub bars: Range<i64>,
    beats: Range<f64>,
    /// Each bar has a score, as the chain may transpose it.
    scores: Vec<Score>,
}

impl ShownBars {
    /// The rows turn a page at a time. Returns `None` while each row shows its own cycle.
    pub fn of(session: &Session, snapshot: &Snapshot) -> Option<Self> {
        let count = i64::from(session.view.row_bars?);
        let bar = match snapshot.position {
            Some(position) => snapshot.bars.bar_at(position.beats).max(0),
            None => session.focus.bar,
        };
        let first = bar - bar % count;
        let Snapshot { settings, bars, .. } = snapshot;
        let score = |bar| snapshot::edited_score(&session.document, settings, bars, Some(bar));
        Some(Self {
            scores: (first..first + count).map(score).collect(),
            bars: first..first + count,
            beats: snapshot.bars.line(first)..snapshot.bars.line(first + count),
        })
    }

    /// Returns where a place in the song lies in a row.
    pub fn x_of(&self, beats: f64, row: Rect) -> f32 {
        let share = (beats - self.beats.start) / (self.beats.end - self.beats.start);
        row.left() + row.width() * share as f32
    }

    /// Returns the lane with a cell for each step that these bars hold, even in part.
    pub fn lane(&self, lane: usize, snapshot: &Snapshot) -> LaneSnapshot {
        let cycle = &snapshot.lanes[lane];
        let grid = snapshot.score.grid(lane);
        let first = grid.step_at(self.beats.start);
        let steps = successors(Some(first), |&step| Some(grid.after(step)))
            .take_while(|&step| step == first || grid.start(step) < self.beats.end - TINY_BEATS)
            .take(MOST_CELLS);
        let cell = |step| {
            let bar = snapshot.bars.bar_at(grid.start(step));
            let place = bar.clamp(self.bars.start, self.bars.end - 1) - self.bars.start;
            Cell::of(&self.scores[place as usize], lane, step, &snapshot.bars)
        };
        let mut cells = Vec::from_iter(steps.map(cell));

        let heard = snapshot.position.filter(|_| cycle.playhead.is_some());
        if let Some(position) = heard.filter(|_| cycle.audible) {
            for cell in &mut cells {
                cell.flash = snapshot::flash(&cell.decision, grid.step_beats, &position);
            }
        }
        let playhead = heard.and_then(|position| {
            let step = grid.step_at(position.beats);
            let place = cells.iter().position(|cell| cell.step == step)?;
            let into_step = (position.beats - grid.start(step)) / grid.step_beats;
            Some(place as f32 + into_step.max(0.0) as f32)
        });
        LaneSnapshot {
            cells,
            playhead,
            ..*cycle
        }
    }

    pub fn strip(&self, row: Rect, lane: usize, cells: &[Cell], snapshot: &Snapshot) -> Strip {
        let grid = snapshot.score.grid(lane);
        let lefts = cells
            .iter()
            .map(|cell| self.x_of(grid.start(cell.step), row));
        let step_width = self.x_of(self.beats.start + grid.step_beats, row) - row.left();
        Strip::in_time(row, lefts.collect(), step_width)
    }
}
