//! Rewrites a Core Audio file as its description followed by its audio, and nothing else.

use super::chunks::{Format, Stripped};
use super::error::DecodeError;

const HEADER_BYTES: usize = 8;
/// What a recorder writes for the size of the audio while it does not know it yet.
const UNKNOWN_SIZE: u64 = u64::MAX;

pub fn strip(file: &[u8]) -> Result<Stripped<'static>, DecodeError> {
    let (header, mut rest) = file
        .split_at_checked(HEADER_BYTES)
        .ok_or_else(DecodeError::cut_short)?;
    let (mut chunks, mut is_cut_short) = (Vec::new(), false);
    while let Some((id, (claimed, after))) = rest
        .split_first_chunk::<4>()
        .and_then(|(id, after)| Some((id, after.split_first_chunk::<8>()?)))
    {
        let size = u64::from_be_bytes(*claimed);
        let body;
        (body, rest) = after.split_at(size.min(after.len() as u64) as usize);
        is_cut_short |= id == b"data" && size != UNKNOWN_SIZE && size > body.len() as u64;
        chunks.push((id, body));
    }
    let mut bytes = header.to_vec();
    for wanted in [b"desc", b"chan", b"kuki", b"pakt", b"data"] {
        if let Some((id, body)) = chunks.iter().find(|(id, _)| *id == wanted) {
            bytes.extend(
                id.iter()
                    .chain(&(body.len() as u64).to_be_bytes())
                    .chain(*body),
            );
        }
    }
    Ok(Stripped::new(Format::Caf, bytes, is_cut_short))
}
