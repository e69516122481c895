//! The engine's settings that the values and the scenes add up to.

use std::array;

use super::arrangement::Arrangement;
use super::params::{Global, Kind, LaneParam, ParamId};
use crate::euclid::Sequence;
use crate::sampler::{Choke, LoopLength, Playback, Routing, Tone};
use crate::sequencer::{
    ClockSettings, ClockSource, EvolveShape, Logic, Rate, Restart, SceneSwitch, Selection,
};
use crate::{LANES, sampler, sequencer};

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

/// Brings the changed parts of the settings up to date. Safe on the audio thread.
pub fn read_settings(
    (rhythm, sound): (&mut sequencer::Settings, &mut sampler::Settings),
    changed: Changed,
    arrangement: &Arrangement,
    value_of: impl Fn(ParamId) -> f32,
) {
    let exact = |id: ParamId, value: f32| {
        if id.kind().is_stepped() {
            value.into()
        } else {
            id.kind().exact(value)
        }
    };
    let global = |param: Global| exact(param.into(), value_of(param.into()));
    if changed.includes(None) {
        rhythm.clock = ClockSettings {
            source: ClockSource::from_index(global(Global::Clock) as usize),
            tempo: global(Global::Tempo),
            play: global(Global::Play) > 0.0,
        };
        rhythm.midi_out = global(Global::MidiOut) > 0.0;
        rhythm.bypass = global(Global::Bypass) > 0.0;
        rhythm.selection = Selection::from_index(global(Global::Scene) as usize);
        rhythm.scene_switch = SceneSwitch::from_index(global(Global::SceneSwitch) as usize);
        rhythm.scene_keys = global(Global::SceneKeys) > 0.0;
        sound.volume = gain(global(Global::Volume));
        for (scene, differences) in rhythm.scenes.iter_mut().zip(&arrangement.differences) {
            let own = |param: Global| {
                differences
                    .get(&param.into())
                    .map_or(global(param), |&value| exact(param.into(), value))
            };
            scene.restart = Restart::from_index(global(Global::Restart) as usize);
            scene.swing = own(Global::Swing) / 100.0;
            scene.density_percent = own(Global::Density);
            scene.seed = own(Global::Seed) as u32;
        }
    }
    for lane in (0..LANES).filter(|&lane| changed.includes(Some(lane))) {
        let base: [f64; LaneParam::ALL.len()] =
            array::from_fn(|index| LaneParam::ALL[index].of(lane))
                .map(|id| exact(id, value_of(id)));
        let plain = rhythm_of(|param| base[param as usize]);
        sound.lanes[lane] = sound_of(|param| base[param as usize]);
        for (scene, differences) in rhythm.scenes.iter_mut().zip(&arrangement.differences) {
            let mut own = None;
            for (&id, &value) in
                differences.range(LaneParam::ALL[0].of(lane)..LaneParam::ALL[0].of(lane + 1))
            {
                if let ParamId::Lane(_, param) = id {
                    own.get_or_insert(base)[param as usize] = exact(id, value);
                }
            }
            scene.lanes[lane] = own.map_or(plain, |own| rhythm_of(|param| own[param as usize]));
        }
    }
    for (lane, own) in sound.lanes.iter_mut().enumerate() {
        own.audible = global(Global::Sound) > 0.0 && rhythm.is_audible(lane);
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
        nudge: share(LaneParam::Nudge),
        humanize_time: share(LaneParam::HumanizeTime),
        humanize_velocity: share(LaneParam::HumanizeVelocity),
        drift: value(LaneParam::Drift) as i32,
        evolve: value(LaneParam::Evolve) as i32,
        evolve_shape: EvolveShape::from_index(value(LaneParam::EvolveShape) as usize),
        evolve_cycles: value(LaneParam::EvolveCycles) as u32,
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
        start: value(LaneParam::Start) / 100.0,
        reverse: value(LaneParam::Reverse) > 0.0,
        tone: Tone {
            filter: value(LaneParam::Filter) / 100.0,
            resonance: value(LaneParam::Resonance) / 100.0,
        },
        loop_length: LoopLength::from_index(value(LaneParam::LoopLength) as usize),
    }
}

fn gain(decibels: f64) -> f32 {
    if decibels > Kind::SILENT_DB.into() {
        10_f32.powf(decibels as f32 / 20.0)
    } else {
        0.0
    }
}
