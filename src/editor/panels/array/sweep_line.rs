//! Draws the lane's Sweep over the array's own sawtooth, column by column.

use egui::{Align2, Painter, Pos2, Rect, Stroke, pos2, vec2};

use super::Picture;
use crate::editor::drawing::sweep::{self, Moment};
use crate::editor::drawing::{paint, theme};
use crate::sequencer::{Sweep, SweepTarget};

/// `points` are those of the array's columns, from column -1.
pub fn show(painter: &Painter, plot: Rect, points: &[Pos2], picture: &Picture) {
    let lane = picture.lane;
    if lane.sweep.target == SweepTarget::Off {
        return;
    }
    let span = picture.span();
    // The reduced array is played several times in a cycle, and shows the time that is under way.
    let first_step = lane.playhead.map_or(0, |step| step as usize / span * span);
    let cells = lane.cells.iter().enumerate().skip(first_step).take(span);
    let mut line = Vec::new();
    for (step, cell) in cells {
        // As for the ball, column -1 stands for the last one.
        let from = (step as i64 - i64::from(picture.rotation) + 1).rem_euclid(span as i64) as usize;
        let place = Rect::from_x_y_ranges(points[from].x..=points[from + 1].x, plot.y_range());
        if from == 0 {
            paint_line(painter, std::mem::take(&mut line));
        }
        line.extend(sweep::line(&lane.sweep, cell, place));
        if let Some(playhead) = lane.playhead.filter(|&playhead| playhead as usize == step) {
            let position = cell.step.index as f64 + f64::from(playhead.fract());
            let x = place.left() + place.width() * playhead.fract();
            let y = sweep::y_at(&lane.sweep, position, plot.y_range());
            painter.circle_filled(pos2(x, y), 3.0, theme::SWEEP);
        }
    }
    paint_line(painter, line);
    paint_label(painter, plot, &label(picture));
}

fn paint_line(painter: &Painter, line: Vec<Pos2>) {
    // A path with sharp turns is drawn with spikes, so each stretch stands alone.
    let stroke = Stroke::new(1.3, theme::SWEEP.gamma_multiply(0.8));
    for ends in line.windows(2) {
        painter.line_segment([ends[0], ends[1]], stroke);
    }
}

fn label(picture: &Picture) -> String {
    let sweep = &picture.lane.sweep;
    if sweep.target != SweepTarget::Controller {
        return format!("Sweep: {}", SweepTarget::NAMES[sweep.target as usize]);
    }
    match Moment::of(picture.lane) {
        Some(moment) => {
            let value = Sweep::controller_value(moment.offset);
            format!("CC {}: {value}", sweep.controller)
        }
        None => format!("Sweep: CC {}", sweep.controller),
    }
}

fn paint_label(painter: &Painter, plot: Rect, text: &str) {
    let place = Rect::from_min_size(plot.right_top() - vec2(96.0, 13.0), vec2(96.0, 13.0));
    let font = theme::strong(10.5);
    paint::text(
        painter,
        place,
        Align2::RIGHT_CENTER,
        text,
        font,
        theme::SWEEP,
    );
}
