//! A voice is one playing of one sound.

use std::sync::Arc;

use fearless_simd::{Level, Simd, dispatch};

use super::Sound;
use super::course::Course;
use super::envelope::Envelope;
use super::kernel::{CHUNK_FRAMES, Kernel, Kernels};
use super::reader::{Edge, Reader, SliceEnd};
use crate::sequencer::Pulse;

/// Positions are frames in fixed point, so that they never drift.
const FRACTION_BITS: u32 = 32;
const ONE_FRAME: u64 = 1 << FRACTION_BITS;
/// An `Edge` holds no more. From this speed on a voice reads the sound's copy at half the rate.
const FASTEST_READ: f64 = 2.0;
const HAIR_FRAMES: f64 = 1e-3;

/// This is room for audio on its way to the envelope.
pub struct Scratch {
    tuned: [[f32; CHUNK_FRAMES]; 2],
    edges: [Edge; 2],
}

impl Default for Scratch {
    fn default() -> Self {
        Self {
            tuned: [[0.0; _]; 2],
            edges: Default::default(),
        }
    }
}

/// A head says where a voice reads, and how.
#[derive(Clone, Copy)]
struct Head {
    /// No kernel is needed at the sound's own speed.
    kernel: Option<&'static Kernel>,
    position: u64,
    speed: u64,
    reads_half: bool,
    reader: Reader,
}

impl Head {
    fn new(sound: &Sound, course: Course, kernels: &'static Kernels) -> Self {
        let is_fast = course.speed > FASTEST_READ - 1e-9;
        let reads_half = sound.half.is_some() && (is_fast || sound.is_held_only_at_half());
        let source = sound.at_rate(reads_half);
        let speed = if reads_half {
            course.speed / 2.0
        } else {
            course.speed
        };
        let kernel = kernels.for_speed(speed);
        let skipped = course.start * source.exact_frames;
        let start = match course.looped_frames {
            Some(frames) => place_in_lap(source, frames * speed + skipped, kernel.is_none()),
            None => skipped.round(),
        };
        // An empty sound has no half, and so may be asked for more.
        let speed = kernel.map_or(1.0, |_| speed.min(FASTEST_READ));
        Self {
            kernel,
            position: fixed_point(start),
            speed: fixed_point(speed),
            reads_half,
            reader: Reader {
                loops: course.looped_frames.is_some() || course.comes_round,
                reverse: course.reverse,
                slice_end: course.slice_end.map(|share| SliceEnd {
                    frame: source.frame_at(share) as i64,
                    followed_after: None,
                }),
            },
        }
    }

    fn frame(&self) -> i64 {
        (self.position >> FRACTION_BITS) as i64
    }

    /// Tells how many frames of the song lie between two places in one loop, the shorter way round.
    fn frames_from(&self, other: &Self, sound: &Sound) -> u64 {
        let (lap, _) = sound.at_rate(self.reads_half).lengths(true);
        let one_way = self.position.abs_diff(other.position);
        let other_way = ((lap as u64) << FRACTION_BITS).saturating_sub(one_way);
        one_way.min(other_way) / self.speed.max(1)
    }

    /// Gives the next `frames` frames of both sides.
    #[inline(always)]
    fn read<'a>(
        &self,
        simd: impl Simd,
        sound: &'a Sound,
        frames: usize,
        scratch: &'a mut Scratch,
    ) -> [&'a [f32]; 2] {
        let motion = (self.position % ONE_FRAME, self.speed);
        let (lead, count) = match self.kernel {
            Some(kernel) => kernel.reach(motion, frames),
            None => (0, frames),
        };
        let first = self.frame() - lead;
        let pieces = |side| sound.pieces(side, self.reader.loops);
        let [left_edge, right_edge] = &mut scratch.edges;
        let left = self.reader.read(pieces(0), first, count, left_edge);
        let right = if sound.is_mono() {
            left
        } else {
            self.reader.read(pieces(1), first, count, right_edge)
        };
        let tuned = &mut scratch.tuned;
        match self.kernel {
            None => [left, right],
            Some(kernel) if sound.is_mono() => {
                kernel.read(simd, [left], motion, tuned, frames);
                [&tuned[0], &tuned[0]]
            }
            Some(kernel) => {
                kernel.read(simd, [left, right], motion, tuned, frames);
                [&tuned[0], &tuned[1]]
            }
        }
    }
}

