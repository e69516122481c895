//! Guesses how a sound goes on from its last frames, by linear prediction. The guess has their
//! level, slope and pitch, so it follows them without a click, and it never holds a new attack.

/// The guess is made from this many frames.
pub const HISTORY_FRAMES: usize = 128;
/// Each guessed frame is a weighted sum of this many before it.
const ORDER: usize = 8;
/// A wave may still be rising where its history ends, but a guess gets no more than this much louder.
const MOST_GROWTH: f64 = 2.0;

/// This yields the guessed frames, without end.
#[derive(Clone)]
pub struct Continuation {
    weights: [f64; ORDER],
    /// The latest frame comes first, as its weight does.
    recent: [f64; ORDER],
    ceiling: f64,
}

impl Continuation {
    pub fn after(history: &[f32; HISTORY_FRAMES]) -> Self {
        let history = history.map(f64::from);
        let peak = history.iter().map(|frame| frame.abs()).fold(0.0, f64::max);
        Self {
            weights: weights_for(&history),
            recent: std::array::from_fn(|age| history[HISTORY_FRAMES - 1 - age]),
            ceiling: MOST_GROWTH * peak,
        }
    }
}

impl Iterator for Continuation {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let terms = self.weights.iter().zip(&self.recent);
        let frame: f64 = terms.map(|(weight, frame)| weight * frame).sum();
        self.recent.copy_within(..ORDER - 1, 1);
        self.recent[0] = frame;
        Some(frame.min(self.ceiling).max(-self.ceiling) as f32)
    }
}

/// This is Burg's method, whose predictor is always stable. Each round adds the one weight that
/// best explains what the earlier ones leave unexplained, looking forwards and backwards.
fn weights_for(history: &[f64; HISTORY_FRAMES]) -> [f64; ORDER] {
    let mut weights = [0.0; ORDER];
    let mut forward_errors = *history;
    let mut backward_errors = *history;
    for round in 0..ORDER {
        let forward_errors = &mut forward_errors[round + 1..];
        let mut correlation = 0.0;
        let mut energy = 0.0;
        for (forward, backward) in forward_errors.iter().zip(&backward_errors) {
            correlation += forward * backward;
            energy += forward * forward + backward * backward;
        }
        if energy == 0.0 {
            break;
        }
        let reflection = 2.0 * correlation / energy;
        for (forward, backward) in forward_errors.iter_mut().zip(&mut backward_errors) {
            let old_forward = *forward;
            *forward -= reflection * *backward;
            *backward -= reflection * old_forward;
        }
        let earlier = weights;
        for place in 0..round {
            weights[place] -= reflection * earlier[round - 1 - place];
        }
        weights[round] = reflection;
    }
    weights
}
