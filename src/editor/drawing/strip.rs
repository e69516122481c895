//! Places a lane's steps in its row. Too many for one line go on two, which keeps each wide enough
//! to hit.

use egui::{Pos2, Rect, pos2, vec2};

use super::layout::Cut;

const NARROWEST_STEP: f32 = 10.5;
const TALLEST_LINE: f32 = 40.0;
/// This room under each line holds the marks of edits.
const ROOM_BELOW: f32 = 3.0;

#[derive(Clone, Copy)]
pub struct Strip {
    rect: Rect,
    steps: usize,
    steps_in_a_line: usize,
}

impl Strip {
    pub fn new(rect: Rect, steps: usize) -> Self {
        let fits_one_line = rect.width() / steps as f32 >= NARROWEST_STEP;
        // The first line ends with a group of four, so that the beats stand under each other.
        let half = steps.div_ceil(2).next_multiple_of(4);
        Self {
            rect,
            steps,
            steps_in_a_line: if fits_one_line {
                steps
            } else {
                half.min(steps)
            },
        }
    }

    pub fn step_width(&self) -> f32 {
        self.rect.width() / self.steps_in_a_line as f32
    }

    pub fn gap(&self) -> f32 {
        (self.step_width() * 0.16).clamp(1.0, 3.0)
    }

    pub fn is_one_line(&self) -> bool {
        self.steps_in_a_line == self.steps
    }

    /// Returns the rectangle in which the step is drawn.
    pub fn slot(&self, step: usize) -> Rect {
        let line = self.line(step / self.steps_in_a_line);
        let left = line.left() + (step % self.steps_in_a_line) as f32 * self.step_width();
        let size = vec2(self.step_width() - self.gap(), line.height());
        Rect::from_min_size(pos2(left, line.top()), size)
    }

    /// Returns the step that is nearest to the point.
    pub fn step_at(&self, point: Pos2) -> usize {
        let along = ((point.x - self.rect.left()) / self.step_width()) as usize;
        let along = along.min(self.steps_in_a_line - 1);
        let is_on_second_line = !self.is_one_line() && point.y > self.rect.center().y;
        let step = along + usize::from(is_on_second_line) * self.steps_in_a_line;
        step.min(self.steps - 1)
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
