//! Checks an Ogg file before symphonia sees it. It would skip a bad page in silence, leaving a
//! hole in the sound, and allocate gigabytes for the codebooks that a short header can claim.

use std::ops::Range;

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use super::chunks::{Format, Stripped};
use super::error::DecodeError;

/// This many values take 64 MiB. Real encoders need under a hundredth of that.
const MAX_CODEBOOK_VALUES: u64 = 16 << 20;

const PAGE_MARK: &[u8] = b"OggS";
const HEADER_BYTES: usize = 27;
// These are the fields of a page's header.
const FLAGS_AT: usize = 5;
const CHECKSUM_FIELD: Range<usize> = 22..26;
const SEGMENT_COUNT_AT: usize = 26;
/// This is one of the flags.
const END_OF_STREAM: u8 = 4;

/// Returns the whole pages, without any tag that follows them.
pub fn check(file: &[u8]) -> Result<Stripped<'_>, DecodeError> {
    let mut rest = file;
    let mut has_ended = false;
    let mut packets = Vec::new();
    while let Some((page, after)) = Page::split_from(rest) {
        if !page.passes_checksum() {
            return Err(DecodeError::Damaged("a page fails its checksum".into()));
        }
        packets.extend(page.segments);
        has_ended = page.header[FLAGS_AT] & END_OF_STREAM != 0;
        rest = after;
    }
    if codebook_values(&packets) > MAX_CODEBOOK_VALUES {
        return Err(DecodeError::Damaged(
            "its header claims more memory than any encoder needs".into(),
        ));
    }
    if !has_ended && has_later_page(rest) {
        return Err(DecodeError::Damaged("a page is missing".into()));
    }
    let pages = &file[..file.len() - rest.len()];
    let is_cut_short = !has_ended && !rest.is_empty();
    Ok(Stripped::new(Format::Ogg, pages, is_cut_short))
}

struct Page<'a> {
    header: &'a [u8; HEADER_BYTES],
    segment_sizes: &'a [u8],
    segments: &'a [u8],
}

impl<'a> Page<'a> {
    /// Gives the whole page that `bytes` begin with, if they do, and what follows it.
    fn split_from(bytes: &'a [u8]) -> Option<(Self, &'a [u8])> {
        if !bytes.starts_with(PAGE_MARK) {
            return None;
        }
        let (header, rest) = bytes.split_first_chunk::<HEADER_BYTES>()?;
        let (segment_sizes, rest) = rest.split_at_checked(header[SEGMENT_COUNT_AT].into())?;
        let size = segment_sizes.iter().map(|&size| usize::from(size)).sum();
        let (segments, rest) = rest.split_at_checked(size)?;
        let page = Self {
            header,
            segment_sizes,
            segments,
        };
        Some((page, rest))
    }

    /// The checksum is of the whole page, with zeros in its own place.
    fn passes_checksum(&self) -> bool {
        let mut header = *self.header;
        header[CHECKSUM_FIELD].fill(0);
        let mut checksum = Crc32::new(0);
        checksum.process_buf_bytes(&header);
        checksum.process_buf_bytes(self.segment_sizes);
        checksum.process_buf_bytes(self.segments);
        checksum.crc().to_le_bytes() == self.header[CHECKSUM_FIELD]
    }
}

/// Tells whether a page begins anywhere but at the start.
fn has_later_page(bytes: &[u8]) -> bool {
    bytes
        .windows(PAGE_MARK.len())
        .skip(1)
        .any(|start| start == PAGE_MARK)
}

/// Counts the values that the Vorbis codebooks claim between them. A codebook may begin at any bit.
fn codebook_values(packets: &[u8]) -> u64 {
    const SETUP_MARK: &[u8] = b"\x05vorbis";
    let setup = packets
        .windows(SETUP_MARK.len())
        .position(|start| start == SETUP_MARK)
        .unwrap_or(packets.len());
    let mut values = 0;
    for bytes in packets[setup..].array_windows() {
        let bits = u128::from_le_bytes(*bytes);
        for first_bit in 0..8 {
            values += values_claimed_by((bits >> first_bit) as u64);
        }
    }
    values
}

/// A codebook begins with a 24-bit mark, 16 bits of dimensions and 24 of entries. Other bits claim
/// nothing.
fn values_claimed_by(bits: u64) -> u64 {
    const CODEBOOK_MARK: u64 = 0x56_4342;
    // Symphonia itself refuses a codebook past these, which keeps chance marks from counting.
    const MAX_DIMENSIONS: u64 = 32;
    const MAX_ENTRIES: u64 = 1 << 17;
    let mark = bits & 0xFF_FFFF;
    let dimensions = (bits >> 24) & 0xFFFF;
    let entries = bits >> 40;
    if mark == CODEBOOK_MARK && dimensions <= MAX_DIMENSIONS && entries <= MAX_ENTRIES {
        dimensions * entries
    } else {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn codebooks_are_counted_wherever_they_start() {
        let codebook =
            |bit: u32| ((0x56_4342_u128 | 32 << 24 | 1 << 17 << 40) << bit).to_le_bytes();
        let setup = [
            &b"\x05vorbis"[..],
            &[0, 3, 7, 1, 5].map(codebook).concat(),
            &[0; 16],
        ]
        .concat();
        assert_eq!(codebook_values(&setup), 5 * (32 << 17));
        assert!(codebook_values(&setup) > MAX_CODEBOOK_VALUES);
    }
}
