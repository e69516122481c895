//! Rewrites a Core Audio file as its description followed by its audio, and nothing else.

use super::chunks::{Format, Stripped};
use super::error::DecodeError;

const HEADER_BYTES: usize = 8;
/// What a recorder writes for the size of the audio while it does not know it yet.
const UNKNOWN_SIZE: u64 = u64::MAX;
/// The chunks that describe and hold the audio, in the order in which they are written.
const KEPT_CHUNKS: [&[u8; 4]; 5] = [b"desc", b"chan", b"kuki", b"pakt", b"data"];

struct Chunk<'a> {
    id: &'a [u8; 4],
    /// As much of it as there is.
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

/// The first chunk, and what follows it.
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
