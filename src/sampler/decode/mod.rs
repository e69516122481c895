//! Turns a user's audio file into a `Sound`. Nothing in the file is trusted.

mod aiff;
mod caf;
mod chunks;
mod claims;
mod container;
mod cues;
mod delay;
mod downmix;
mod error;
mod flac;
mod level;
mod m4a;
mod mp3;
mod ogg;
mod packets;
#[cfg(test)]
mod tests;
mod wav;

use std::panic;

pub use self::claims::Claims;
pub use self::error::DecodeError;
pub use self::level::loudest_power;
use self::packets::Recording;
use super::marks::{Marks, microseconds};
use super::resample::resample;
use super::{Sound, attacks};

/// Eight of these, as base64, stay under the 256 MiB that a CLAP state may have.
pub const MAX_FILE_BYTES: usize = 20 << 20;

/// Tells the format by the content, mixes down to stereo at most, and converts to `sample_rate`.
pub fn decode(file: &[u8], sample_rate: u32) -> Result<Sound, DecodeError> {
    if file.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    // A decoder that panics on a strange file must not take the host with it.
    let recording = panic::catch_unwind(|| packets::read(&container::strip(file)?))
        .unwrap_or_else(|_| Err(DecodeError::Unreadable("it gave up".into())))?;
    let marks = marks_of(file, &recording);
    let mut sound = resample(recording.channels, recording.sample_rate, sample_rate)
        .map_err(|cause| DecodeError::Unsupported(format!("its rate ({cause})")))?;
    sound.is_cut_short = recording.is_cut_short;
    sound.marks = marks;
    Ok(sound)
}

fn marks_of(file: &[u8], recording: &Recording) -> Marks {
    let frames = recording.channels.first().map_or(0, Vec::len);
    let cues = cues::read(file).into_iter().map(|frame| frame as usize);
    let within = cues.filter(|&frame| frame < frames);
    let mut cues = Vec::from_iter(within.map(|frame| microseconds(frame, recording.sample_rate)));
    cues.sort_unstable();
    Marks {
        cues,
        attacks: attacks::find(&recording.channels, recording.sample_rate),
    }
}
