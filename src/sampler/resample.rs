//! Brings a recording to the host's rate, once, off the audio thread.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

use super::Sound;

/// The filter's length at the lower of the two rates: flat to about 96% of its Nyquist frequency.
const FILTER_FRAMES: u32 = 512;

pub fn resample(channels: Vec<Vec<f32>>, from: u32, to: u32) -> Result<Sound, String> {
    let exact_frames = channels.first().map_or(0, Vec::len) as f64 * f64::from(to) / f64::from(from);
    if from == to {
        return Ok(Sound::new(channels, exact_frames, to));
    }
    // With an even count of frames on both sides the filter's delay is a whole number of frames,
    // which rubato takes off exactly.
    let common = gcd(from, to).max(1);
    let periods = FILTER_FRAMES.div_ceil((from.min(to) / common).max(1)).next_multiple_of(2);
    let chunk = (from / common * periods) as usize;
    let window = WindowFunction::BlackmanHarris2;
    let mut resampler = Fft::<f32>::new_custom(from as usize, to as usize, chunk, 1, 1, window, FixedSync::Both)
        .map_err(|error| error.to_string())?;
    let converted = channels.into_iter().map(|channel| {
        let input = InterleavedSlice::new(&channel, 1, channel.len()).map_err(|error| error.to_string())?;
        let output = resampler.process_all(&input, channel.len(), None).map_err(|error| error.to_string())?;
        let mut output = output.take_data();
        output.truncate(exact_frames.ceil() as usize);
        Ok(output)
    });
    Ok(Sound::new(converted.collect::<Result<_, String>>()?, exact_frames, to))
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
