//! Brings a recording to the host's rate, once, off the audio thread.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

use super::sound::{Lap, Sound};

/// The filter's length at the lower of the two rates: flat to about 96% of its Nyquist frequency.
const FILTER_FRAMES: u32 = 512;
/// How far to either side of its seam a loop is mended, at the lower rate: twice the filter's length.
const SEAM_FRAMES: u32 = 2 * FILTER_FRAMES;

pub fn resample(channels: Vec<Vec<f32>>, from: u32, to: u32) -> Result<Sound, String> {
    let half = Some(Box::new(converted(&channels, 2 * from, to)?));
    let exact_frames = channels.first().map_or(0, Vec::len) as f64;
    let sound = if from == to {
        Sound {
            channels,
            exact_frames,
            ..Sound::default()
        }
    } else {
        converted(&channels, from, to)?
    };
    Ok(Sound {
        sample_rate: to,
        half,
        ..sound
    })
}

/// Only the ratio of the rates matters.
fn converted(channels: &[Vec<f32>], from: u32, to: u32) -> Result<Sound, String> {
    let frames = channels.first().map_or(0, Vec::len);
    let exact = |frames: usize| frames as f64 * f64::from(to) / f64::from(from);
    let once = channels
        .iter()
        .map(|channel| convert(channel, from, to))
        .collect::<Result<_, _>>()?;
    let mut sound = Sound {
        channels: once,
        exact_frames: exact(frames),
        ..Sound::default()
    };
    // A sound that dies away joins up as it is.
    if channels.iter().all(|channel| {
        channel
            .iter()
            .rev()
            .take(16)
            .all(|sample| sample.abs() <= 1e-4)
    }) {
        return Ok(sound);
    }
    let reach =
        (SEAM_FRAMES * from.div_ceil(from.min(to))).next_multiple_of(from / gcd(from, to)) as usize;
    let rounds = (2 * reach + 2).div_ceil(frames);
    let exact_frames = exact(rounds * frames);
    let mut lap = Lap {
        ends: Vec::new(),
        frames: exact_frames.round() as usize,
        exact_frames,
    };
    for (channel, once) in channels.iter().zip(&sound.channels) {
        let seam: Vec<f32> = (0..4 * reach)
            .map(|frame| channel[(frame + 2 * reach * (frames - 1)) % frames])
            .collect();
        let repeated = if rounds == 1 {
            None
        } else {
            Some(convert(&channel.repeat(rounds), from, to)?)
        };
        let round = &repeated.as_ref().unwrap_or(once)[..lap.frames];
        let [mut head, tail] = mended_ends(round, &convert(&seam, from, to)?);
        if repeated.is_some() {
            head.extend(&round[head.len()..round.len() - tail.len()]);
        }
        lap.ends.push([head, tail]);
    }
    sound.lap = Some(lap);
    Ok(sound)
}

/// The ends of `round` were filtered against silence; the middle half of `seam` has them as they join.
/// A lap is a whole number of frames, and a crossfade takes up the part of one that is left over.
fn mended_ends(round: &[f32], seam: &[f32]) -> [Vec<f32>; 2] {
    let reach = seam.len() / 4;
    let tail = round[round.len() - reach..]
        .iter()
        .zip(&seam[reach..])
        .enumerate();
    let fade = |frame: usize| (2.0 * frame as f32 / reach as f32).min(1.0);
    let tail = tail.map(|(frame, (sample, across))| sample + (across - sample) * fade(frame));
    [seam[2 * reach..3 * reach].to_vec(), tail.collect()]
}

fn convert(channel: &[f32], from: u32, to: u32) -> Result<Vec<f32>, String> {
    // With an even count of frames on both sides the filter's delay is a whole number of frames,
    // which rubato takes off exactly.
    let common = gcd(from, to).max(1);
    let periods = FILTER_FRAMES
        .div_ceil((from.min(to) / common).max(1))
        .next_multiple_of(2);
    let chunk = (from / common * periods) as usize;
    let window = WindowFunction::BlackmanHarris2;
    let mut resampler = Fft::<f32>::new_custom(
        from as usize,
        to as usize,
        chunk,
        1,
        1,
        window,
        FixedSync::Both,
    )
    .map_err(|error| error.to_string())?;
    let input =
        InterleavedSlice::new(channel, 1, channel.len()).map_err(|error| error.to_string())?;
    let mut output = resampler
        .process_all(&input, channel.len(), None)
        .map_err(|error| error.to_string())?
        .take_data();
    output.truncate((channel.len() as u64 * u64::from(to)).div_ceil(from.into()) as usize);
    Ok(output)
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
