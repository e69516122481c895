//! One synthesiser makes all the drums after the classic kit, from ringing modes and bands of
//! noise.

use std::f64::consts::TAU;

use super::parts::{
    FRAME_SECONDS, Filter, Mode, Noise, Take, attack, burst, decay, saturate, square,
};

/// Analogue drum machines make their cymbals from these six square waves.
const METAL_HERTZ: [f64; 6] = [205.3, 304.4, 369.6, 522.7, 540.0, 800.0];

pub struct Recipe {
    pub seconds: f64,
    pub peak: f64,
    pub modes: &'static [Mode],
    pub glide: Glide,
    pub plate: Option<Plate>,
    pub bands: &'static [Band],
    /// Square waves have this share of what the bands filter, and the rest is noise.
    pub metal_share: f64,
    /// The bands are struck at these times too, with short bursts, before their own decay begins
    /// at the last.
    pub hands_at_seconds: &'static [f64],
    pub drive: f64,
}

/// All of a recipe's `modes` start higher by a share of their pitch, and fall back.
pub struct Glide {
    pub share: f64,
    pub decay_seconds: f64,
}

/// These are modes scattered as in a metal plate.
pub struct Plate {
    pub mode_count: usize,
    pub highest_hertz: f64,
    pub lowest: Mode,
}

/// This is a band of noise.
pub struct Band {
    pub hertz: f64,
    pub q: f64,
    /// A negative level keeps two neighbouring bands from cancelling where they meet.
    pub level: f64,
    pub attack_seconds: f64,
    pub decay_seconds: f64,
}

impl Recipe {
    /// A recipe has these values where it gives none of its own.
    pub const EMPTY: Self = Self {
        seconds: 0.0,
        peak: 0.0,
        modes: &[],
        glide: Glide {
            share: 0.0,
            decay_seconds: 1.0,
        },
        plate: None,
        bands: &[],
        metal_share: 0.0,
        hands_at_seconds: &[],
        drive: 0.3,
    };

    pub fn synthesise(&self) -> Vec<f32> {
        let mut noise = Noise(0x51ED_270B ^ (self.seconds * 1e6) as u32);
        let mut phasors = match &self.plate {
            Some(plate) => plate.scatter(&mut noise),
            None => Vec::new(),
        };
        let mut filters: Vec<BandFilter> = self.bands.iter().map(BandFilter::new).collect();
        let mut rumble = Filter::new(16.0, 0.6);
        let take = Take {
            seconds: self.seconds,
            peak: self.peak,
        };
        take.record(|time| {
            let modes = self.modes_at(time);
            let plate: f64 = phasors.iter_mut().map(Phasor::advance).sum();
            let source = self.band_source(time, &mut noise);
            let bands = self.bands_at(time, source, &mut filters);
            let mix = (modes + plate + bands) * attack(time, 0.000_15);
            rumble.high(saturate(mix, self.drive))
        })
    }

    fn modes_at(&self, time: f64) -> f64 {
        // A clock that runs fast at first raises every mode by the same share.
        let Glide {
            share,
            decay_seconds,
        } = self.glide;
        let glided_time = time + share * decay_seconds * attack(time, decay_seconds);
        let ring = |mode: &Mode| {
            let sine = (TAU * mode.hertz * glided_time).sin();
            mode.level * sine * decay(time, mode.decay_seconds)
        };
        self.modes.iter().map(ring).sum()
    }

    /// Gives the mix of noise and square waves that the bands filter.
    fn band_source(&self, time: f64, noise: &mut Noise) -> f64 {
        let squares = if self.metal_share > 0.0 {
            METAL_HERTZ
                .iter()
                .map(|&hertz| square(time + 0.017, hertz))
                .sum()
        } else {
            0.0
        };
        (1.0 - self.metal_share) * noise.next() + self.metal_share * squares
    }

    fn bands_at(&self, time: f64, source: f64, filters: &mut [BandFilter]) -> f64 {
        self.bands
            .iter()
            .zip(filters)
            .map(|(band, filter)| band.level * filter.pass(source) * self.envelope(band, time))
            .sum()
    }

    fn envelope(&self, band: &Band, time: f64) -> f64 {
        let Some(last_hand) = self.hands_at_seconds.last() else {
            return burst(time, band.attack_seconds, band.decay_seconds);
        };
        let hands: f64 = self
            .hands_at_seconds
            .iter()
            .map(|hand| burst(time - hand, 0.0002, 0.004))
            .sum();
        let tail = burst(time - last_hand, band.attack_seconds, band.decay_seconds);
        hands + 0.4 * tail
    }
}

/// Two like filters in a row give steeper sides.
struct BandFilter {
    first: Filter,
    second: Filter,
}

impl BandFilter {
    fn new(band: &Band) -> Self {
        Self {
            first: Filter::new(band.hertz, band.q),
            second: Filter::new(band.hertz, band.q),
        }
    }

    fn pass(&mut self, input: f64) -> f64 {
        self.second.band(self.first.band(input))
    }
}

impl Plate {
    /// Spreads the modes evenly in pitch, each with some chance in its pitch, level and phase.
    fn scatter(&self, noise: &mut Noise) -> Vec<Phasor> {
        let lowest = &self.lowest;
        let mut phasors = Vec::new();
        for number in 0..self.mode_count {
            let place = (number as f64 + 0.5 + 0.5 * noise.next()) / self.mode_count as f64;
            let hertz = lowest.hertz * (self.highest_hertz / lowest.hertz).powf(place);
            let mode = Mode {
                hertz,
                level: lowest.level * (1.0 + 0.7 * noise.next()),
                decay_seconds: lowest.decay_seconds * (lowest.hertz / hertz).powf(0.2),
            };
            let phase = TAU * noise.next();
            phasors.push(Phasor::new(&mode, phase));
        }
        phasors
    }
}

/// A phasor is a mode as a point that is turned and shrunk in every frame, which is cheaper than a
/// sine.
struct Phasor {
    x: f64,
    y: f64,
    /// These are the cosine and the sine of one frame's turn, each times one frame's decay.
    step_cos: f64,
    step_sin: f64,
}

impl Phasor {
    fn new(mode: &Mode, phase: f64) -> Self {
        let shrink = decay(FRAME_SECONDS, mode.decay_seconds);
        let (turn_sin, turn_cos) = (TAU * mode.hertz * FRAME_SECONDS).sin_cos();
        let (phase_sin, phase_cos) = phase.sin_cos();
        Self {
            x: mode.level * phase_cos,
            y: mode.level * phase_sin,
            step_cos: shrink * turn_cos,
            step_sin: shrink * turn_sin,
        }
    }

    /// Moves on by a frame, and returns the sample there.
    fn advance(&mut self) -> f64 {
        let Self { x, y, .. } = *self;
        self.x = x * self.step_cos - y * self.step_sin;
        self.y = x * self.step_sin + y * self.step_cos;
        self.y
    }
}
