//! Works out the engine's settings from the values and the scenes.

use std::array;
use std::collections::BTreeMap;
use std::num::NonZeroU8;

use super::arrangement::Arrangement;
use super::params::{Global, Kind, LaneParam, ParamId};
use crate::drum_map::DrumMap;
use crate::euclid::Sequence;
use crate::sampler::{Choke, LoopLength, LoopSpan, Routing, Tone, decay_seconds};
use crate::sequencer::{
    ClockSettings, ClockSource, EvolveShape, Harmony, Logic, Mapping, Playback, Rate, Restart,
    Scale, SceneSwitch, Selection, Sweep, SweepShape, SweepTarget, Tonic,
};
use crate::{LANES, sampler, sequencer};

/// Holds the exact value of each parameter of one lane, in the order of `LaneParam::ALL`.
type LaneValues = [f64; LaneParam::ALL.len()];

/// Holds a bit for each lane, and one for the global parameters.
#[derive(Clone, Copy)]
pub struct Changed(pub u32);

impl Changed {
    pub const ALL: Self = Self(u32::MAX);

    /// Returns the bit of a lane, or with `None` that of the global parameters.
    pub fn group(lane: Option<usize>) -> Self {
        Self(1 << lane.unwrap_or(LANES))
    }

    fn includes(self, lane: Option<usize>) -> bool {
        self.0 & Self::group(lane).0 != 0
    }
}

/// Brings the changed parts of the settings up to date. It is safe on the audio thread.
pub fn read_settings(
    (rhythm, sound): (&mut sequencer::Settings, &mut sampler::Settings),
    changed: Changed,
    arrangement: &Arrangement,
    value_of: impl Fn(ParamId) -> f32,
) {
    if changed.includes(None) {
        read_globals(rhythm, sound, arrangement, &value_of);
        for (scene, differences) in rhythm.scenes.iter_mut().zip(&arrangement.differences) {
            read_scene_globals(scene, differences, &value_of);
        }
    }
    for lane in 0..LANES {
        if changed.includes(Some(lane)) {
            let base = lane_values(lane, &value_of);
            read_lane_in_every_scene(rhythm, sound, lane, &base, arrangement);
        }
    }
    // One lane's Solo silences the others, so this is never skipped.
    let is_sound_on = value_of(Global::Sound.into()) > 0.0;
    sound.audible = array::from_fn(|lane| is_sound_on && rhythm.is_audible(lane));
}

/// Returns the value without the error of its `f32`. A whole number has none.
fn exact(id: ParamId, value: f32) -> f64 {
    if id.kind().is_stepped() {
        value.into()
    } else {
        id.kind().exact(value)
    }
}

fn read_globals(
    rhythm: &mut sequencer::Settings,
    sound: &mut sampler::Settings,
    arrangement: &Arrangement,
    value_of: &impl Fn(ParamId) -> f32,
) {
    let value = |param: Global| exact(param.into(), value_of(param.into()));
    let is_on = |param| value(param) > 0.0;
    rhythm.clock = ClockSettings {
        source: ClockSource::from_index(value(Global::Clock) as usize),
        tempo: value(Global::Tempo),
        play: is_on(Global::Play),
        meter: arrangement.clock_meter,
    };
    rhythm.midi_out = is_on(Global::MidiOut);
    rhythm.bypass = is_on(Global::Bypass);
    rhythm.selection = Selection::from_index(value(Global::Scene) as usize);
    rhythm.scene_switch = SceneSwitch::from_index(value(Global::SceneSwitch) as usize);
    rhythm.scene_keys = is_on(Global::SceneKeys);
    rhythm.chord_keys = is_on(Global::ChordKeys);
    sound.volume = gain(value(Global::Volume));
}

fn read_scene_globals(
    scene: &mut sequencer::SceneSettings,
    differences: &BTreeMap<ParamId, f32>,
    value_of: &impl Fn(ParamId) -> f32,
) {
    let base = |param: Global| exact(param.into(), value_of(param.into()));
    let own_or_base = |param: Global| match differences.get(&param.into()) {
        Some(&own) => exact(param.into(), own),
        None => base(param),
    };
    scene.restart = Restart::from_index(base(Global::Restart) as usize);
    scene.swing = own_or_base(Global::Swing) / 100.0;
    scene.density_percent = own_or_base(Global::Density);
    scene.seed = own_or_base(Global::Seed) as u32;
    scene.harmony = Harmony::of(
        Tonic::from_index(own_or_base(Global::Key) as usize),
        Scale::from_index(own_or_base(Global::Scale) as usize),
    );
    scene.transpose = own_or_base(Global::Transpose) as i32;
}

fn lane_values(lane: usize, value_of: &impl Fn(ParamId) -> f32) -> LaneValues {
    array::from_fn(|index| {
        let id = LaneParam::ALL[index].of(lane);
        exact(id, value_of(id))
    })
}

