//! Finds the first frame of an MP3 file.

use super::chunks::{Format, Stripped};

/// The first frame is looked for this far past a tag.
const SEARCH_BYTES: usize = 4096;

/// An MP3 has no signature, so we ask for a layer III header at the start. Only after a tag or
/// padding may there be a little else before it.
pub fn strip(file: &[u8], was_tagged: bool) -> Option<Stripped<'_>> {
    let padding = file.iter().position(|&byte| byte != 0)?;
    let bytes = &file[padding..];
    let places = if was_tagged { SEARCH_BYTES } else { 1 };
    let start = bytes
        .array_windows()
        .take(places)
        .position(is_frame_header)?;
    Some(Stripped::new(Format::Mp3, &bytes[start..], false))
}

fn is_frame_header(&[sync, version, rates]: &[u8; 3]) -> bool {
    const SYNC_AND_LAYER_BITS: u8 = 0xE6;
    const SYNC_AND_LAYER_III: u8 = 0xE2;
    // Neither rate may have all its bits set.
    const BIT_RATE_BITS: u8 = 0xF0;
    const SAMPLE_RATE_BITS: u8 = 0x0C;
    sync == 0xFF
        && version & SYNC_AND_LAYER_BITS == SYNC_AND_LAYER_III
        && rates & BIT_RATE_BITS != BIT_RATE_BITS
        && rates & SAMPLE_RATE_BITS != SAMPLE_RATE_BITS
}
