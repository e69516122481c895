//! Windowed-sinc filters that read a sound between its frames, for Tune.
//!
//! Reading faster folds the top of the spectrum down, so each semitone up has a filter of its own
//! that cuts lower. Each is centred on the position that it reads, and so adds no delay.

use std::f64::consts::PI;
use std::sync::OnceLock;

const MAX_SEMITONES: usize = 24;
/// Taps are handled this many at a time, which the compiler turns into vector instructions.
const WIDTH: usize = 8;
const TAPS_AT_UNISON: f64 = 32.0;
pub const MAX_TAPS: usize = 128;
/// A Kaiser window for a stop band near -72 dB, and the transition that it needs at unison, in
/// cycles per frame.
const KAISER_BETA: f64 = 7.0;
const TRANSITION: f64 = 0.14;

/// Weights at one phase, and how they change on the way to the next.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Taps {
    weights: [f32; WIDTH],
    slopes: [f32; WIDTH],
}

pub struct Kernel {
    /// One row of `groups` for each phase.
    table: Vec<Taps>,
    groups: usize,
    phase_bits: u32,
}

/// Built on first use, which must not be on the audio thread.
pub struct Kernels(Vec<Kernel>);

impl Kernels {
    pub fn shared() -> &'static Self {
        static KERNELS: OnceLock<Kernels> = OnceLock::new();
        KERNELS.get_or_init(|| Self((0..=MAX_SEMITONES).map(|up| Kernel::new((up as f64 / 12.0).exp2())).collect()))
    }

    /// `None` for no tuning, which needs no filter.
    pub fn for_tuning(&self, semitones: f64) -> Option<&Kernel> {
        self.0.get((semitones.ceil() as usize).min(MAX_SEMITONES)).filter(|_| semitones != 0.0)
    }
}

impl Kernel {
    fn new(speed: f64) -> Self {
        let groups = (TAPS_AT_UNISON * speed / WIDTH as f64).ceil() as usize;
        let half = (groups * WIDTH / 2) as f64;
        let cutoff = (0.5 - TRANSITION / 2.0) / speed;
        // A slower filter needs fewer phases, which keeps each table within the fastest cache.
        let phase_bits = if speed < 2.0 { 6 } else { 5 };
        let phases = 1 << phase_bits;
        let row = |phase: usize| -> Vec<f32> {
            let weight = |tap| {
                let x = tap as f64 - (half - 1.0) - phase as f64 / phases as f64;
                let sinc = if x == 0.0 { 2.0 * cutoff } else { (2.0 * PI * cutoff * x).sin() / (PI * x) };
                sinc * bessel_i0(KAISER_BETA * (1.0 - (x / half).powi(2)).max(0.0).sqrt())
            };
            let weights: Vec<f64> = (0..groups * WIDTH).map(weight).collect();
            let sum: f64 = weights.iter().sum();
            weights.iter().map(|weight| (weight / sum) as f32).collect()
        };
        let rows: Vec<_> = (0..=phases).map(row).collect();
        let table =
            rows.windows(2).flat_map(|pair| {
                pair[0].as_chunks::<WIDTH>().0.iter().zip(pair[1].as_chunks::<WIDTH>().0).map(|(&weights, next)| Taps {
                    weights,
                    slopes: std::array::from_fn(|tap| next[tap] - weights[tap]),
                })
            });
        Self { table: table.collect(), groups, phase_bits }
    }

    pub fn taps(&self) -> usize {
        self.groups * WIDTH
    }

    /// How many of the taps lie before the frame that is being read.
    pub fn lead(&self) -> usize {
        self.taps() / 2 - 1
    }

    /// Each channel's value `fraction` / 2³² of a frame after frame `lead()` of its window.
    #[inline(always)]
    pub fn read<const CHANNELS: usize>(&self, windows: [&[f32]; CHANNELS], fraction: u32) -> [f32; CHANNELS] {
        let phase = (fraction >> (32 - self.phase_bits)) as usize;
        let between = ((fraction << self.phase_bits) >> 8) as i32 as f32 / (1 << 24) as f32;
        let row = &self.table[phase * self.groups..][..self.groups];
        let windows = windows.map(|window| &window.as_chunks::<WIDTH>().0[..self.groups]);
        let mut sums = [[0.0; WIDTH]; CHANNELS];
        for (group, taps) in row.iter().enumerate() {
            for channel in 0..CHANNELS {
                for tap in 0..WIDTH {
                    sums[channel][tap] +=
                        (taps.weights[tap] + between * taps.slopes[tap]) * windows[channel][group][tap];
                }
            }
        }
        sums.map(|s| ((s[0] + s[4]) + (s[2] + s[6])) + ((s[1] + s[5]) + (s[3] + s[7])))
    }
}

fn bessel_i0(x: f64) -> f64 {
    let terms = (1..24).scan(1.0, |term, k| {
        *term *= (x / f64::from(2 * k)).powi(2);
        Some(*term)
    });
    1.0 + terms.sum::<f64>()
}