/// Tells where a loop is after so many frames of its sound.
fn place_in_lap(sound: &Sound, frames: f64, in_whole_frames: bool) -> f64 {
    let (lap, exact_lap) = sound.lengths(true);
    let mut place = frames.rem_euclid(exact_lap);
    if in_whole_frames {
        // A lap can end on half a frame, and rounding noise must not settle that tie.
        place = (place + HAIR_FRAMES).round();
    }
    let is_inside = place < exact_lap.min(lap as f64) - HAIR_FRAMES;
    if is_inside { place } else { 0.0 }
}

fn fixed_point(frames: f64) -> u64 {
    (frames * ONE_FRAME as f64).round() as u64
}

#[derive(Clone)]
pub struct Voice {
    /// This is never the last reference, as whoever supplied the sound keeps one until we let go.
    sound: Arc<Sound>,
    course: Course,
    head: Head,
    /// This names the widest vectors that this processor has.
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
        Self {
            head: Head::new(&sound, course, kernels),
            course,
            sound,
            level: Level::new(),
            envelope,
        }
    }

    pub fn is_at_start(&self) -> bool {
        self.head.position < self.head.speed
    }

    pub fn plays(&self, sound: &Arc<Sound>) -> bool {
        Arc::ptr_eq(&self.sound, sound)
    }

    /// Lets a slice fade out into the next one, whose hit has come.
    pub fn run_into_next_slice(&mut self) {
        let head = &mut self.head;
        if let Some(share) = self.course.slice_end
            && let Some(end) = &mut head.reader.slice_end
        {
            let exact_frames = self.sound.at_rate(head.reads_half).exact_frames;
            let next_start = fixed_point((share * exact_frames).round());
            let lateness = head.position.saturating_sub(next_start);
            end.followed_after = Some(((lateness + ONE_FRAME / 2) / ONE_FRAME) as i64);
        }
        self.envelope.close_in(0);
    }

    /// Keeps a loop that has a Loop Length with the song, by changing its speed. If it is more than
    /// `most_frames` astray, it returns the voice that is to take over.
    pub fn follow(
        &mut self,
        pulse: &Pulse,
        kernels: &'static Kernels,
        most_frames: u64,
    ) -> Option<Self> {
        let course = self.course.fitted(pulse, &self.sound)?;
        let wanted = Head::new(&self.sound, course, kernels);
        if wanted.reads_half != self.head.reads_half
            || wanted.frames_from(&self.head, &self.sound) > most_frames
        {
            return Some(Self {
                head: wanted,
                ..self.clone()
            });
        }
        self.head.speed = wanted.speed;
        // Back at the sound's own speed it is still between two frames, and so needs its filter.
        self.head.kernel = wanted.kernel.or(self.head.kernel);
        None
    }

    /// Adds the voice to `output`, and returns false once it has finished.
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
        let head = &mut self.head;
        let sound = self.sound.at_rate(head.reads_half);
        let Reader { loops, reverse, .. } = head.reader;
        let (length, _) = sound.lengths(loops);
        // The last slice counts on past the end of its sound, so that it stays past its own end.
        let end = if self.course.comes_round {
            u64::MAX
        } else {
            (length as u64) << FRACTION_BITS
        };
        let total = left.len().min(right.len());
        let meets_slice_end = head
            .reader
            .end_before(head.frame() + total as i64)
            .is_some();
        let needs_scratch = head.kernel.is_some() || reverse || loops || meets_slice_end;
        let most = if needs_scratch { CHUNK_FRAMES } else { total };
        let mut done = 0;
        while done < total {
            let mut frames = (total - done).min(most).min(self.envelope.frames_left());
            if head.position + frames as u64 * head.speed > end {
                frames = end.saturating_sub(head.position).div_ceil(head.speed) as usize;
            }
            if frames == 0 {
                return false;
            }
            let source = head.read(simd, sound, frames, scratch);
            let chunk = done..done + frames;
            let output = [&mut left[chunk.clone()], &mut right[chunk]];
            self.envelope.mix(source, output);
            head.position += frames as u64 * head.speed;
            if loops && head.position >= end {
                head.position %= end;
            }
            done += frames;
        }
        true
    }
}
