//! Draws all eight lanes as rings, the first outermost, with the selected one as a polygon.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, CursorIcon, Id, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    WidgetInfo, vec2,
};

use crate::LANES;
use crate::editor::actions::lanes;
use crate::editor::drawing::paint::{self, arc, on_circle};
use crate::editor::drawing::snapshot::{Cell, LaneSnapshot, Mark, Snapshot};
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::patch::LaneParam;

const HELP: &str = "Each ring is a lane, read clockwise from the top. Click one to select it, or \
    drag to rotate it.\nLarger dots are louder, and hollow ones are muted or skipped this time. A \
    white centre marks an accent, a white ring an edit, and trailing dots a ratchet. A diamond \
    marks a hit that Logic added, and a cross one that it removed.";

#[derive(Clone, Copy)]
struct Geometry {
    centre: Pos2,
    outer: f32,
    spacing: f32,
}

impl Geometry {
    fn radius(self, lane: usize) -> f32 {
        self.outer - self.spacing * lane as f32
    }

    fn lane_at(self, point: Pos2) -> Option<usize> {
        let lane = ((self.outer - point.distance(self.centre)) / self.spacing).round();
        (0.0..LANES as f32).contains(&lane).then_some(lane as usize)
    }
}

/// A grip follows the drag that turns a ring.
#[derive(Clone, Copy)]
struct Grip {
    lane: usize,
    rotation: f32,
    turns: f32,
    last: Pos2,
}

pub fn show(ui: &Ui, rect: Rect, session: &mut Session, snapshot: &Snapshot) {
    let outer = rect.size().min_elem() / 2.0 - 14.0;
    let geometry = Geometry {
        centre: rect.center(),
        outer,
        spacing: outer * 0.094,
    };
    let response = ui.interact(rect, Id::unique("rings"), Sense::CLICK | Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Rings"));
    let hovered = response
        .hover_pos()
        .and_then(|point| geometry.lane_at(point));
    turn(ui, &response, geometry, session);

    let painter = ui.painter_at(rect);
    let selected = session.view.lane;
    polygon(
        &painter,
        geometry.centre,
        geometry.radius(selected),
        &snapshot.lanes[selected],
    );
    painter.line_segment(
        [geometry.radius(LANES - 1) - 6.0, outer + 9.0]
            .map(|radius| on_circle(geometry.centre, radius, 0.0)),
        Stroke::new(1.0, theme::HOVERED),
    );
    for (lane, own) in snapshot.lanes.iter().enumerate() {
        let track = match lane {
            _ if lane == selected => Stroke::new(1.5, theme::tint(own.colour, 0.55)),
            _ if Some(lane) == hovered => Stroke::new(1.5, theme::FAINT),
            _ => Stroke::new(1.0, theme::HOVERED),
        };
        painter.circle_stroke(
            geometry.centre,
            geometry.radius(lane) - track.width / 2.0,
            track,
        );
        ring(&painter, geometry, lane, own);
    }

    hub(&painter, geometry, selected, &snapshot.lanes[selected]);
    if hovered.is_some() {
        response
            .on_hover_cursor(CursorIcon::Grab)
            .on_hover_text(HELP);
    }
}

/// Draws the middle of the rings, which names the selected lane and its rhythm.
fn hub(painter: &Painter, geometry: Geometry, selected: usize, lane: &LaneSnapshot) {
    let radius = geometry.radius(LANES - 1) - geometry.spacing * 0.7;
    painter.circle_filled(geometry.centre, radius, theme::PANEL);
    let rhythm = lane.edited_rhythm();
    let line = |rise: f32| {
        Rect::from_center_size(geometry.centre - vec2(0.0, rise), vec2(1.9 * radius, 16.0))
    };
    let size = (radius * 0.39).clamp(11.0, 22.0);
    paint::text(
        painter,
        line(size * 0.42),
        Align2::CENTER_CENTER,
        format!("{} in {}", rhythm.hit_count(), rhythm.steps()),
        theme::strong(size),
        theme::LANE[selected],
    );
    paint::caption(
        painter,
        line(-size * 0.75),
        Align2::CENTER_CENTER,
        &format!("Lane {}", selected + 1),
    );
}

fn turn(ui: &Ui, response: &Response, geometry: Geometry, session: &mut Session) {
    let Some(pointer) = response.interact_pointer_pos() else {
        return;
    };
    if response.drag_started() || response.clicked() {
        let pressed = ui
            .input(|input| input.pointer.press_origin())
            .unwrap_or(pointer);
        let grip = geometry.lane_at(pressed).map(|lane| {
            session.select(lane);
            Grip {
                lane,
                rotation: session.base_value(LaneParam::Rotation.of(lane)),
                turns: 0.0,
                last: pressed,
            }
        });
        ui.data_mut(|data| data.insert_temp(response.id, grip));
    }
    let grip = ui.data(|data| data.get_temp::<Option<Grip>>(response.id));
    if let Some(mut grip) = grip.flatten()
        && response.dragged()
    {
        let swept =
            ((pointer - geometry.centre).angle() - (grip.last - geometry.centre).angle()) / TAU;
        grip.turns = grip.turns + swept - swept.round();
        grip.last = pointer;
        lanes::drag_rotation(
            &mut session.document,
            &session.focus,
            grip.lane,
            grip.rotation,
            grip.turns,
        );
        ui.data_mut(|data| data.insert_temp(response.id, Some(grip)));
    }
}

fn turns_of(step: usize, cell: &Cell, lane: &LaneSnapshot) -> f32 {
    (step as f32 + cell.shift) / lane.cells.len() as f32
}

fn polygon(painter: &Painter, centre: Pos2, radius: f32, lane: &LaneSnapshot) {
    let hits = lane
        .cells
        .iter()
        .enumerate()
        .filter(|(_, cell)| cell.decision.is_hit && !cell.unreached);
    let mut turns: Vec<f32> = hits
        .map(|(step, cell)| turns_of(step, cell, lane).rem_euclid(1.0))
        .collect();
    turns.sort_by(f32::total_cmp);
    turns.dedup();
    let corners: Vec<Pos2> = turns
        .iter()
        .map(|&turns| on_circle(centre, radius, turns))
        .collect();
    if corners.len() > 2 {
        painter.add(Shape::convex_polygon(
            corners.clone(),
            theme::tint(lane.colour, 0.09 + 0.05 * lane.flash()),
            Stroke::NONE,
        ));
    }
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        painter.line_segment([from, to], Stroke::new(1.3, theme::tint(lane.colour, 0.7)));
    }
}

