//! Reads the cue points of a WAV file, and the markers of an AIFF file. What is damaged is left out.

use super::chunks::{Chunk, FORM_FIELD};

const WAV_CUE_BYTES: usize = 24;

/// Returns the frames that are marked, in the file's order.
pub fn read(file: &[u8]) -> Vec<u32> {
    let cues = match file.get(FORM_FIELD) {
        Some(b"WAVE") => wav_cues(file),
        Some(b"AIFF" | b"AIFC") => aiff_markers(file),
        _ => None,
    };
    cues.unwrap_or_default()
}

/// A count comes first. Each cue ends with its frame.
fn wav_cues(file: &[u8]) -> Option<Vec<u32>> {
    let chunk = Chunk::find(file, b"cue ", u32::from_le_bytes)?;
    let (count, cues) = chunk.body().ok()?.split_first_chunk()?;
    let cues = cues.chunks_exact(WAV_CUE_BYTES);
    let cues = cues.take(u32::from_le_bytes(*count) as usize);
    cues.map(|cue| Some(u32::from_le_bytes(*cue.last_chunk()?)))
        .collect()
}

/// A count comes first. Each marker has an id, its frame, and a name that is padded to an even size.
fn aiff_markers(file: &[u8]) -> Option<Vec<u32>> {
    let chunk = Chunk::find(file, b"MARK", u32::from_be_bytes)?;
    let (count, mut rest) = chunk.body().ok()?.split_first_chunk()?;
    let mut frames = Vec::new();
    for _ in 0..u16::from_be_bytes(*count) {
        let (frame, name) = rest.get(2..)?.split_first_chunk()?;
        frames.push(u32::from_be_bytes(*frame));
        let name_bytes = (1 + usize::from(*name.first()?)).next_multiple_of(2);
        rest = name.get(name_bytes..).unwrap_or_default();
    }
    Some(frames)
}

#[cfg(test)]
mod tests {
    use super::super::chunks::assemble;
    use super::*;

    fn wav() -> Vec<u8> {
        let mut cues = 2_u32.to_le_bytes().to_vec();
        for frame in [900_u32, 300] {
            cues.extend(b"\x01\0\0\0\0\0\0\0data\0\0\0\0\0\0\0\0");
            cues.extend(frame.to_le_bytes());
        }
        let chunks = [(b"data", &[0; 3][..]), (b"cue ", &cues)];
        assemble(b"RIFF", b"WAVE", chunks, u32::to_le_bytes)
    }

    fn aiff() -> Vec<u8> {
        let markers = b"\0\x02\0\x01\0\0\x01\0\x04kick\0\0\x02\0\0\x02\0\x03hat";
        let chunks = [(b"MARK", &markers[..]), (b"SSND", &[0; 8])];
        assemble(b"FORM", b"AIFF", chunks, u32::to_be_bytes)
    }

    #[test]
    fn cues_and_markers_give_their_frames_and_a_cut_chunk_gives_none() {
        assert_eq!(read(&wav()), [900, 300]);
        assert_eq!(read(&aiff()), [256, 512]);
        assert!(read(&wav()[..40]).is_empty());
    }

    #[test]
    fn fuzzed_cues_are_read_or_left_out() {
        crate::hooks::fuzz::run("cues", &[wav(), aiff()], |input| !read(input).is_empty());
    }
}
