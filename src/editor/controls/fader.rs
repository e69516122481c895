//! Draws an upright fader, whose cap follows the pointer.

use egui::{Color32, Rangef, Rect, Stroke, Ui, Vec2, pos2, vec2};

use super::{behaviour, focus_ring};
use crate::editor::control::Control;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;

const CAP: Vec2 = vec2(20.0, 10.0);

/// Returns the heights between which the middle of the cap moves, for a meter to line up with.
pub fn fader_travel(rect: Rect) -> Rangef {
    rect.y_range().shrink(CAP.y / 2.0 + 1.0)
}

pub fn fader(ui: &mut Ui, rect: Rect, id: Control, colour: Color32, session: &mut Session) {
    let travel = fader_travel(rect);
    let response = behaviour::interact_over(ui, rect, id, travel.span(), session);
    let height_of = |value| travel.max - travel.span() * id.kind().normalize(value);
    let x = rect.center().x;
    let cap = Rect::from_center_size(pos2(x, height_of(session.value(id))), CAP);
    let painter = ui.painter();
    let unity = Rangef::point(x).expand(CAP.x / 2.0 - 2.0);
    painter.hline(unity, height_of(0.0), Stroke::new(1.0, theme::FAINT));
    painter.vline(x, travel, Stroke::new(3.0, theme::HOVERED));
    let below_cap = Rangef::new(cap.center().y, travel.max);
    painter.vline(x, below_cap, Stroke::new(3.0, theme::tint(colour, 0.55)));
    let is_touched = response.hovered() || response.dragged();
    let fill = if is_touched { theme::TEXT } else { theme::DIM };
    painter.rect_filled(cap, 3.0, fill);
    let groove = Stroke::new(1.5, theme::BACKGROUND);
    painter.hline(cap.x_range().shrink(4.0), cap.center().y, groove);
    if let Some(swept) = session.swept(id) {
        paint::swept_mark(painter, pos2(x, height_of(swept)));
    }
    focus_ring(ui, &response);
    behaviour::finish(ui, response, id, None, session);
}
