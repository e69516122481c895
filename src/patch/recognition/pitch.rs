//! Listens to a sound for its pitch and its partials. Pitches are MIDI notes with a fraction.
//!
//! The pitch is found by McLeod's method: the first strong peak of the normalised square difference.

use std::f32::consts::PI;
use std::ops::Range;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;

use crate::sampler::Sound;

/// A window holds more than two periods of a piano's lowest note.
const WINDOW_SECONDS: f64 = 0.1;
const WINDOWS: usize = 9;
/// A shorter sound is a knock, whatever it rings on.
const SHORTEST_SECONDS: f64 = 0.11;
const SPECTRUM_SECONDS: f64 = 0.7;
/// A window has a pitch if it is this like itself one period later.
const LEAST_CLARITY: f32 = 0.8;
/// The period is the first lag that is nearly as good as the best.
const NEARLY_BEST: f32 = 0.93;
const LOWEST_PITCH: f64 = 16.0;
const HIGHEST_PITCH: f64 = 115.0;
/// A partial has this share of the strongest one's power, and so many times that of its surroundings.
const WEAKEST_PARTIAL: f32 = 0.003;
const LEAST_PROMINENCE: f32 = 100.0;
const HARMONICS: u32 = 8;
/// One sharp partial must not pass for a whole series, so none counts for more than this.
const MOST_DECIBELS_OF_A_HARMONIC: f32 = 20.0;

pub struct Hearing {
    /// There is a pitch only if most of the sound has the same one.
    pub pitch: Option<f64>,
    powers: Vec<f32>,
    hertz_per_bin: f64,
}

impl Hearing {
    pub fn of(sound: &Sound, body: Range<usize>) -> Self {
        let rate = sound.frames() as f64 / sound.seconds();
        let frames_in = |seconds: f64| (seconds * rate) as usize;
        let samples = louder_side(sound, body);
        if samples.len() < frames_in(SHORTEST_SECONDS).max(WINDOWS) {
            return Self {
                pitch: None,
                powers: Vec::new(),
                hertz_per_bin: 1.0,
            };
        }
        let mut planner = RealFftPlanner::new();
        let length = frames_in(WINDOW_SECONDS);
        let hop = (samples.len() - length) / WINDOWS;
        let pitches = (0..WINDOWS).filter_map(|number| {
            let window = &samples[hop / 2 + number * hop..][..length];
            Some(pitch_of(rate / period(window, &mut planner)?))
        });
        let pitch = agreed(&Vec::from_iter(pitches));

        let start = &samples[..samples.len().min(frames_in(SPECTRUM_SECONDS))];
        let taper = |at: usize| (PI * at as f32 / start.len() as f32).sin().powi(2);
        let tapered = start
            .iter()
            .enumerate()
            .map(|(at, sample)| sample * taper(at));
        let size = frames_in(SPECTRUM_SECONDS).next_power_of_two();
        Self {
            pitch,
            powers: powers(tapered, size, &mut planner),
            hertz_per_bin: rate / size as f64,
        }
    }

    pub fn has_partial_at(&self, pitch: f64) -> bool {
        let bin = |pitch: f64| (hertz_of(pitch) / self.hertz_per_bin).round() as usize;
        let within = |semitones: f64| {
            let bins = bin(pitch - semitones)..=bin(pitch + semitones);
            self.powers.get(bins).unwrap_or_default()
        };
        let strongest = |powers: &[f32]| powers.iter().copied().fold(0.0, f32::max);
        let power = strongest(within(0.5));
        let mut surroundings = within(6.0).to_vec();
        surroundings.sort_by(f32::total_cmp);
        let floor = surroundings.get(surroundings.len() / 4);
        power >= strongest(within(1.5))
            && power > WEAKEST_PARTIAL * strongest(&self.powers)
            && floor.is_some_and(|floor| power > LEAST_PROMINENCE * floor)
    }

    /// Tells by how many decibels, on average, the harmonics of `pitch` stand above the gaps between
    /// them. That holds up where many players blur each partial.
    pub fn harmonic_contrast(&self, pitch: f64) -> f32 {
        let bin = |multiple: f64| (multiple * hertz_of(pitch) / self.hertz_per_bin) as usize;
        let power_around = |multiple: f64| {
            let powers = self.powers.get(bin(multiple - 0.2)..=bin(multiple + 0.2))?;
            Some(f32::MIN_POSITIVE + powers.iter().sum::<f32>() / powers.len() as f32)
        };
        let contrast = |harmonic: u32| {
            let ratio = power_around(harmonic.into())? / power_around(f64::from(harmonic) + 0.5)?;
            let most = MOST_DECIBELS_OF_A_HARMONIC;
            Some((10.0 * ratio.log10()).clamp(-most, most))
        };
        (1..=HARMONICS).filter_map(contrast).sum::<f32>() / HARMONICS as f32
    }
}

