//! Remembers each lane's tuned sound as it is played. A drum is nearly always hit again at the same
//! tuning, and playing the same frames back costs a tenth of filtering them.

use crate::LANES;

/// 1 MiB for all lanes: about five seconds of mono at 48 kHz. What does not fit is filtered anew.
const STORE_SAMPLES: usize = 1 << 18;

/// A voice's place on a tape.
#[derive(Clone, Copy)]
pub struct Head {
    lane: usize,
    take: u64,
    pub frame: usize,
}

#[derive(Clone, Copy, Default)]
struct Tape {
    /// Changes whenever the tape is started afresh, which leaves its old heads with nothing.
    take: u64,
    speed: u64,
    /// Where each side begins in the store; the same place for a mono sound.
    starts: [usize; 2],
    capacity: usize,
    recorded: usize,
}

pub struct Tapes {
    store: Box<[f32]>,
    used: usize,
    takes: u64,
    tapes: [Option<Tape>; LANES],
}

impl Default for Tapes {
    fn default() -> Self {
        // Not zeros, which the system would only map at the audio thread's first touch.
        Self { store: vec![1.0; STORE_SAMPLES].into(), used: 0, takes: 0, tapes: [None; LANES] }
    }
}

impl Tapes {
    /// For when any lane's sound changes.
    pub fn erase(&mut self) {
        (self.used, self.tapes) = (0, [None; LANES]);
    }

    /// The start of the lane's tape, for a sound that lasts `frames` at `speed`.
    pub fn thread(&mut self, lane: usize, speed: u64, frames: usize, is_mono: bool) -> Head {
        let tape = self.tapes[lane].get_or_insert_with(|| {
            // A little more than it needs, for a lower tuning, but never over half of what is left.
            let channels = if is_mono { 1 } else { 2 };
            let capacity = (frames + frames / 4).min((STORE_SAMPLES - self.used) / 2 / channels);
            let starts = [self.used, self.used + capacity * (channels - 1)];
            self.used += capacity * channels;
            Tape { starts, capacity, ..Tape::default() }
        });
        if tape.speed != speed {
            self.takes += 1;
            (tape.take, tape.speed, tape.recorded) = (self.takes, speed, 0);
        }
        Head { lane, take: tape.take, frame: 0 }
    }

    pub fn has(&self, head: Head) -> bool {
        self.tapes[head.lane].is_some_and(|tape| tape.take == head.take && head.frame < tape.recorded)
    }

    /// All that is recorded from `head` on, where `has` says that there is any.
    pub fn play(&self, head: Head) -> [&[f32]; 2] {
        let tape = self.tapes[head.lane].unwrap_or_default();
        tape.starts.map(|start| self.store.get(start + head.frame..start + tape.recorded).unwrap_or_default())
    }

    /// Keeps the frames if they follow on from what is recorded and there is room.
    pub fn record(&mut self, head: Head, sides: [&[f32]; 2]) {
        let Some(tape) = &mut self.tapes[head.lane] else { return };
        if tape.take == head.take && head.frame == tape.recorded && head.frame + sides[0].len() <= tape.capacity {
            for (start, side) in tape.starts.into_iter().zip(sides) {
                self.store[start + head.frame..][..side.len()].copy_from_slice(side);
            }
            tape.recorded += sides[0].len();
        }
    }
}
