//! The drums are built from this small synthesiser. Times are in seconds, and those of attacks and
//! decays are time constants.

use std::f64::consts::PI;

/// The rate is high enough that saturation and square waves fold almost nothing into the audible
/// band.
pub const RATE: u32 = 96_000;
pub const FRAME_SECONDS: f64 = 1.0 / RATE as f64;

/// A take says how long a drum lasts, and how loud its loudest sample is.
pub struct Take {
    pub seconds: f64,
    pub peak: f64,
}

impl Take {
    /// Samples `voice`, which is given the time, fades it out and scales it to the peak.
    pub fn record(&self, mut voice: impl FnMut(f64) -> f64) -> Vec<f32> {
        let frames = (self.seconds / FRAME_SECONDS) as usize;
        let mut samples = Vec::with_capacity(frames);
        let mut highest = f64::MIN_POSITIVE;
        for frame in 0..frames {
            let time = frame as f64 * FRAME_SECONDS;
            let sample = voice(time) * self.fade(time);
            highest = sample.abs().max(highest);
            samples.push(sample);
        }
        samples
            .iter()
            .map(|sample| (sample * self.peak / highest) as f32)
            .collect()
    }

    /// Gives the gain that takes the last third down to nothing.
    fn fade(&self, time: f64) -> f64 {
        let thirds_left = 3.0 * (1.0 - time / self.seconds);
        if thirds_left >= 1.0 {
            1.0
        } else {
            0.5 - 0.5 * (PI * thirds_left).cos()
        }
    }
}

/// A mode is one way in which a drum rings, which is a sine that dies away.
pub struct Mode {
    pub hertz: f64,
    pub level: f64,
    pub decay_seconds: f64,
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

/// Gives an envelope that rises from `time` 0 and dies away. It is 0 before that.
pub fn burst(time: f64, attack_seconds: f64, decay_seconds: f64) -> f64 {
    let time = time.max(0.0);
    attack(time, attack_seconds) * decay(time, decay_seconds)
}

/// Gives a square wave with its edges spread over a frame, to keep aliases down.
pub fn square(time: f64, hertz: f64) -> f64 {
    let triangle = 1.0 - 4.0 * ((hertz * time + 0.25).fract() - 0.5).abs();
    (triangle / (4.0 * hertz * FRAME_SECONDS)).clamp(-1.0, 1.0)
}

pub fn saturate(sample: f64, drive: f64) -> f64 {
    (sample * drive).tanh()
}

/// This is white noise that is the same every time.
pub struct Noise(pub u32);

impl Noise {
    pub fn next(&mut self) -> f64 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 17;
        self.0 ^= self.0 << 5;
        f64::from(self.0 as i32) / f64::from(i32::MAX)
    }
}

/// This is a two-pole state-variable filter.
pub struct Filter {
    gain: f64,
    damping: f64,
    band_state: f64,
    low_state: f64,
}

struct FilterOutputs {
    low: f64,
    band: f64,
    high: f64,
}

impl Filter {
    pub fn new(hertz: f64, q: f64) -> Self {
        Self {
            gain: (PI * hertz * FRAME_SECONDS).tan(),
            damping: 1.0 / q,
            band_state: 0.0,
            low_state: 0.0,
        }
    }

    #[allow(dead_code, reason = "the classic kit uses it, in the build script")]
    pub fn low(&mut self, input: f64) -> f64 {
        self.step(input).low
    }

    pub fn band(&mut self, input: f64) -> f64 {
        self.step(input).band * self.damping
    }

    pub fn high(&mut self, input: f64) -> f64 {
        self.step(input).high
    }

    fn step(&mut self, input: f64) -> FilterOutputs {
        let feedback = self.damping + self.gain;
        let high =
            (input - feedback * self.band_state - self.low_state) / (1.0 + self.gain * feedback);
        let band = self.gain * high + self.band_state;
        let low = self.gain * band + self.low_state;
        self.band_state = band + self.gain * high;
        self.low_state = low + self.gain * band;
        FilterOutputs { low, band, high }
    }
}
