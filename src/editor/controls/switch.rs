//! Draws a sliding switch with its label, for a mode of the editor and not a parameter.

use egui::{
    Align2, Color32, CursorIcon, Id, Rect, Response, Role, Sense, Ui, Vec2, WidgetInfo, vec2,
};

use super::plate;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};

const TRACK: Vec2 = vec2(20.0, 11.0);
const THUMB_RADIUS: f32 = 3.8;

pub struct Switch<'a> {
    /// The label is unique in the window.
    pub label: &'a str,
    pub help: &'a str,
    pub is_on: bool,
    /// The track has this colour while the switch is on.
    pub colour: Color32,
}

impl Switch<'_> {
    pub fn show(self, ui: &Ui, mut rect: Rect) -> Response {
        let response = ui.interact(rect, Id::unique(("switch", self.label)), Sense::click());
        response.widget_info(|| WidgetInfo::selected(Role::CheckBox, true, self.is_on, self.label));
        plate(ui, &response, None);
        let (fill, thumb_colour, side) = if self.is_on {
            (self.colour, theme::BACKGROUND, 1.0)
        } else {
            (theme::BACKGROUND, theme::DIM, -1.0)
        };
        rect.cut_left(5.0);
        let track = rect.cut_left(TRACK.x).with_height(TRACK.y);
        rect.cut_left(5.0);
        let thumb = track.center() + vec2(side * (TRACK.x - TRACK.y) / 2.0, 0.0);
        let painter = ui.painter();
        painter.rect_filled(track, TRACK.y / 2.0, fill);
        painter.circle_filled(thumb, THUMB_RADIUS, thumb_colour);
        let ink = if self.is_on { theme::TEXT } else { theme::DIM };
        let font = theme::strong(11.0);
        paint::text(painter, rect, Align2::LEFT_CENTER, self.label, font, ink);
        response
            .on_hover_cursor(CursorIcon::PointingHand)
            .on_hover_text(self.help)
    }
}
