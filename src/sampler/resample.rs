//! Brings a recording to the host's rate, once, off the audio thread.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

use super::Sound;

/// The filter's length at the lower of the two rates: flat to about 96% of its Nyquist frequency.
const FILTER_FRAMES: u32 = 512;
/// How far to either side of its seam a loop is mended, at the lower rate: twice the filter's length.
const SEAM_FRAMES: u32 = 2 * FILTER_FRAMES;

pub fn resample(channels: Vec<Vec<f32>>, from: u32, to: u32) -> Result<Sound, String> {
    let frames = channels.first().map_or(0, Vec::len);
    let exact = |frames: usize| frames as f64 * f64::from(to) / f64::from(from);
    if from == to {
        return Ok(Sound::new(channels, exact(frames), to));
    }
    // A sound that dies away joins up as it is.
    let needs_lap = channels.iter().any(|channel| channel.iter().rev().take(16).any(|sample| sample.abs() > 1e-4));
    let reach = (SEAM_FRAMES * from.div_ceil(from.min(to))).next_multiple_of(from / gcd(from, to)) as usize;
    let rounds = (2 * reach + 2).div_ceil(frames.max(1));
    let (mut once, mut laps) = (Vec::new(), Vec::new());
    for channel in channels {
        let converted = convert(&channel, from, to)?;
        if needs_lap {
            let mut lap = if rounds == 1 { converted.clone() } else { convert(&channel.repeat(rounds), from, to)? };
            lap.truncate(exact(rounds * frames).round() as usize);
            let seam: Vec<f32> =
                (0..4 * reach).map(|frame| channel[(frame + 2 * reach * (frames - 1)) % frames]).collect();
            mend(&mut lap, &convert(&seam, from, to)?);
            laps.push(lap);
        }
        once.push(converted);
    }
    let lap = needs_lap.then(|| Sound::new(laps, exact(rounds * frames), to));
    Ok(Sound::new(once, exact(frames), to).with_lap(lap))
}

/// Replaces the ends of `lap`, which were filtered against silence, with the middle half of `seam`.
/// A lap is a whole number of frames, and a crossfade takes up the part of one that is left over.
fn mend(lap: &mut [f32], seam: &[f32]) {
    let (reach, frames) = (seam.len() / 4, lap.len());
    lap[..reach].copy_from_slice(&seam[2 * reach..3 * reach]);
    for (frame, (sample, across)) in lap[frames - reach..].iter_mut().zip(&seam[reach..]).enumerate() {
        *sample += (across - *sample) * (2.0 * frame as f32 / reach as f32).min(1.0);
    }
}

fn convert(channel: &[f32], from: u32, to: u32) -> Result<Vec<f32>, String> {
    // With an even count of frames on both sides the filter's delay is a whole number of frames,
    // which rubato takes off exactly.
    let common = gcd(from, to).max(1);
    let periods = FILTER_FRAMES.div_ceil((from.min(to) / common).max(1)).next_multiple_of(2);
    let chunk = (from / common * periods) as usize;
    let window = WindowFunction::BlackmanHarris2;
    let mut resampler = Fft::<f32>::new_custom(from as usize, to as usize, chunk, 1, 1, window, FixedSync::Both)
        .map_err(|error| error.to_string())?;
    let input = InterleavedSlice::new(channel, 1, channel.len()).map_err(|error| error.to_string())?;
    let mut output = resampler.process_all(&input, channel.len(), None).map_err(|error| error.to_string())?.take_data();
    output.truncate((channel.len() as u64 * u64::from(to)).div_ceil(from.into()) as usize);
    Ok(output)
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
