//! Rewrites a FLAC file as its description followed by its frames, and nothing else.

use std::ops::Range;

use super::chunks::{Format, Stripped};

const SIGNATURE: &[u8] = b"fLaC";
/// This flag is in the first byte of a block's header. The other three bytes are the block's size.
const LAST_BLOCK: u8 = 0x80;
const DESCRIPTION_BYTES: u8 = 34;
/// The stream's description is always the first block. These places are in the file.
const DESCRIPTION: Range<usize> = 8..8 + DESCRIPTION_BYTES as usize;
const LEAST_BLOCK_SIZE_FIELD: Range<usize> = 8..10;
const GREATEST_BLOCK_SIZE_FIELD: Range<usize> = 10..12;
/// A frame begins with these bytes if it says that all blocks have one size.
const FIXED_SIZE_SYNC: [u8; 2] = [0xFF, 0xF8];

/// Gives `None` if the file ends before its frames begin.
pub fn strip(file: &[u8]) -> Option<Stripped<'static>> {
    let frames = after_blocks(file)?;
    let block_header = [LAST_BLOCK, 0, 0, DESCRIPTION_BYTES];
    let mut bytes = [SIGNATURE, &block_header, file.get(DESCRIPTION)?, frames].concat();
    // Old encoders vary the block size without saying so in the frames. Symphonia skips such
    // frames, unless the least size is given as the greatest.
    if frames.starts_with(&FIXED_SIZE_SYNC) {
        bytes[LEAST_BLOCK_SIZE_FIELD].copy_from_slice(&file[GREATEST_BLOCK_SIZE_FIELD]);
    }
    Some(Stripped::new(Format::Flac, bytes, false))
}

fn after_blocks(file: &[u8]) -> Option<&[u8]> {
    let mut rest = file.get(SIGNATURE.len()..)?;
    loop {
        let (&[kind, high, middle, low], body) = rest.split_first_chunk()?;
        let size = u32::from_be_bytes([0, high, middle, low]);
        rest = body.get(size as usize..)?;
        if kind & LAST_BLOCK != 0 {
            return Some(rest);
        }
    }
}
