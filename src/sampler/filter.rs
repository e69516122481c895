//! A lane's two-pole filter. One serves all of the lane's voices, and rings on after them.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// The cutoff moves once in so many frames.
const TICK_FRAMES: u32 = 16;
const GLIDE_SECONDS: f64 = 0.005;
const HIGHEST_Q: f64 = 8.0;
/// Far below hearing, and far above the denormal numbers that slow a processor down.
const QUIETEST: f32 = 1e-7;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tone {
    /// From -1, the lowest low-pass, to 1, the highest high-pass. 0 is no filter.
    pub filter: f64,
    /// From 0 to 1.
    pub resonance: f64,
}

impl Tone {
    fn hertz(self) -> f64 {
        let (from, to): (f64, f64) = if self.filter < 0.0 {
            (20_000.0, 40.0)
        } else {
            (20.0, 15_000.0)
        };
        from * (to / from).powf(self.filter.abs())
    }

    fn q(self) -> f64 {
        FRAC_1_SQRT_2 * (HIGHEST_Q / FRAC_1_SQRT_2).powf(self.resonance)
    }

    /// For drawing.
    pub fn gain_at(self, hertz: f64) -> f64 {
        let ratio = if self.filter < 0.0 {
            hertz / self.hertz()
        } else {
            self.hertz() / hertz
        };
        (1.0 - ratio * ratio).hypot(ratio / self.q()).recip()
    }
}

/// A state-variable filter with trapezoidal integrators, which is stable however fast it is moved.
#[derive(Clone, Copy, Default)]
pub struct Filter {
    now: Tone,
    /// How much of the output is filtered. It fades, so that passing through 0 does not click.
    wet: f32,
    gains: [f32; 3],
    damping: f32,
    /// Band and low, for each side.
    states: [[f32; 2]; 2],
    until_tick: u32,
}

impl Filter {
    /// For a lane that starts from silence, where there is nothing to glide from.
    pub fn settled(tone: Tone, sample_rate: f64) -> Self {
        let mut filter = Self {
            now: tone,
            wet: f32::from(tone.filter != 0.0),
            ..Self::default()
        };
        filter.tune(sample_rate);
        filter
    }

    pub fn is_bypassed(&self, wanted: Tone) -> bool {
        self.wet == 0.0 && wanted.filter == 0.0
    }

    pub fn is_ringing(&self) -> bool {
        self.wet > 0.0 && self.states != [[0.0; 2]; 2]
    }

    /// Adds `input`, filtered, to `output`.
    pub fn mix(
        &mut self,
        wanted: Tone,
        sample_rate: f64,
        input: [&[f32]; 2],
        [left, right]: [&mut [f32]; 2],
    ) {
        let fade = (1.0 / (GLIDE_SECONDS * sample_rate)) as f32;
        let (mut done, total) = (0, left.len().min(right.len()));
        while done < total {
            if self.until_tick == 0 {
                self.tick(wanted, sample_rate);
            }
            let run = done..total.min(done + self.until_tick as usize);
            let fade = if wanted.filter * self.now.filter > 0.0 {
                fade * f32::from(self.wet < 1.0)
            } else {
                -fade
            };
            let ([keep, through, twice], [mut bands, mut lows], mut wet) =
                (self.gains, self.states, self.wet);
            // What the filter adds to the dry sound. Each integrator's output is the mean of its last two states.
            let [of_dry, of_band, of_low] = if self.now.filter < 0.0 {
                [-1.0, 0.0, 0.5]
            } else {
                [0.0, -0.5 * self.damping, -0.5]
            };
            let inputs = input[0][run.clone()].iter().zip(&input[1][run.clone()]);
            for ((left, right), (&from_left, &from_right)) in left[run.clone()]
                .iter_mut()
                .zip(&mut right[run.clone()])
                .zip(inputs)
            {
                if fade != 0.0 {
                    wet = (wet + fade).clamp(0.0, 1.0);
                }
                for (side, dry, output) in [(0, from_left, left), (1, from_right, right)] {
                    let (band, low) = (bands[side], lows[side]);
                    bands[side] = keep * band + through * (dry - low);
                    lows[side] = low + through * band + twice * (dry - low);
                    let added =
                        of_dry * dry + of_band * (band + bands[side]) + of_low * (low + lows[side]);
                    *output += dry + wet * added;
                }
            }
            (self.states, self.wet, self.until_tick, done) = (
                [bands, lows],
                wet,
                self.until_tick - run.len() as u32,
                run.end,
            );
        }
    }

    fn tick(&mut self, wanted: Tone, sample_rate: f64) {
        self.until_tick = TICK_FRAMES;
        if self.wet == 0.0
            || self
                .states
                .as_flattened()
                .iter()
                .all(|state| state.abs() < QUIETEST)
        {
            self.states = Default::default();
        }
        let share = (f64::from(TICK_FRAMES) / (GLIDE_SECONDS * sample_rate)).min(1.0);
        let glide = |now: f64, wanted: f64| {
            if (wanted - now).abs() < 1e-4 {
                wanted
            } else {
                now + share * (wanted - now)
            }
        };
        let next = match self.now {
            _ if self.wet == 0.0 => wanted,
            now if now.filter * wanted.filter > 0.0 => Tone {
                filter: glide(now.filter, wanted.filter),
                resonance: glide(now.resonance, wanted.resonance),
            },
            now => now,
        };
        if std::mem::replace(&mut self.now, next) != next {
            self.tune(sample_rate);
        }
    }

    fn tune(&mut self, sample_rate: f64) {
        let (gain, damping) = (
            (PI * (self.now.hertz() / sample_rate).min(0.49)).tan(),
            self.now.q().recip(),
        );
        let keep = (1.0 + gain * (gain + damping)).recip();
        let gains = [
            2.0 * keep - 1.0,
            2.0 * gain * keep,
            2.0 * gain * gain * keep,
        ];
        (self.gains, self.damping) = (gains.map(|gain| gain as f32), damping as f32);
    }
}
