//! Reads from an MPEG-4 file what symphonia does not: where the sound begins and ends.

use std::iter;
use std::ops::Range;

use super::chunks::{Format, Span, Stripped};
use super::delay;
use super::error::DecodeError;

// An atom begins with its size and its kind.
const SIZE_FIELD: Range<usize> = 0..4;
const KIND_FIELD: Range<usize> = 4..8;
const HEADER_BYTES: usize = 8;
/// This size means that the atom takes all the room that is left.
const SIZE_IS_THE_REST: u64 = 0;
/// This size means that a 64-bit one follows the kind.
const SIZE_IS_LONG: u64 = 1;
const LONG_HEADER_BYTES: usize = 16;
/// The body of many an atom begins with a byte of version and three of flags.
const VERSION_AND_FLAGS_BYTES: usize = 4;

struct Atom<'a> {
    kind: &'a [u8],
    /// Both `start` and `body` are places in the file.
    start: usize,
    body: Range<usize>,
    is_cut_short: bool,
}

pub fn strip(file: &[u8]) -> Result<Stripped<'static>, DecodeError> {
    let no_index = || DecodeError::Damaged("it ends before the index of its audio".into());
    let movie = find(file, 0..file.len(), &[b"moov"]).ok_or_else(no_index)?;
    let track = atoms(file, movie.clone())
        .find(|atom| is_sound_track(file, atom))
        .ok_or(DecodeError::NoFrames)?
        .body;
    let span = tagged_span(&file[movie.clone()])
        .or_else(|| edited_span(file, movie.clone(), track.clone()))
        .unwrap_or_else(|| usual_span(file, &file[track]));

    // The index points into the file, so tags are hidden in place rather than cut out.
    let mut bytes = file.to_vec();
    let mut is_cut_short = false;
    for atom in atoms(file, 0..file.len()).chain(atoms(file, movie)) {
        let header = &mut bytes[atom.start..];
        if matches!(atom.kind, b"udta" | b"meta") {
            header[KIND_FIELD].copy_from_slice(b"free");
        } else if atom.is_cut_short && atom.kind == b"mdat" {
            let present = (atom.body.end - atom.start) as u32;
            header[SIZE_FIELD].copy_from_slice(&present.to_be_bytes());
            is_cut_short = true;
        }
    }
    Ok(Stripped {
        span: Some(span),
        ..Stripped::new(Format::M4a, bytes, is_cut_short)
    })
}

fn is_sound_track(file: &[u8], atom: &Atom) -> bool {
    const HANDLER_TYPE_FIELD: Range<usize> = 8..12;
    let Some(handler) = find(file, atom.body.clone(), &[b"mdia", b"hdlr"]) else {
        return false;
    };
    atom.kind == b"trak" && file[handler].get(HANDLER_TYPE_FIELD) == Some(b"soun")
}

fn usual_span(file: &[u8], track: &[u8]) -> Span {
    // ffmpeg's encoder names itself in its first packet.
    let is_ffmpegs = || position(file, b"Lavc").is_some();
    Span::unstated(match position(track, b"mp4a") {
        Some(_) if is_ffmpegs() => delay::AAC_BY_FFMPEG,
        Some(_) => delay::AAC,
        None => &[],
    })
}

/// Apple's tag is text, of numbers in hexadecimal.
fn tagged_span(movie: &[u8]) -> Option<Span> {
    // The text comes after the word `data`, the type of the value, and its locale.
    const BYTES_BEFORE_TEXT: usize = 12;
    let tag = &movie[position(movie, b"iTunSMPB")?..];
    let text = tag.get(position(tag, b"data")? + BYTES_BEFORE_TEXT..)?;
    let mut words = text
        .split(|&byte| byte == b' ')
        .filter(|word| !word.is_empty());
    let _reserved = hexadecimal(words.next()?)?;
    let delay = hexadecimal(words.next()?)?;
    let _padding = hexadecimal(words.next()?)?;
    let length = hexadecimal(words.next()?)?;
    Some(Span::new(delay, length))
}

