//! Draws the selected lane's array: the residues as a sawtooth, and the rows that they come from.

mod sawtooth;
mod second_row;
mod sweep_line;
mod table;
mod title;

use egui::{Align2, Color32, Rect, Ui};

use self::second_row::SecondRow;
use crate::editor::drawing::layout::{Cut, SIDE_WIDTH};
use crate::editor::drawing::snapshot::{Cell, LaneSnapshot, Snapshot};
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::euclid::{Column, Sequence};
use crate::sequencer::Pattern;

/// A second row takes its height from the sawtooth.
const SECOND_ROW_HEIGHT: f32 = 14.0;

#[derive(Default)]
pub struct ArrayPanel {
    /// The table starts at this column when it has no room for all of them.
    first_shown: usize,
}

/// The parts of the panel all draw from one picture.
pub struct Picture<'a> {
    pub pattern: &'a Pattern,
    pub lane: &'a LaneSnapshot,
    pub colour: Color32,
    pub rotation: i32,
    pub gcd_column: Option<i64>,
    /// The columns start at column -1.
    pub columns: Vec<Column>,
    second_rows: Vec<SecondRow>,
}

impl Picture<'_> {
    pub fn new(snapshot: &Snapshot, lane: usize, reduced: bool) -> Picture<'_> {
        let pattern = &snapshot.lanes[lane].pattern;
        // Only in the Euclid sequence does a repeated residue mean that the row repeats.
        let reduced = reduced && pattern.array.sequence() == Sequence::Euclid;
        Picture {
            pattern,
            lane: &snapshot.lanes[lane],
            colour: theme::LANE[lane],
            rotation: snapshot.lanes[lane].rotation,
            second_rows: SecondRow::all_of(&snapshot.score.settings().lanes[lane]),
            gcd_column: pattern.array.bezout().map(|identity| identity.column.index),
            columns: if reduced {
                pattern.array.reduced_columns().collect()
            } else {
                pattern.array.columns().collect()
            },
        }
    }

    /// Returns how many steps the columns cover: N, or fewer in the reduced array.
    fn span(&self) -> usize {
        self.columns.len() - 1
    }

    pub fn is_hit(&self, column: &Column) -> bool {
        u32::try_from(column.index).is_ok_and(|index| self.pattern.hits.is_hit(index))
    }

    /// Returns the first step that plays the column, counting from 0.
    pub fn step_of(&self, column: &Column) -> Option<usize> {
        (column.index >= 0).then(|| {
            (column.index + i64::from(self.rotation)).rem_euclid(self.span() as i64) as usize
        })
    }

    /// Returns the playhead's place in `columns`, plus the share of the step that has gone by.
    pub fn playhead(&self) -> Option<f32> {
        self.lane.playhead.map(|step| {
            1.0 + (step - self.rotation as f32).rem_euclid(self.span() as f32) % self.span() as f32
        })
    }

    /// Finds the step and the cell of this very column, and not of a repeat in the reduced array.
    fn cell(&self, column: &Column) -> Option<(usize, &Cell)> {
        self.lane
            .cells
            .iter()
            .enumerate()
            .find(|(_, cell)| i64::from(cell.decision.column) == column.index)
    }

    fn flash(&self, column: &Column) -> f32 {
        let cells = self
            .step_of(column)
            .into_iter()
            .flat_map(|step| self.lane.cells.iter().skip(step).step_by(self.span()));
        cells.map(|cell| cell.flash).fold(0.0, f32::max)
    }

    pub fn moral(&self) -> &'static str {
        let array = self.pattern.array;
        let inverted = self.pattern.hits != self.pattern.descents;
        let has_added_hits = self.lane.cells.iter().any(|cell| cell.decision.is_hit);
        match (array.k(), inverted) {
            (0, false) if has_added_hits => "With k = 0 only added hits sound.",
            (0, false) => "With k = 0 nothing sounds.",
            (k, false) if k == array.n() => "With k = N every step sounds.",
            (k, true) if k == array.n() => "With k = N, Invert leaves none.",
            (_, true) => "It sounds where the residue does not fall.",
            _ => "The lane sounds where the residue falls.",
        }
    }
}

impl ArrayPanel {
    /// There is no `body` while the panel is folded.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        title: Rect,
        body: Option<Rect>,
        session: &mut Session,
        snapshot: &Snapshot,
    ) {
        let picture = Picture::new(snapshot, session.view.lane, session.view.reduced);
        title::show(ui, title, &picture, session);
        let Some(mut rect) = body else {
            return;
        };
        let is_pointed_at = ui.rect_contains_pointer(rect);
        let first_array = (rect.height() * 0.6).clamp(74.0, 124.0).round();
        let mut rows =
            rect.cut_bottom(first_array + SECOND_ROW_HEIGHT * picture.second_rows.len() as f32);
        let side = rect.cut_left(SIDE_WIDTH);
        let labels = rows.cut_left(SIDE_WIDTH);
        show_moral(ui, side, picture.moral());

        let total = picture.columns.len();
        let count = table::columns_that_fit(&picture, rows.width());
        let pointer = ui
            .ctx()
            .pointer_hover_pos()
            .filter(|_| ui.rect_contains_pointer(rect));
        if let Some(pointer) = pointer {
            let pointed = (pointer.x - rect.left()) / rect.width() * total as f32;
            self.first_shown = (pointed - count as f32 / 2.0).round() as usize;
        } else if let Some(column) = session.focus.step.filter(|_| !is_pointed_at) {
            self.first_shown = (column as usize + 1).saturating_sub(count / 2);
        } else if let Some(playhead) = picture.playhead().filter(|_| !is_pointed_at) {
            // The table moves by pages, so that the numbers stand still. Each page starts with the
            // last column of the one before.
            let page = count.saturating_sub(1).max(1);
            self.first_shown = (playhead as usize - 1) / page * page;
        }
        self.first_shown = self.first_shown.min(total - count);
        let shown = self.first_shown..self.first_shown + count;
        sawtooth::show(ui, rect, &picture, shown.clone());
        table::show(ui, labels, rows, &picture, shown, session);
    }
}

fn show_moral(ui: &Ui, side: Rect, moral: &str) {
    let font = theme::regular(11.0);
    let galley = ui
        .painter()
        .layout(moral.into(), font, theme::TEXT, SIDE_WIDTH - 8.0);
    let place = Align2::LEFT_CENTER.align_size_within_rect(galley.size(), side);
    if place.height() > side.height() + SECOND_ROW_HEIGHT / 2.0 {
        return;
    }
    ui.painter().galley(place.min, galley, theme::TEXT);
    let help = "This is how Descent spreads the hits. It adds Hits (k) at each step, and keeps the \
        remainder after dividing by Steps (N): the residue. Each fall in that number is a descent, \
        and plays a hit.";
    paint::describe(ui, place, moral, help);
}
