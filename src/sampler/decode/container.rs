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
use super::{aiff, caf, flac, m4a, mp3, ogg, wav};

pub fn strip(file: &[u8]) -> Result<Stripped<'_>, DecodeError> {
    if file.is_empty() {
        return Err(DecodeError::EmptyFile);
    }
    let bytes = after_id3_tags(file)?;
    let was_tagged = bytes.len() < file.len();
    // Every signature is in one or two of the first three words.
    match (bytes.get(..4), bytes.get(4..8), bytes.get(8..12)) {
        (Some(b"RIFF" | b"RF64" | b"BW64"), _, Some(b"WAVE")) => wav::strip(bytes),
        (Some(b"RIFX"), _, Some(b"WAVE")) => {
            Err(DecodeError::Unsupported("big-endian WAV (RIFX)".into()))
        }
        (Some(b"FORM"), _, Some(b"AIFF" | b"AIFC")) => aiff::strip(bytes),
        (Some(b"fLaC"), ..) => flac::strip(bytes).ok_or_else(DecodeError::cut_short),
        (Some(b"OggS"), ..) => ogg::check(bytes),
        (Some(b"caff"), ..) => caf::strip(bytes),
        (_, Some(b"ftyp"), _) => m4a::strip(bytes),
        _ => mp3::strip(bytes, was_tagged).ok_or(DecodeError::NotAudio),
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
    const HEADER_BYTES: usize = 10;
    const FOOTER_BYTES: usize = 10;
    const HAS_FOOTER: u8 = 0x10;
    while let Some((header, rest)) = bytes.split_first_chunk::<HEADER_BYTES>()
        && let [b'I', b'D', b'3', 2..=4, _revision, flags, size_bytes @ ..] = header
    {
        // The size has seven bits to a byte.
        let mut size = 0;
        for byte in size_bytes {
            size = size << 7 | usize::from(byte & 0x7F);
        }
        if flags & HAS_FOOTER != 0 {
            size += FOOTER_BYTES;
        }
        bytes = rest.get(size..).ok_or_else(DecodeError::cut_short)?;
    }
    Ok(bytes)
}
