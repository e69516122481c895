//! Windowed-sinc filters read a sound between its frames, for Tune.
//!
//! Reading faster folds the top of the spectrum down, so each semitone up has a filter of its own
//! that cuts lower. Each is centred on the position that it reads, and so adds no delay.

use std::f64::consts::PI;
use std::sync::OnceLock;

use fearless_simd::{Simd, f32x4};

/// A faster voice reads the sound's copy at half the rate.
const MAX_SEMITONES: usize = 12;
/// A vector holds this many taps.
const WIDTH: usize = 8;
const TAPS_AT_UNISON: f64 = 24.0;
/// A filter that lacks this share of a group of taps is still within its aims.
const GROUP_TOLERANCE: f64 = 0.05;
/// No more frames than this are read at a time.
pub const CHUNK_FRAMES: usize = 64;
pub const MAX_TAPS: usize = 48;
/// This keeps each table within the fastest cache.
const PHASE_BITS: u32 = 6;
/// A filter's weights are tabled for this many places between two frames.
const PHASES: usize = 1 << PHASE_BITS;
const PARTS_OF_A_PHASE: f32 = (1 << f32::MANTISSA_DIGITS) as f32;
/// Positions and speeds are fixed-point numbers of frames, with this many bits after the point.
const FRACTION_BITS: u32 = 32;
/// A pitch this near to a whole semitone counts as that semitone.
const SEMITONE_TOLERANCE: f64 = 1e-6;
/// These give a Kaiser window for a stop band near -74 dB, and the transition that it needs, in
/// cycles over the filter's length.
const KAISER_BETA: f64 = 7.2;
const TRANSITION_CYCLES: f64 = 4.75;

/// These are the weights at one phase, and how they change with each part of the way to the next.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Taps {
    weights: [f32; WIDTH],
    slopes: [f32; WIDTH],
}

pub struct Kernel {
    /// The table has one row of `groups` for each phase.
    table: Vec<Taps>,
    groups: usize,
}

/// The kernels are built on first use, which must not be on the audio thread.
pub struct Kernels(Vec<Kernel>);

impl Kernels {
    pub fn shared() -> &'static Self {
        static KERNELS: OnceLock<Kernels> = OnceLock::new();
        KERNELS.get_or_init(|| {
            let speeds = (0..=MAX_SEMITONES).map(|semitones| (semitones as f64 / 12.0).exp2());
            Self(speeds.map(Kernel::new).collect())
        })
    }

    /// Gives `None` for the sound's own speed, which needs no filter.
    pub fn for_speed(&self, speed: f64) -> Option<&Kernel> {
        let semitones = 12.0 * speed.log2();
        if semitones.abs() > SEMITONE_TOLERANCE {
            // The cast takes every pitch below the sound's own to the filter for unison.
            let semitones_up = (semitones - SEMITONE_TOLERANCE).ceil() as usize;
            self.0.get(semitones_up.min(MAX_SEMITONES))
        } else {
            None
        }
    }
}

impl Kernel {
    fn new(speed: f64) -> Self {
        let groups = (TAPS_AT_UNISON * speed / WIDTH as f64 - GROUP_TOLERANCE).ceil() as usize;
        // There is one more row than there are phases, for the last phase to slope towards.
        let mut rows: Vec<Vec<f32>> = (0..=PHASES / 2)
            .map(|phase| weights_at(phase, groups * WIDTH, speed))
            .collect();
        // The later phases are the earlier ones backwards.
        for earlier in (0..PHASES / 2).rev() {
            let mut row = rows[earlier].clone();
            row.reverse();
            rows.push(row);
        }

        let mut table = Vec::with_capacity(PHASES * groups);
        for phase in 0..PHASES {
            let (row, _) = rows[phase].as_chunks::<WIDTH>();
            let (next_row, _) = rows[phase + 1].as_chunks::<WIDTH>();
            for (&weights, next) in row.iter().zip(next_row) {
                let slopes =
                    std::array::from_fn(|tap| (next[tap] - weights[tap]) / PARTS_OF_A_PHASE);
                table.push(Taps { weights, slopes });
            }
        }
        Self { table, groups }
    }

    /// Tells how many frames before the position `read` begins in a source, and how many it needs.
    #[inline(always)]
    pub fn reach(&self, (position, speed): (u64, u64), frames: usize) -> (i64, usize) {
        let taps = self.groups * WIDTH;
        // `read` works on four frames at a time.
        let last_position = position + (frames.next_multiple_of(4) as u64 - 1) * speed;
        let frames_before = taps as i64 / 2 - 1;
        let frames_needed = (last_position >> FRACTION_BITS) as usize + taps;
        (frames_before, frames_needed)
    }

    /// Fills `frames` of each output with its source. `motion` is the position to read from and
    /// the step from frame to frame, both in 2⁻³² of a frame.
    ///
    /// Multiplications and additions are not fused, so that every processor gives the same bits.
    #[inline(always)]
    pub fn read<S: Simd, const CHANNELS: usize>(
        &self,
        simd: S,
        sources: [&[f32]; CHANNELS],
        motion: (u64, u64),
        outputs: &mut [[f32; CHUNK_FRAMES]],
        frames: usize,
    ) {
        // The loop over the taps is only unrolled if its length is a constant.
        const { assert!(TAPS_AT_UNISON as usize == 3 * WIDTH && MAX_TAPS == 6 * WIDTH) };
        match self.groups {
            3 => self.read_unrolled::<S, CHANNELS, 3>(simd, sources, motion, outputs, frames),
            4 => self.read_unrolled::<S, CHANNELS, 4>(simd, sources, motion, outputs, frames),
            5 => self.read_unrolled::<S, CHANNELS, 5>(simd, sources, motion, outputs, frames),
            _ => self.read_unrolled::<S, CHANNELS, 6>(simd, sources, motion, outputs, frames),
        }
    }

