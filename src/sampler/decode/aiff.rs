//! Rewrites an AIFF file as its description followed by its frames, and nothing else.

use super::chunks::{Chunk, Format, Stripped, assemble};
use super::error::DecodeError;

pub fn strip(file: &[u8]) -> Result<Stripped<'static>, DecodeError> {
    let find = |id| Chunk::find(file, id, u32::from_be_bytes);
    let damaged = |what: &str| DecodeError::Damaged(what.into());
    let mut common = find(b"COMM")
        .ok_or_else(|| damaged("it has no format chunk"))?
        .body()?
        .to_vec();
    let Some(&[c0, c1, f0, f1, f2, f3, b0, b1]) = common.first_chunk() else {
        return Err(DecodeError::cut_short());
    };
    let (channels, bits) = (u16::from_be_bytes([c0, c1]), u16::from_be_bytes([b0, b1]));
    let frames = u32::from_be_bytes([f0, f1, f2, f3]);
    if frames == 0 {
        return Err(DecodeError::NoFrames);
    }
    let compression = common.get(18..22).filter(|_| &file[8..12] == b"AIFC");
    let is_little_endian = matches!(compression, Some(b"sowt" | b"SOWT" | b"42ni" | b"23ni"));
    let is_signed_pcm =
        is_little_endian || matches!(compression, Some(b"twos" | b"TWOS" | b"in24" | b"in32"));
    let sample_bytes = match compression {
        None | Some(b"NONE" | b"none" | b"twos" | b"TWOS" | b"sowt" | b"SOWT" | b"raw ") => {
            bits.div_ceil(8)
        }
        Some(b"ulaw" | b"ULAW" | b"alaw" | b"ALAW") => 1,
        Some(b"in24" | b"42ni") => 3,
        Some(b"in32" | b"23ni" | b"fl32" | b"FL32") => 4,
        Some(b"fl64" | b"FL64") => 8,
        Some(other) => {
            return Err(DecodeError::Unsupported(format!(
                "AIFF compression '{}'",
                other.escape_ascii()
            )));
        }
    };
    if channels == 0 || !(1..=8).contains(&sample_bytes) {
        return Err(damaged("its header contradicts itself"));
    }
    // Fewer valid bits sit at the top of their bytes, so the whole bytes can be read as they are.
    if is_signed_pcm || sample_bytes == bits.div_ceil(8) {
        common[6..8].copy_from_slice(&(sample_bytes * 8).to_be_bytes());
    }
    // Symphonia knows each of these at one width only, and plain big-endian at all of them.
    if is_signed_pcm {
        common[18..22].copy_from_slice(b"NONE");
    }

    let sound = find(b"SSND").ok_or_else(|| damaged("it has no audio chunk"))?;
    let offset = sound
        .rest
        .first_chunk()
        .map_or(0, |&bytes| u32::from_be_bytes(bytes));
    let frame_bytes = usize::from(channels) * usize::from(sample_bytes);
    // Where the chunk holds more frames than the header counts, other programs play them too.
    let audio = sound
        .present()
        .0
        .get(8 + offset as usize..)
        .ok_or_else(DecodeError::cut_short)?;
    let present = audio.len() / frame_bytes;
    let mut sound = [&[0; 8], &audio[..present * frame_bytes]].concat();
    if is_little_endian {
        sound[8..]
            .chunks_exact_mut(sample_bytes.into())
            .for_each(<[u8]>::reverse);
    }
    let bytes = assemble(
        b"FORM",
        &file[8..12],
        [(b"COMM", &common), (b"SSND", &sound)],
        u32::to_be_bytes,
    );
    Ok(Stripped::new(
        Format::Aiff,
        bytes,
        present < frames as usize,
    ))
}
