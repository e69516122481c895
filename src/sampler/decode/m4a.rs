//! Reads from an MPEG-4 file what symphonia does not: where the sound begins and ends.

use std::iter;
use std::ops::Range;

use super::chunks::{Format, Span, Stripped};
use super::error::DecodeError;

/// What Apple's encoder adds, and Apple's decoder takes off where an AAC file does not say.
const USUAL_AAC_DELAY_FRAMES: u64 = 2112;

struct Atom<'a> {
    kind: &'a [u8],
    /// In the file, like `body`.
    start: usize,
    body: Range<usize>,
    is_cut_short: bool,
}

pub fn strip(file: &[u8]) -> Result<Stripped<'static>, DecodeError> {
    let no_index = || DecodeError::Damaged("it ends before the index of its audio".into());
    let movie = find(file, 0..file.len(), &[b"moov"]).ok_or_else(no_index)?;
    let is_sound = |track: &Atom| {
        let handler = find(file, track.body.clone(), &[b"mdia", b"hdlr"]);
        track.kind == b"trak"
            && handler.is_some_and(|handler| file[handler].get(8..12) == Some(b"soun"))
    };
    let track = atoms(file, movie.clone())
        .find(is_sound)
        .ok_or(DecodeError::NoFrames)?
        .body;
    let usual = Span {
        delay: if position(&file[track.clone()], b"mp4a").is_some() {
            USUAL_AAC_DELAY_FRAMES
        } else {
            0
        },
        length: None,
    };
    let span = tagged_span(&file[movie.clone()])
        .or_else(|| edited_span(file, movie.clone(), track))
        .unwrap_or(usual);

    // The index points into the file, so tags are hidden in place rather than cut out.
    let (mut bytes, mut is_cut_short) = (file.to_vec(), false);
    for atom in atoms(file, 0..file.len()).chain(atoms(file, movie)) {
        if matches!(atom.kind, b"udta" | b"meta") {
            bytes[atom.start + 4..][..4].copy_from_slice(b"free");
        } else if atom.is_cut_short && atom.kind == b"mdat" {
            bytes[atom.start..][..4]
                .copy_from_slice(&((atom.body.end - atom.start) as u32).to_be_bytes());
            is_cut_short = true;
        }
    }
    Ok(Stripped {
        span: Some(span),
        ..Stripped::new(Format::M4a, bytes, is_cut_short)
    })
}

/// Apple's tag is text: a reserved word, the delay, the padding and the length, in hexadecimal.
fn tagged_span(movie: &[u8]) -> Option<Span> {
    let tag = &movie[position(movie, b"iTunSMPB")?..];
    let text = tag.get(position(tag, b"data")? + 12..)?;
    let mut numbers = text
        .split(|&byte| byte == b' ')
        .filter(|word| !word.is_empty());
    let mut next = || u64::from_str_radix(str::from_utf8(numbers.next()?).ok()?, 16).ok();
    let [_, delay, _, length] = [next()?, next()?, next()?, next()?];
    Some(Span {
        delay,
        length: (length > 0).then_some(length),
    })
}

/// From the first entry of the edit list that is not a pause. An audio track counts time in frames.
fn edited_span(file: &[u8], movie: Range<usize>, track: Range<usize>) -> Option<Span> {
    let number = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0, |number, &byte| number << 8 | u64::from(byte))
    };
    let width = |atom: &[u8]| if atom.first() == Some(&1) { 8 } else { 4 };
    let clock = |atom: &[u8]| {
        let (rate, duration) = atom.get(4 + 2 * width(atom)..)?.split_at_checked(4)?;
        Some((
            number(rate).max(1) as f64,
            number(duration.get(..width(atom))?),
        ))
    };
    let (movie_rate, _) = clock(&file[find(file, movie, &[b"mvhd"])?])?;
    let (rate, duration) = clock(&file[find(file, track.clone(), &[b"mdia", b"mdhd"])?])?;
    let list = &file[find(file, track, &[b"edts", b"elst"])?];
    let entry = list
        .get(8..)?
        .chunks_exact(2 * width(list) + 4)
        .find(|entry| entry[width(list)] != 0xFF)?;
    let [ticks, delay] = [0, 1].map(|field| number(&entry[field * width(list)..][..width(list)]));
    // The movie's clock is coarse, so the track's own length is the better one if they agree.
    let (listed, rest) = (
        ticks as f64 * rate / movie_rate,
        duration.saturating_sub(delay),
    );
    let length = if (listed - rest as f64).abs() <= rate / movie_rate {
        rest
    } else {
        listed.round() as u64
    };
    Some(Span {
        delay,
        length: (length > 0).then_some(length),
    })
}

fn position(bytes: &[u8], text: &[u8]) -> Option<usize> {
    bytes.windows(text.len()).position(|window| window == text)
}

/// The body of the atom at the end of `path`.
fn find(file: &[u8], within: Range<usize>, path: &[&[u8; 4]]) -> Option<Range<usize>> {
    path.iter().try_fold(within, |within, kind| {
        Some(atoms(file, within).find(|atom| atom.kind == *kind)?.body)
    })
}

fn atoms(file: &[u8], mut within: Range<usize>) -> impl Iterator<Item = Atom<'_>> {
    iter::from_fn(move || {
        let (start, rest) = (within.start, &file[within.clone()]);
        let (header, size) = match u32::from_be_bytes(*rest.first_chunk()?) {
            0 => (8, rest.len() as u64),
            1 => (16, u64::from_be_bytes(*rest.get(8..)?.first_chunk()?)),
            size => (8, size.into()),
        };
        let present = size.min(rest.len() as u64) as usize;
        within.start += present;
        let is_cut_short = size > present as u64;
        (present >= header).then(|| Atom {
            kind: &rest[4..8],
            start,
            body: start + header..start + present,
            is_cut_short,
        })
    })
}
