//! Finds where the hits in a recording begin.
//!
//! A hit is a leap above all that has just gone by. Leaps are looked for in the level, which shows
//! a kick, and in the slope, which shows a hat over a kick that still rings.

use super::marks::microseconds;

const HOP_SECONDS: f64 = 0.000_5;
/// A leap may take this many hops to rise.
const RISE_HOPS: usize = 8;
/// It is measured against this many hops before that, which hold a whole wave of a deep bass.
const PAST_HOPS: usize = 50;
const LEAST_LEAP: f32 = 1.7;
/// A leap has begun where it is this far above the past.
const FIRST_STIR: f32 = 1.15;
/// Nothing softer than this share of the loudest place is a hit.
const SOFTEST_HIT: f32 = 0.04;
/// One hit can leap several times, as a clap does.
const HOPS_IN_A_HIT: usize = 80;

/// Returns the times of the hits, in microseconds.
pub fn find(channels: &[Vec<f32>], sample_rate: u32) -> Vec<u32> {
    let hop_frames = (HOP_SECONDS * f64::from(sample_rate)).ceil() as usize;
    let mut hops = Vec::new();
    for peaks in peaks_of(channels, hop_frames) {
        hops.extend(leaps(&peaks));
    }
    hops.sort_unstable();
    hops.dedup_by(|later, earlier| *later - *earlier < HOPS_IN_A_HIT);
    // A cut just ahead of a hit leaves all of its edge in the slice.
    let time_of = |hop: usize| microseconds(hop.saturating_sub(1) * hop_frames, sample_rate);
    hops.into_iter().map(time_of).collect()
}

/// Returns the highest level and the steepest slope in each hop.
fn peaks_of(channels: &[Vec<f32>], hop_frames: usize) -> [Vec<f32>; 2] {
    let hops = channels.first().map_or(0, Vec::len).div_ceil(hop_frames);
    let mut levels = vec![0.0_f32; hops];
    let mut slopes = vec![0.0_f32; hops];
    for channel in channels {
        let mut last = 0.0;
        let peaks = levels.iter_mut().zip(&mut slopes);
        for (hop, (level, slope)) in channel.chunks(hop_frames).zip(peaks) {
            for &sample in hop {
                *level = level.max(sample.abs());
                *slope = slope.max((sample - last).abs());
                last = sample;
            }
        }
    }
    [levels, slopes]
}

/// Returns the hop on which each leap begins. One leap may be listed several times.
fn leaps(peaks: &[f32]) -> Vec<usize> {
    let highest = |hops: &[f32]| hops.iter().copied().fold(0.0, f32::max);
    let softest = SOFTEST_HIT * highest(peaks);
    let mut starts = Vec::new();
    for (hop, &peak) in peaks.iter().enumerate() {
        let foot = hop.saturating_sub(RISE_HOPS);
        let mut past = peaks[foot.saturating_sub(PAST_HOPS)..foot].iter().rev();
        if peak > softest && past.all(|&earlier| peak > LEAST_LEAP * earlier) {
            let past = highest(&peaks[foot.saturating_sub(PAST_HOPS)..foot]);
            let stir = (FIRST_STIR * past).max(SOFTEST_HIT * peak);
            starts.extend((foot..=hop).find(|&rising| peaks[rising] > stir));
        }
    }
    starts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sampler::Drum;

    #[test]
    fn each_drum_of_a_loose_beat_is_found_once_and_just_ahead_of_its_start() {
        const RATE: u32 = 44_100;
        let beat = [
            (Drum::Kick, 0.0),
            (Drum::ClosedHat, 0.119),
            (Drum::Snare, 0.443),
            (Drum::Kick, 0.671),
            (Drum::Clap, 1.36),
        ];
        let mut mix = vec![0.0; 2 * RATE as usize];
        for (drum, seconds) in beat {
            let start = (seconds * f64::from(RATE)) as usize;
            let sound = drum.sound(RATE).unwrap();
            for (sum, sample) in mix[start..].iter_mut().zip(sound.stereo()[0]) {
                *sum += sample;
            }
        }
        let found = find(&[mix], RATE);
        assert_eq!(found.len(), beat.len(), "{found:?}");
        for (found, (_, seconds)) in found.into_iter().zip(beat) {
            let ahead = seconds - f64::from(found) / 1e6;
            assert!((0.0..0.002).contains(&ahead), "{ahead} s before {seconds}");
        }
    }
}
