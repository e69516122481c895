//! Sets a lane to play a loop in time.

use super::LaneParam::{self, *};
use super::Patch;
use crate::euclid::MAX_STEPS;
use crate::sampler;
use crate::sequencer;

/// A loop is a whole beat already, so it is about as loud as the kick.
const PEAK_DECIBELS: f32 = -3.0;
const VELOCITY: f32 = 120.0;
const LOOP_BEATS_OFF: f32 = 0.0;
const NO_LENGTH: (sampler::LoopLength, f32) = (sampler::LoopLength::Free, LOOP_BEATS_OFF);
/// The first of these that gives no more steps than a lane has is taken.
const RATES: [sequencer::Rate; 5] = [
    sequencer::Rate::Sixteenth,
    sequencer::Rate::Eighth,
    sequencer::Rate::Quarter,
    sequencer::Rate::Half,
    sequencer::Rate::Whole,
];
/// Left from the lane's last sound, any of these would put holes or stutters into the loop.
const PLAIN_RHYTHM: [LaneParam; 13] = [
    Sequence,
    Invert,
    Range,
    SliceStride,
    Chance,
    Ratchet,
    Logic,
    Even,
    Contour,
    Accents,
    Drift,
    Evolve,
    Sweep,
];

/// Says how a loop is kept in time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum InTime {
    /// A sliced loop keeps its pitch.
    Sliced,
    /// A whole loop's pitch follows the tempo.
    Whole,
}

impl InTime {
    /// Lists the ways in which a loop of so many quarter notes can be kept in time.
    pub fn ways_for(beats: f64, bar_beats: f64) -> &'static [Self] {
        match length_of(beats, bar_beats) {
            Some(_) => &[Self::Whole, Self::Sliced],
            None => &[Self::Sliced],
        }
    }
}

impl Patch {
    /// Gives the lane a hit on every step of `scene`, for a loop of so many quarter notes.
    pub fn play_in_time(
        &mut self,
        scene: usize,
        lane: usize,
        beats: f64,
        how: InTime,
        bar_beats: f64,
    ) {
        let steps_at =
            |rate: sequencer::Rate| (beats / rate.beats().unwrap_or(beats)).round() as f32;
        let fitting = RATES
            .into_iter()
            .find(|&rate| steps_at(rate) <= MAX_STEPS as f32);
        let rate = fitting.unwrap_or(sequencer::Rate::Whole);
        let steps = steps_at(rate).clamp(1.0, MAX_STEPS as f32);

        let (playback, slices) = match how {
            InTime::Sliced => (sequencer::Playback::OneShot, steps),
            InTime::Whole => (sequencer::Playback::Loop, 1.0),
        };
        let (length, own_beats) = length_of(beats, bar_beats).unwrap_or(NO_LENGTH);
        let plain = [Start, Reverse, Filter, Tune, Choke, Pan].map(|param| (param, 0.0));
        let sound = [
            (Decay, Decay.of(lane).default()),
            (Playback, f32::from(playback as u8)),
            (LoopLength, f32::from(length as u8)),
            (LoopBeats, own_beats),
            (Slices, slices),
            (SliceSnap, f32::from(how == InTime::Sliced)),
            (Voices, 1.0),
        ];
        self.set_for_all_scenes(scene, lane, plain.into_iter().chain(sound));
        self.change_content(scene, |content| {
            let mut set = |param: LaneParam, value| content.values.set(param.of(lane), value);
            for param in PLAIN_RHYTHM {
                set(param, param.of(lane).default());
            }
            set(Rotation, 0.0);
            set(Hits, steps);
            set(Steps, steps);
            set(Rate, f32::from(rate as u8));
            set(Length, 100.0);
            content.edits[lane].clear();
        });
    }

    /// `peak` is the loop's highest sample.
    pub fn level_loop(&mut self, scene: usize, lane: usize, peak: f32) {
        self.set_loudness(scene, lane, VELOCITY, peak, PEAK_DECIBELS);
    }
}

/// Returns Loop Length and Loop Beats, if either can name the length.
fn length_of(beats: f64, bar_beats: f64) -> Option<(sampler::LoopLength, f32)> {
    let mut lengths = sampler::LoopLength::ALL.iter().copied();
    if let Some(length) = lengths.find(|length| length.beats(bar_beats) == Some(beats)) {
        return Some((length, LOOP_BEATS_OFF));
    }
    let (_, most_beats) = LoopBeats.of(0).kind().bounds();
    let can_be_counted = beats.fract() == 0.0 && beats <= most_beats.into();
    can_be_counted.then_some((sampler::LoopLength::Free, beats as f32))
}
