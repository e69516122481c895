//! Writes stereo sound into a WAV file, and finds its peak.

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter};

use fastrand::Rng;
use hound::{SampleFormat, WavSpec, WavWriter};

use super::stems::Stereo;

/// A WAV file counts its bytes in 32 bits. This leaves room for the header.
const MOST_BYTES: u64 = u32::MAX as u64 - 1024;

/// Float cannot clip, whatever the levels are. Whole numbers are dithered.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bits {
    Sixteen = 16,
    TwentyFour = 24,
    Float = 32,
}

impl Bits {
    pub(super) fn most_frames(self) -> u64 {
        MOST_BYTES / (2 * self as u64 / 8)
    }
}

/// A peak is the size of the largest sample, before any clipping. Full scale is 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Peak(pub f32);

impl Peak {
    pub fn is_over(self) -> bool {
        self.0 > 1.0
    }

    /// This rounds up to a tenth, so that turning down by that much is enough.
    pub fn decibels(self) -> f32 {
        // Adding zero turns -0 into 0.
        (200.0 * self.0.log10()).ceil() / 10.0 + 0.0
    }
}

impl fmt::Display for Peak {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:+.1} dBFS", self.decibels())
    }
}

pub struct WavFile<'a> {
    writer: WavWriter<BufWriter<&'a File>>,
    bits: Bits,
    dither: Rng,
    peak: f32,
}

impl<'a> WavFile<'a> {
    /// The same `seed` gives the same dither. Files that will be mixed need different ones.
    pub fn new(file: &'a File, sample_rate: u32, bits: Bits, seed: u64) -> io::Result<Self> {
        let spec = WavSpec {
            channels: 2,
            sample_rate,
            bits_per_sample: bits as u16,
            sample_format: match bits {
                Bits::Float => SampleFormat::Float,
                _ => SampleFormat::Int,
            },
        };
        Ok(Self {
            writer: WavWriter::new(BufWriter::new(file), spec).map_err(io_error)?,
            bits,
            dither: Rng::with_seed(seed),
            peak: 0.0,
        })
    }

    pub fn write(&mut self, [left, right]: &Stereo, frames: usize) -> io::Result<()> {
        if u64::from(self.writer.duration()) + frames as u64 > self.bits.most_frames() {
            return Err(io::Error::other(
                "its tail would pass the 4 GiB that a WAV file can hold",
            ));
        }
        for frame in 0..frames {
            self.write_sample(left[frame]).map_err(io_error)?;
            self.write_sample(right[frame]).map_err(io_error)?;
        }
        Ok(())
    }

    #[inline]
    fn write_sample(&mut self, sample: f32) -> hound::Result<()> {
        self.peak = self.peak.max(sample.abs());
        if self.bits == Bits::Float {
            return self.writer.write_sample(sample);
        }
        let whole = self.dithered(sample);
        self.writer.write_sample(whole)
    }

    /// Triangular noise makes the rounding error a steady hiss. Silence has no error, and gets none.
    fn dithered(&mut self, sample: f32) -> i32 {
        if sample == 0.0 {
            return 0;
        }
        let full_scale = f64::from(1 << (self.bits as u32 - 1));
        let noise = self.dither.f64() - self.dither.f64();
        let whole = (f64::from(sample) * full_scale + noise).round();
        whole.clamp(-full_scale, full_scale - 1.0) as i32
    }

    pub fn finish(self) -> io::Result<Peak> {
        self.writer.finalize().map_err(io_error)?;
        Ok(Peak(self.peak))
    }
}

fn io_error(error: hound::Error) -> io::Error {
    match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    }
}
