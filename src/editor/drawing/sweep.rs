//! Turns a lane's Sweep into a line, and says where it stands just now.

use egui::{Color32, Mesh, Painter, Pos2, Rangef, Rect, pos2};

use super::snapshot::{Cell, LaneSnapshot};
use crate::sequencer::{Sweep, SweepShape, SweepTarget};

/// This many points to one rise are enough to place its drop.
const POINTS_IN_A_RISE: f64 = 32.0;
const MOST_POINTS_IN_A_STEP: f64 = 48.0;
/// A step's line ends this close to the next step, whose value may be another.
const END_OF_STEP: f64 = 0.999;

/// This is what a lane's Sweep does at the playhead.
#[derive(Clone, Copy)]
pub struct Moment {
    pub target: SweepTarget,
    pub offset: f64,
}

impl Moment {
    /// Returns `None` unless the lane sweeps and its scene plays.
    pub fn of(lane: &LaneSnapshot) -> Option<Self> {
        let Sweep { target, .. } = lane.sweep;
        let playhead = lane.playhead.filter(|_| target != SweepTarget::Off)?;
        let mut position = lane.cells.get(playhead as usize)?.step.index as f64;
        if target.is_continuous() {
            position += f64::from(playhead.fract());
        }
        let offset = lane.sweep.offset(position);
        Some(Self { target, offset })
    }
}

/// Returns the y within `heights` for a position. A larger offset is always higher up.
pub fn y_at(sweep: &Sweep, position: f64, heights: Rangef) -> f32 {
    let height = sweep.height(position) as f32;
    let up = if sweep.to == sweep.from {
        0.5
    } else if sweep.to > sweep.from {
        height
    } else {
        1.0 - height
    };
    heights.max - up * heights.span()
}

/// Returns the line of one step, across `place`.
pub fn line(sweep: &Sweep, cell: &Cell, place: Rect) -> impl Iterator<Item = Pos2> {
    let rises = f64::from(sweep.stride.abs()) / f64::from(sweep.steps.max(1));
    let parts = match sweep.shape {
        SweepShape::Stepped => 1.0,
        _ => (rises * POINTS_IN_A_RISE)
            .ceil()
            .clamp(1.0, MOST_POINTS_IN_A_STEP),
    };
    (0..=parts as u32).map(move |part| {
        let share = f64::from(part) / parts;
        let position = cell.step.index as f64 + share.min(END_OF_STEP);
        let x = place.left() + place.width() * share as f32;
        pos2(x, y_at(sweep, position, place.y_range()))
    })
}

/// Fills the room under each step's line, down to the bottom of its place.
pub fn fill<'a>(
    painter: &Painter,
    sweep: &Sweep,
    steps: impl Iterator<Item = (&'a Cell, Rect)>,
    colour: Color32,
) {
    let mut mesh = Mesh::default();
    for (cell, place) in steps {
        for (number, point) in line(sweep, cell, place).enumerate() {
            let index = mesh.vertices.len() as u32;
            mesh.colored_vertex(point, colour);
            mesh.colored_vertex(pos2(point.x, place.bottom()), colour);
            if number > 0 {
                mesh.add_triangle(index - 2, index - 1, index);
                mesh.add_triangle(index - 1, index, index + 1);
            }
        }
    }
    painter.add(mesh);
}
