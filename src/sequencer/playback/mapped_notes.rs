//! A drum map can give several lanes one key, which they then share.
//!
//! Their hits on one frame are one note, the loudest. A later hit strikes the key again, and its
//! note lasts for as long as any of those lanes wants the key down.

use crate::LANES;
use crate::sequencer::midi::{HeldNotes, NoteEvent, NoteSink};
use crate::sequencer::time::SongTime;

#[derive(Clone, Copy)]
struct Wanted {
    note: NoteEvent,
    end: SongTime,
    is_sent: bool,
}

#[derive(Default)]
pub struct MappedNotes {
    /// Each lane has the note of its latest mapped hit.
    latest: [Option<Wanted>; LANES],
    has_unsent: bool,
}

impl MappedNotes {
    /// Keeps the lane's note for `send`.
    pub fn add(&mut self, lane: usize, note: NoteEvent, end: SongTime) {
        self.latest[lane] = Some(Wanted {
            note,
            end,
            is_sent: false,
        });
        self.has_unsent = true;
    }

    /// Starts the notes of a frame, once every lane has played on it.
    #[inline]
    pub fn send(&mut self, notes: &mut HeldNotes, sink: &mut impl NoteSink) {
        if std::mem::take(&mut self.has_unsent) {
            for lane in 0..LANES {
                if let Some(first) = self.latest[lane].filter(|wanted| !wanted.is_sent) {
                    let shared = self.merge_with_its_key(first);
                    notes.strike(shared.note, Some(shared.end), sink);
                }
            }
        }
    }

    /// Returns the one note that serves all the lanes on the key of `shared`, and marks theirs sent.
    fn merge_with_its_key(&mut self, mut shared: Wanted) -> Wanted {
        for other in self.latest.iter_mut().flatten() {
            if !other.note.is_same_key(&shared.note) {
                continue;
            }
            if !other.is_sent && other.note.velocity > shared.note.velocity {
                shared.note = other.note;
            }
            shared.end = shared.end.max(other.end);
            other.is_sent = true;
        }
        shared
    }

    /// These lanes' notes have been released, and must not lengthen later ones.
    pub fn forget(&mut self, is_released: impl Fn(usize) -> bool) {
        for (lane, wanted) in self.latest.iter_mut().enumerate() {
            if is_released(lane) {
                *wanted = None;
            }
        }
    }
}
