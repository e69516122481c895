//! Says how the lanes sound, as plain values.

use std::num::NonZeroU8;

use super::Tone;
use crate::LANES;
use crate::choice::choice;
use crate::sequencer::{Playback, SCENES, Voicing};

pub const MOST_VOICES: usize = 4;
pub const SHORTEST_DECAY_MS: f32 = 5.0;
pub const FULL_DECAY_MS: f32 = 8000.0;
/// A Decay's share of its range, raised to this power, is its share of the control's travel.
pub const DECAY_SKEW: f32 = 0.25;

choice! {
    /// A hit silences the other lanes of its group.
    Choke { Off = "Off", A = "A", B = "B" }
}

choice! {
    /// This says how long a loop lasts at any tempo.
    LoopLength {
        Free = "Free",
        OneBeat = "1 beat",
        TwoBeats = "2 beats",
        OneBar = "1 bar",
        TwoBars = "2 bars",
        FourBars = "4 bars",
        EightBars = "8 bars",
    }
}

impl LoopLength {
    pub fn beats(self, bar_beats: f64) -> Option<f64> {
        match self {
            Self::Free => None,
            Self::OneBeat => Some(1.0),
            Self::TwoBeats => Some(2.0),
            Self::OneBar => Some(bar_beats),
            Self::TwoBars => Some(2.0 * bar_beats),
            Self::FourBars => Some(4.0 * bar_beats),
            Self::EightBars => Some(8.0 * bar_beats),
        }
    }
}

/// This is how long a loop lasts by Loop Length and Loop Beats together. The default is free.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LoopSpan {
    pub listed: LoopLength,
    pub beats: Option<NonZeroU8>,
}

impl LoopSpan {
    pub fn beats(self, bar_beats: f64) -> Option<f64> {
        match self.beats {
            Some(beats) => Some(beats.get().into()),
            None => self.listed.beats(bar_beats),
        }
    }
}

choice! {
    Routing { Main = "Main", Own = "Own" }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Settings {
    /// The volume is a gain.
    pub volume: f32,
    /// Sound, Mute, Solo and Bypass let these lanes through.
    pub audible: [bool; LANES],
    /// Each scene is here in full, with what it takes from A.
    pub scenes: [[LaneSettings; LANES]; SCENES],
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LaneSettings {
    pub playback: Playback,
    /// The level is a gain.
    pub level: f32,
    /// Pan runs from -1, which is left, to 1.
    pub pan: f32,
    pub tune_semitones: f64,
    /// `None` lets the whole sample play.
    pub decay_seconds: Option<f64>,
    pub choke: Choke,
    pub routing: Routing,
    /// A hit skips this share of the sound.
    pub start: f64,
    pub reverse: bool,
    pub tone: Tone,
    pub loop_length: LoopSpan,
    pub sample_note: Option<u8>,
    pub snaps_slices: bool,
    pub voices: usize,
}

/// Gives `None` at the top of Decay's range, where a sound plays out in full.
pub fn decay_seconds(decay_ms: f64) -> Option<f64> {
    (decay_ms < FULL_DECAY_MS.into()).then_some(decay_ms / 1000.0)
}

/// Turns Decay by a share of its control's travel.
fn turned_decay(seconds: Option<f64>, turn: f32) -> Option<f64> {
    let range = FULL_DECAY_MS - SHORTEST_DECAY_MS;
    let decay_ms = seconds.map_or(FULL_DECAY_MS, |seconds| (seconds * 1000.0) as f32);
    let travel = ((decay_ms - SHORTEST_DECAY_MS).max(0.0) / range).powf(DECAY_SKEW);
    let share = (travel + turn).clamp(0.0, 1.0).powf(DECAY_SKEW.recip());
    decay_seconds((SHORTEST_DECAY_MS + share * range).into())
}

impl LaneSettings {
    /// Gives the settings with what a hit's step replaces, and what Sweep adds to that.
    pub(super) fn for_hit(mut self, voicing: &Voicing) -> Self {
        if let Some(decay_ms) = voicing.decay_ms {
            self.decay_seconds = decay_seconds(decay_ms.into());
        }
        if voicing.swept_decay != 0.0 {
            self.decay_seconds = turned_decay(self.decay_seconds, voicing.swept_decay);
        }
        let start = voicing.start.map_or(self.start, f64::from);
        self.start = (start + f64::from(voicing.swept_start)).clamp(0.0, 1.0);
        self.reverse = voicing.reverse.unwrap_or(self.reverse);
        self
    }

    /// Pan turns the far side down and never turns anything up, so it cannot cause clipping.
    pub(super) fn gains(&self, volume: f32) -> [f32; 2] {
        [self.pan, -self.pan].map(|away| volume * self.level * (1.0 - away.max(0.0).powi(2)))
    }
}
