//! A user's audio file to a `Sound`. Nothing in the file is trusted.

mod aiff;
mod container;
mod downmix;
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

use self::container::{Container, Format};
use self::downmix::Downmix;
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
const USUAL_MP3_DELAY_FRAMES: usize = 576 + 529;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum DecodeError {
    #[error("the file is empty")]
    EmptyFile,
    #[error("the file holds no audio frames")]
    NoFrames,
    #[error("the file is larger than the limit of 20 MiB")]
    TooLarge,
    #[error("the sound is longer than the limit of 2 minutes")]
    TooLong,
    #[error("this is not a WAV, AIFF, FLAC, MP3 or Ogg Vorbis file")]
    NotAudio,
    #[error("the file is damaged ({0})")]
    Damaged(String),
    #[error("{0} is not supported")]
    Unsupported(String),
}

impl DecodeError {
    fn cut_short() -> Self {
        Self::Damaged("it ends early".into())
    }
}

impl From<SymphoniaError> for DecodeError {
    fn from(error: SymphoniaError) -> Self {
        match error {
            SymphoniaError::Unsupported(what) => Self::Unsupported(format!("its encoding ({what})")),
            SymphoniaError::ResetRequired => Self::Unsupported("a chain of several streams".into()),
            SymphoniaError::IoError(_) => Self::cut_short(),
            SymphoniaError::DecodeError(what) | SymphoniaError::LimitError(what) => Self::Damaged(what.into()),
            other => Self::Damaged(other.to_string()),
        }
    }
}

/// Tells the format by the content, mixes down to stereo at most, and converts to `sample_rate`.
pub fn decode(file: &[u8], sample_rate: u32) -> Result<Sound, DecodeError> {
    if file.len() > MAX_FILE_BYTES {
        return Err(DecodeError::TooLarge);
    }
    // A decoder that panics on a strange file must not take the host with it.
    let (channels, file_rate) = panic::catch_unwind(|| read(&Container::of(file)?))
        .unwrap_or_else(|_| Err(DecodeError::Damaged("the decoder gave up on it".into())))?;
    resample(channels, file_rate, sample_rate).map_err(|cause| DecodeError::Unsupported(format!("its rate ({cause})")))
}

fn read(container: &Container) -> Result<(Vec<Vec<f32>>, u32), DecodeError> {
    let mut reader = container.open()?;
    let not_vorbis = || DecodeError::Unsupported("an Ogg stream other than Vorbis or FLAC".into());
    let track = reader.default_track(TrackType::Audio).ok_or_else(not_vorbis)?.clone();
    let codec = track.codec_params.as_ref().and_then(|codec| codec.audio()).ok_or_else(not_vorbis)?;
    let rate = codec.sample_rate.unwrap_or(0);
    if !SAMPLE_RATES.contains(&rate) {
        return Err(DecodeError::Unsupported(format!("a sample rate of {rate} Hz")));
    }
    // Without a header that gives the encoder's delay, an MP3's length is a guess: never trim to it.
    let is_bare_mp3 = container.format == Format::Mp3 && track.delay.is_none_or(|delay| delay == 0);
    let mut decoder = symphonia::default::get_codecs()
        .make_audio_decoder(codec, &AudioDecoderOptions::default().gapless(!is_bare_mp3))
        .map_err(|error| if container.format == Format::Ogg { not_vorbis() } else { error.into() })?;

    // The packets are counted first, so that a long file is refused before it costs any memory.
    let (mut frames, max_frames) = (0_u64, MAX_SECONDS * rate as usize);
    let mut counter = container.open()?;
    while let Some(packet) = next_packet(&mut *counter, track.id, container.format)? {
        frames = frames.saturating_add(packet.dur.get());
        if frames > max_frames as u64 + SPARE_FRAMES {
            return Err(DecodeError::TooLong);
        } else if frames > MAX_FRAMES {
            return Err(DecodeError::Unsupported(format!("so long a sound at {rate} Hz")));
        }
    }

    let mut mix = Downmix::new(frames as usize);
    while let Some(packet) = next_packet(&mut *reader, track.id, container.format)? {
        mix.append(&decoder.decode(&packet)?);
        if mix.frames() > max_frames {
            return Err(DecodeError::TooLong);
        }
    }
    let promised = track
        .num_frames
        .filter(|_| container.format == Format::Flac || (container.format == Format::Mp3 && !is_bare_mp3));
    let allowance = if container.format == Format::Mp3 { 2 * 1152 } else { 0 };
    if promised.is_some_and(|promised| promised > (mix.frames() + allowance) as u64) {
        return Err(DecodeError::cut_short());
    }
    let channels = mix.finish(if is_bare_mp3 { USUAL_MP3_DELAY_FRAMES } else { 0 });
    if channels.iter().all(Vec::is_empty) { Err(DecodeError::NoFrames) } else { Ok((channels, rate)) }
}

fn next_packet(reader: &mut dyn FormatReader, track: u32, format: Format) -> Result<Option<Packet>, DecodeError> {
    loop {
        match reader.next_packet() {
            Ok(Some(packet)) if packet.track_id != track => {}
            // These two have no end marker, and often have a tag after their last frame.
            Err(SymphoniaError::IoError(_)) if matches!(format, Format::Mp3 | Format::Flac) => return Ok(None),
            other => return Ok(other?),
        }
    }
}
