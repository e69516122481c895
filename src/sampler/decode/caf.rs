//! Rewrites a Core Audio file as its description followed by its audio, and nothing else.

use super::chunks::{Format, Stripped, assemble};
use super::error::DecodeError;
use super::wav;

const HEADER_BYTES: usize = 8;
/// A recorder writes this for the size of the audio while it does not know it yet.
const UNKNOWN_SIZE: u64 = u64::MAX;
/// These chunks describe and hold the audio, and are written in this order.
const KEPT_CHUNKS: [&[u8; 4]; 5] = [b"desc", b"chan", b"kuki", b"pakt", b"data"];

struct Chunk<'a> {
    id: &'a [u8; 4],
    /// The body is shorter than it claims if the file is cut short.
    body: &'a [u8],
    is_cut_short: bool,
}

pub fn strip(file: &[u8]) -> Result<Stripped<'static>, DecodeError> {
    let (header, mut rest) = file
        .split_at_checked(HEADER_BYTES)
        .ok_or_else(DecodeError::cut_short)?;
    let mut chunks = Vec::new();
    while let Some((chunk, after)) = split_chunk(rest) {
        chunks.push(chunk);
        rest = after;
    }
    let is_cut_short = chunks
        .iter()
        .any(|chunk| chunk.id == b"data" && chunk.is_cut_short);

    let body_of = |id| {
        chunks
            .iter()
            .find(|chunk| chunk.id == id)
            .map(|chunk| chunk.body)
    };
    if let (Some(description), Some(data)) = (body_of(b"desc"), body_of(b"data"))
        && let Some(file) = as_wav_of_bytes(description, data)
    {
        let bytes = wav::strip(&file)?.bytes.into_owned();
        return Ok(Stripped::new(Format::Wav, bytes, is_cut_short));
    }

    let mut bytes = header.to_vec();
    for id in KEPT_CHUNKS {
        if let Some(chunk) = chunks.iter().find(|chunk| chunk.id == id) {
            bytes.extend(id);
            bytes.extend((chunk.body.len() as u64).to_be_bytes());
            bytes.extend(chunk.body);
        }
    }
    Ok(Stripped::new(Format::Caf, bytes, is_cut_short))
}

/// Symphonia reads samples of one byte from a WAV file only. Any other encoding gives `None`.
fn as_wav_of_bytes(description: &[u8], data: &[u8]) -> Option<Vec<u8>> {
    const EDIT_COUNT_BYTES: usize = 4;
    let (rate, fields) = description.split_first_chunk()?;
    let [
        encoding,
        _flags,
        _packet_bytes,
        _packet_frames,
        channels,
        bits,
        ..,
    ] = fields.as_chunks::<4>().0
    else {
        return None;
    };
    let rate = f64::from_be_bytes(*rate).round() as u32;
    let channels = u16::try_from(u32::from_be_bytes(*channels)).ok()?;
    // CAF's 8 bits are signed, and WAV's are not.
    let (tag, sign_bit) = match (encoding, u32::from_be_bytes(*bits)) {
        (b"ulaw", _) => (wav::MU_LAW, 0),
        (b"alaw", _) => (wav::A_LAW, 0),
        (b"lpcm", 8) => (wav::PCM, 0x80),
        _ => return None,
    };
    let format = [
        &tag.to_le_bytes()[..],
        &channels.to_le_bytes(),
        &rate.to_le_bytes(),
        &rate.saturating_mul(channels.into()).to_le_bytes(),
        &channels.to_le_bytes(),
        &8_u16.to_le_bytes(),
    ]
    .concat();
    let samples = Vec::from_iter(
        data.iter()
            .skip(EDIT_COUNT_BYTES)
            .map(|byte| byte ^ sign_bit),
    );
    Some(assemble(
        b"RIFF",
        b"WAVE",
        [(b"fmt ", &format), (b"data", &samples)],
        u32::to_le_bytes,
    ))
}

/// Gives the first chunk, and what follows it.
fn split_chunk(bytes: &[u8]) -> Option<(Chunk<'_>, &[u8])> {
    let (id, rest) = bytes.split_first_chunk()?;
    let (size, rest) = rest.split_first_chunk()?;
    let size = u64::from_be_bytes(*size);
    let present = size.min(rest.len() as u64);
    let (body, rest) = rest.split_at(present as usize);
    let chunk = Chunk {
        id,
        body,
        is_cut_short: size != UNKNOWN_SIZE && size > present,
    };
    Some((chunk, rest))
}
