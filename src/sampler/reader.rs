//! Gives a voice the frames of its sound in the order in which it plays them.

use super::kernel::{CHUNK_FRAMES, MAX_TAPS};

const EDGE_FRAMES: usize = MAX_TAPS + 2 * CHUNK_FRAMES;

/// Room for frames that do not lie in the sound as they are read: backwards, in several pieces, or
/// past an end.
pub struct Edge([f32; EDGE_FRAMES]);

impl Default for Edge {
    fn default() -> Self {
        Self([0.0; _])
    }
}

#[derive(Clone, Copy)]
pub struct Reader {
    pub loops: bool,
    pub reverse: bool,
}

impl Reader {
    /// `count` frames from `first` on. Past its ends a sound is silent, and a loop comes round.
    #[inline(always)]
    pub fn read<'a>(
        self,
        pieces: [&'a [f32]; 3],
        first: i64,
        count: usize,
        edge: &'a mut Edge,
    ) -> &'a [f32] {
        let mut offset = first;
        for piece in pieces {
            if !self.reverse
                && let Ok(offset) = usize::try_from(offset)
                && let Some(inside) = piece.get(offset..offset + count)
            {
                return inside;
            }
            offset -= piece.len() as i64;
        }
        self.gather(pieces, first, &mut edge.0[..count.min(EDGE_FRAMES)])
    }

    #[inline(never)]
    fn gather<'a>(self, pieces: [&[f32]; 3], first: i64, edge: &'a mut [f32]) -> &'a [f32] {
        let length: i64 = pieces.iter().map(|piece| piece.len() as i64).sum();
        let count = edge.len() as i64;
        let mut lowest = if self.reverse {
            length - first - count
        } else {
            first
        };
        if self.loops {
            lowest = lowest.rem_euclid(length.max(1));
        }
        edge.fill(0.0);
        // Where the next piece begins, counted from the start of `edge`.
        let mut begins = -lowest;
        loop {
            for piece in pieces {
                let from = begins.max(0);
                let to = count.min(begins + piece.len() as i64);
                if from < to {
                    let part = &piece[(from - begins) as usize..(to - begins) as usize];
                    edge[from as usize..to as usize].copy_from_slice(part);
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