fn ring(painter: &Painter, geometry: Geometry, index: usize, lane: &LaneSnapshot) {
    let centre = geometry.centre;
    let radius = geometry.radius(index);
    let steps = lane.cells.len() as f32;
    let room = (geometry.spacing * 0.4).min(TAU * radius / steps * 0.46);
    if let Some(turns) = lane.playhead.map(|step| step / steps) {
        for (part, share) in [(3.0, 0.18), (2.0, 0.35), (1.0, 0.6)] {
            let [from, to] = [part, part - 1.0].map(|part| turns - part * 9.0 / (TAU * radius));
            painter.line(
                arc(centre, radius, from, to),
                Stroke::new(2.0, lane.colour.gamma_multiply(share)),
            );
        }
    }
    for (step, cell) in lane.cells.iter().enumerate() {
        let turns = turns_of(step, cell, lane);
        if cell.is_edited() {
            painter.circle_stroke(
                on_circle(centre, radius, turns),
                room + 0.6,
                Stroke::new(1.0, theme::TEXT),
            );
        }
        if cell.mark() == Mark::Rest {
            if !cell.unreached {
                painter.circle_filled(
                    on_circle(centre, radius, turns),
                    (room * 0.32).max(0.8),
                    theme::FAINT,
                );
            }
            continue;
        }
        let size = room * (0.55 + 0.45 * f32::from(cell.decision.velocity) / 127.0);
        for stroke in (1..cell.decision.strokes).filter(|_| cell.decision.sounds) {
            let later = stroke as f32 / cell.decision.strokes as f32 / steps;
            painter.circle_filled(
                on_circle(centre, radius, turns + later),
                size * 0.45,
                lane.colour,
            );
        }
        dot(painter, on_circle(centre, radius, turns), size, cell, lane);
    }
    if let Some(turns) = lane.playhead.map(|step| step / steps) {
        let ends =
            [-0.4, 0.4].map(|reach| on_circle(centre, radius + reach * geometry.spacing, turns));
        painter.line_segment(ends, Stroke::new(1.5, theme::TEXT));
    }
}

fn dot(painter: &Painter, at: Pos2, size: f32, cell: &Cell, lane: &LaneSnapshot) {
    let colour = lane.colour.lerp_to_gamma(Color32::WHITE, 0.6 * cell.flash);
    let outline = Stroke::new(1.1, lane.colour);
    if cell.flash > 0.0 {
        painter.circle_filled(
            at,
            size * (1.3 + 1.1 * cell.flash),
            lane.colour.gamma_multiply(0.35 * cell.flash),
        );
    }
    match cell.mark() {
        Mark::Removed => paint::cross(
            painter,
            at,
            size * 0.65,
            Stroke::new(1.1, theme::tint(lane.colour, 0.6)),
        ),
        Mark::Hit if lane.audible => _ = painter.circle_filled(at, size, colour),
        Mark::Added if lane.audible => paint::diamond(painter, at, size * 1.25, colour),
        _ => _ = painter.circle(at, (size - 1.0).max(0.5), theme::PANEL, outline),
    }
    if cell.decision.accented && cell.decision.sounds && lane.audible {
        painter.circle_filled(at, size * 0.48, Color32::WHITE);
    }
}
