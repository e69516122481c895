//! Has symphonia decode a stripped file, within the limits on a sound's length.

use std::ops::RangeInclusive;

use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_OPUS};
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error as SymphoniaError;
use symphonia::core::formats::{FormatReader, Track, TrackType};
use symphonia::core::packet::Packet;

use super::chunks::{Format, Span, Stripped};
use super::downmix::Downmix;
use super::error::DecodeError;
use super::{container, delay};

const MAX_SECONDS: u64 = 120;
const SAMPLE_RATES: RangeInclusive<u32> = 1000..=768_000;
/// This many frames fit in 400 MiB, and make the full two minutes at up to 384 kHz.
const MAX_FRAMES: u64 = MAX_SECONDS * 384_000 + SPARE_FRAMES;
/// Packets count an encoder's padding, which the sound does not have.
const SPARE_FRAMES: u64 = 16_384;
const MP3_PACKET_FRAMES: u64 = 1152;

/// A recording is a file's audio at the file's own rate.
pub struct Recording {
    pub channels: Vec<Vec<f32>>,
    pub sample_rate: u32,
    /// The file ends before its header says.
    pub is_cut_short: bool,
}

pub fn read(file: &Stripped) -> Result<Recording, DecodeError> {
    let mut reader = container::open(file)?;
    let mut stream = Stream::find(file, &*reader)?;
    let mut decoder = stream.make_decoder()?;
    stream.take_rate_of_aac(&*decoder);
    // The packets are counted first, so that a long file is refused before it costs any memory.
    let mut mix = Downmix::new(stream.count_frames()? as usize);
    let continuity = stream.decode_into(&mut mix, &mut *reader, &mut *decoder)?;

    let lacks_frames = stream.promises_more_than(mix.frames() as u64);
    if file.format == Format::Flac && lacks_frames && continuity == Continuity::HasHole {
        return Err(DecodeError::Damaged("a frame fails its checksum".into()));
    }
    let is_cut_short = lacks_frames || file.is_cut_short;
    let channels = mix.finish(stream.span());
    match channels.first().map_or(0, Vec::len) as u64 {
        0 if is_cut_short => Err(DecodeError::cut_short()),
        0 => Err(DecodeError::NoFrames),
        frames if frames > stream.max_frames() => Err(DecodeError::TooLong),
        _ => Ok(Recording {
            channels,
            sample_rate: stream.sample_rate,
            is_cut_short,
        }),
    }
}

/// This says whether each packet began where the one before it ended.
#[derive(PartialEq)]
enum Continuity {
    Unbroken,
    HasHole,
}

/// A stream is the audio track of a file.
struct Stream<'a> {
    file: &'a Stripped<'a>,
    track: Track,
    codec: AudioCodecParameters,
    sample_rate: u32,
}

impl<'a> Stream<'a> {
    fn find(file: &'a Stripped, reader: &dyn FormatReader) -> Result<Self, DecodeError> {
        let Some(track) = reader.default_track(TrackType::Audio) else {
            return Err(unknown_codec(file.format));
        };
        let Some(codec) = track.codec_params.as_ref().and_then(|codec| codec.audio()) else {
            return Err(unknown_codec(file.format));
        };
        // An MPEG-4 file has no room for a rate above 65,535 Hz, but its track counts in frames.
        let of_the_track = track
            .time_base
            .map(|base| base.denom.get())
            .filter(|_| file.format == Format::M4a);
        let sample_rate = codec
            .sample_rate
            .filter(|&rate| rate > 0)
            .or(of_the_track)
            .unwrap_or(0);
        if !SAMPLE_RATES.contains(&sample_rate) {
            let what = format!("a sample rate of {sample_rate} Hz");
            return Err(DecodeError::Unsupported(what));
        }
        Ok(Self {
            file,
            track: track.clone(),
            codec: codec.clone(),
            sample_rate,
        })
    }

    /// Some writers let a high rate wrap round in the container. AAC carries a copy of its own.
    fn take_rate_of_aac(&mut self, decoder: &dyn AudioDecoder) {
        if self.codec.codec == CODEC_ID_AAC
            && let Some(rate) = decoder.codec_params().sample_rate
            && SAMPLE_RATES.contains(&rate)
        {
            self.sample_rate = rate;
        }
    }

    fn max_frames(&self) -> u64 {
        MAX_SECONDS * u64::from(self.sample_rate)
    }

    /// Without a header that gives the encoder's delay, an MP3's length is a guess: never trim to
    /// it.
    fn is_bare_mp3(&self) -> bool {
        self.file.format == Format::Mp3 && self.track.delay.unwrap_or(0) == 0
    }

