//! Places a lane's steps in its row. A cycle with too many for one line goes on two, which keeps
//! each wide enough to hit.

use egui::{Pos2, Rect, pos2, vec2};

use super::layout::Cut;

const NARROWEST_STEP: f32 = 10.5;
const TALLEST_LINE: f32 = 40.0;
/// This room under each line holds the marks of edits.
const ROOM_BELOW: f32 = 3.0;

pub struct Strip {
    rect: Rect,
    /// This is where each step begins, on its line.
    lefts: Vec<f32>,
    step_width: f32,
    steps_in_a_line: usize,
    /// The steps are one cycle, so that the last leads back to the first.
    pub is_cycle: bool,
}

impl Strip {
    pub fn new(rect: Rect, steps: usize) -> Self {
        let fits_one_line = rect.width() / steps as f32 >= NARROWEST_STEP;
        // The first line ends with a group of four, so that the beats stand under each other.
        let half = steps.div_ceil(2).next_multiple_of(4);
        let steps_in_a_line = if fits_one_line {
            steps
        } else {
            half.min(steps)
        };
        let step_width = rect.width() / steps_in_a_line as f32;
        let left_of = |step| rect.left() + (step % steps_in_a_line) as f32 * step_width;
        Self {
            rect,
            lefts: (0..steps).map(left_of).collect(),
            step_width,
            steps_in_a_line,
            is_cycle: true,
        }
    }

    /// Puts the steps on one line, at the places that their times have.
    pub fn in_time(rect: Rect, lefts: Vec<f32>, step_width: f32) -> Self {
        Self {
            rect,
            steps_in_a_line: lefts.len(),
            lefts,
            step_width,
            is_cycle: false,
        }
    }

    pub fn rect(&self) -> Rect {
        self.rect
    }

    pub fn step_width(&self) -> f32 {
        self.step_width
    }

    pub fn gap(&self) -> f32 {
        (self.step_width * 0.16)
            .clamp(1.0, 3.0)
            .min(self.step_width / 2.0)
    }

    pub fn is_one_line(&self) -> bool {
        self.steps_in_a_line == self.lefts.len()
    }

    /// Returns the rectangle in which the step is drawn.
    pub fn slot(&self, step: usize) -> Rect {
        let line = self.line(step / self.steps_in_a_line);
        let left = self.lefts[step];
        // A Restart can cut a step short.
        let next = self.lefts.get(step + 1).filter(|&&next| next > left);
        let width = next.map_or(self.step_width, |next| next - left);
        let size = vec2((width - self.gap()).max(0.0), line.height());
        Rect::from_min_size(pos2(left, line.top()), size)
    }

    /// Returns the step that is nearest to the point.
    pub fn step_at(&self, point: Pos2) -> usize {
        let first_line = &self.lefts[..self.steps_in_a_line];
        let begun = first_line.partition_point(|&left| left <= point.x);
        let along = begun.saturating_sub(1);
        let is_on_second_line = !self.is_one_line() && point.y > self.rect.center().y;
        let step = along + usize::from(is_on_second_line) * self.steps_in_a_line;
        step.min(self.lefts.len() - 1)
    }

    fn line(&self, number: usize) -> Rect {
        if self.is_one_line() {
            return self
                .rect
                .with_height((self.rect.height() - 10.0).min(TALLEST_LINE));
        }
        let height = self.rect.height() / 2.0;
        let top = self.rect.top() + number as f32 * height + 1.0 - number as f32;
        let size = vec2(self.rect.width(), height - ROOM_BELOW);
        Rect::from_min_size(pos2(self.rect.left(), top), size)
    }
}
