//! One lap of a lane from left to right, with each hit where it really sounds.

use egui::{
    Color32, CursorIcon, Id, Painter, Pos2, Rect, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo,
    pos2, vec2,
};

use super::step_gestures;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::{Cell, LaneSnapshot, Mark};
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;

const MARKS: &str = "A taller hit is louder, a white cap is an accent, a split hit is a \
    ratchet, and a line below marks an edit. A diamond was added by Logic, and a cross was \
    removed. A hollow hit is skipped this time, or muted.";

/// Where the steps lie.
struct Strip {
    rect: Rect,
    body: Rect,
    step_width: f32,
    gap: f32,
}

impl Strip {
    fn new(rect: Rect, step_width: f32) -> Self {
        Self {
            rect,
            body: rect.with_height((rect.height() - 4.0).min(34.0)),
            step_width,
            gap: (step_width * 0.16).clamp(1.0, 3.0),
        }
    }

    fn slot(&self, step: f32) -> Rect {
        Rect::from_min_size(
            pos2(self.rect.left() + step * self.step_width, self.body.top()),
            vec2(self.step_width - self.gap, self.body.height()),
        )
    }
}

pub fn show(ui: &Ui, rect: Rect, index: usize, session: &mut Session, lane: &LaneSnapshot) {
    let response = ui.interact(rect, Id::unique(("steps", index)), Sense::click_and_drag());
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Group, true, format!("Steps of lane {}", index + 1))
    });
    let painter = ui.painter_at(rect.expand2(vec2(0.0, 3.0)));
    let width = rect.width() / lane.cells.len() as f32;
    let step_at =
        |point: Pos2| Some((((point.x - rect.left()) / width) as usize).min(lane.cells.len() - 1));
    step_gestures::handle(ui, &response, index, lane, step_at, width, session);
    let pointed = response.hover_pos().and_then(step_at);
    response
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_ui(|ui| {
            ui.label(step_gestures::HELP);
            ui.weak(MARKS);
        });

    let strip = Strip::new(rect, width);
    slots(&painter, &strip, lane);
    hits(&painter, &strip, lane);
    let selected = session.step.filter(|_| session.view.lane == index);
    for (step, cell) in lane.cells.iter().enumerate() {
        let place = strip.slot(step as f32);
        if cell.is_edited() {
            painter.rect_filled(
                Rect::from_min_size(
                    place.left_bottom() + vec2(0.0, 1.0),
                    vec2(place.width(), 2.0),
                ),
                0.0,
                theme::TEXT,
            );
        }
        let is_selected = selected == Some(cell.decision.column);
        if is_selected || pointed == Some(step) {
            let stroke = if is_selected {
                Stroke::new(1.5, theme::TEXT)
            } else {
                Stroke::new(1.0, theme::DIM)
            };
            ui.painter()
                .rect_stroke(place, 2.0, stroke, StrokeKind::Outside);
        }
    }
    if session.has_own_edits(index) {
        paint::own_mark(ui.painter(), rect.expand2(vec2(7.0, 0.0)));
    }
    if let Some(playhead) = lane.playhead {
        painter.vline(
            rect.left() + playhead * width,
            strip.body.y_range().expand(2.0),
            Stroke::new(1.5, theme::TEXT),
        );
    }
}

fn slots(painter: &Painter, strip: &Strip, lane: &LaneSnapshot) {
    let playing = lane.playhead.map(|playhead| playhead as usize);
    let radius = corner_radius(strip.step_width);
    for (step, cell) in lane.cells.iter().enumerate() {
        let shade = if playing == Some(step) {
            theme::FAINT
        } else if cell.unreached {
            theme::BACKGROUND
        } else if step % 4 == 0 {
            theme::HOVERED
        } else {
            theme::RAISED
        };
        painter.rect_filled(strip.slot(step as f32), radius, shade);
    }
}

fn hits(painter: &Painter, strip: &Strip, lane: &LaneSnapshot) {
    for (step, cell) in lane.cells.iter().enumerate() {
        if cell.mark() == Mark::Rest {
            continue;
        }
        // A hit gives way to a next one that has been brought closer.
        let next = &lane.cells[(step + 1) % lane.cells.len()];
        let room = if next.mark() == Mark::Rest {
            1.0
        } else {
            (1.0 + next.shift - cell.shift).clamp(0.3, 1.0)
        };
        let width = (room * strip.step_width - strip.gap).max(1.5);
        let slot = strip.slot(step as f32 + cell.shift);
        let place = slot.with_max_x(slot.left() + width);
        hit(painter, place, cell, lane);
        // What is moved past one end shows at the other, as the lap is a circle.
        if !strip.rect.expand(0.5).contains_rect(place) {
            let lap = vec2(strip.rect.width() * -cell.shift.signum(), 0.0);
            hit(painter, place.translate(lap), cell, lane);
        }
    }
}

/// On a narrow step, round corners cannot be seen and are most of the cost of a frame.
fn corner_radius(width: f32) -> f32 {
    if width < 9.0 { 0.0 } else { 2.0 }
}

fn hit(painter: &Painter, slot: Rect, cell: &Cell, lane: &LaneSnapshot) {
    let loudness = 0.25 + 0.75 * f32::from(cell.decision.velocity) / 127.0;
    let bar = slot.with_min_y(slot.bottom() - slot.height() * loudness);
    let reach = (slot.width() * 0.36).min(3.5);
    if cell.mark() == Mark::Removed {
        let stroke = Stroke::new(1.2, theme::tint(lane.colour, 0.75));
        paint::cross(painter, slot.center(), reach, stroke);
        return;
    }
    if !(cell.decision.sounds && lane.audible) {
        painter.rect_stroke(
            bar,
            2.0,
            Stroke::new(1.0, theme::tint(lane.colour, 0.8)),
            StrokeKind::Inside,
        );
        return;
    }
    let colour = theme::tint(lane.colour, 0.88).lerp_to_gamma(Color32::WHITE, 0.7 * cell.flash);
    let strokes = cell.decision.strokes as f32;
    let mut rest = bar;
    // Where the strokes are too thin to stand side by side, they are stacked.
    let side_by_side = bar.width() / strokes >= 3.0;
    for _ in 0..cell.decision.strokes {
        let part = if side_by_side {
            rest.cut_left((bar.width() + 1.0) / strokes)
        } else {
            rest.cut_top((bar.height() + 1.0) / strokes)
        };
        let gap = if side_by_side {
            vec2(1.0, 0.0)
        } else {
            vec2(0.0, 1.0)
        };
        let part = Rect::from_min_size(part.min, part.size() - gap);
        painter.rect_filled(part, corner_radius(part.width()), colour);
    }
    if cell.decision.accented {
        painter.rect_filled(bar.with_max_y(bar.top() + 3.5), 1.5, Color32::WHITE);
    }
    if cell.mark() == Mark::Added {
        paint::diamond(painter, bar.center(), reach * 1.2, theme::BACKGROUND);
    }
}
