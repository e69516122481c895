//! Tells a file's format by its first bytes, and strips it down to its audio.
//!
//! Tags, pictures and application chunks are of no use here, and their claimed sizes are what
//! makes a reader allocate without bound. Symphonia never sees them.

use std::borrow::Cow;
use std::io::Cursor;

use symphonia::core::formats::{FormatOptions, FormatReader};
use symphonia::core::io::MediaSourceStream;
use symphonia::default::formats::{AiffReader, FlacReader, MpaReader, OggReader, WavReader};

use super::{DecodeError, aiff, ogg, wav};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Wav,
    Aiff,
    Flac,
    Mp3,
    Ogg,
}

pub struct Container<'a> {
    pub format: Format,
    bytes: Cow<'a, [u8]>,
}

impl<'a> Container<'a> {
    pub fn of(file: &'a [u8]) -> Result<Self, DecodeError> {
        if file.is_empty() {
            return Err(DecodeError::EmptyFile);
        }
        let bytes = after_id3_tags(file)?;
        let unsupported = |what: &str| Err(DecodeError::Unsupported(what.into()));
        let (format, bytes) = match (bytes.get(..4), bytes.get(8..12)) {
            (Some(b"RIFF" | b"RF64" | b"BW64"), Some(b"WAVE")) => match wav::strip(bytes)? {
                wav::Stripped::Wav(bytes) => (Format::Wav, bytes.into()),
                wav::Stripped::Mp3(bytes) => (Format::Mp3, bytes.into()),
            },
            (Some(b"RIFX"), Some(b"WAVE")) => return unsupported("big-endian WAV (RIFX)"),
            (Some(b"FORM"), Some(b"AIFF" | b"AIFC")) => (Format::Aiff, aiff::strip(bytes)?.into()),
            (Some(b"fLaC"), _) => (Format::Flac, strip_flac(bytes).ok_or_else(DecodeError::cut_short)?.into()),
            (Some(b"OggS"), _) => (Format::Ogg, ogg::check(bytes)?.into()),
            _ => (Format::Mp3, first_mp3_frame(bytes, bytes.len() < file.len()).ok_or(DecodeError::NotAudio)?.into()),
        };
        Ok(Self { format, bytes })
    }

    pub fn open(&self) -> Result<Box<dyn FormatReader + '_>, DecodeError> {
        let stream = MediaSourceStream::new(Box::new(Cursor::new(&*self.bytes)), Default::default());
        let options = FormatOptions::default();
        Ok(match self.format {
            Format::Wav => Box::new(WavReader::try_new(stream, options)?),
            Format::Aiff => Box::new(AiffReader::try_new(stream, options)?),
            Format::Flac => Box::new(FlacReader::try_new(stream, options)?),
            Format::Mp3 => Box::new(MpaReader::try_new(stream, options)?),
            Format::Ogg => Box::new(OggReader::try_new(stream, options)?),
        })
    }
}

/// A chunk of a WAV or AIFF file.
pub struct Chunk<'a> {
    pub claimed_size: u32,
    /// From the start of its body to the end of the file.
    pub rest: &'a [u8],
}

impl<'a> Chunk<'a> {
    /// Looks past the file's own claimed size, which many programs get wrong.
    pub fn find(file: &'a [u8], id: &[u8; 4], read_size: fn([u8; 4]) -> u32) -> Option<Self> {
        let mut rest = file.get(12..)?;
        loop {
            let (found, after_id) = rest.split_first_chunk::<4>()?;
            let (size, body) = after_id.split_first_chunk::<4>()?;
            let claimed_size = read_size(*size);
            if found == id {
                return Some(Self { claimed_size, rest: body });
            }
            rest = body.get(claimed_size as usize..)?;
            // An odd chunk should be followed by a zero, but some writers leave it out.
            if claimed_size % 2 == 1 && rest.first().is_some_and(|byte| !byte.is_ascii_alphabetic()) {
                rest = &rest[1..];
            }
        }
    }

    pub fn body(&self) -> Result<&'a [u8], DecodeError> {
        self.rest.get(..self.claimed_size as usize).ok_or_else(DecodeError::cut_short)
    }
}

/// A WAV or AIFF file of the given chunks.
pub fn assemble(id: &[u8], form: &[u8], chunks: [(&[u8; 4], &[u8]); 2], write_size: fn(u32) -> [u8; 4]) -> Vec<u8> {
    let mut file = [id, &[0; 4], form].concat();
    for (id, body) in chunks {
        file.extend(id.iter().chain(&write_size(body.len() as u32)).chain(body));
        file.resize(file.len().next_multiple_of(2), 0);
    }
    let size = write_size(file.len() as u32 - 8);
    file[4..8].copy_from_slice(&size);
    file
}

fn after_id3_tags(mut bytes: &[u8]) -> Result<&[u8], DecodeError> {
    while let [b'I', b'D', b'3', 2..=4, _, flags, a, b, c, d, rest @ ..] = bytes {
        let size = [a, b, c, d].iter().fold(0, |size, &byte| size << 7 | usize::from(byte & 0x7F));
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        bytes = rest.get(size + footer..).ok_or_else(DecodeError::cut_short)?;
    }
    Ok(bytes)
}

/// Keeps the stream description, which is always the first block, and the frames.
fn strip_flac(file: &[u8]) -> Option<Vec<u8>> {
    const LAST_BLOCK: u8 = 0x80;
    let mut rest = file.get(4..)?;
    loop {
        let (&[kind, a, b, c], body) = rest.split_first_chunk()?;
        rest = body.get(u32::from_be_bytes([0, a, b, c]) as usize..)?;
        if kind & LAST_BLOCK != 0 {
            return Some([b"fLaC", &[LAST_BLOCK, 0, 0, 34][..], file.get(8..42)?, rest].concat());
        }
    }
}

/// An MP3 has no signature, so we ask for a layer III header at the start. Only after a tag or
/// padding may there be a little else before it.
fn first_mp3_frame(bytes: &[u8], was_tagged: bool) -> Option<&[u8]> {
    let is_header = |header: &[u8]| matches!(*header, [0xFF, version, rates] if version & 0xE6 == 0xE2 && rates >> 4 != 15 && rates & 0x0C != 0x0C);
    let bytes = &bytes[bytes.iter().position(|&byte| byte != 0)?..];
    let start = bytes.windows(3).take(if was_tagged { 4096 } else { 1 }).position(is_header)?;
    Some(&bytes[start..])
}
