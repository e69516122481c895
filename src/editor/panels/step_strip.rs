//! Draws a lane's steps from left to right, with each hit where it really sounds.

use egui::{
    Align2, Color32, CursorIcon, Id, Painter, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui,
    WidgetInfo, vec2,
};

use super::step_gestures;
use crate::editor::actions::lanes;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::{Begins, Cell, LaneSnapshot, Mark};
use crate::editor::drawing::strip::Strip;
use crate::editor::drawing::{paint, sweep, theme};
use crate::editor::session::Session;
use crate::sequencer::SweepTarget;

/// In a smaller place a note's name or a slice's number would not be read.
const LEAST_LETTERED: egui::Vec2 = vec2(15.0, 13.0);
const NOTE_HEIGHT: f32 = 11.0;
const THIN_NOTE_HEIGHT: f32 = 4.0;

pub fn show(ui: &Ui, strip: &Strip, index: usize, session: &mut Session, lane: &LaneSnapshot) {
    let rect = strip.rect();
    let response = ui.interact(rect, Id::unique(("steps", index)), Sense::click_and_drag());
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Group, true, format!("Steps of lane {}", index + 1))
    });
    let painter = ui.painter_at(rect.expand2(vec2(3.0, 0.0)));
    let step_at = |point| Some(strip.step_at(point));
    step_gestures::handle(
        ui,
        &response,
        index,
        lane,
        step_at,
        strip.step_width(),
        session,
    );
    let pointed = response.hover_pos().and_then(step_at);
    response.on_hover_cursor(CursorIcon::PointingHand);
    if let Some(step) = pointed {
        session.messages.hint = Some(explain(&lane.cells[step], lane));
    }

    slots(&painter, strip, lane);
    if lane.sweep.target != SweepTarget::Off {
        let slots = (0..).map(|step| strip.slot(step));
        let faint = theme::SWEEP.gamma_multiply(0.16);
        sweep::fill(&painter, &lane.sweep, lane.cells.iter().zip(slots), faint);
    }
    hits(&ui.painter_at(rect), rect, strip, lane);
    let selected = session.focus.step.filter(|_| session.view.lane == index);
    for (step, cell) in lane.cells.iter().enumerate() {
        let place = strip.slot(step);
        if cell.is_edited() {
            let corner = place.left_bottom() + vec2(0.0, 1.0);
            let line = Rect::from_min_size(corner, vec2(place.width(), 1.5));
            painter.rect_filled(line, 0.0, theme::TEXT);
        }
        let is_selected = selected == Some(cell.decision.column);
        if is_selected || pointed == Some(step) {
            let stroke = if is_selected {
                Stroke::new(1.5, theme::TEXT)
            } else {
                Stroke::new(1.0, theme::DIM)
            };
            let place = place.intersect(rect);
            ui.painter()
                .rect_stroke(place, 2.0, stroke, StrokeKind::Outside);
        }
    }
    if lanes::has_own_edits(&session.document, index) {
        paint::own_mark(ui.painter(), rect.expand2(vec2(7.0, -3.0)));
    }
    if let Some(playhead) = lane.playhead {
        let slot = strip.slot((playhead as usize).min(lane.cells.len() - 1));
        let x = slot.left() + playhead.fract() * strip.step_width();
        painter.vline(x, slot.y_range().expand(1.5), Stroke::new(1.5, theme::TEXT));
    }
}

/// Returns the footer's line on what the step's look means, and what the hand can do.
fn explain(cell: &Cell, lane: &LaneSnapshot) -> String {
    let decision = &cell.decision;
    let mut what = match cell.mark() {
        Mark::Rest => "a rest".into(),
        Mark::Removed => "a hit that was removed".into(),
        Mark::Skipped => "skipped this time".into(),
        Mark::Added => "added by Logic".into(),
        Mark::Hit if decision.accented => format!("an accent of {}", decision.velocity),
        Mark::Hit => format!("velocity {}", decision.velocity),
    };
    if decision.is_hit && decision.strokes > 1 {
        what += &format!(", {} strokes", decision.strokes);
    }
    if let Some(slice) = decision.voicing.slice {
        what += &format!(", slice {}", slice.number);
    }
    if let Some(degree) = decision.degree.filter(|_| decision.is_hit) {
        what += &format!(", degree {degree}");
    }
    format!(
        "Step {}: {what}. {}",
        step_in_cycle(cell, lane) + 1,
        step_gestures::help(decision)
    )
}

fn step_in_cycle(cell: &Cell, lane: &LaneSnapshot) -> i64 {
    cell.step.index.rem_euclid(lane.steps() as i64)
}

