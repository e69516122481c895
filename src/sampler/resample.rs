//! Brings a recording to the host's rate, once, off the audio thread.

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler, WindowFunction};

use super::sound::{Ends, Lap, Sound};

/// This is the filter's length at the lower of the two rates. It is flat to about 96% of that
/// rate's Nyquist frequency.
const FILTER_FRAMES: u32 = 512;
/// A loop is mended this far to either side of its seam, at the lower rate.
const SEAM_FRAMES: u32 = 2 * FILTER_FRAMES;
/// A sound has died away if this many of its last frames are no louder than `QUIET_LEVEL`.
const QUIET_FRAMES: usize = 16;
const QUIET_LEVEL: f32 = 1e-4;

/// A longer sound is held at half the rate alone, if its file has no more than that.
const MOST_FRAMES_HELD_TWICE: f64 = 12e6;

pub fn resample(channels: Vec<Vec<f32>>, from: u32, to: u32) -> Result<Sound, String> {
    let half = converted(&channels, 2 * from, to)?;
    let exact_frames = exact_length(frame_count(&channels), from, to);
    let mut sound = if 2 * from <= to && exact_frames > MOST_FRAMES_HELD_TWICE {
        Sound {
            exact_frames,
            ..Sound::default()
        }
    } else if from == to {
        Sound {
            exact_frames,
            channels,
            ..Sound::default()
        }
    } else {
        converted(&channels, from, to)?
    };
    sound.sample_rate = to;
    sound.half = Some(Box::new(half));
    Ok(sound)
}

/// Only the ratio of the rates matters.
fn converted(channels: &[Vec<f32>], from: u32, to: u32) -> Result<Sound, String> {
    let mut sound = Sound {
        exact_frames: exact_length(frame_count(channels), from, to),
        ..Sound::default()
    };
    for channel in channels {
        sound.channels.push(convert(channel, from, to)?);
    }
    // A sound that dies away joins up as it is.
    if !channels.iter().all(|channel| dies_away(channel)) {
        sound.lap = Some(mended_lap(channels, &sound.channels, from, to)?);
    }
    Ok(sound)
}

fn frame_count(channels: &[Vec<f32>]) -> usize {
    channels.first().map_or(0, Vec::len)
}

/// Tells how long `frames` are after conversion, before rounding.
fn exact_length(frames: usize, from: u32, to: u32) -> f64 {
    frames as f64 * f64::from(to) / f64::from(from)
}

fn dies_away(channel: &[f32]) -> bool {
    let mut last_frames = channel.iter().rev().take(QUIET_FRAMES);
    last_frames.all(|sample| sample.abs() <= QUIET_LEVEL)
}

/// Gives the `converted` channels ends that join as those of the `originals` do.
fn mended_lap(
    originals: &[Vec<f32>],
    converted: &[Vec<f32>],
    from: u32,
    to: u32,
) -> Result<Lap, String> {
    let frames = frame_count(originals);
    let reach = seam_reach(from, to);
    // A short sound is repeated until it has room for both ends.
    let rounds = (2 * reach + 2).div_ceil(frames);
    let exact_frames = exact_length(rounds * frames, from, to);
    let lap_frames = exact_frames.round() as usize;

    let mut all_ends = Vec::new();
    for (original, converted) in originals.iter().zip(converted) {
        let seam = convert(&around_seam(original, reach), from, to)?;
        if rounds == 1 {
            all_ends.push(mended_ends(&converted[..lap_frames], &seam));
        } else {
            let repeated = convert(&original.repeat(rounds), from, to)?;
            let mut ends = mended_ends(&repeated[..lap_frames], &seam);
            // The sound itself is too short to supply the middle, so the head holds that too.
            let middle = &repeated[ends.head.len()..lap_frames - ends.tail.len()];
            ends.head.extend(middle);
            all_ends.push(ends);
        }
    }
    Ok(Lap {
        ends: all_ends,
        frames: lap_frames,
        exact_frames,
    })
}

/// Gives `SEAM_FRAMES` at the rate `from`, rounded up so that it converts to whole frames.
fn seam_reach(from: u32, to: u32) -> usize {
    let lower_rate = from.min(to);
    let least = SEAM_FRAMES * from.div_ceil(lower_rate);
    least.next_multiple_of(from / gcd(from, to)) as usize
}

/// Gives the channel going round and round, from twice `reach` before its seam to as far after.
fn around_seam(channel: &[f32], reach: usize) -> Vec<f32> {
    let frames = channel.len();
    // In a loop, going on by all frames but one is going back by one.
    let start = 2 * reach * (frames - 1);
    (0..4 * reach)
        .map(|frame| channel[(start + frame) % frames])
        .collect()
}

/// The ends of `round` were filtered against silence; the middle half of `seam` has them as they
/// join. A lap is a whole number of frames, and a crossfade takes up the part of one left over.
fn mended_ends(round: &[f32], seam: &[f32]) -> Ends {
    let reach = seam.len() / 4;
    let before_seam = &seam[reach..2 * reach];
    let after_seam = &seam[2 * reach..3 * reach];
    let mut tail = round[round.len() - reach..].to_vec();
    for (frame, sample) in tail.iter_mut().enumerate() {
        let fade = (2.0 * frame as f32 / reach as f32).min(1.0);
        *sample += (before_seam[frame] - *sample) * fade;
    }
    Ends {
        head: after_seam.to_vec(),
        tail,
    }
}

fn convert(channel: &[f32], from: u32, to: u32) -> Result<Vec<f32>, String> {
    // With an even count of frames on both sides the filter's delay is a whole number of frames,
    // which rubato takes off exactly.
    let common = gcd(from, to).max(1);
    let periods = FILTER_FRAMES
        .div_ceil((from.min(to) / common).max(1))
        .next_multiple_of(2);
    let chunk = (from / common * periods) as usize;
    let sub_chunks = 1;
    let channel_count = 1;
    let window = WindowFunction::BlackmanHarris2;
    let mut resampler = Fft::<f32>::new_custom(
        from as usize,
        to as usize,
        chunk,
        sub_chunks,
        channel_count,
        window,
        FixedSync::Both,
    )
    .map_err(|error| error.to_string())?;
    let input = InterleavedSlice::new(channel, channel_count, channel.len())
        .map_err(|error| error.to_string())?;
    let mut output = resampler
        .process_all(&input, channel.len(), None)
        .map_err(|error| error.to_string())?
        .take_data();
    let frames = (channel.len() as u64 * u64::from(to)).div_ceil(from.into());
    output.truncate(frames as usize);
    Ok(output)
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}