    #[inline(always)]
    fn read_unrolled<S: Simd, const CHANNELS: usize, const GROUPS: usize>(
        &self,
        simd: S,
        sources: [&[f32]; CHANNELS],
        (mut position, speed): (u64, u64),
        outputs: &mut [[f32; CHUNK_FRAMES]],
        frames: usize,
    ) {
        let rows = &self.table.as_chunks::<GROUPS>().0[..PHASES];
        // With one length and a frame that cannot pass it, no read needs a check of its bounds.
        let length = sources.iter().map(|source| source.len()).min().unwrap_or(0);
        let sources = sources.map(|source| &source[..length]);
        let Some(last_frame) = length.checked_sub(GROUPS * WIDTH) else {
            return;
        };
        let parts = parts_past_phases((position, speed));
        for four in 0..frames.min(CHUNK_FRAMES).div_ceil(4) {
            // Each frame is kept as four partial sums, which are cheaper to add up four frames at a
            // time.
            let mut quarters = [[simd.splat_f32x4(0.0); 4]; CHANNELS];
            for index in 0..4 {
                let frame = ((position >> FRACTION_BITS) as usize).min(last_frame);
                let fraction = position as u32;
                let row = &rows[(fraction >> (FRACTION_BITS - PHASE_BITS)) as usize];
                let between = parts[4 * four + index];
                let mut windows = [&[][..]; CHANNELS];
                for (window, source) in windows.iter_mut().zip(sources) {
                    *window = source[frame..frame + GROUPS * WIDTH].as_chunks::<WIDTH>().0;
                }
                // Adding to minus zero changes nothing, so the compiler drops the first addition.
                let mut sums = [simd.splat_f32x8(-0.0); CHANNELS];
                for (group, taps) in row.iter().enumerate() {
                    let weights = simd.load_array_ref_f32x8(&taps.weights)
                        + simd.load_array_ref_f32x8(&taps.slopes) * between;
                    for (sum, window) in sums.iter_mut().zip(windows) {
                        *sum += weights * simd.load_array_ref_f32x8(&window[group]);
                    }
                }
                for (quarters, sum) in quarters.iter_mut().zip(sums) {
                    let (low, high) = simd.split_f32x8(sum);
                    quarters[index] = low + high;
                }
                position += speed;
            }
            for (output, [a, b, c, d]) in outputs.iter_mut().zip(quarters) {
                let sums = add_pairs(simd, add_pairs(simd, a, b), add_pairs(simd, c, d));
                output.as_chunks_mut::<4>().0[four] = simd.as_array_f32x4(sums);
            }
        }
    }
}

/// Tells how far each frame of a chunk lies from its phase towards the next, in `PARTS_OF_A_PHASE`.
/// In a loop of its own this is done for eight frames at a time.
#[inline(always)]
fn parts_past_phases((position, speed): (u64, u64)) -> [f32; CHUNK_FRAMES] {
    let mut parts = [0.0; CHUNK_FRAMES];
    let mut fraction = position as u32;
    for part in &mut parts {
        let past_phase = fraction << PHASE_BITS;
        *part = (past_phase >> (FRACTION_BITS - f32::MANTISSA_DIGITS)) as i32 as f32;
        fraction = fraction.wrapping_add(speed as u32);
    }
    parts
}

#[inline(always)]
fn add_pairs<S: Simd>(simd: S, a: f32x4<S>, b: f32x4<S>) -> f32x4<S> {
    simd.unzip_low_f32x4(a, b) + simd.unzip_high_f32x4(a, b)
}

/// Gives the weights, which add up to 1, that read `phase / PHASES` of a frame past a whole one.
fn weights_at(phase: usize, taps: usize, speed: f64) -> Vec<f32> {
    let half = (taps / 2) as f64;
    let cutoff = 0.5 / speed - TRANSITION_CYCLES / (4.0 * half);
    let mut weights = Vec::with_capacity(taps);
    for tap in 0..taps {
        let from_centre = tap as f64 - (half - 1.0) - phase as f64 / PHASES as f64;
        weights.push(sinc(from_centre, cutoff) * kaiser_window(from_centre / half));
    }
    let sum: f64 = weights.iter().sum();
    weights.iter().map(|weight| (weight / sum) as f32).collect()
}

/// Gives an ideal low-pass filter, `x` frames from its centre. `cutoff` is in cycles to a frame.
fn sinc(x: f64, cutoff: f64) -> f64 {
    if x == 0.0 {
        2.0 * cutoff
    } else {
        (2.0 * PI * cutoff * x).sin() / (PI * x)
    }
}

/// `x` runs from -1 to 1.
fn kaiser_window(x: f64) -> f64 {
    bessel_i0(KAISER_BETA * (1.0 - x.powi(2)).max(0.0).sqrt())
}

/// This is right to a part in ten million, for the arguments that the window has.
fn bessel_i0(x: f64) -> f64 {
    let mut sum = 1.0;
    for k in (1..=14).rev() {
        sum = 1.0 + sum * (x * x * (0.25 / f64::from(k * k)));
    }
    sum
}
