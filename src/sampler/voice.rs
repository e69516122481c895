//! One playing of one sound.

use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};

use super::Sound;
use super::envelope::Envelope;
use super::kernel::{CHUNK_FRAMES, Kernel, Kernels, MAX_TAPS};

/// Positions are frames in fixed point, so that they never drift.
const FRACTION_BITS: u32 = 32;
const ONE_FRAME: u64 = 1 << FRACTION_BITS;
const EDGE_FRAMES: usize = MAX_TAPS + 4 * CHUNK_FRAMES;

/// Room for audio on its way to the envelope.
pub struct Scratch {
    tuned: [[f32; CHUNK_FRAMES]; 2],
    /// Frames that do not lie in the sound as they are read: backwards, or past one of its ends.
    edge: [[f32; EDGE_FRAMES]; 2],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { tuned: [[0.0; _]; 2], edge: [[0.0; _]; 2] }
    }
}

/// How a voice goes through its sound.
#[derive(Clone, Copy)]
pub struct Course {
    /// From ¼ to 4.
    pub speed: f64,
    /// A share of the sound, from where it begins.
    pub start: f64,
    pub reverse: bool,
    /// For a loop, how long it is taken to have run already.
    pub looped_frames: Option<f64>,
}

pub struct Voice {
    /// Never the last reference: whoever supplied the sound keeps one until we let go.
    sound: Arc<Sound>,
    kernel: Option<&'static Kernel>,
    position: u64,
    speed: u64,
    loops: bool,
    reverse: bool,
    /// The widest vectors that this processor has.
    level: Level,
    pub envelope: Envelope,
}

impl Voice {
    pub fn new(sound: Arc<Sound>, course: Course, kernels: &'static Kernels, envelope: Envelope) -> Self {
        let (kernel, skipped) = (kernels.for_speed(course.speed), course.start * sound.exact_frames());
        let whole = |frames: f64| if kernel.is_some() { frames } else { frames.round() };
        let start = course.looped_frames.map_or(skipped.round(), |frames| {
            let lap = sound.lap();
            let start = whole((frames * course.speed + skipped).rem_euclid(lap.exact_frames()));
            if start < lap.exact_frames().min(lap.frames() as f64) - 1e-3 { start } else { 0.0 }
        });
        let speed = if kernel.is_some() { course.speed } else { 1.0 };
        let [position, speed] = [start, speed].map(|frames| (frames * ONE_FRAME as f64).round() as u64);
        let (loops, reverse) = (course.looped_frames.is_some(), course.reverse);
        Self { sound, kernel, position, speed, loops, reverse, level: Level::new(), envelope }
    }

    pub fn is_at_start(&self) -> bool {
        self.position < self.speed
    }

    /// Adds the voice to `output`. False once it has finished.
    pub fn render(&mut self, output: [&mut [f32]; 2], scratch: &mut Scratch) -> bool {
        dispatch!(self.level, simd => self.render_chunks(simd, output, scratch))
    }

    #[inline(always)]
    fn render_chunks(&mut self, simd: impl Simd, [left, right]: [&mut [f32]; 2], scratch: &mut Scratch) -> bool {
        let sound = if self.loops { self.sound.lap() } else { &self.sound };
        let (reader, channels) = (Reader { loops: self.loops, reverse: self.reverse }, sound.stereo());
        let (mut done, total, end) = (0, left.len().min(right.len()), (sound.frames() as u64) << FRACTION_BITS);
        while done < total {
            let most = if self.kernel.is_some() || self.reverse { CHUNK_FRAMES } else { total };
            let mut frames = (total - done).min(most).min(self.envelope.frames_left());
            if self.position + frames as u64 * self.speed > end {
                frames = end.saturating_sub(self.position).div_ceil(self.speed) as usize;
            }
            if frames == 0 {
                return false;
            }
            let (whole, fraction) = ((self.position >> FRACTION_BITS) as i64, self.position % ONE_FRAME);
            let (lead, taps) = self.kernel.map_or((0, 1), |kernel| (kernel.lead() as i64, kernel.taps()));
            let count = ((fraction + (frames as u64 - 1) * self.speed) >> FRACTION_BITS) as usize + taps;
            let [left_edge, right_edge] = &mut scratch.edge;
            let first = reader.read(channels[0], whole - lead, count, left_edge);
            let second =
                if sound.is_mono() { first } else { reader.read(channels[1], whole - lead, count, right_edge) };
            let source = match self.kernel {
                None => [first, second],
                Some(kernel) if sound.is_mono() => {
                    kernel.read(simd, [first], (fraction, self.speed), &mut scratch.tuned, frames);
                    [&scratch.tuned[0][..]; 2]
                }
                Some(kernel) => {
                    kernel.read(simd, [first, second], (fraction, self.speed), &mut scratch.tuned, frames);
                    [&scratch.tuned[0][..], &scratch.tuned[1][..]]
                }
            };
            self.envelope.mix(source, [&mut left[done..done + frames], &mut right[done..done + frames]]);
            self.position += frames as u64 * self.speed;
            if self.loops && self.position >= end {
                self.position %= end;
            }
            done += frames;
        }
        true
    }
}

#[derive(Clone, Copy)]
struct Reader {
    loops: bool,
    reverse: bool,
}

impl Reader {
    /// `count` frames from `first` on. Past its ends a sound is silent, and a loop comes round again.
    #[inline(always)]
    fn read<'a>(self, channel: &'a [f32], first: i64, count: usize, edge: &'a mut [f32; EDGE_FRAMES]) -> &'a [f32] {
        let length = channel.len() as i64;
        let lowest = if self.reverse { length - first - count as i64 } else { first };
        let edge = &mut edge[..count.min(EDGE_FRAMES)];
        match usize::try_from(lowest).ok().and_then(|lowest| channel.get(lowest..lowest + count)) {
            Some(inside) if !self.reverse => return inside,
            Some(inside) => edge.iter_mut().zip(inside.iter().rev()).for_each(|(to, from)| *to = *from),
            None => {
                for (sample, frame) in edge.iter_mut().zip(first..) {
                    let frame = if self.reverse { length - 1 - frame } else { frame };
                    let frame = if self.loops { frame.rem_euclid(length.max(1)) } else { frame };
                    *sample = channel.get(frame as usize).copied().unwrap_or(0.0);
                }
            }
        }
        edge
    }
}
