//! Finds the chunks that files are made of, and describes a file that is stripped down to its
//! audio.

use std::borrow::Cow;
use std::ops::Range;

use super::error::DecodeError;

/// A chunk of a WAV or AIFF file begins with its id and its size, of four bytes each.
const CHUNK_HEADER_BYTES: usize = 8;
const SIZE_FIELD: Range<usize> = 4..8;
/// The whole file is such a chunk, whose body begins with the name of its form, such as `WAVE`.
pub const FORM_FIELD: Range<usize> = 8..12;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Wav,
    Aiff,
    Flac,
    Mp3,
    Ogg,
    M4a,
    Caf,
}

pub struct Stripped<'a> {
    pub format: Format,
    pub bytes: Cow<'a, [u8]>,
    /// The file ends before its header says.
    pub is_cut_short: bool,
    /// The span is given here where symphonia does not know it.
    pub span: Option<Span>,
}

/// A span says how many frames the encoder put before the sound, and how many the sound has.
#[derive(Clone, Copy)]
pub struct Span {
    pub delay: Delay,
    pub length: Option<u64>,
}

#[derive(Clone, Copy)]
pub enum Delay {
    Stated(u64),
    /// The delay is one of these, or there is none.
    Usual(&'static [u64]),
}

impl Span {
    /// A `length` of 0 means that the file does not give one.
    pub fn new(delay: u64, length: u64) -> Self {
        Self {
            delay: Delay::Stated(delay),
            length: (length > 0).then_some(length),
        }
    }

    /// Makes the span of a file that does not state its delay.
    pub fn unstated(usual_delays: &'static [u64]) -> Self {
        Self {
            delay: Delay::Usual(usual_delays),
            length: None,
        }
    }
}

impl<'a> Stripped<'a> {
    pub fn new(format: Format, bytes: impl Into<Cow<'a, [u8]>>, is_cut_short: bool) -> Self {
        Self {
            format,
            bytes: bytes.into(),
            is_cut_short,
            span: None,
        }
    }
}

/// This is a chunk of a WAV or AIFF file.
pub struct Chunk<'a> {
    pub claimed_size: u32,
    /// These bytes run from the start of the chunk's body to the end of the file.
    pub rest: &'a [u8],
}

impl<'a> Chunk<'a> {
    /// Looks past the file's own claimed size, which many programs get wrong.
    pub fn find(file: &'a [u8], id: &[u8; 4], read_size: fn([u8; 4]) -> u32) -> Option<Self> {
        let mut rest = file.get(FORM_FIELD.end..)?;
        loop {
            let (found, after_id) = rest.split_first_chunk::<4>()?;
            let (size, body) = after_id.split_first_chunk::<4>()?;
            let claimed_size = read_size(*size);
            if found == id {
                return Some(Self {
                    claimed_size,
                    rest: body,
                });
            }
            rest = body.get(claimed_size as usize..)?;
            // An odd chunk should be followed by a zero, but some writers leave it out.
            if claimed_size % 2 == 1 && rest.first().is_some_and(|byte| !byte.is_ascii_alphabetic())
            {
                rest = &rest[1..];
            }
        }
    }

    /// Gives as much of the body as there is.
    pub fn present(&self) -> &'a [u8] {
        self.body().unwrap_or(self.rest)
    }

    pub fn is_cut_short(&self) -> bool {
        self.rest.len() < self.claimed_size as usize
    }

    pub fn body(&self) -> Result<&'a [u8], DecodeError> {
        self.rest
            .get(..self.claimed_size as usize)
            .ok_or_else(DecodeError::cut_short)
    }
}

/// Makes a WAV or AIFF file of the given chunks.
pub fn assemble(
    id: &[u8],
    form: &[u8],
    chunks: [(&[u8; 4], &[u8]); 2],
    write_size: fn(u32) -> [u8; 4],
) -> Vec<u8> {
    let mut file = [id, &[0; 4], form].concat();
    for (id, body) in chunks {
        file.extend(id);
        file.extend(write_size(body.len() as u32));
        file.extend(body);
        file.resize(file.len().next_multiple_of(2), 0);
    }
    let size = write_size((file.len() - CHUNK_HEADER_BYTES) as u32);
    file[SIZE_FIELD].copy_from_slice(&size);
    file
}
