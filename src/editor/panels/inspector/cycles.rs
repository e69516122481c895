//! Draws the lane's next cycles, one below another, to show what Drift and Evolve will do.

use egui::{Mesh, Rect, Ui, vec2};

use super::groups::heading;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::sequencer::Step;

const CYCLES: i64 = 8;

pub fn show(ui: &Ui, mut rect: Rect, lane: usize, snapshot: &Snapshot) {
    heading(ui, &mut rect, "This cycle and the next seven");
    paint::describe(
        ui,
        rect,
        "Cycles",
        "Shows how the pattern will change. Each row is one cycle, or repeat, of the lane, and the \
         top one is playing now.",
    );
    let score = &snapshot.score;
    let own = &snapshot.lanes[lane];
    let grid = score.grid(lane);
    let steps = own.cells.len() as i64;
    let current = grid.step_at(
        snapshot
            .position
            .map_or(0.0, |position| position.beats.max(0.0)),
    );
    let mut step = Step {
        index: current.index - current.index.rem_euclid(steps),
        ..current
    };
    let size = vec2(rect.width() / steps as f32, rect.height() / CYCLES as f32);
    let mut mesh = Mesh::default();
    for row in 0..CYCLES {
        loop {
            let place = step.index.rem_euclid(steps);
            let cell = Rect::from_min_size(
                rect.min + vec2(place as f32, row as f32) * size,
                size - vec2(1.0, 2.0),
            );
            let hit = theme::tint(own.colour, if row == 0 { 1.0 } else { 0.6 });
            let sounds = score.decide(lane, step).sounds;
            mesh.add_colored_rect(cell, if sounds { hit } else { theme::RAISED });
            step = grid.after(step);
            if step.index.rem_euclid(steps) == 0 {
                break;
            }
        }
    }
    ui.painter().add(mesh);
}