/// The sum of the sides could cancel a wide sound.
fn louder_side(sound: &Sound, body: Range<usize>) -> &[f32] {
    let [left, right] = sound.stereo().map(|side| &side[body.clone()]);
    let energy = |side: &[f32]| {
        side.iter()
            .step_by(7)
            .map(|sample| sample * sample)
            .sum::<f32>()
    };
    if energy(left) < energy(right) {
        right
    } else {
        left
    }
}

fn pitch_of(hertz: f64) -> f64 {
    69.0 + 12.0 * (hertz / 440.0).log2()
}

fn hertz_of(pitch: f64) -> f64 {
    440.0 * ((pitch - 69.0) / 12.0).exp2()
}

/// Returns the pitch that most windows have. As a string dies away, a window can slip by an octave.
fn agreed(pitches: &[f64]) -> Option<f64> {
    let near = |pitch: f64| {
        pitches
            .iter()
            .filter(move |&other| (other - pitch).abs() < 0.5)
    };
    let commonest = *pitches
        .iter()
        .rev()
        .max_by_key(|&&pitch| near(pitch).count())?;
    let is_an_octave_of_it = |&&other: &&f64| (other - commonest + 0.5).rem_euclid(12.0) < 1.0;
    let is_steady = 2 * pitches.iter().filter(is_an_octave_of_it).count() > WINDOWS;
    let mean = near(commonest).sum::<f64>() / near(commonest).count() as f64;
    (is_steady && (LOWEST_PITCH..=HIGHEST_PITCH).contains(&mean)).then_some(mean)
}

/// Returns the window's period in frames, if it has one.
fn period(window: &[f32], planner: &mut RealFftPlanner<f32>) -> Option<f64> {
    let likeness = likeness_by_lag(window, planner);
    let first_dip = likeness.iter().position(|&value| value < 0.0)?;
    let mut peaks = Vec::new();
    let mut start = first_dip;
    for run in likeness[first_dip..].chunk_by(|a, b| (*a > 0.0) == (*b > 0.0)) {
        let top =
            (start..start + run.len()).max_by(|&a, &b| likeness[a].total_cmp(&likeness[b]))?;
        start += run.len();
        if let Some(&[before, at, after]) = likeness.get(top.saturating_sub(1)..top + 2)
            && at > 0.0
        {
            // The peak lies on the parabola through these three.
            let shift = 0.5 * (before - after) / (before - 2.0 * at + after).min(-f32::EPSILON);
            let height = at - 0.25 * (before - after) * shift;
            peaks.push((top as f64 + f64::from(shift), height));
        }
    }
    let best = peaks.iter().map(|peak| peak.1).fold(0.0, f32::max);
    let (lag, _) = peaks
        .into_iter()
        .find(|peak| peak.1 >= NEARLY_BEST * best)?;
    (best >= LEAST_CLARITY).then_some(lag)
}

/// Returns the normalised square difference, from -1 to 1, for lags up to half of the window.
fn likeness_by_lag(window: &[f32], planner: &mut RealFftPlanner<f32>) -> Vec<f32> {
    let mean = window.iter().sum::<f32>() / window.len() as f32;
    let window = Vec::from_iter(window.iter().map(|sample| sample - mean));
    let size = (window.len() * 3 / 2).next_power_of_two();
    let powers = powers(window.iter().copied(), size, planner);
    let mut spectrum = Vec::from_iter(powers.into_iter().map(Complex32::from));
    let mut products = vec![0.0; size];
    let inverse = planner.plan_fft_inverse(size);
    if inverse.process(&mut spectrum, &mut products).is_err() {
        return Vec::new();
    }
    let mut squares = 2.0 * window.iter().map(|sample| sample * sample).sum::<f32>();
    let mut likeness = Vec::new();
    for lag in 0..window.len() / 2 {
        likeness.push(2.0 * products[lag] / size as f32 / squares.max(f32::MIN_POSITIVE));
        squares -= window[lag].powi(2) + window[window.len() - 1 - lag].powi(2);
    }
    likeness
}

/// Returns the power in each bin, for the samples with zeros after them up to `size`.
fn powers(
    samples: impl Iterator<Item = f32>,
    size: usize,
    planner: &mut RealFftPlanner<f32>,
) -> Vec<f32> {
    let forward = planner.plan_fft_forward(size);
    let mut padded = Vec::from_iter(samples);
    padded.resize(size, 0.0);
    let mut spectrum = forward.make_output_vec();
    // It fails only on buffers of another size.
    _ = forward.process(&mut padded, &mut spectrum);
    spectrum.iter().map(Complex32::norm_sqr).collect()
}
