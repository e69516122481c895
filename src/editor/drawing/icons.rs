//! Draws icons as shapes, so that they are sharp at any zoom and need no font.

use egui::{Color32, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, vec2};

use super::paint::arc;

#[derive(Clone, Copy, PartialEq)]
pub enum Icon {
    Previous,
    Next,
    Down,
    Undo,
    Redo,
    Play,
    Stop,
    Record,
    Rest,
    Dice,
    Copy,
    Paste,
    Save,
    Folder,
    Wave,
    Warning,
    Plus,
    More,
    DragOut,
}

impl Icon {
    /// Paints the icon about 14 points across.
    pub fn paint(self, painter: &Painter, centre: Pos2, colour: Color32) {
        let stroke = Stroke::new(1.4, colour);
        let place = |points: &[(f32, f32)]| {
            points
                .iter()
                .map(|&(x, y)| centre + vec2(x, y))
                .collect::<Vec<_>>()
        };
        let line = |points: &[(f32, f32)]| _ = painter.line(place(points), stroke);
        let outline =
            |points: &[(f32, f32)]| _ = painter.add(Shape::closed_line(place(points), stroke));
        let frame = |x, y, width, height| {
            painter.rect_stroke(
                Rect::from_center_size(centre + vec2(x, y), vec2(width, height)),
                2.0,
                stroke,
                StrokeKind::Middle,
            );
        };
        match self {
            Self::Previous => line(&[(2.0, -4.5), (-2.5, 0.0), (2.0, 4.5)]),
            Self::Next => line(&[(-2.0, -4.5), (2.5, 0.0), (-2.0, 4.5)]),
            Self::Down => line(&[(-3.0, -1.5), (0.0, 1.5), (3.0, -1.5)]),
            Self::Undo => paint_bent_arrow(painter, centre, 1.0, stroke),
            Self::Redo => paint_bent_arrow(painter, centre, -1.0, stroke),
            Self::Play => {
                let corners = place(&[(-4.0, -5.5), (5.5, 0.0), (-4.0, 5.5)]);
                painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
            }
            Self::Stop => {
                let square = Rect::from_center_size(centre, vec2(10.0, 10.0));
                painter.rect_filled(square, 1.5, colour);
            }
            Self::Record => _ = painter.circle_filled(centre, 5.5, colour),
            Self::Rest => paint_pause(painter, centre, colour),
            Self::Dice => {
                frame(0.0, 0.0, 13.0, 13.0);
                for pip in place(&[(-3.0, -3.0), (0.0, 0.0), (3.0, 3.0)]) {
                    painter.circle_filled(pip, 1.2, colour);
                }
            }
            Self::Copy => {
                frame(1.5, 1.5, 9.0, 9.0);
                line(&[(-6.0, 3.0), (-6.0, -6.0), (3.0, -6.0)]);
            }
            Self::Paste => {
                frame(0.0, 1.0, 11.0, 12.0);
                painter.rect_filled(
                    Rect::from_center_size(centre + vec2(0.0, -5.0), vec2(6.0, 4.0)),
                    1.0,
                    colour,
                );
            }
            Self::Save => {
                line(&[(0.0, -6.0), (0.0, 2.0)]);
                line(&[(-3.0, -1.0), (0.0, 2.0), (3.0, -1.0)]);
                line(&[(-6.0, 2.0), (-6.0, 6.0), (6.0, 6.0), (6.0, 2.0)]);
            }
            Self::Folder => outline(&[
                (-6.5, -5.0),
                (-2.0, -5.0),
                (-0.5, -3.0),
                (6.5, -3.0),
                (6.5, 5.0),
                (-6.5, 5.0),
            ]),
            Self::Wave => {
                for (x, height) in [(-4.5, 2.0), (-1.5, 5.5), (1.5, 3.5), (4.5, 1.5)] {
                    line(&[(x, -height), (x, height)]);
                }
            }
            Self::Plus => {
                line(&[(-4.5, 0.0), (4.5, 0.0)]);
                line(&[(0.0, -4.5), (0.0, 4.5)]);
            }
            Self::More => {
                for x in [-4.5, 0.0, 4.5] {
                    painter.circle_filled(centre + vec2(x, 0.0), 1.3, colour);
                }
            }
            Self::DragOut => {
                line(&[
                    (-1.0, -5.0),
                    (-6.0, -5.0),
                    (-6.0, 6.0),
                    (5.0, 6.0),
                    (5.0, 1.0),
                ]);
                line(&[(-1.0, 1.0), (6.0, -6.0)]);
                line(&[(2.0, -6.0), (6.0, -6.0), (6.0, -2.0)]);
            }
            Self::Warning => {
                outline(&[(0.0, -6.0), (6.5, 5.5), (-6.5, 5.5)]);
                line(&[(0.0, -2.0), (0.0, 1.8)]);
                painter.circle_filled(centre + vec2(0.0, 3.5), 0.8, colour);
            }
        }
    }
}

fn paint_pause(painter: &Painter, centre: Pos2, colour: Color32) {
    for x in [-2.5, 2.5] {
        let bar = Rect::from_center_size(centre + vec2(x, 0.0), vec2(2.5, 9.0));
        painter.rect_filled(bar, 1.0, colour);
    }
}

/// The arrow points left where `side` is 1, and right where it is -1.
fn paint_bent_arrow(painter: &Painter, centre: Pos2, side: f32, stroke: Stroke) {
    let point = |x: f32, y| centre + vec2(x * side, y);
    let bend = arc(point(2.0, 1.5), 4.0, 0.0, 0.5 * side);
    painter.line(
        [vec![point(-5.5, -2.5)], bend, vec![point(-2.0, 5.5)]].concat(),
        stroke,
    );
    painter.line(
        vec![point(-2.5, -5.5), point(-5.5, -2.5), point(-2.5, 0.5)],
        stroke,
    );
}