fn slots(painter: &Painter, strip: &Strip, lane: &LaneSnapshot) {
    let playing = lane.playhead.map(|playhead| playhead as usize);
    for (step, cell) in lane.cells.iter().enumerate() {
        let shade = if playing == Some(step) {
            theme::FAINT
        } else if cell.unreached {
            theme::BACKGROUND
        } else if cell.begins == Begins::Nothing {
            theme::RAISED
        } else {
            theme::HOVERED
        };
        let slot = strip.slot(step);
        painter.rect_filled(slot, corner_radius(slot), shade);
        if !strip.is_cycle {
            if step_in_cycle(cell, lane) == 0 {
                cycle_mark(painter, slot, lane.colour);
            }
            continue;
        }
        // A hit covers its slot, so beats and bars are also marked in the gap before it.
        let line = match cell.begins {
            Begins::Nothing => continue,
            Begins::Beat => Stroke::new(1.0, theme::FAINT),
            Begins::Bar => Stroke::new(1.0, theme::DIM),
        };
        painter.vline(
            slot.left() - strip.gap() / 2.0,
            slot.y_range().expand(2.0),
            line,
        );
    }
}

/// Points at the step on which a cycle begins.
fn cycle_mark(painter: &Painter, slot: Rect, colour: Color32) {
    let tip = slot.left_top() - vec2(0.0, 0.5);
    let corners = vec![tip, tip - vec2(0.0, 4.0), tip + vec2(5.0, -4.0)];
    painter.add(Shape::convex_polygon(corners, colour, Stroke::NONE));
}

fn hits(painter: &Painter, rect: Rect, strip: &Strip, lane: &LaneSnapshot) {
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
        let width = (room * strip.step_width() - strip.gap()).max(1.5);
        let slot = strip
            .slot(step)
            .translate(vec2(cell.shift * strip.step_width(), 0.0));
        let place = slot.with_max_x(slot.left() + width);
        hit(painter, place, cell, lane);
        // What is moved past one end shows at the other, as the lap is a circle.
        if strip.is_cycle && strip.is_one_line() && !rect.expand(0.5).contains_rect(place) {
            let lap = vec2(rect.width() * -cell.shift.signum(), 0.0);
            hit(painter, place.translate(lap), cell, lane);
        }
    }
}

/// On a small step, round corners can hardly be seen and are most of the cost of a frame.
fn corner_radius(rect: Rect) -> f32 {
    let is_small = rect.width() < 9.0 || rect.size().max_elem() < 13.0;
    if is_small { 0.0 } else { 2.0 }
}

/// A drum stands as tall as it is loud, and a note lies as high as it is.
fn bar_of(slot: Rect, cell: &Cell, lane: &LaneSnapshot, is_lettered: bool) -> Rect {
    let Some(height) = lane.height_of(cell) else {
        let loudness = 0.25 + 0.75 * f32::from(cell.decision.velocity) / 127.0;
        return slot.with_min_y(slot.bottom() - slot.height() * loudness);
    };
    let thickness = if is_lettered {
        NOTE_HEIGHT
    } else {
        THIN_NOTE_HEIGHT
    };
    let bottom = slot.bottom() - height * (slot.height() - thickness);
    slot.with_min_y(bottom - thickness).with_max_y(bottom)
}

/// Returns the note's name or the slice's number, if the slot has room for it.
fn lettering(slot: Rect, cell: &Cell, lane: &LaneSnapshot) -> Option<String> {
    const LETTER_WIDTH: f32 = 6.0;
    let step = &cell.decision;
    let text = match (step.degree, step.voicing.slice) {
        (Some(_), _) if let Some(key) = lane.spelling => key.pitch(step.voicing.note.into()),
        (Some(degree), _) => degree.to_string(),
        (None, slice) => slice?.number.to_string(),
    };
    let width = LEAST_LETTERED.x.max(LETTER_WIDTH * text.len() as f32);
    (slot.width() >= width && slot.height() >= LEAST_LETTERED.y).then_some(text)
}

fn hit(painter: &Painter, slot: Rect, cell: &Cell, lane: &LaneSnapshot) {
    let lettering = lettering(slot, cell, lane);
    let bar = bar_of(slot, cell, lane, lettering.is_some());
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
        painter.rect_filled(part, corner_radius(part), colour);
    }
    if cell.decision.accented {
        painter.rect_filled(
            bar.with_max_y(bar.top() + (bar.height() / 5.0).clamp(1.5, 3.5)),
            1.5,
            Color32::WHITE,
        );
    }
    if cell.mark() == Mark::Added {
        paint::diamond(painter, bar.center(), reach * 1.2, theme::BACKGROUND);
    } else if let Some(text) = lettering {
        let place = bar.center_bottom() - vec2(0.0, NOTE_HEIGHT / 2.0);
        painter.text(
            place,
            Align2::CENTER_CENTER,
            text,
            theme::strong(9.5),
            theme::BACKGROUND,
        );
    }
}
