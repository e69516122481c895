//! Pairs the notes of each block with the hits that the model expects in it.
//!
//! A hit on the very line between two blocks may fall in either, as a host rounds its positions.
//! It must still sound exactly once.

use crate::host::Note;

/// A frame takes the hits from this many frames before it.
const ROUNDING_FRAMES: f64 = 0.501;
const TIE_FRAMES: f64 = 0.001;

#[derive(Debug)]
pub struct Expected {
    pub key: u16,
    pub frame: f64,
    pub velocity: u8,
    /// The last block may have played it on its last frame.
    pub is_tied_at_start: bool,
}

impl Expected {
    fn is_near(&self, note: &Note) -> bool {
        note.key == self.key && (note.frame as f64 - self.frame).abs() <= 0.51
    }
}

/// Tells whether a hit at `exact` belongs as much to `frame` as to the one before.
pub fn is_a_tie(exact: f64, frame: u32) -> bool {
    (exact + ROUNDING_FRAMES - f64::from(frame)).abs() < TIE_FRAMES
}

#[derive(Default)]
pub struct Tally {
    /// The next block must begin with these hits.
    owed: Vec<Expected>,
    /// The next block must expect these notes, which have sounded already.
    ahead: Vec<Note>,
}

impl Tally {
    pub fn settle(
        &mut self,
        got: &[Note],
        mut want: Vec<Expected>,
        frames: u32,
    ) -> Result<(), String> {
        for note in self.ahead.drain(..) {
            let is_its = |hit: &Expected| hit.is_tied_at_start && hit.key == note.key;
            let hit = want.iter().position(is_its);
            want.remove(hit.ok_or_else(|| format!("doubled or stray {note:?}"))?);
        }
        want.append(&mut self.owed);
        want.sort_by(|a, b| a.frame.total_cmp(&b.frame));
        for hit in want.extract_if(.., |hit| !got.iter().any(|note| hit.is_near(note))) {
            if !is_a_tie(hit.frame, frames) {
                return Err(format!("lost {hit:?}; got {got:?}"));
            }
            self.owed.push(Expected { frame: 0.0, ..hit });
        }
        // Each note needs a hit of its own. Strokes that fall on one frame may share a note.
        for note in got {
            let is_its = |hit: &Expected| hit.is_near(note) && hit.velocity == note.velocity;
            match want.iter().position(is_its) {
                Some(hit) => _ = want.remove(hit),
                None if note.frame + 1 == u64::from(frames) => self.ahead.push(*note),
                None => return Err(format!("doubled or stray {note:?}; wanted {want:?}")),
            }
        }
        Ok(())
    }
}