    fn make_decoder(&self) -> Result<Box<dyn AudioDecoder>, DecodeError> {
        let options = AudioDecoderOptions::default().gapless(!self.is_bare_mp3());
        match symphonia::default::get_codecs().make_audio_decoder(&self.codec, &options) {
            Ok(decoder) => Ok(decoder),
            Err(_) if self.codec.codec == CODEC_ID_OPUS => {
                Err(DecodeError::Unsupported("Opus".into()))
            }
            Err(SymphoniaError::Unsupported(_)) if self.codec.codec == CODEC_ID_AAC => {
                Err(DecodeError::Unsupported(self.kind_of_aac().into()))
            }
            Err(_) if self.file.format == Format::Ogg => Err(unknown_codec(Format::Ogg)),
            Err(error) => Err(error.into()),
        }
    }

    /// Names the kind of an AAC stream that cannot be decoded.
    fn kind_of_aac(&self) -> &'static str {
        // The four bits after the profile and the rate say which channels there are; 1 and 2 are mono and stereo.
        match self.codec.extra_data.as_deref() {
            Some([_, second, ..]) if !matches!(second >> 3 & 0xF, 1 | 2) => {
                "surround AAC, such as 5.1,"
            }
            _ => "AAC of another profile than LC, such as HE-AAC,",
        }
    }

    /// Adds up the packets' lengths without decoding them, and fails as soon as they are too long.
    fn count_frames(&self) -> Result<u64, DecodeError> {
        let mut reader = container::open(self.file)?;
        let mut frames = 0_u64;
        while let Some(packet) = self.next_packet(&mut *reader)? {
            frames = frames.saturating_add(packet.dur.get());
            if frames > self.max_frames() + SPARE_FRAMES {
                return Err(DecodeError::TooLong);
            }
            if frames > MAX_FRAMES {
                let what = format!("so long a sound at {} Hz", self.sample_rate);
                return Err(DecodeError::Unsupported(what));
            }
        }
        Ok(frames)
    }

    fn decode_into(
        &self,
        mix: &mut Downmix,
        reader: &mut dyn FormatReader,
        decoder: &mut dyn AudioDecoder,
    ) -> Result<Continuity, DecodeError> {
        let mut continuity = Continuity::Unbroken;
        while let Some(packet) = self.next_packet(reader)? {
            if leaves_hole(&packet, mix.frames()) {
                continuity = Continuity::HasHole;
            }
            match decoder.decode(&packet) {
                Ok(audio) => mix.append(&audio),
                Err(_) if self.file.is_cut_short => break,
                Err(error) => return Err(error.into()),
            }
            if mix.frames() as u64 > self.max_frames() + SPARE_FRAMES {
                return Err(DecodeError::TooLong);
            }
        }
        Ok(continuity)
    }

    fn next_packet(&self, reader: &mut dyn FormatReader) -> Result<Option<Packet>, DecodeError> {
        // These two have no end marker, and often have a tag after their last frame.
        let ends_anywhere = matches!(self.file.format, Format::Mp3 | Format::Flac);
        loop {
            match reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track.id => {}
                Ok(packet) => return Ok(packet),
                Err(SymphoniaError::IoError(_)) if ends_anywhere => return Ok(None),
                Err(_) if self.file.is_cut_short => return Ok(None),
                Err(error) => return Err(error.into()),
            }
        }
    }

    /// Gives 0 where the header does not say.
    fn promised_frames(&self) -> u64 {
        self.track.num_frames.unwrap_or(0)
    }

    /// For FLAC and MP3, only this shows that a file is cut short.
    fn promises_more_than(&self, frames: u64) -> bool {
        match self.file.format {
            Format::Flac => self.promised_frames() > frames,
            Format::Mp3 if !self.is_bare_mp3() => {
                self.promised_frames() > frames + 2 * MP3_PACKET_FRAMES
            }
            _ => false,
        }
    }

    /// Gives the part of the decoded frames that is the sound.
    fn span(&self) -> Span {
        if let Some(span) = self.file.span {
            span
        } else if self.file.format == Format::Caf {
            let delay = self.track.delay.unwrap_or(0);
            Span::new(delay.into(), self.promised_frames())
        } else if self.is_bare_mp3() {
            Span::unstated(delay::MP3)
        } else {
            Span::unstated(&[])
        }
    }
}

fn leaves_hole(packet: &Packet, frames_so_far: usize) -> bool {
    let place = packet.pts.get();
    if frames_so_far == 0 {
        return place > 0;
    }
    // An old FLAC with varying blocks has each place multiplied by the block size.
    !(place as usize).is_multiple_of(frames_so_far)
}

fn unknown_codec(format: Format) -> DecodeError {
    let what = match format {
        Format::Ogg => "an Ogg stream other than Vorbis or FLAC",
        _ => "its encoding",
    };
    DecodeError::Unsupported(what.into())
}
