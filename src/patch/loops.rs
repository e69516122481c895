//! Tells a loop from a single hit, and sets a lane to play it in time.

use super::LaneParam::*;
use super::{Naming, Patch};
use crate::euclid::MAX_STEPS;
use crate::sampler::{self, Sound};
use crate::sequencer;

/// A bar of 4/4 lasts this long at 200 BPM.
const SHORTEST_SECONDS: f64 = 1.2;
/// A hit dies away. Of a loop's quarters, none is this much softer than the loudest.
const SOFTEST_QUARTER: f32 = 0.15;
const WORDS_FOR_LOOPS: [&str; 2] = ["loop", "break"];

/// Says how a loop is kept in time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InTime {
    /// A sliced loop keeps its pitch.
    Sliced,
    /// A whole loop's pitch follows the tempo.
    Whole,
}

/// Returns how long the sound is meant to last, if it looks like a loop. Where its `title` does not
/// say, it is the length that needs the least change of speed at `tempo`.
pub fn loop_length(
    title: &str,
    sound: &Sound,
    tempo: f64,
    bar_beats: f64,
) -> Option<sampler::LoopLength> {
    let is_a_drum = Naming::of(title).is_some();
    let title = title.to_lowercase();
    let by_bars = number_beside("bar", &title).map(|bars| bars * bar_beats);
    let own_tempo = number_beside("bpm", &title).filter(|tempo| (40.0..=300.0).contains(tempo));
    let is_called_a_loop = WORDS_FOR_LOOPS.iter().any(|word| title.contains(word));
    let is_named = by_bars.is_some() || own_tempo.is_some() || is_called_a_loop;
    let sounds_like_one = !is_a_drum && sound.seconds() >= SHORTEST_SECONDS && keeps_going(sound);
    if !is_named && !sounds_like_one {
        return None;
    }
    let beats = by_bars.unwrap_or(sound.seconds() * own_tempo.unwrap_or(tempo) / 60.0);
    let octaves_off = |length: &sampler::LoopLength| {
        length
            .beats(bar_beats)
            .map_or(f64::INFINITY, |own| (own / beats).log2().abs())
    };
    let lengths = sampler::LoopLength::ALL.iter().copied();
    let nearest = lengths.min_by(|a, b| octaves_off(a).total_cmp(&octaves_off(b)))?;
    (octaves_off(&nearest) <= 0.5).then_some(nearest)
}

fn keeps_going(sound: &Sound) -> bool {
    let peaks = Vec::from_iter(
        sound
            .outline(4)
            .into_iter()
            .map(|(low, high)| high.max(-low)),
    );
    let loudest = peaks.iter().copied().fold(0.0, f32::max);
    peaks.iter().all(|&peak| peak > SOFTEST_QUARTER * loudest)
}

/// Reads the 100 of `100bpm`, `100 bpm` or `bpm_100`.
fn number_beside(word: &str, title: &str) -> Option<f64> {
    const SPACERS: [char; 3] = [' ', '_', '-'];
    let (before, after) = title.split_once(word)?;
    let is_not_a_digit = |c: char| !c.is_ascii_digit();
    let leading = before
        .trim_end_matches(SPACERS)
        .rsplit(is_not_a_digit)
        .next()?;
    let trailing = after
        .trim_start_matches(SPACERS)
        .split(is_not_a_digit)
        .next()?;
    let may_trail = word == "bpm";
    leading
        .parse()
        .ok()
        .or(trailing.parse().ok().filter(|_| may_trail))
}

impl Patch {
    /// Gives the lane a hit on every step of `scene`.
    pub fn play_in_time(
        &mut self,
        scene: usize,
        lane: usize,
        length: sampler::LoopLength,
        how: InTime,
        bar_beats: f64,
    ) {
        let beats = length.beats(bar_beats).unwrap_or(bar_beats);
        let steps_at =
            |rate: sequencer::Rate| (beats / rate.beats().unwrap_or(beats)).round() as f32;
        let rates = [sequencer::Rate::Sixteenth, sequencer::Rate::Eighth];
        let fitting = rates
            .into_iter()
            .find(|&rate| steps_at(rate) <= MAX_STEPS as f32);
        let rate = fitting.unwrap_or(sequencer::Rate::Quarter);
        let steps = steps_at(rate);

        let (playback, slices) = match how {
            InTime::Sliced => (sequencer::Playback::OneShot, steps),
            InTime::Whole => (sequencer::Playback::Loop, 1.0),
        };
        let mut sound =
            Vec::from_iter([Start, Reverse, Filter, Tune, Choke, Pan].map(|param| (param, 0.0)));
        sound.push((Decay, Decay.of(lane).default()));
        sound.push((Playback, f32::from(playback as u8)));
        sound.push((LoopLength, f32::from(length as u8)));
        sound.push((Slices, slices));
        sound.push((Voices, 1.0));
        for (param, value) in sound {
            self.values.set(param.of(lane), value);
            self.arrangement.differences[scene].remove(&param.of(lane));
        }
        self.change_content(scene, |content| {
            let mut set =
                |param: super::LaneParam, value| content.values.set(param.of(lane), value);
            for param in [Rotation, Sequence, Invert, Range] {
                set(param, 0.0);
            }
            set(Hits, steps);
            set(Steps, steps);
            set(Rate, f32::from(rate as u8));
            set(SliceStride, 1.0);
            set(Length, 100.0);
            content.edits[lane].clear();
        });
    }
}
