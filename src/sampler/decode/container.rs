//! Tells a file's format by its first bytes, and strips it down to its audio.
//!
//! Tags, pictures and application chunks are of no use here, and their claimed sizes are what
//! makes a reader allocate without bound. Symphonia never sees them.

use std::io::Cursor;

use symphonia::core::formats::{FormatOptions, FormatReader};
use symphonia::core::io::MediaSourceStream;
use symphonia::default::formats::{
    AiffReader, CafReader, FlacReader, IsoMp4Reader, MpaReader, OggReader, WavReader,
};

use super::chunks::{Format, Stripped};
use super::error::DecodeError;
use super::{aiff, caf, m4a, ogg, wav};

pub fn strip(file: &[u8]) -> Result<Stripped<'_>, DecodeError> {
    if file.is_empty() {
        return Err(DecodeError::EmptyFile);
    }
    let bytes = after_id3_tags(file)?;
    let whole = |format, bytes| Stripped::new(format, bytes, false);
    match (bytes.get(..4), bytes.get(4..8), bytes.get(8..12)) {
        (Some(b"RIFF" | b"RF64" | b"BW64"), _, Some(b"WAVE")) => wav::strip(bytes),
        (Some(b"RIFX"), _, Some(b"WAVE")) => {
            Err(DecodeError::Unsupported("big-endian WAV (RIFX)".into()))
        }
        (Some(b"FORM"), _, Some(b"AIFF" | b"AIFC")) => aiff::strip(bytes),
        (Some(b"fLaC"), ..) => strip_flac(bytes).ok_or_else(DecodeError::cut_short),
        (Some(b"OggS"), ..) => ogg::check(bytes),
        (Some(b"caff"), ..) => caf::strip(bytes),
        (_, Some(b"ftyp"), _) => m4a::strip(bytes),
        _ => Ok(whole(
            Format::Mp3,
            first_mp3_frame(bytes, bytes.len() < file.len()).ok_or(DecodeError::NotAudio)?,
        )),
    }
}

pub fn open<'a>(file: &'a Stripped) -> Result<Box<dyn FormatReader + 'a>, DecodeError> {
    let stream = MediaSourceStream::new(Box::new(Cursor::new(&*file.bytes)), Default::default());
    let options = FormatOptions::default();
    Ok(match file.format {
        Format::Wav => Box::new(WavReader::try_new(stream, options)?),
        Format::Aiff => Box::new(AiffReader::try_new(stream, options)?),
        Format::Flac => Box::new(FlacReader::try_new(stream, options)?),
        Format::Mp3 => Box::new(MpaReader::try_new(stream, options)?),
        Format::Ogg => Box::new(OggReader::try_new(stream, options)?),
        Format::M4a => Box::new(IsoMp4Reader::try_new(stream, options)?),
        Format::Caf => Box::new(CafReader::try_new(stream, options)?),
    })
}

fn after_id3_tags(mut bytes: &[u8]) -> Result<&[u8], DecodeError> {
    while let [b'I', b'D', b'3', 2..=4, _, flags, a, b, c, d, rest @ ..] = bytes {
        let size = [a, b, c, d]
            .iter()
            .fold(0, |size, &byte| size << 7 | usize::from(byte & 0x7F));
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        bytes = rest
            .get(size + footer..)
            .ok_or_else(DecodeError::cut_short)?;
    }
    Ok(bytes)
}

/// Keeps the stream description, which is always the first block, and the frames.
fn strip_flac(file: &[u8]) -> Option<Stripped<'static>> {
    const LAST_BLOCK: u8 = 0x80;
    let mut rest = file.get(4..)?;
    loop {
        let (&[kind, a, b, c], body) = rest.split_first_chunk()?;
        rest = body.get(u32::from_be_bytes([0, a, b, c]) as usize..)?;
        if kind & LAST_BLOCK != 0 {
            let mut bytes = [b"fLaC", &[LAST_BLOCK, 0, 0, 34][..], file.get(8..42)?, rest].concat();
            // Old encoders vary the block size without saying so in the frames. Symphonia skips
            // such frames, unless the least size is given as the greatest.
            if rest.starts_with(&[0xFF, 0xF8]) {
                bytes.copy_within(10..12, 8);
            }
            return Some(Stripped::new(Format::Flac, bytes, false));
        }
    }
}

/// An MP3 has no signature, so we ask for a layer III header at the start. Only after a tag or
/// padding may there be a little else before it.
fn first_mp3_frame(bytes: &[u8], was_tagged: bool) -> Option<&[u8]> {
    let is_header = |header: &[u8]| matches!(*header, [0xFF, version, rates] if version & 0xE6 == 0xE2 && rates >> 4 != 15 && rates & 0x0C != 0x0C);
    let bytes = &bytes[bytes.iter().position(|&byte| byte != 0)?..];
    let start = bytes
        .windows(3)
        .take(if was_tagged { 4096 } else { 1 })
        .position(is_header)?;
    Some(&bytes[start..])
}