/// Reads the span from the edit list. An audio track counts time in frames.
fn edited_span(file: &[u8], movie: Range<usize>, track: Range<usize>) -> Option<Span> {
    let movie_header = find(file, movie, &[b"mvhd"])?;
    let track_header = find(file, track.clone(), &[b"mdia", b"mdhd"])?;
    let edit_list = find(file, track, &[b"edts", b"elst"])?;
    let movie_clock = Clock::read(&file[movie_header])?;
    let track_clock = Clock::read(&file[track_header])?;
    let edit = Edit::first_played(&file[edit_list])?;

    // The movie's clock is coarse, so the track's own length is the better one if they agree.
    let listed_frames = edit.movie_ticks as f64 * track_clock.rate / movie_clock.rate;
    let own_frames = track_clock.duration.saturating_sub(edit.first_frame);
    let frames_per_tick = track_clock.rate / movie_clock.rate;
    let length = if (listed_frames - own_frames as f64).abs() <= frames_per_tick {
        own_frames
    } else {
        listed_frames.round() as u64
    };
    Some(Span::new(edit.first_frame, length))
}

/// A clock says how a movie or a track counts time.
struct Clock {
    /// There are this many ticks to a second.
    rate: f64,
    /// The duration is in ticks.
    duration: u64,
}

impl Clock {
    fn read(header: &[u8]) -> Option<Self> {
        const RATE_BYTES: usize = 4;
        let time_bytes = time_bytes(header);
        // The times of creation and of the last change come first.
        let rate_at = VERSION_AND_FLAGS_BYTES + 2 * time_bytes;
        let (rate, rest) = header.get(rate_at..)?.split_at_checked(RATE_BYTES)?;
        Some(Self {
            rate: big_endian(rate).max(1) as f64,
            duration: big_endian(rest.get(..time_bytes)?),
        })
    }
}

/// An entry of the edit list names a stretch of the track that is to be played.
struct Edit {
    movie_ticks: u64,
    first_frame: u64,
}

impl Edit {
    /// Gives the first entry that is not a pause.
    fn first_played(list: &[u8]) -> Option<Self> {
        const COUNT_BYTES: usize = 4;
        const SPEED_BYTES: usize = 4;
        let time_bytes = time_bytes(list);
        let entries = list.get(VERSION_AND_FLAGS_BYTES + COUNT_BYTES..)?;
        for entry in entries.chunks_exact(2 * time_bytes + SPEED_BYTES) {
            let length = &entry[..time_bytes];
            let start = &entry[time_bytes..2 * time_bytes];
            // A pause starts at -1.
            if start[0] != 0xFF {
                return Some(Self {
                    movie_ticks: big_endian(length),
                    first_frame: big_endian(start),
                });
            }
        }
        None
    }
}

/// Version 1 of an atom has 64-bit times.
fn time_bytes(body: &[u8]) -> usize {
    if body.first() == Some(&1) { 8 } else { 4 }
}

fn big_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0, |number, &byte| number << 8 | u64::from(byte))
}

fn hexadecimal(word: &[u8]) -> Option<u64> {
    u64::from_str_radix(str::from_utf8(word).ok()?, 16).ok()
}

fn position(bytes: &[u8], text: &[u8]) -> Option<usize> {
    bytes.windows(text.len()).position(|window| window == text)
}

/// Finds the body of the atom at the end of `path`.
fn find(file: &[u8], mut within: Range<usize>, path: &[&[u8; 4]]) -> Option<Range<usize>> {
    for &kind in path {
        within = atoms(file, within).find(|atom| atom.kind == kind)?.body;
    }
    Some(within)
}

fn atoms(file: &[u8], mut within: Range<usize>) -> impl Iterator<Item = Atom<'_>> {
    iter::from_fn(move || {
        let atom = first_atom(file, within.clone())?;
        within.start = atom.body.end;
        Some(atom)
    })
}

fn first_atom(file: &[u8], within: Range<usize>) -> Option<Atom<'_>> {
    let start = within.start;
    let bytes = &file[within];
    let (header_bytes, size) = match big_endian(bytes.get(SIZE_FIELD)?) {
        SIZE_IS_THE_REST => (HEADER_BYTES, bytes.len() as u64),
        SIZE_IS_LONG => {
            let long_size = bytes.get(HEADER_BYTES..LONG_HEADER_BYTES)?;
            (LONG_HEADER_BYTES, big_endian(long_size))
        }
        size => (HEADER_BYTES, size),
    };
    let present = size.min(bytes.len() as u64) as usize;
    if present < header_bytes {
        return None;
    }
    Some(Atom {
        kind: &bytes[KIND_FIELD],
        start,
        body: start + header_bytes..start + present,
        is_cut_short: size > present as u64,
    })
}
