//! A value for every parameter, and the engine's settings that they add up to.

use std::ops::Index;

use super::{Global, Kind, LaneParam, ParamId};
use crate::euclid::Sequence;
use crate::sampler::{Choke, Playback, Routing};
use crate::sequencer::{ClockSettings, ClockSource, Logic, Rate, Restart};
use crate::{LANES, engine, sampler, sequencer};

#[derive(Clone, Debug, PartialEq)]
pub struct Values([f32; ParamId::COUNT]);

impl Default for Values {
    fn default() -> Self {
        Self::from_fn(ParamId::default)
    }
}

impl<I: Into<ParamId>> Index<I> for Values {
    type Output = f32;

    fn index(&self, id: I) -> &f32 {
        &self.0[id.into().index()]
    }
}

impl Values {
    pub fn from_fn(value_of: impl Fn(ParamId) -> f32) -> Self {
        let mut values = Self([0.0; _]);
        ParamId::all().for_each(|id| values.set(id, value_of(id)));
        values
    }

    pub fn set(&mut self, id: impl Into<ParamId>, value: f32) {
        let id = id.into();
        self.0[id.index()] = id.kind().snap(value);
    }

    /// Applies `L1 Hits=5`.
    pub fn assign(&mut self, assignment: &str) -> Result<ParamId, String> {
        let (name, text) = assignment.split_once('=').ok_or("expected NAME=VALUE, such as \"L1 Hits=5\"")?;
        let id = ParamId::named(name).ok_or_else(|| format!("there is no parameter named '{}'", name.trim()))?;
        self.set(id, id.kind().parse(text).map_err(|error| error.to_string())?);
        Ok(id)
    }

    pub fn settings(&self) -> engine::Settings {
        let mut settings = engine::Settings::default();
        read_settings(&mut settings, Changed::ALL, |id| self[id]);
        settings
    }
}

/// A bit for each lane, and one for the global parameters.
#[derive(Clone, Copy)]
pub struct Changed(pub u32);

impl Changed {
    pub const ALL: Self = Self(u32::MAX);

    pub fn group(lane: Option<usize>) -> Self {
        Self(1 << lane.unwrap_or(LANES))
    }

    fn includes(self, lane: Option<usize>) -> bool {
        self.0 & Self::group(lane).0 != 0
    }
}

/// Brings the changed parts of `settings` up to date. Safe on the audio thread.
pub fn read_settings(settings: &mut engine::Settings, changed: Changed, value_of: impl Fn(ParamId) -> f32) {
    let exact = |id: ParamId| if id.kind().is_stepped() { value_of(id).into() } else { id.kind().exact(value_of(id)) };
    let global = |param: Global| exact(param.into());
    let engine::Settings { rhythm, sound } = settings;
    if changed.includes(None) {
        rhythm.clock = ClockSettings {
            source: ClockSource::from_index(global(Global::Clock) as usize),
            tempo: global(Global::Tempo),
            play: global(Global::Play) > 0.0,
        };
        rhythm.restart = Restart::from_index(global(Global::Restart) as usize);
        rhythm.swing = global(Global::Swing) / 100.0;
        rhythm.density_percent = global(Global::Density);
        rhythm.seed = global(Global::Seed) as u32;
        rhythm.midi_out = global(Global::MidiOut) > 0.0;
        rhythm.bypass = global(Global::Bypass) > 0.0;
        sound.volume = gain(global(Global::Volume));
    }
    for lane in (0..LANES).filter(|&lane| changed.includes(Some(lane))) {
        rhythm.lanes[lane] = rhythm_of(|param| exact(param.of(lane)));
        sound.lanes[lane] = sound_of(|param| exact(param.of(lane)));
    }
    let has_sound = global(Global::Sound) > 0.0 && !rhythm.bypass;
    for (lane, own) in sound.lanes.iter_mut().enumerate() {
        own.audible = has_sound && rhythm.is_audible(lane);
    }
}

fn rhythm_of(value: impl Fn(LaneParam) -> f64) -> sequencer::LaneSettings {
    let share = |param| value(param) / 100.0;
    sequencer::LaneSettings {
        hits: value(LaneParam::Hits) as u32,
        steps: value(LaneParam::Steps) as u32,
        rotation: value(LaneParam::Rotation) as i32,
        rate: Rate::from_index(value(LaneParam::Rate) as usize),
        note: value(LaneParam::Note) as u8,
        channel: (value(LaneParam::Channel) - 1.0) as u8,
        velocity: value(LaneParam::Velocity) as u8,
        length: share(LaneParam::Length),
        mute: value(LaneParam::Mute) > 0.0,
        solo: value(LaneParam::Solo) > 0.0,
        sequence: Sequence::from_index(value(LaneParam::Sequence) as usize),
        invert: value(LaneParam::Invert) > 0.0,
        even: share(LaneParam::Even),
        contour: share(LaneParam::Contour),
        swing_amount: share(LaneParam::SwingAmount),
        accents: value(LaneParam::Accents) as u32,
        accent_shift: value(LaneParam::AccentShift) as i32,
        accent_velocity: value(LaneParam::AccentVelocity) as u8,
        chance: share(LaneParam::Chance),
        ratchet: value(LaneParam::Ratchet) as u32,
        ratchet_chance: share(LaneParam::RatchetChance),
        logic: Logic::from_index(value(LaneParam::Logic) as usize),
        logic_lane: (value(LaneParam::LogicLane) - 1.0) as usize,
    }
}

/// All but `audible`, which depends on the other lanes.
fn sound_of(value: impl Fn(LaneParam) -> f64) -> sampler::LaneSettings {
    let decay_ms = value(LaneParam::Decay);
    sampler::LaneSettings {
        audible: false,
        playback: Playback::from_index(value(LaneParam::Playback) as usize),
        level: gain(value(LaneParam::Level)),
        pan: value(LaneParam::Pan) as f32 / 100.0,
        tune_semitones: value(LaneParam::Tune),
        decay_seconds: (decay_ms < Kind::FULL_DECAY_MS.into()).then_some(decay_ms / 1000.0),
        choke: Choke::from_index(value(LaneParam::Choke) as usize),
        routing: Routing::from_index(value(LaneParam::Output) as usize),
    }
}

fn gain(decibels: f64) -> f32 {
    if decibels > Kind::SILENT_DB.into() { 10_f32.powf(decibels as f32 / 20.0) } else { 0.0 }
}
