//! Gives a voice the frames of its sound in the order in which it plays them.

use super::continuation::{Continuation, HISTORY_FRAMES};
use super::kernel::{CHUNK_FRAMES, MAX_TAPS};

const EDGE_FRAMES: usize = MAX_TAPS + 2 * CHUNK_FRAMES;

/// This is room for frames that do not lie in the sound as they are read: backwards, in several
/// pieces, or past an end.
pub struct Edge([f32; EDGE_FRAMES]);

impl Default for Edge {
    fn default() -> Self {
        Self([0.0; _])
    }
}

/// The next slice begins here. A voice gets a guess at how its own slice would go on in place of
/// the frames from here on, as the hit that is to play them may never come.
#[derive(Clone, Copy)]
pub struct SliceEnd {
    /// This counts from the start of the sound, whichever way the voice plays.
    pub frame: i64,
    /// Once the next slice's hit has come, this says by how many frames it was late.
    pub followed_after: Option<i64>,
}

#[derive(Clone, Copy)]
pub struct Reader {
    pub loops: bool,
    pub reverse: bool,
    pub slice_end: Option<SliceEnd>,
}

impl Reader {
    /// Gives `count` frames from `first` on. Past its ends a sound is silent, and a loop comes round.
    #[inline(always)]
    pub fn read<'a>(
        self,
        pieces: [&'a [f32]; 3],
        first: i64,
        count: usize,
        edge: &'a mut Edge,
    ) -> &'a [f32] {
        if !self.reverse && self.end_before(first + count as i64).is_none() {
            let mut offset = first;
            for piece in pieces {
                if let Ok(offset) = usize::try_from(offset)
                    && let Some(inside) = piece.get(offset..offset + count)
                {
                    return inside;
                }
                offset -= piece.len() as i64;
            }
        }
        self.gather(pieces, first, &mut edge.0[..count.min(EDGE_FRAMES)])
    }

    /// Gives the slice's end if it keeps the voice from any of the frames before `frame`.
    #[inline(always)]
    pub fn end_before(self, frame: i64) -> Option<SliceEnd> {
        self.slice_end
            .filter(|end| end.frame < frame && end.followed_after != Some(0))
    }

    #[inline(never)]
    fn gather<'a>(self, pieces: [&[f32]; 3], first: i64, edge: &'a mut [f32]) -> &'a [f32] {
        let count = edge.len() as i64;
        let lowest = if self.reverse {
            length_of(pieces) - first - count
        } else {
            first
        };
        self.copy(pieces, lowest, edge);
        if let Some(end) = self.end_before(lowest + count) {
            self.guess_past(end, pieces, lowest, edge);
        }
        if self.reverse {
            edge.reverse();
        }
        edge
    }

    /// Fills `frames` with the sound from `lowest` on, forwards.
    fn copy(self, pieces: [&[f32]; 3], mut lowest: i64, frames: &mut [f32]) {
        let length = length_of(pieces);
        let count = frames.len() as i64;
        if self.loops {
            lowest = lowest.rem_euclid(length.max(1));
        }
        frames.fill(0.0);
        // The next piece begins here, counted from the start of `frames`.
        let mut begins = -lowest;
        loop {
            for piece in pieces {
                let from = begins.max(0);
                let to = count.min(begins + piece.len() as i64);
                if from < to {
                    let part = &piece[(from - begins) as usize..(to - begins) as usize];
                    frames[from as usize..to as usize].copy_from_slice(part);
                }
                begins += piece.len() as i64;
            }
            if !self.loops || length == 0 || begins >= count {
                break;
            }
        }
    }

    /// Replaces those of `frames`, which begin at `lowest`, that lie past the slice's end.
    fn guess_past(self, end: SliceEnd, pieces: [&[f32]; 3], lowest: i64, frames: &mut [f32]) {
        let mut history = [0.0; HISTORY_FRAMES];
        self.copy(pieces, end.frame - HISTORY_FRAMES as i64, &mut history);
        let continuation = Continuation::after(&history);
        let count = frames.len();
        // This pairs places in `frames` with the guesses, of which the first belongs at `start`.
        let guesses_from = |start: i64| {
            let places = (start - lowest).max(0) as usize..count;
            let guesses = continuation.clone().skip((lowest - start).max(0) as usize);
            places.zip(guesses)
        };
        for (place, guess) in guesses_from(end.frame) {
            frames[place] = guess;
        }

        // What the guess lacks of the next slice is added as late as its hit came. So a tone goes
        // on unbroken, and an attack is heard whole.
        let Some(delay) = end.followed_after else {
            return;
        };
        let mut next_slice = [0.0; EDGE_FRAMES];
        self.copy(pieces, lowest - delay, &mut next_slice);
        for (place, guess) in guesses_from(end.frame + delay) {
            frames[place] += next_slice[place] - guess;
        }
    }
}

fn length_of(pieces: [&[f32]; 3]) -> i64 {
    pieces.iter().map(|piece| piece.len() as i64).sum()
}
