//! Paints the text, arcs and marks that the panels share.

use std::f32::consts::TAU;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Id, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::theme;

/// Paints one line in `rect`, with an ellipsis if it is too long. Returns the space that it took.
pub fn text(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: impl Into<String>,
    font: FontId,
    colour: Color32,
) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.into(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = painter.layout_job(job);
    let place = align.align_size_within_rect(galley.size(), rect);
    painter.galley(place.min, galley, colour);
    place
}

/// Paints a small heading.
pub fn caption(painter: &Painter, rect: Rect, align: Align2, words: &str) -> Rect {
    text(
        painter,
        rect,
        align,
        words,
        theme::regular(theme::SMALL),
        theme::DIM,
    )
}

/// Gives painted text a name that screen readers and tests can find, and a tooltip.
pub fn describe(ui: &Ui, rect: Rect, label: &str, help: &str) -> Response {
    let response = ui.interact(
        rect,
        Id::unique(("description", label, help)),
        Sense::hover(),
    );
    response.widget_info(|| WidgetInfo::labeled(Role::Label, true, label));
    response.on_hover_text(help)
}

/// Turns go clockwise from the top.
pub fn on_circle(centre: Pos2, radius: f32, turns: f32) -> Pos2 {
    centre + radius * Vec2::angled(TAU * (turns - 0.25))
}

pub fn arc(centre: Pos2, radius: f32, from: f32, to: f32) -> Vec<Pos2> {
    let segments = ((to - from).abs() * radius.sqrt() * 10.0).ceil().max(1.0);
    (0..=segments as u32)
        .map(|index| on_circle(centre, radius, from + (to - from) * index as f32 / segments))
        .collect()
}

/// Marks a hit that Logic has removed.
pub fn cross(painter: &Painter, centre: Pos2, reach: f32, stroke: Stroke) {
    for arm in [vec2(reach, reach), vec2(reach, -reach)] {
        painter.line_segment([centre - arm, centre + arm], stroke);
    }
}

/// Marks a hit that Logic has added.
pub fn diamond(painter: &Painter, centre: Pos2, reach: f32, colour: Color32) {
    let corners = [0.0, 0.25, 0.5, 0.75].map(|turns| on_circle(centre, reach, turns));
    painter.add(Shape::convex_polygon(corners.into(), colour, Stroke::NONE));
}

/// Marks the corner of a control whose value is its scene's or its step's own.
pub fn own_mark(painter: &Painter, control: Rect) {
    painter.circle(
        control.right_top() + vec2(-3.0, 3.0),
        3.0,
        theme::EDITING,
        Stroke::new(1.0, theme::PANEL),
    );
}

/// Marks the corner of a control that belongs to all scenes with two links of a chain.
pub fn shared_mark(painter: &Painter, control: Rect) {
    let stroke = Stroke::new(1.0, theme::DIM);
    for x in [-6.0, -3.0] {
        painter.circle_stroke(control.right_top() + vec2(x, 3.0), 2.0, stroke);
    }
}

/// Marks the left corner of a control that a MIDI controller moves.
pub fn learned_mark(painter: &Painter, control: Rect) {
    let square = Rect::from_center_size(control.left_top() + vec2(4.0, 4.0), Vec2::splat(5.0));
    painter.rect_filled(square.expand(1.0), 1.0, theme::PANEL);
    painter.rect_filled(square, 0.0, theme::TEXT);
}

/// Marks the place to which Sweep has moved a control.
pub fn swept_mark(painter: &Painter, place: Pos2) {
    painter.circle(place, 3.5, theme::SWEEP, Stroke::new(1.0, theme::PANEL));
}

/// Greys a control of any look, after it has been painted.
pub fn veil(painter: &Painter, control: Rect) {
    painter.rect_filled(control, theme::RADIUS, theme::PANEL.gamma_multiply(0.5));
}
