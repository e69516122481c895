//! Each lane has a two-pole filter, which serves all of its voices and rings on after them.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

/// The cutoff moves once in so many frames.
const TICK_FRAMES: u32 = 16;
const GLIDE_SECONDS: f64 = 0.005;
const HIGHEST_Q: f64 = 8.0;
/// This is far below hearing, and far above the denormal numbers that slow a processor down.
const QUIETEST: f32 = 1e-7;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tone {
    /// This runs from -1, the lowest low-pass, to 1, the highest high-pass. At 0 there is no
    /// filter.
    pub filter: f64,
    /// Resonance runs from 0 to 1.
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

    fn integrator_gain(self, sample_rate: f64) -> f64 {
        (PI * (self.hertz() / sample_rate).min(0.49)).tan()
    }

    fn q(self) -> f64 {
        FRAC_1_SQRT_2 * (HIGHEST_Q / FRAC_1_SQRT_2).powf(self.resonance)
    }

    /// Tells whether both are low-pass, or both high-pass.
    fn is_same_kind(self, other: Self) -> bool {
        self.filter * other.filter > 0.0
    }

    fn towards(self, wanted: Self, share: f64) -> Self {
        let glide = |now: f64, wanted: f64| {
            if (wanted - now).abs() < 1e-4 {
                wanted
            } else {
                now + share * (wanted - now)
            }
        };
        Self {
            filter: glide(self.filter, wanted.filter),
            resonance: glide(self.resonance, wanted.resonance),
        }
    }

    /// The editor draws the filter's curve with this.
    pub fn gain_at(self, hertz: f64) -> f64 {
        let ratio = if self.filter < 0.0 {
            hertz / self.hertz()
        } else {
            self.hertz() / hertz
        };
        (1.0 - ratio * ratio).hypot(ratio / self.q()).recip()
    }
}

/// A ramp takes the cutoff to a Sweep's next value by equal ratios. A swept filter is always on the
/// move, and this spares it the powers and the tangent that a glide costs at each tick.
#[derive(Clone, Copy)]
struct Ramp {
    to: Tone,
    ticks_left: u32,
    /// Each tick multiplies the integrators' gain by this.
    ratio: f64,
}

/// This is a state-variable filter with trapezoidal integrators, which is stable however fast it is
/// moved.
#[derive(Clone, Copy, Default)]
pub struct Filter {
    now: Tone,
    /// This share of the output is filtered. It fades, so that passing through 0 does not click.
    wet: f32,
    ramp: Option<Ramp>,
    integrator_gain: f64,
    damping: f64,
    gains: [f32; 3],
    /// Each side has a band state and a low state.
    states: [[f32; 2]; 2],
    until_tick: u32,
}

impl Filter {
    /// Makes the filter of a lane that starts from silence, where there is nothing to glide from.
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

    /// Readies the filter for a change of Filter. How far it had counted when it was bypassed
    /// depends on the blocks.
    pub fn wake(&mut self, wanted_before: Tone) {
        if self.is_bypassed(wanted_before) {
            self.until_tick = 0;
        }
    }

    /// Makes a glide begin on this very frame, whatever has played before.
    pub fn tick_now(&mut self) {
        self.until_tick = 0;
    }

    /// Starts for `wanted` on this very frame. Unless the kind of filter changes, it is there in 5 ms.
    pub fn ramp_to(&mut self, wanted: Tone, sample_rate: f64) {
        self.tick_now();
        let is_cutoff_alone =
            self.now.is_same_kind(wanted) && self.now.resonance == wanted.resonance;
        self.ramp = (self.wet > 0.0 && is_cutoff_alone).then(|| {
            let ticks = (GLIDE_SECONDS * sample_rate / f64::from(TICK_FRAMES)).floor();
            let ticks = ticks.max(1.0);
            let whole_ratio = wanted.integrator_gain(sample_rate) / self.integrator_gain;
            Ramp {
                to: wanted,
                ticks_left: ticks as u32,
                ratio: whole_ratio.powf(ticks.recip()),
            }
        });
    }

