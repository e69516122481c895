//! Draws a dial, with its value and its label below.

use egui::{Align2, Rect, Stroke, Ui};

use super::{behaviour, focus_ring};
use crate::editor::actions::texts;
use crate::editor::control::Control;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::paint::{self, arc, on_circle};
use crate::editor::drawing::theme;
use crate::editor::session::Session;
use crate::patch::Kind;

/// The dial travels this many turns to either side of the top.
const REACH: f32 = 0.375;

/// `idle_because` says why the knob has no effect just now, and greys it.
pub fn knob(
    ui: &mut Ui,
    rect: Rect,
    id: Control,
    label: &str,
    idle_because: Option<&str>,
    session: &mut Session,
) {
    let response = behaviour::interact(ui, rect, id, session);
    let kind = id.kind();
    let value = session.value(id);
    let painter = ui.painter();
    let live_lane = id.lane().filter(|_| idle_because.is_none());
    let colour = live_lane.map_or(theme::tint(theme::DIM, 0.55), |lane| theme::LANE[lane]);
    let ink = if live_lane.is_some() {
        theme::TEXT
    } else {
        theme::DIM
    };
    let (shown, shown_ink) = super::value_to_show(id, &response, session, ink);
    let mut rest = rect;
    paint::caption(painter, rest.cut_bottom(15.0), Align2::CENTER_CENTER, label);
    paint::text(
        painter,
        rest.cut_bottom(16.0).expand2([4.0, 0.0].into()),
        Align2::CENTER_CENTER,
        texts::show(&session.document, id, shown),
        theme::strong(11.5),
        shown_ink,
    );

    let radius = (rest.size().min_elem() / 2.0 - 3.0).min(19.0);
    let centre = rest.center() + egui::vec2(0.0, 2.0);
    let turns = REACH * (2.0 * kind.normalize(value) - 1.0);
    let origin = origin_turns(kind);
    painter.line(
        arc(centre, radius, -REACH, REACH),
        Stroke::new(3.0, theme::HOVERED),
    );
    if (turns - origin).abs() > 1e-3 {
        painter.line(arc(centre, radius, origin, turns), Stroke::new(3.0, colour));
    }
    if let Some(swept) = session.swept(id) {
        let place = on_circle(centre, radius, REACH * (2.0 * kind.normalize(swept) - 1.0));
        paint::swept_mark(painter, place);
    }
    let is_touched = response.hovered() || response.dragged();
    let cap = if is_touched {
        theme::FAINT
    } else {
        theme::HOVERED
    };
    painter.circle_filled(centre, radius - 5.0, cap);
    painter.line_segment(
        [0.25, 0.72].map(|reach| on_circle(centre, radius * reach, turns)),
        Stroke::new(2.0, ink),
    );
    focus_ring(ui, &response);
    behaviour::finish(ui, response, id, idle_because, session);
}

/// Returns where the lit arc begins, which is the top for a range that is centred on zero.
fn origin_turns(kind: Kind) -> f32 {
    let (min, max) = kind.bounds();
    if min == -max && kind != Kind::Decibels {
        0.0
    } else {
        -REACH
    }
}
