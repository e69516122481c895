//! A user's audio file to a `Sound`. Nothing in the file is trusted.

mod aiff;
mod caf;
mod chunks;
mod container;
mod downmix;
mod error;
mod m4a;
mod ogg;
#[cfg(test)]
mod tests;
mod wav;

use std::ops::RangeInclusive;
use std::panic;

use symphonia::core::codecs::audio::AudioDecoderOptions;
use symphonia::core::errors::Error as SymphoniaError;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::packet::Packet;

use self::chunks::{Format, Span, Stripped};
use self::downmix::Downmix;
pub use self::error::DecodeError;
use super::Sound;
use super::resample::resample;

/// Eight of these, as base64, stay under the 256 MiB that a CLAP state may have.
pub const MAX_FILE_BYTES: usize = 20 << 20;
const MAX_SECONDS: usize = 120;
const SAMPLE_RATES: RangeInclusive<u32> = 1000..=768_000;
/// As much as fits in 400 MiB: the full two minutes at up to 384 kHz.
const MAX_FRAMES: u64 = 120 * 384_000 + SPARE_FRAMES;
/// Packets count an encoder's padding, which the sound does not have.
const SPARE_FRAMES: u64 = 16_384;
/// What LAME and the decoder add between them, for an MP3 with no header to say so.
const USUAL_MP3_DELAY_FRAMES: u64 = 576 + 529;

/// Tells the format by the content, mixes down to stereo at most, and converts to `sample_rate`.
pub fn decode(file: &[u8], sample_rate: u32) -> Result<Sound, DecodeError> {
    if file.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    // A decoder that panics on a strange file must not take the host with it.
    let (channels, file_rate, is_cut_short) =
        panic::catch_unwind(|| read(&container::strip(file)?))
            .unwrap_or_else(|_| Err(DecodeError::Unreadable("it gave up".into())))?;
    let mut sound = resample(channels, file_rate, sample_rate)
        .map_err(|cause| DecodeError::Unsupported(format!("its rate ({cause})")))?;
    sound.is_cut_short = is_cut_short;
    Ok(sound)
}

/// The channels, their rate, and whether the file ends before its header says.
fn read(file: &Stripped) -> Result<(Vec<Vec<f32>>, u32, bool), DecodeError> {
    let mut reader = container::open(file)?;
    let unknown_codec = || {
        DecodeError::Unsupported(match file.format {
            Format::Ogg => "an Ogg stream other than Vorbis or FLAC".into(),
            _ => "its encoding".into(),
        })
    };
    let track = reader
        .default_track(TrackType::Audio)
        .ok_or_else(unknown_codec)?
        .clone();
    let codec = track
        .codec_params
        .as_ref()
        .and_then(|codec| codec.audio())
        .ok_or_else(unknown_codec)?;
    let rate = codec.sample_rate.unwrap_or(0);
    if !SAMPLE_RATES.contains(&rate) {
        return Err(DecodeError::Unsupported(format!(
            "a sample rate of {rate} Hz"
        )));
    }
    // Without a header that gives the encoder's delay, an MP3's length is a guess: never trim to it.
    let is_bare_mp3 = file.format == Format::Mp3 && track.delay.is_none_or(|delay| delay == 0);
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(codec, &AudioDecoderOptions::default().gapless(!is_bare_mp3))
        .map_err(|error| {
            if file.format == Format::Ogg {
                unknown_codec()
            } else {
                error.into()
            }
        })?;

    // The packets are counted first, so that a long file is refused before it costs any memory.
    let (mut frames, max_frames) = (0_u64, MAX_SECONDS * rate as usize);
    let mut counter = container::open(file)?;
    while let Some(packet) = next_packet(&mut *counter, track.id, file)? {
        frames = frames.saturating_add(packet.dur.get());
        if frames > max_frames as u64 + SPARE_FRAMES {
            return Err(DecodeError::TooLong);
        } else if frames > MAX_FRAMES {
            return Err(DecodeError::Unsupported(format!(
                "so long a sound at {rate} Hz"
            )));
        }
    }

    let (mut mix, mut has_hole) = (Downmix::new(frames as usize), false);
    while let Some(packet) = next_packet(&mut *reader, track.id, file)? {
        // An old FLAC with varying blocks has each place multiplied by the block size.
        has_hole |= (packet.pts.get() as usize)
            .checked_rem(mix.frames())
            .map_or(packet.pts.get() > 0, |rest| rest > 0);
        match decoder.decode(&packet) {
            Ok(audio) => mix.append(&audio),
            Err(_) if file.is_cut_short => break,
            Err(error) => return Err(error.into()),
        }
        if mix.frames() as u64 > max_frames as u64 + SPARE_FRAMES {
            return Err(DecodeError::TooLong);
        }
    }
    let promised = track.num_frames.unwrap_or(0);
    let is_short = match file.format {
        Format::Flac => promised > mix.frames() as u64,
        Format::Mp3 => !is_bare_mp3 && promised > mix.frames() as u64 + 2 * 1152,
        _ => false,
    };
    if is_short && has_hole && file.format == Format::Flac {
        return Err(DecodeError::Damaged("a frame fails its checksum".into()));
    }
    let span = file.span.unwrap_or(match file.format {
        Format::Caf => Span {
            delay: track.delay.unwrap_or(0).into(),
            length: (promised > 0).then_some(promised),
        },
        _ => Span {
            delay: if is_bare_mp3 {
                USUAL_MP3_DELAY_FRAMES
            } else {
                0
            },
            length: None,
        },
    });
    let (channels, is_cut_short) = (mix.finish(span), is_short || file.is_cut_short);
    match channels.first().map_or(0, Vec::len) {
        0 if is_cut_short => Err(DecodeError::cut_short()),
        0 => Err(DecodeError::NoFrames),
        frames if frames > max_frames => Err(DecodeError::TooLong),
        _ => Ok((channels, rate, is_cut_short)),
    }
}

fn next_packet(
    reader: &mut dyn FormatReader,
    track: u32,
    file: &Stripped,
) -> Result<Option<Packet>, DecodeError> {
    loop {
        match reader.next_packet() {
            Ok(Some(packet)) if packet.track_id != track => {}
            // These two have no end marker, and often have a tag after their last frame.
            Err(SymphoniaError::IoError(_))
                if matches!(file.format, Format::Mp3 | Format::Flac) =>
            {
                return Ok(None);
            }
            Err(_) if file.is_cut_short => return Ok(None),
            other => return Ok(other?),
        }
    }
}
