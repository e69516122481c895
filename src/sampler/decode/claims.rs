//! Reads what a WAV or AIFF file says about its own music. A damaged chunk says nothing.

use super::chunks::{Chunk, FORM_FIELD};

const ACID_BEATS_AT: usize = 12;
const ACID_ONE_SHOT: u32 = 1;
const SMPL_NOTE_AT: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Claims {
    /// The file is a loop of this many beats.
    pub beats: Option<u32>,
    pub note: Option<u8>,
}

impl Claims {
    pub fn of(file: &[u8]) -> Self {
        let body = |id, read_size| Chunk::find(file, id, read_size)?.body().ok();
        let (beats, note) = match file.get(FORM_FIELD) {
            Some(b"WAVE") => {
                let body = |id| body(id, u32::from_le_bytes);
                let in_smpl = body(b"smpl").and_then(|smpl| number_at(smpl, SMPL_NOTE_AT));
                let note = in_smpl.or_else(|| first_byte(body(b"inst")?));
                (body(b"acid").and_then(beats_in_acid), note)
            }
            Some(b"AIFF" | b"AIFC") => {
                (None, body(b"INST", u32::from_be_bytes).and_then(first_byte))
            }
            _ => (None, None),
        };
        Self {
            beats,
            note: note
                .filter(|note| (1..=127).contains(note))
                .map(|note| note as u8),
        }
    }
}

fn beats_in_acid(acid: &[u8]) -> Option<u32> {
    let is_a_loop = number_at(acid, 0)? & ACID_ONE_SHOT == 0;
    number_at(acid, ACID_BEATS_AT).filter(|&beats| is_a_loop && beats > 0)
}

fn number_at(body: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*body.get(at..)?.first_chunk()?))
}

fn first_byte(body: &[u8]) -> Option<u32> {
    body.first().copied().map(u32::from)
}

#[cfg(test)]
mod tests {
    use super::super::chunks::assemble;
    use super::*;
    use crate::hooks::fuzz;

    fn wav(flags: u32, beats: u32, note: u32) -> Vec<u8> {
        let acid = [flags, 0, 0, beats, 0, 0].map(u32::to_le_bytes).concat();
        let smpl = [0, 0, 0, note, 0].map(u32::to_le_bytes).concat();
        let chunks = [(b"acid", &acid[..]), (b"smpl", &smpl[..])];
        assemble(b"RIFF", b"WAVE", chunks, u32::to_le_bytes)
    }

    fn aiff(note: u8) -> Vec<u8> {
        let chunks = [(b"NAME", &b"odd"[..]), (b"INST", &[note; 20][..])];
        assemble(b"FORM", b"AIFF", chunks, u32::to_be_bytes)
    }

    #[test]
    fn chunks_give_beats_and_notes_unless_they_are_cut_or_out_of_range() {
        let read = |file: &[u8]| (Claims::of(file).beats, Claims::of(file).note);
        assert_eq!(read(&wav(0, 12, 57)), (Some(12), Some(57)));
        assert_eq!(read(&wav(ACID_ONE_SHOT, 12, 313)), (None, None));
        assert_eq!(read(&wav(0, 12, 57)[..60]), (Some(12), None));
        assert_eq!(read(&aiff(41)), (None, Some(41)));
    }

    #[test]
    fn fuzz_claims() {
        fuzz::run("musical chunks", &[wav(0, 12, 57), aiff(41)], |file| {
            Claims::of(file) != Claims::default()
        });
    }
}
