//! Divides the window into panels, and panels into parts.

use egui::{Rect, Vec2, vec2};

const MARGIN: f32 = 10.0;
const GAP: f32 = 8.0;
const HEADER_HEIGHT: f32 = 54.0;
const SCENES_HEIGHT: f32 = 34.0;
const INSPECTOR_HEIGHT: f32 = 116.0;
const FOOTER_HEIGHT: f32 = 30.0;
const FOLDED_HEIGHT: f32 = 42.0;
pub const PADDING: Vec2 = vec2(12.0, 8.0);
/// The array's row labels and the inspector's tabs share this column.
pub const SIDE_WIDTH: f32 = 96.0;

pub struct Layout {
    pub header: Rect,
    pub scenes: Rect,
    pub rings: Rect,
    pub lanes: Rect,
    pub lower: Rect,
    pub inspector: Rect,
    pub footer: Rect,
}

impl Layout {
    pub fn of(window: Rect, is_folded: bool) -> Self {
        let mut rest = window.shrink2(vec2(MARGIN, 0.0));
        let header = rest.cut_top(HEADER_HEIGHT);
        let footer = rest.cut_bottom(FOOTER_HEIGHT);
        let scenes = rest.cut_top(SCENES_HEIGHT);
        rest.cut_top(GAP);
        let inspector = rest.cut_bottom(INSPECTOR_HEIGHT);
        rest.cut_bottom(GAP);
        let open_height = (rest.height() * 0.41).round();
        // The rings keep their size, so that all the room from folding goes to the rows.
        let rings_width = (rest.height() - open_height - GAP).min(rest.width() * 0.36);
        let lower = rest.cut_bottom(if is_folded {
            FOLDED_HEIGHT
        } else {
            open_height
        });
        rest.cut_bottom(GAP);
        let rings = rest.cut_left(rings_width.round());
        rest.cut_left(GAP);
        Self {
            header,
            scenes,
            rings,
            lanes: rest,
            lower,
            inspector,
            footer,
        }
    }
}

/// Each `cut` takes a strip off one side and returns it.
pub trait Cut {
    fn cut_left(&mut self, width: f32) -> Rect;
    fn cut_right(&mut self, width: f32) -> Rect;
    fn cut_top(&mut self, height: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32) -> Rect;
    /// Returns a rectangle of this height with the same width and centre.
    fn with_height(self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_left(&mut self, width: f32) -> Rect {
        let (strip, rest) = self.split_left_right_at_x(self.left() + width);
        *self = rest;
        strip
    }

    fn cut_right(&mut self, width: f32) -> Rect {
        let (rest, strip) = self.split_left_right_at_x(self.right() - width);
        *self = rest;
        strip
    }

    fn cut_top(&mut self, height: f32) -> Rect {
        let (strip, rest) = self.split_top_bottom_at_y(self.top() + height);
        *self = rest;
        strip
    }

    fn cut_bottom(&mut self, height: f32) -> Rect {
        let (rest, strip) = self.split_top_bottom_at_y(self.bottom() - height);
        *self = rest;
        strip
    }

    fn with_height(self, height: f32) -> Rect {
        Rect::from_center_size(self.center(), vec2(self.width(), height))
    }
}
