//! The small synthesiser that the drums are built from. Times are in seconds.

use std::f64::consts::{PI, TAU};

/// High enough that saturation and square waves fold almost nothing into the audible band.
pub const RATE: u32 = 96_000;
pub const FRAME_SECONDS: f64 = 1.0 / RATE as f64;

/// Samples `voice` for `seconds`, fades its last third to nothing and scales it to `peak`.
pub fn record(seconds: f64, peak: f64, mut voice: impl FnMut(f64) -> f64) -> Vec<f32> {
    let fade = |time: f64| match 3.0 * (1.0 - time / seconds) {
        1.0.. => 1.0,
        left => 0.5 - 0.5 * (PI * left).cos(),
    };
    let times = (0..(seconds / FRAME_SECONDS) as usize).map(|frame| frame as f64 * FRAME_SECONDS);
    let samples: Vec<f64> = times.map(|time| voice(time) * fade(time)).collect();
    let highest = samples.iter().fold(f64::MIN_POSITIVE, |highest, sample| {
        sample.abs().max(highest)
    });
    samples
        .iter()
        .map(|sample| (sample * peak / highest) as f32)
        .collect()
}

pub fn decay(time: f64, time_constant: f64) -> f64 {
    // Most of a drum comes after its short parts have died to less than any sample can show.
    if time > 40.0 * time_constant {
        0.0
    } else {
        (-time / time_constant).exp()
    }
}

pub fn attack(time: f64, time_constant: f64) -> f64 {
    1.0 - decay(time, time_constant)
}

/// A sine at `hertz`, plus bends: each starts so many hertz higher and falls with a time constant.
pub fn bent_sine(time: f64, hertz: f64, bends: &[(f64, f64)]) -> f64 {
    let bent_cycles: f64 = bends
        .iter()
        .map(|&(extra, fall)| extra * fall * attack(time, fall))
        .sum();
    (TAU * (hertz * time + bent_cycles)).sin()
}

/// A square wave with its edges spread over a frame, to keep aliases down.
pub fn square(time: f64, hertz: f64) -> f64 {
    let triangle = 1.0 - 4.0 * ((hertz * time + 0.25).fract() - 0.5).abs();
    (triangle / (4.0 * hertz * FRAME_SECONDS)).clamp(-1.0, 1.0)
}

pub fn saturate(sample: f64, drive: f64) -> f64 {
    (sample * drive).tanh()
}

/// White noise that is the same every time.
pub struct Noise(pub u32);

impl Noise {
    pub fn next(&mut self) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        f64::from(self.0 as i32) / f64::from(i32::MAX)
    }
}

/// A two-pole state-variable filter.
pub struct Filter {
    gain: f64,
    damping: f64,
    states: [f64; 2],
}

impl Filter {
    pub fn new(hertz: f64, q: f64) -> Self {
        Self {
            gain: (PI * hertz * FRAME_SECONDS).tan(),
            damping: 1.0 / q,
            states: [0.0; 2],
        }
    }

    pub fn low(&mut self, input: f64) -> f64 {
        self.step(input)[0]
    }

    pub fn band(&mut self, input: f64) -> f64 {
        self.step(input)[1] * self.damping
    }

    pub fn high(&mut self, input: f64) -> f64 {
        self.step(input)[2]
    }

    fn step(&mut self, input: f64) -> [f64; 3] {
        let feedback = self.damping + self.gain;
        let high =
            (input - feedback * self.states[0] - self.states[1]) / (1.0 + self.gain * feedback);
        let band = self.gain * high + self.states[0];
        let low = self.gain * band + self.states[1];
        self.states = [band + self.gain * high, low + self.gain * band];
        [low, band, high]
    }
}
