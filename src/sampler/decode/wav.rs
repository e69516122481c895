//! Rewrites the WAV files that programs really write as ones that follow the standard.

use super::chunks::{Chunk, Format, Stripped, assemble};
use super::error::DecodeError;

const PCM: u16 = 1;
const MS_ADPCM: u16 = 2;
const FLOAT: u16 = 3;
const A_LAW: u16 = 6;
const MU_LAW: u16 = 7;
const IMA_ADPCM: u16 = 0x11;
const MP3: u16 = 0x55;
const EXTENSIBLE: u16 = 0xFFFE;
const MAX_CHANNELS: u16 = 26;

pub fn strip(file: &[u8]) -> Result<Stripped<'_>, DecodeError> {
    let find = |id| Chunk::find(file, id, u32::from_le_bytes);
    let missing = |what| DecodeError::Damaged(format!("it has no {what} chunk"));
    let mut format = find(b"fmt ")
        .ok_or_else(|| missing("format"))?
        .body()?
        .to_vec();
    if format.len() < 16 {
        return Err(missing("whole format"));
    }
    let data = find(b"data").ok_or_else(|| missing("audio"))?;
    let long_size = find(b"ds64")
        .and_then(|sizes| sizes.rest.get(8..12)?.try_into().ok())
        .map(u32::from_le_bytes);
    let (data, is_cut_short) = match (data.claimed_size, long_size) {
        (u32::MAX, Some(claimed_size)) => Chunk {
            claimed_size,
            ..data
        }
        .present(),
        // What programs put there when they write to a pipe and cannot go back.
        (u32::MAX | 0x7FFF_FFFF | 0x7FFF_F000 | 0x8000_0000, None) => (data.rest, false),
        _ => data.present(),
    };

    let field = |at: usize| {
        format
            .get(at..at + 2)
            .map_or(0, |bytes| u16::from_le_bytes([bytes[0], bytes[1]]))
    };
    let (tag, channels, frame_bytes, bits) = (field(0), field(2), field(12), field(14));
    let encoding = if tag == EXTENSIBLE { field(24) } else { tag };
    if encoding == MP3 {
        return Ok(Stripped::new(Format::Mp3, data, is_cut_short));
    }
    if !matches!(
        encoding,
        PCM | FLOAT | A_LAW | MU_LAW | MS_ADPCM | IMA_ADPCM
    ) {
        return Err(DecodeError::Unsupported(format!(
            "WAV encoding {encoding:#06x}"
        )));
    }
    if channels == 0 || frame_bytes == 0 {
        return Err(DecodeError::Damaged("its header gives no channels".into()));
    }
    if channels > MAX_CHANNELS {
        return Err(DecodeError::Unsupported(format!(
            "a sound of {channels} channels"
        )));
    }
    if matches!(encoding, A_LAW | MU_LAW) {
        format = [&encoding.to_le_bytes(), &format[2..16], &[0; 2]].concat();
    }
    let mut data = data[..data.len() - data.len() % usize::from(frame_bytes)].to_vec();
    if matches!(encoding, PCM | FLOAT) {
        let sample_bytes = frame_bytes / channels;
        if frame_bytes % channels != 0
            || !(1..=8).contains(&sample_bytes)
            || bits > sample_bytes * 8
        {
            return Err(DecodeError::Damaged("its header contradicts itself".into()));
        }
        if (tag, bits, sample_bytes) == (PCM, 24, 4) {
            align_low_24_bits(&mut data);
        }
        // Fewer valid bits sit at the top of their bytes, so the whole bytes can be read as they are.
        let whole_bits = (sample_bytes * 8).to_le_bytes();
        format[14..16].copy_from_slice(&whole_bits);
        if tag == EXTENSIBLE && channels > 2 {
            format[18..20].copy_from_slice(&whole_bits);
        } else {
            format[..2].copy_from_slice(&encoding.to_le_bytes());
            format.truncate(16);
        }
    }
    let bytes = assemble(
        b"RIFF",
        b"WAVE",
        [(b"fmt ", &format), (b"data", &data)],
        u32::to_le_bytes,
    );
    Ok(Stripped::new(Format::Wav, bytes, is_cut_short))
}

/// arecord puts 24 bits at the bottom of 4 bytes, which leaves the top byte nothing but a sign. So it
/// is in a quiet file that has them at the top, but there the bottom byte is always empty.
fn align_low_24_bits(data: &mut [u8]) {
    let samples = data.as_chunks_mut::<4>().0;
    if samples.iter().all(|sample| matches!(sample[3], 0 | 0xFF))
        && samples.iter().any(|sample| sample[0] != 0)
    {
        samples
            .iter_mut()
            .for_each(|sample| *sample = [0, sample[0], sample[1], sample[2]]);
    }
}
