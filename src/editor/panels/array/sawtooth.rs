//! Draws the residue row as a line. A ball rides it, and lands on each descent as the drum sounds.

use std::ops::Range;

use egui::{Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};

use super::{Picture, sweep_line};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::euclid::Column;

const FUNNEL_HEIGHT: f32 = 9.0;

/// `shown` are the columns that the table below has room for.
pub fn show(ui: &Ui, mut rect: Rect, picture: &Picture, shown: Range<usize>) {
    let painter = ui.painter();
    let total = picture.columns.len();
    let width = rect.width() / total as f32;
    let mut help = "Draws the residue row, below, as a line. Each bright stroke is a descent: a \
        fall in the number, which makes a hit unless Invert is on."
        .to_owned();
    if shown.len() < total {
        help += " The rows below show the framed part; point here to move it.";
        let funnel = rect.cut_bottom(FUNNEL_HEIGHT);
        let lens = rect
            .with_min_x(rect.left() + width * shown.start as f32)
            .with_max_x(rect.left() + width * shown.end as f32);
        let corners = vec![
            lens.left_bottom(),
            lens.right_bottom(),
            funnel.right_bottom(),
            funnel.left_bottom(),
        ];
        painter.add(Shape::convex_polygon(corners, theme::RAISED, Stroke::NONE));
        painter.rect_filled(lens, 3.0, theme::RAISED);
    }
    paint::describe(ui, rect, "Sawtooth", &help);

    let plot = rect.shrink2(vec2(0.0, 7.0));
    let highest = picture
        .columns
        .iter()
        .map(|column| column.residue)
        .fold(1, i64::max) as f32;
    let place = |(index, column): (usize, &Column)| {
        pos2(
            plot.left() + width * (index as f32 + 0.5),
            plot.bottom() - plot.height() * column.residue as f32 / highest,
        )
    };
    let points: Vec<Pos2> = picture.columns.iter().enumerate().map(place).collect();
    shade(painter, &points, plot, picture.colour);
    sweep_line::show(painter, plot, &points, picture);
    lines(painter, &points, picture);
    let size = (width * 0.26).clamp(2.5, 4.5);
    dots(painter, &points, size, picture);
    if let Some(playhead) = picture.playhead() {
        // Column -1 stands for the last one, so the ball leaves from there on its way to column 0.
        let from = playhead as usize % (total - 1);
        painter.circle_filled(
            points[from].lerp(points[from + 1], playhead.fract()),
            3.5,
            Color32::WHITE,
        );
    }
}

fn lines(painter: &Painter, points: &[Pos2], picture: &Picture) {
    for (ends, columns) in points.windows(2).zip(picture.columns.windows(2)) {
        let falls = columns[0].residue > columns[1].residue;
        let stroke = if falls {
            Stroke::new(2.2, picture.colour)
        } else {
            Stroke::new(1.2, theme::tint(theme::DIM, 0.6))
        };
        painter.line_segment([ends[0], ends[1]], stroke);
    }
}

fn dots(painter: &Painter, points: &[Pos2], size: f32, picture: &Picture) {
    for (&point, column) in points.iter().zip(&picture.columns) {
        let flash = picture.flash(column);
        if picture.gcd_column == Some(column.index) {
            painter.circle_stroke(point, size + 2.0, Stroke::new(1.0, theme::TEXT));
        }
        if picture.is_hit(column) {
            painter.circle_filled(
                point,
                size * (1.0 + 2.2 * flash),
                picture.colour.gamma_multiply(0.4 * flash),
            );
            painter.circle_filled(
                point,
                size,
                picture.colour.lerp_to_gamma(Color32::WHITE, 0.6 * flash),
            );
        } else {
            painter.circle(
                point,
                size * 0.5,
                theme::PANEL,
                Stroke::new(1.0, theme::DIM),
            );
        }
    }
}

fn shade(painter: &Painter, points: &[Pos2], plot: Rect, colour: Color32) {
    let mut mesh = Mesh::default();
    for (index, &point) in (0..).step_by(2).zip(points) {
        mesh.colored_vertex(
            point,
            colour.gamma_multiply(0.02 + 0.2 * (plot.bottom() - point.y) / plot.height()),
        );
        mesh.colored_vertex(pos2(point.x, plot.bottom()), colour.gamma_multiply(0.02));
        if index > 0 {
            mesh.add_triangle(index - 2, index - 1, index);
            mesh.add_triangle(index - 1, index, index + 1);
        }
    }
    painter.add(mesh);
}
