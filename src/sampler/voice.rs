//! One playing of one sound.

use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};

use super::Sound;
use super::envelope::Envelope;
use super::kernel::{CHUNK_FRAMES, Kernel, MAX_TAPS};
use super::tapes::{Head, Tapes};

/// Positions are frames in fixed point, so that they never drift.
const FRACTION_BITS: u32 = 32;
const ONE_FRAME: u64 = 1 << FRACTION_BITS;

/// Room for tuned audio on its way to the envelope.
pub struct Scratch {
    pub tapes: Tapes,
    tuned: [[f32; CHUNK_FRAMES]; 2],
    /// The frames under the filter, where it reaches past an end of the sound.
    edge: [[f32; MAX_TAPS + 4 * CHUNK_FRAMES]; 2],
}

impl Default for Scratch {
    fn default() -> Self {
        Self { tapes: Tapes::default(), tuned: [[0.0; _]; 2], edge: [[0.0; _]; 2] }
    }
}

pub struct Voice {
    /// Never the last reference: whoever supplied the sound keeps one until we let go.
    sound: Arc<Sound>,
    kernel: Option<&'static Kernel>,
    position: u64,
    speed: u64,
    loops: bool,
    head: Option<Head>,
    /// The widest vectors that this processor has.
    level: Level,
    pub envelope: Envelope,
}

impl Voice {
    /// A looping voice starts where the sound would be had it run for `looped_frames` already.
    pub fn new(
        sound: Arc<Sound>,
        semitones: f64,
        kernel: Option<&'static Kernel>,
        looped_frames: Option<f64>,
        envelope: Envelope,
    ) -> Self {
        let speed = if kernel.is_some() { (semitones.clamp(-24.0, 24.0) / 12.0).exp2() } else { 1.0 };
        let lap = sound.lap().exact_frames();
        let start = looped_frames.map_or(0.0, |frames| (frames * speed).rem_euclid(lap));
        let start = if kernel.is_some() { start } else { start.round() };
        let start = if start < lap.min(sound.lap().frames() as f64) - 1e-3 { start } else { 0.0 };
        let [position, speed] = [start, speed].map(|frames| (frames * ONE_FRAME as f64).round() as u64);
        Self {
            sound,
            kernel,
            position,
            speed,
            loops: looped_frames.is_some(),
            head: None,
            level: Level::new(),
            envelope,
        }
    }

    /// Lets a tuned voice share its work with the lane's other hits. A loop cannot: each of its
    /// hits starts somewhere else.
    pub fn thread_tape(&mut self, lane: usize, tapes: &mut Tapes) {
        if self.kernel.is_some() && !self.loops {
            let frames = ((self.audio().frames() as u64) << FRACTION_BITS).div_ceil(self.speed) as usize;
            self.head = Some(tapes.thread(lane, self.speed, frames, self.sound.is_mono()));
        }
    }

    fn audio(&self) -> &Sound {
        if self.loops { self.sound.lap() } else { &self.sound }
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
        let (mut done, total) = (0, left.len().min(right.len()));
        let end = (self.audio().frames() as u64) << FRACTION_BITS;
        while done < total {
            let to_end = end.saturating_sub(self.position).div_ceil(self.speed) as usize;
            let frames = (total - done).min(to_end).min(self.envelope.frames_left());
            if frames == 0 {
                return false;
            }
            let source = match self.kernel {
                None => (if self.loops { self.sound.lap() } else { &self.sound })
                    .stereo()
                    .map(|side| &side[(self.position >> FRACTION_BITS) as usize..]),
                Some(kernel) => self.tuned(simd, kernel, frames, scratch),
            };
            let frames = frames.min(source[0].len());
            self.envelope.mix(source, [&mut left[done..done + frames], &mut right[done..done + frames]]);
            self.head.iter_mut().for_each(|head| head.frame += frames);
            self.position += frames as u64 * self.speed;
            if self.loops && self.position >= end {
                self.position %= end;
            }
            done += frames;
        }
        true
    }

    /// At least one of the next `frames` frames.
    #[inline(always)]
    fn tuned<'a>(&self, simd: impl Simd, kernel: &Kernel, frames: usize, scratch: &'a mut Scratch) -> [&'a [f32]; 2] {
        if let Some(head) = self.head.filter(|&head| scratch.tapes.has(head)) {
            return scratch.tapes.play(head);
        }
        let (frames, is_mono) = (frames.min(CHUNK_FRAMES), self.sound.is_mono());
        if is_mono {
            self.filter::<1>(simd, kernel, frames, scratch)
        } else {
            self.filter::<2>(simd, kernel, frames, scratch)
        }
        let tuned = [0, usize::from(!is_mono)].map(|side| &scratch.tuned[side][..frames]);
        self.head.into_iter().for_each(|head| scratch.tapes.record(head, tuned));
        tuned
    }

    #[inline(always)]
    fn filter<const CHANNELS: usize>(&self, simd: impl Simd, kernel: &Kernel, frames: usize, scratch: &mut Scratch) {
        let fraction = self.position % ONE_FRAME;
        let first = (self.position >> FRACTION_BITS) as i64 - kernel.lead() as i64;
        let count = ((fraction + (frames as u64 - 1) * self.speed) >> FRACTION_BITS) as usize + kernel.taps();

        let mut sources = [&[][..]; CHANNELS];
        for ((source, channel), edge) in sources.iter_mut().zip(self.audio().stereo()).zip(&mut scratch.edge) {
            *source = match usize::try_from(first).ok().and_then(|first| channel.get(first..first + count)) {
                Some(inside) => inside,
                None => self.gather(channel, first, &mut edge[..count]),
            };
        }
        kernel.read(simd, sources, (fraction, self.speed), &mut scratch.tuned, frames);
    }

    /// Past its ends a sound is silent, and a loop comes round again.
    fn gather<'a>(&self, channel: &[f32], first: i64, edge: &'a mut [f32]) -> &'a [f32] {
        for (sample, frame) in edge.iter_mut().zip(first..) {
            let frame = if self.loops { frame.rem_euclid(channel.len().max(1) as i64) } else { frame };
            *sample = channel.get(frame as usize).copied().unwrap_or(0.0);
        }
        edge
    }
}