    /// Returns how far the Filter that is heard has yet to go.
    pub fn distance_to(&self, wanted: Tone) -> f64 {
        let heard = if self.wet > 0.0 { self.now.filter } else { 0.0 };
        (wanted.filter - heard).abs()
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
        let total = left.len().min(right.len());
        let mut done = 0;
        while done < total {
            if self.until_tick == 0 {
                self.tick(wanted, sample_rate);
            }
            let end = total.min(done + self.until_tick as usize);
            let input = input.map(|side| &side[done..end]);
            let output = [&mut left[done..end], &mut right[done..end]];
            self.mix_between_ticks(self.fade_per_frame(wanted, sample_rate), input, output);
            self.until_tick -= (end - done) as u32;
            done = end;
        }
    }

    /// To change from low-pass to high-pass, or to none, the filter first fades out.
    fn fade_per_frame(&self, wanted: Tone, sample_rate: f64) -> f32 {
        let fade = (1.0 / (GLIDE_SECONDS * sample_rate)) as f32;
        if !self.now.is_same_kind(wanted) {
            -fade
        } else if self.wet < 1.0 {
            fade
        } else {
            0.0
        }
    }

    #[inline(always)]
    fn mix_between_ticks(&mut self, fade: f32, input: [&[f32]; 2], [left, right]: [&mut [f32]; 2]) {
        let [keep, through, twice] = self.gains;
        let [mut bands, mut lows] = self.states;
        let mut wet = self.wet;
        // These weights give what the filter adds to the dry sound. An integrator gives the mean of
        // two states.
        let [of_dry, of_band, of_low] = if self.now.filter < 0.0 {
            [-1.0, 0.0, 0.5]
        } else {
            [0.0, -0.5 * self.damping as f32, -0.5]
        };
        let inputs = input[0].iter().zip(input[1]);
        for ((left, right), (&from_left, &from_right)) in left.iter_mut().zip(right).zip(inputs) {
            if fade != 0.0 {
                wet = (wet + fade).clamp(0.0, 1.0);
            }
            for (side, dry, output) in [(0, from_left, left), (1, from_right, right)] {
                let band = bands[side];
                let low = lows[side];
                bands[side] = keep * band + through * (dry - low);
                lows[side] = low + through * band + twice * (dry - low);
                let added =
                    of_dry * dry + of_band * (band + bands[side]) + of_low * (low + lows[side]);
                *output += dry + wet * added;
            }
        }
        self.states = [bands, lows];
        self.wet = wet;
    }

    fn tick(&mut self, wanted: Tone, sample_rate: f64) {
        self.until_tick = TICK_FRAMES;
        let mut states = self.states.as_flattened().iter();
        if self.wet == 0.0 || states.all(|state| state.abs() < QUIETEST) {
            self.states = Default::default();
        }
        if let Some(ramp) = self.ramp.take().filter(|ramp| ramp.to == wanted) {
            self.climb(ramp);
            return;
        }
        let next = if self.wet == 0.0 {
            wanted
        } else if self.now.is_same_kind(wanted) {
            let share = f64::from(TICK_FRAMES) / (GLIDE_SECONDS * sample_rate);
            self.now.towards(wanted, share.min(1.0))
        } else {
            self.now
        };
        if next != self.now {
            self.now = next;
            self.tune(sample_rate);
        }
    }

    fn climb(&mut self, ramp: Ramp) {
        let ticks_left = ramp.ticks_left - 1;
        let share_left = f64::from(ticks_left) / f64::from(ramp.ticks_left);
        self.now.filter = ramp.to.filter + share_left * (self.now.filter - ramp.to.filter);
        self.ramp = (ticks_left > 0).then_some(Ramp { ticks_left, ..ramp });
        self.set_integrator_gain(self.integrator_gain * ramp.ratio);
    }

    fn tune(&mut self, sample_rate: f64) {
        self.damping = self.now.q().recip();
        self.set_integrator_gain(self.now.integrator_gain(sample_rate));
    }

    fn set_integrator_gain(&mut self, gain: f64) {
        let keep = (1.0 + gain * (gain + self.damping)).recip();
        let gains = [
            2.0 * keep - 1.0,
            2.0 * gain * keep,
            2.0 * gain * gain * keep,
        ];
        self.gains = gains.map(|gain| gain as f32);
        self.integrator_gain = gain;
    }
}
