//! Rewrites an AIFF file as its description followed by its frames, and nothing else.

use std::ops::Range;

use super::chunks::{Chunk, FORM_FIELD, Format, Stripped, assemble};
use super::error::DecodeError;

// These are the fields of the `COMM` chunk. Only the AIFC form names a compression.
const CHANNELS_FIELD: Range<usize> = 0..2;
const FRAMES_FIELD: Range<usize> = 2..6;
const BITS_FIELD: Range<usize> = 6..8;
const COMPRESSION_FIELD: Range<usize> = 18..22;
/// The `SSND` chunk begins with the offset of its first frame, and a block size.
const SOUND_HEADER_BYTES: usize = 8;

pub fn strip(file: &[u8]) -> Result<Stripped<'static>, DecodeError> {
    let find = |id| Chunk::find(file, id, u32::from_be_bytes);
    let form = &file[FORM_FIELD];
    let common = find(b"COMM")
        .ok_or_else(|| damaged("it has no format chunk"))?
        .body()?;
    let header = Header::read(common, form)?;
    let sound = find(b"SSND").ok_or_else(|| damaged("it has no audio chunk"))?;

    // Where the chunk holds more frames than the header counts, other programs play them too.
    let audio = audio_of(&sound)?;
    let frame_bytes = usize::from(header.channels) * usize::from(header.sample_bytes);
    let frames = audio.len() / frame_bytes;
    let is_cut_short = frames < header.frames as usize;

    let common = standard_common(common, &header);
    let sound = standard_sound(&audio[..frames * frame_bytes], &header);
    let chunks = [(b"COMM", &common[..]), (b"SSND", &sound[..])];
    let bytes = assemble(b"FORM", form, chunks, u32::to_be_bytes);
    Ok(Stripped::new(Format::Aiff, bytes, is_cut_short))
}

/// This is what the `COMM` chunk says.
struct Header {
    channels: u16,
    frames: u32,
    bits: u16,
    sample_bytes: u16,
    is_little_endian: bool,
    /// Some compressions are only a name for plain signed integers.
    is_signed_pcm: bool,
}

impl Header {
    fn read(common: &[u8], form: &[u8]) -> Result<Self, DecodeError> {
        let channels = u16::from_be_bytes(field(common, CHANNELS_FIELD)?);
        let frames = u32::from_be_bytes(field(common, FRAMES_FIELD)?);
        let bits = u16::from_be_bytes(field(common, BITS_FIELD)?);
        if frames == 0 {
            return Err(DecodeError::NoFrames);
        }
        let compression = match common.get(COMPRESSION_FIELD) {
            Some(name) if form == b"AIFC" => name,
            _ => b"NONE",
        };
        let sample_bytes = sample_bytes(compression, bits)?;
        if channels == 0 || !(1..=8).contains(&sample_bytes) {
            return Err(damaged("its header contradicts itself"));
        }
        let is_little_endian = matches!(compression, b"sowt" | b"SOWT" | b"42ni" | b"23ni");
        let is_signed_pcm =
            is_little_endian || matches!(compression, b"twos" | b"TWOS" | b"in24" | b"in32");
        Ok(Self {
            channels,
            frames,
            bits,
            sample_bytes,
            is_little_endian,
            is_signed_pcm,
        })
    }
}

fn damaged(what: &str) -> DecodeError {
    DecodeError::Damaged(what.into())
}

fn field<const BYTES: usize>(
    common: &[u8],
    place: Range<usize>,
) -> Result<[u8; BYTES], DecodeError> {
    let bytes = common.get(place).and_then(|bytes| bytes.try_into().ok());
    bytes.ok_or_else(DecodeError::cut_short)
}

fn sample_bytes(compression: &[u8], bits: u16) -> Result<u16, DecodeError> {
    match compression {
        b"NONE" | b"none" | b"twos" | b"TWOS" | b"sowt" | b"SOWT" | b"raw " => Ok(bits.div_ceil(8)),
        b"ulaw" | b"ULAW" | b"alaw" | b"ALAW" => Ok(1),
        b"in24" | b"42ni" => Ok(3),
        b"in32" | b"23ni" | b"fl32" | b"FL32" => Ok(4),
        b"fl64" | b"FL64" => Ok(8),
        other => {
            let what = format!("AIFF compression '{}'", other.escape_ascii());
            Err(DecodeError::Unsupported(what))
        }
    }
}

/// Gives the `SSND` chunk from its first frame on.
fn audio_of<'a>(sound: &Chunk<'a>) -> Result<&'a [u8], DecodeError> {
    let offset = sound
        .rest
        .first_chunk()
        .map_or(0, |&bytes| u32::from_be_bytes(bytes));
    let start = SOUND_HEADER_BYTES + offset as usize;
    sound
        .present()
        .get(start..)
        .ok_or_else(DecodeError::cut_short)
}

fn standard_common(common: &[u8], header: &Header) -> Vec<u8> {
    let mut common = common.to_vec();
    // Fewer valid bits sit at the top of their bytes, so the whole bytes can be read as they are.
    if header.is_signed_pcm || header.sample_bytes == header.bits.div_ceil(8) {
        let whole_bits = header.sample_bytes * 8;
        common[BITS_FIELD].copy_from_slice(&whole_bits.to_be_bytes());
    }
    // Symphonia knows each of these at one width only, and plain big-endian at all of them.
    if header.is_signed_pcm {
        common[COMPRESSION_FIELD].copy_from_slice(b"NONE");
    }
    common
}

/// Makes the body of an `SSND` chunk with no offset and big-endian samples.
fn standard_sound(audio: &[u8], header: &Header) -> Vec<u8> {
    let mut sound = [&[0; SOUND_HEADER_BYTES], audio].concat();
    if header.is_little_endian {
        for sample in sound[SOUND_HEADER_BYTES..].chunks_exact_mut(header.sample_bytes.into()) {
            sample.reverse();
        }
    }
    sound
}
