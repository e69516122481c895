//! AppKit counts a window's points from its bottom left, and we count pixels from our top left.

use baseview::dpi::PhysicalPosition;

/// Says where our view lies in its window, in AppKit's points.
pub struct View {
    pub left: f64,
    pub bottom: f64,
    pub height: f64,
    /// A point is this many pixels wide.
    pub scale: f64,
}

impl View {
    /// Returns the pixel of our view that lies at a point of the window.
    pub fn pixel_at(&self, x: f64, y: f64) -> PhysicalPosition<f64> {
        let top = self.bottom + self.height;
        PhysicalPosition::new((x - self.left) * self.scale, (top - y) * self.scale)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_near_the_top_of_a_view_inside_a_hosts_frame_is_near_our_top() {
        let view = View {
            left: 8.0,
            bottom: 30.0,
            height: 720.0,
            scale: 2.0,
        };
        assert_eq!(view.pixel_at(8.0, 750.0), PhysicalPosition::new(0.0, 0.0));
        assert_eq!(
            view.pixel_at(353.0, 617.0),
            PhysicalPosition::new(690.0, 266.0)
        );
    }
}