fn read_lane_in_every_scene(
    rhythm: &mut sequencer::Settings,
    sound: &mut sampler::Settings,
    lane: usize,
    base: &LaneValues,
    arrangement: &Arrangement,
) {
    let mapped_rhythm_of =
        |values: &LaneValues| mapped(rhythm_of(values), arrangement.map.as_deref());
    let rhythm_in_a = mapped_rhythm_of(base);
    let sound_in_a = sound_of(base);
    for (scene, differences) in arrangement.differences.iter().enumerate() {
        let own = own_lane_values(lane, base, differences);
        rhythm.scenes[scene].lanes[lane] = own.as_ref().map_or(rhythm_in_a, mapped_rhythm_of);
        sound.scenes[scene][lane] = own.as_ref().map_or(sound_in_a, sound_of);
    }
}

/// Returns `base` with a scene's differences laid over it, or `None` if it has none in this lane.
fn own_lane_values(
    lane: usize,
    base: &LaneValues,
    differences: &BTreeMap<ParamId, f32>,
) -> Option<LaneValues> {
    // Ids sort by lane first.
    let first_param = LaneParam::ALL[0];
    let ids_of_lane = first_param.of(lane)..first_param.of(lane + 1);
    let mut own = None;
    for (&id, &value) in differences.range(ids_of_lane) {
        if let ParamId::Lane(_, param) = id {
            let values = own.get_or_insert(*base);
            values[param as usize] = exact(id, value);
        }
    }
    own
}

fn rhythm_of(values: &LaneValues) -> sequencer::LaneSettings {
    let value = |param: LaneParam| values[param as usize];
    let share = |param| value(param) / 100.0;
    let is_on = |param| value(param) > 0.0;
    sequencer::LaneSettings {
        hits: value(LaneParam::Hits) as u32,
        steps: value(LaneParam::Steps) as u32,
        rotation: value(LaneParam::Rotation) as i32,
        rate: Rate::from_index(value(LaneParam::Rate) as usize),
        note: value(LaneParam::Note) as u8,
        channel: (value(LaneParam::Channel) - 1.0) as u8,
        mapping: Mapping::Unmapped,
        velocity: value(LaneParam::Velocity) as u8,
        length: share(LaneParam::Length),
        playback: Playback::from_index(value(LaneParam::Playback) as usize),
        mute: is_on(LaneParam::Mute),
        solo: is_on(LaneParam::Solo),
        sequence: Sequence::from_index(value(LaneParam::Sequence) as usize),
        invert: is_on(LaneParam::Invert),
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
        range: value(LaneParam::Range) as u32,
        stride: value(LaneParam::Stride) as i32,
        slices: value(LaneParam::Slices) as u32,
        slice_stride: value(LaneParam::SliceStride) as i32,
        density_amount: share(LaneParam::DensityAmount),
        roll: is_on(LaneParam::Roll),
        sweep: sweep_of(values),
    }
}

fn sweep_of(values: &LaneValues) -> Sweep {
    let value = |param: LaneParam| values[param as usize];
    Sweep {
        target: SweepTarget::from_index(value(LaneParam::Sweep) as usize),
        from: value(LaneParam::SweepFrom) / 100.0,
        to: value(LaneParam::SweepTo) / 100.0,
        steps: value(LaneParam::SweepSteps) as u16,
        stride: value(LaneParam::SweepStride) as i8,
        shift: value(LaneParam::SweepShift) as u8,
        shape: SweepShape::from_index(value(LaneParam::SweepShape) as usize),
        controller: value(LaneParam::SweepCc) as u8,
    }
}

fn mapped(mut lane: sequencer::LaneSettings, map: Option<&DrumMap>) -> sequencer::LaneSettings {
    if let Some(map) = map {
        lane.mapping = Mapping::of(&lane, map);
    }
    lane
}

fn sound_of(values: &LaneValues) -> sampler::LaneSettings {
    let value = |param: LaneParam| values[param as usize];
    let share = |param| value(param) / 100.0;
    let is_on = |param| value(param) > 0.0;
    sampler::LaneSettings {
        playback: Playback::from_index(value(LaneParam::Playback) as usize),
        level: gain(value(LaneParam::Level)),
        pan: value(LaneParam::Pan) as f32 / 100.0,
        tune_semitones: value(LaneParam::Tune),
        decay_seconds: decay_seconds(value(LaneParam::Decay)),
        choke: Choke::from_index(value(LaneParam::Choke) as usize),
        routing: Routing::from_index(value(LaneParam::Output) as usize),
        start: share(LaneParam::Start),
        reverse: is_on(LaneParam::Reverse),
        tone: Tone {
            filter: share(LaneParam::Filter),
            resonance: share(LaneParam::Resonance),
        },
        loop_length: LoopSpan {
            listed: LoopLength::from_index(value(LaneParam::LoopLength) as usize),
            beats: NonZeroU8::new(value(LaneParam::LoopBeats) as u8),
        },
        sample_note: u8::try_from(value(LaneParam::SampleNote) as i32).ok(),
        snaps_slices: is_on(LaneParam::SliceSnap),
        voices: value(LaneParam::Voices) as usize,
    }
}

fn gain(decibels: f64) -> f32 {
    if decibels > Kind::SILENT_DB.into() {
        10_f32.powf(decibels as f32 / 20.0)
    } else {
        0.0
    }
}
