//! An envelope is a voice's gain over time. It is a function of the voice's age in frames, so that
//! the size of the blocks changes nothing.

#[derive(Clone, Copy, Default)]
pub struct Envelope {
    pub age: i32,
    /// The fade out takes `fade` frames, and the fade in takes `opening` frames.
    fade: i32,
    opening: i32,
    opened_at: i32,
    /// The voice is silent from this age on.
    closed_at: i32,
    decay: Option<i32>,
    gains: [f32; 2],
    /// The voice is this much further from `gains` for each frame before `glide_ends_at`.
    glide: [f32; 2],
    glide_ends_at: i32,
}

/// This leaves room to add fades and glides without overflow.
const FOREVER: i32 = i32::MAX / 2;

impl Envelope {
    pub fn new(gains: [f32; 2], fade: i32, decay: Option<i32>) -> Self {
        let fade = fade.max(1);
        Self {
            fade,
            opening: fade,
            opened_at: -fade,
            closed_at: FOREVER,
            decay,
            gains,
            ..Self::default()
        }
    }

    /// Fades in a voice that starts in the middle of its sound, and `age` into its hit.
    pub fn fade_in(&mut self, age: u32) {
        self.age = age.min(FOREVER as u32) as i32;
        self.opened_at = self.age;
    }

    /// Fades in a voice that has yet to start.
    pub fn fade_in_over(&mut self, frames: i32) {
        if frames > 0 {
            self.opening = frames;
            self.opened_at = 0;
        }
    }

    /// The fade out is over by this age.
    pub fn end_at(&mut self, age: u32) {
        self.closed_at = self.closed_at.min(age.min(FOREVER as u32) as i32);
    }

    /// Starts the fade out in `frames`, unless it starts earlier already.
    pub fn close_in(&mut self, frames: u32) {
        let starts_at = (i64::from(self.age) + i64::from(frames)).min(FOREVER.into()) as i32;
        self.closed_at = self.closed_at.min(starts_at + self.fade);
    }

    pub fn is_closing(&self) -> bool {
        self.age >= self.closed_at - self.fade
    }

    pub fn frames_left(&self) -> usize {
        (self.closed_at.min(self.decay.unwrap_or(FOREVER)) - self.age).max(0) as usize
    }

    pub fn glide_to(&mut self, gains: [f32; 2], frames: i32) {
        if gains == self.gains {
            return;
        }
        let frames = frames.max(1);
        let glide_left = (self.glide_ends_at - self.age).max(0) as f32;
        self.glide = [0, 1].map(|side| {
            let now = self.gains[side] + self.glide[side] * glide_left;
            (now - gains[side]) / frames as f32
        });
        self.gains = gains;
        self.glide_ends_at = self.age + frames;
    }

    /// Tells for how many more frames the gains are constant.
    pub fn steady_frames(&self) -> usize {
        let has_settled = self.decay.is_none()
            && self.age >= self.glide_ends_at.max(self.opened_at + self.opening);
        if has_settled {
            (self.closed_at - self.fade - self.age).max(0) as usize
        } else {
            0
        }
    }

    /// Adds `source` to `output` with this envelope, and moves on by their length.
    #[inline(always)]
    pub fn mix(&mut self, source: [&[f32]; 2], [left, right]: [&mut [f32]; 2]) {
        let frames = left.len();
        let samples = left
            .iter_mut()
            .zip(right)
            .zip(source[0].iter().zip(source[1]));
        if self.steady_frames() >= frames {
            for ((left, right), (from_left, from_right)) in samples {
                *left += from_left * self.gains[0];
                *right += from_right * self.gains[1];
            }
        } else {
            let per_fade_frame = 1.0 / self.fade as f32;
            let per_opening_frame = 1.0 / self.opening as f32;
            let per_decay_frame = self.decay.map_or(0.0, |frames| 1.0 / frames as f32);
            for (offset, ((left, right), (from_left, from_right))) in samples.enumerate() {
                let age = self.age + offset as i32;
                let remaining = 1.0 - age as f32 * per_decay_frame;
                let opening =
                    ease((age - self.opened_at).min(self.opening) as f32 * per_opening_frame);
                let closing = ease((self.closed_at - age).min(self.fade) as f32 * per_fade_frame);
                let shape = remaining * remaining * remaining * opening * closing;
                let glide_left = (self.glide_ends_at - age).max(0) as f32;
                *left += from_left * (shape * (self.gains[0] + self.glide[0] * glide_left));
                *right += from_right * (shape * (self.gains[1] + self.glide[1] * glide_left));
            }
        }
        self.age += frames as i32;
    }
}

/// This is an S-curve whose fades in and out add up to one, so that joined gates leave no dip.
#[inline(always)]
fn ease(share: f32) -> f32 {
    share * share * (3.0 - 2.0 * share)
}
