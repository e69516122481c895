//! Checks an Ogg file before symphonia sees it. It would skip a bad page in silence, leaving a hole
//! in the sound, and allocate gigabytes for the codebooks that a short header can claim.

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use super::chunks::{Format, Stripped};
use super::error::DecodeError;

/// 64 MiB of them; real encoders need under a hundredth of that.
const MAX_CODEBOOK_VALUES: u64 = 16 << 20;

/// Returns the whole pages, without any tag that follows them.
pub fn check(file: &[u8]) -> Result<Stripped<'_>, DecodeError> {
    const HEADER_BYTES: usize = 27;
    const END_OF_STREAM: u8 = 4;
    let (mut rest, mut has_ended, mut packets) = (file, false, Vec::new());
    while let Some((header, after)) = rest
        .split_first_chunk::<HEADER_BYTES>()
        .filter(|_| rest.starts_with(b"OggS"))
    {
        let Some(sizes) = after.get(..header[26].into()) else {
            break;
        };
        let size = sizes.len() + sizes.iter().map(|&size| usize::from(size)).sum::<usize>();
        let Some((body, next)) = after.split_at_checked(size) else {
            break;
        };
        let mut checksum = Crc32::new(0);
        [&header[..22], &[0; 4], &header[26..], body]
            .iter()
            .for_each(|part| checksum.process_buf_bytes(part));
        if checksum.crc().to_le_bytes() != header[22..26] {
            return Err(DecodeError::Damaged("a page fails its checksum".into()));
        }
        packets.extend(&body[sizes.len()..]);
        (rest, has_ended) = (next, header[5] & END_OF_STREAM != 0);
    }
    if codebook_values(&packets) > MAX_CODEBOOK_VALUES {
        return Err(DecodeError::Damaged(
            "its header claims more memory than any encoder needs".into(),
        ));
    }
    if !has_ended && rest.windows(4).skip(1).any(|start| start == b"OggS") {
        return Err(DecodeError::Damaged("a page is missing".into()));
    }
    Ok(Stripped::new(
        Format::Ogg,
        &file[..file.len() - rest.len()],
        !has_ended && !rest.is_empty(),
    ))
}

/// Each Vorbis codebook begins, at any bit, with a 24-bit mark, 16 bits of dimensions and 24 of
/// entries. Symphonia itself refuses one past the bounds here, which keeps chance marks from counting.
fn codebook_values(packets: &[u8]) -> u64 {
    const MARK: u64 = 0x56_4342;
    let setup = packets
        .windows(7)
        .position(|start| start == b"\x05vorbis")
        .unwrap_or(packets.len());
    let at_every_bit = packets[setup..]
        .array_windows::<16>()
        .flat_map(|bytes| (0..8).map(|bit| (u128::from_le_bytes(*bytes) >> bit) as u64));
    let sizes = at_every_bit
        .filter(|bits| bits & 0xFF_FFFF == MARK)
        .map(|bits| (bits >> 24 & 0xFFFF, bits >> 40));
    sizes
        .filter(|&(dimensions, entries)| dimensions <= 32 && entries <= 1 << 17)
        .map(|(dimensions, entries)| dimensions * entries)
        .sum()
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
