//! One playing of one sound.

use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};

use super::Sound;
use super::envelope::Envelope;
use super::kernel::{CHUNK_FRAMES, Kernel, Kernels, MAX_TAPS};

/// Positions are frames in fixed point, so that they never drift.
const FRACTION_BITS: u32 = 32;
const ONE_FRAME: u64 = 1 << FRACTION_BITS;
const EDGE_FRAMES: usize = MAX_TAPS + 2 * CHUNK_FRAMES;

/// Room for audio on its way to the envelope.
pub struct Scratch {
    tuned: [[f32; CHUNK_FRAMES]; 2],
    /// Frames that do not lie in the sound as they are read: backwards, in several pieces, or past an end.
    edge: [[f32; EDGE_FRAMES]; 2],
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            tuned: [[0.0; _]; 2],
            edge: [[0.0; _]; 2],
        }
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
    reads_half: bool,
    reader: Reader,
    /// The widest vectors that this processor has.
    level: Level,
    pub envelope: Envelope,
}

impl Voice {
    pub fn new(
        sound: Arc<Sound>,
        course: Course,
        kernels: &'static Kernels,
        envelope: Envelope,
    ) -> Self {
        let reader = Reader {
            loops: course.looped_frames.is_some(),
            reverse: course.reverse,
        };
        let half = sound.half.as_deref().filter(|_| course.speed > 2.0 + 1e-6);
        let (source, speed) =
            half.map_or((&*sound, course.speed), |half| (half, course.speed / 2.0));
        let (kernel, skipped) = (kernels.for_speed(speed), course.start * source.exact_frames);
        let whole = |frames: f64| {
            if kernel.is_some() {
                frames
            } else {
                frames.round()
            }
        };
        let start = course.looped_frames.map_or(skipped.round(), |frames| {
            let (lap, exact_lap) = source.lengths(true);
            let start = whole((frames * speed + skipped).rem_euclid(exact_lap));
            if start < exact_lap.min(lap as f64) - 1e-3 {
                start
            } else {
                0.0
            }
        });
        // `EDGE_FRAMES` holds no more, and an empty sound has no half.
        let speed = if kernel.is_some() {
            speed.min(2.0)
        } else {
            1.0
        };
        let [position, speed] =
            [start, speed].map(|frames| (frames * ONE_FRAME as f64).round() as u64);
        Self {
            reads_half: half.is_some(),
            sound,
            kernel,
            position,
            speed,
            reader,
            level: Level::new(),
            envelope,
        }
    }

    pub fn is_at_start(&self) -> bool {
        self.position < self.speed
    }

    /// Adds the voice to `output`. False once it has finished.
    pub fn render(&mut self, output: [&mut [f32]; 2], scratch: &mut Scratch) -> bool {
        dispatch!(self.level, simd => self.render_chunks(simd, output, scratch))
    }

    #[inline(always)]
    fn render_chunks(
        &mut self,
        simd: impl Simd,
        [left, right]: [&mut [f32]; 2],
        scratch: &mut Scratch,
    ) -> bool {
        let sound = self
            .sound
            .half
            .as_deref()
            .filter(|_| self.reads_half)
            .unwrap_or(&self.sound);
        let reader @ Reader { loops, reverse } = self.reader;
        let (mut done, total) = (0, left.len().min(right.len()));
        let end = (sound.lengths(loops).0 as u64) << FRACTION_BITS;
        let most = if self.kernel.is_some() || reverse || loops {
            CHUNK_FRAMES
        } else {
            total
        };
        while done < total {
            let mut frames = (total - done).min(most).min(self.envelope.frames_left());
            if self.position + frames as u64 * self.speed > end {
                frames = end.saturating_sub(self.position).div_ceil(self.speed) as usize;
            }
            if frames == 0 {
                return false;
            }
            let (whole, fraction) = (
                (self.position >> FRACTION_BITS) as i64,
                self.position % ONE_FRAME,
            );
            let (lead, count) = self.kernel.map_or((0, frames), |kernel| {
                kernel.reach((fraction, self.speed), frames)
            });
            let [left_edge, right_edge] = &mut scratch.edge;
            let first = reader.read(sound.pieces(0, loops), whole - lead, count, left_edge);
            let second = if sound.is_mono() {
                first
            } else {
                reader.read(sound.pieces(1, loops), whole - lead, count, right_edge)
            };
            let source = match self.kernel {
                None => [first, second],
                Some(kernel) if sound.is_mono() => {
                    kernel.read(
                        simd,
                        [first],
                        (fraction, self.speed),
                        &mut scratch.tuned,
                        frames,
                    );
                    [&scratch.tuned[0][..]; 2]
                }
                Some(kernel) => {
                    kernel.read(
                        simd,
                        [first, second],
                        (fraction, self.speed),
                        &mut scratch.tuned,
                        frames,
                    );
                    [&scratch.tuned[0][..], &scratch.tuned[1][..]]
                }
            };
            self.envelope.mix(
                source,
                [
                    &mut left[done..done + frames],
                    &mut right[done..done + frames],
                ],
            );
            self.position += frames as u64 * self.speed;
            if loops && self.position >= end {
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
    fn read<'a>(
        self,
        pieces: [&'a [f32]; 3],
        first: i64,
        count: usize,
        edge: &'a mut [f32; EDGE_FRAMES],
    ) -> &'a [f32] {
        let mut offset = first;
        for piece in pieces {
            match usize::try_from(offset)
                .ok()
                .and_then(|offset| piece.get(offset..offset + count))
            {
                Some(inside) if !self.reverse => return inside,
                _ => offset -= piece.len() as i64,
            }
        }
        self.gather(pieces, first, &mut edge[..count.min(EDGE_FRAMES)])
    }

    #[inline(never)]
    fn gather<'a>(self, pieces: [&[f32]; 3], first: i64, edge: &'a mut [f32]) -> &'a [f32] {
        let (length, count) = (
            pieces.iter().map(|piece| piece.len() as i64).sum::<i64>(),
            edge.len() as i64,
        );
        let lowest = if self.reverse {
            length - first - count
        } else {
            first
        };
        // Where each piece begins, counted from the start of `edge`.
        let mut begins = -if self.loops {
            lowest.rem_euclid(length.max(1))
        } else {
            lowest
        };
        edge.fill(0.0);
        loop {
            for piece in pieces {
                let (from, to) = (begins.max(0), count.min(begins + piece.len() as i64));
                if from < to {
                    edge[from as usize..to as usize]
                        .copy_from_slice(&piece[(from - begins) as usize..(to - begins) as usize]);
                }
                begins += piece.len() as i64;
            }
            if !self.loops || length == 0 || begins >= count {
                break;
            }
        }
        if self.reverse {
            edge.reverse();
        }
        edge
    }
}
