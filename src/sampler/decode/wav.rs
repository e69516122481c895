//! Rewrites the WAV files that programs really write as ones that follow the standard.

use std::ops::Range;

use super::chunks::{Chunk, Format, Stripped, assemble};
use super::error::DecodeError;

pub const PCM: u16 = 1;
const MS_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
pub const A_LAW: u16 = 6;
pub const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const MP3: u16 = 0x55;
const EXTENSIBLE: u16 = 0xFFFE;
const MAX_CHANNELS: u16 = 26;

// The format chunk has its fields at these places, and each has two bytes.
const TAG_AT: usize = 0;
const CHANNELS_AT: usize = 2;
const FRAME_BYTES_AT: usize = 12;
const BITS_AT: usize = 14;
const VALID_BITS_AT: usize = 18;
const SUB_FORMAT_AT: usize = 24;
/// This is the size of a format chunk with no extension.
const PLAIN_FORMAT_BYTES: usize = 16;

/// This is the low half of the audio's size in the `ds64` chunk of an RF64 file.
const LONG_SIZE_FIELD: Range<usize> = 8..12;
/// Programs give one of these as the audio's size when they write to a pipe and cannot go back.
const UNKNOWN_SIZES: [u32; 4] = [u32::MAX, 0x7FFF_FFFF, 0x7FFF_F000, 0x8000_0000];

pub fn strip(file: &[u8]) -> Result<Stripped<'_>, DecodeError> {
    let format_chunk = find(file, b"fmt ").ok_or_else(|| missing("format"))?;
    let mut format = format_chunk.body()?.to_vec();
    if format.len() < PLAIN_FORMAT_BYTES {
        return Err(missing("whole format"));
    }
    let audio = find_audio(file)?;
    let header = Header::read(&format);
    if header.encoding == MP3 {
        return Ok(Stripped::new(
            Format::Mp3,
            audio.present(),
            audio.is_cut_short(),
        ));
    }
    header.check()?;

    let mut data = audio.present().to_vec();
    let partial_frame = data.len() % usize::from(header.frame_bytes);
    data.truncate(data.len() - partial_frame);
    match header.encoding {
        A_LAW | MU_LAW => {
            make_plain(&mut format, header.encoding);
            // These two must give the size of their extension, though they have none.
            format.extend(0_u16.to_le_bytes());
        }
        PCM | FLOAT => standardise_linear(&header, &mut format, &mut data)?,
        _ => {}
    }
    let chunks = [(b"fmt ", &format[..]), (b"data", &data[..])];
    let bytes = assemble(b"RIFF", b"WAVE", chunks, u32::to_le_bytes);
    Ok(Stripped::new(Format::Wav, bytes, audio.is_cut_short()))
}

/// This is what the format chunk says.
struct Header {
    tag: u16,
    /// This is the tag, or the sub-format where the tag is `EXTENSIBLE`.
    encoding: u16,
    channels: u16,
    frame_bytes: u16,
    bits: u16,
}

impl Header {
    fn read(format: &[u8]) -> Self {
        let tag = field(format, TAG_AT);
        let encoding = if tag == EXTENSIBLE {
            field(format, SUB_FORMAT_AT)
        } else {
            tag
        };
        Self {
            tag,
            encoding,
            channels: field(format, CHANNELS_AT),
            frame_bytes: field(format, FRAME_BYTES_AT),
            bits: field(format, BITS_AT),
        }
    }

    fn check(&self) -> Result<(), DecodeError> {
        if ![PCM, FLOAT, A_LAW, MU_LAW, MS_ADPCM, IMA_ADPCM].contains(&self.encoding) {
            let what = format!("WAV encoding {:#06x}", self.encoding);
            return Err(DecodeError::Unsupported(what));
        }
        if self.channels == 0 || self.frame_bytes == 0 {
            return Err(DecodeError::Damaged("its header gives no channels".into()));
        }
        if self.channels > MAX_CHANNELS {
            let what = format!("a sound of {} channels", self.channels);
            return Err(DecodeError::Unsupported(what));
        }
        Ok(())
    }
}

fn find<'a>(file: &'a [u8], id: &[u8; 4]) -> Option<Chunk<'a>> {
    Chunk::find(file, id, u32::from_le_bytes)
}

fn missing(chunk: &str) -> DecodeError {
    DecodeError::Damaged(format!("it has no {chunk} chunk"))
}

/// Gives the audio chunk, with its true size in place of one that only stands in for it.
fn find_audio(file: &[u8]) -> Result<Chunk<'_>, DecodeError> {
    let mut audio = find(file, b"data").ok_or_else(|| missing("audio"))?;
    match long_size(file) {
        Some(size) if audio.claimed_size == u32::MAX => audio.claimed_size = size,
        None if UNKNOWN_SIZES.contains(&audio.claimed_size) => {
            audio.claimed_size = audio.rest.len() as u32;
        }
        _ => {}
    }
    Ok(audio)
}

fn long_size(file: &[u8]) -> Option<u32> {
    let bytes = find(file, b"ds64")?.rest.get(LONG_SIZE_FIELD)?;
    Some(u32::from_le_bytes(bytes.try_into().ok()?))
}

/// Gives 0 where the chunk is too short to have the field.
fn field(format: &[u8], at: usize) -> u16 {
    match format.get(at..) {
        Some(&[low, high, ..]) => u16::from_le_bytes([low, high]),
        _ => 0,
    }
}

fn set_field(format: &mut [u8], at: usize, value: u16) {
    format[at..at + 2].copy_from_slice(&value.to_le_bytes());
}

/// Drops the format chunk's extension, and names the encoding in its tag.
fn make_plain(format: &mut Vec<u8>, encoding: u16) {
    set_field(format, TAG_AT, encoding);
    format.truncate(PLAIN_FORMAT_BYTES);
}

/// Makes integer or float samples fill their bytes.
fn standardise_linear(
    header: &Header,
    format: &mut Vec<u8>,
    data: &mut [u8],
) -> Result<(), DecodeError> {
    let sample_bytes = header.frame_bytes / header.channels;
    let is_consistent = header.frame_bytes.is_multiple_of(header.channels)
        && (1..=8).contains(&sample_bytes)
        && header.bits <= sample_bytes * 8;
    if !is_consistent {
        return Err(DecodeError::Damaged("its header contradicts itself".into()));
    }
    if header.tag == PCM && header.bits == 24 && sample_bytes == 4 {
        align_low_24_bits(data);
    }
    // Fewer valid bits sit at the top of their bytes, so the whole bytes can be read as they are.
    let whole_bits = sample_bytes * 8;
    set_field(format, BITS_AT, whole_bits);
    if header.tag == EXTENSIBLE && header.channels > 2 {
        set_field(format, VALID_BITS_AT, whole_bits);
    } else {
        make_plain(format, header.encoding);
    }
    Ok(())
}

/// arecord puts 24 bits at the bottom of 4 bytes, which leaves the top byte nothing but a sign. So
/// it is in a quiet file that has them at the top, but there the bottom byte is always empty.
fn align_low_24_bits(data: &mut [u8]) {
    let (samples, _) = data.as_chunks_mut::<4>();
    let top_is_only_a_sign = samples.iter().all(|&[.., top]| matches!(top, 0 | 0xFF));
    if top_is_only_a_sign && samples.iter().any(|&[bottom, ..]| bottom != 0) {
        for sample in samples {
            *sample = [0, sample[0], sample[1], sample[2]];
        }
    }
}
