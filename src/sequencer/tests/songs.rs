//! Seeded random transports and automation, and a host that performs them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::patch::{LaneParam, ParamId, Values};

pub fn config() -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(37),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Default::default()
    }
}

pub const FRAMES: u64 = 150_000;

/// When, which parameter, and where in its range.
pub type Change = (u64, usize, f32);

#[derive(Clone, Debug)]
pub struct Song {
    pub tempo: f64,
    pub meter: (i32, i32),
    pub start: f64,
    pub host_loop: Option<(f64, f64)>,
}

impl Song {
    pub fn bars(&self) -> Bars {
        Bars::from_zero(4.0 * f64::from(self.meter.0) / f64::from(self.meter.1))
    }

    pub fn at(&self, frame: u64) -> Transport {
        let beats = self.start + frame as f64 / RATE * self.tempo / 60.0;
        let beats = self
            .host_loop
            .filter(|host_loop| beats >= host_loop.1)
            .map_or(beats, |(start, end)| {
                start + (beats - start) % (end - start)
            });
        let bar = BarReport {
            meter: Some(self.meter),
            ..BarReport::default()
        };
        Transport {
            bar,
            host_loop: self
                .host_loop
                .map(|(start, end)| HostLoop::between(start, end)),
            ..Transport::playing_at(beats, self.tempo)
        }
    }
}

pub fn songs(loop_share: f64) -> impl Strategy<Value = Song> {
    let meters = prop::sample::select(vec![(4, 4), (3, 4), (7, 8), (1, 8)]);
    let cycles = (0.0..1.0, 0..16, 1..24)
        .prop_map(move |(throw, first, count)| (throw < loop_share).then_some((first, count)));
    (40.0..400.0, meters, -2.0..6.0, cycles).prop_map(
        |(tempo, meter, start, host_loop): (f64, _, f64, _)| {
            let host_loop = host_loop
                .map(|(first, count)| (f64::from(first) / 4.0, f64::from(first + count) / 4.0));
            Song {
                tempo,
                meter,
                start,
                host_loop: host_loop.filter(|host_loop| start < host_loop.1),
            }
        },
    )
}

fn set_share(values: &mut Values, id: ParamId, share: f32) {
    values.set(id, id.kind().unnormalize(share));
}

pub fn automation() -> impl Strategy<Value = Vec<Change>> {
    vec((0..FRAMES, 0..ParamId::COUNT, 0.0..=1.0_f32), 0..150)
}

pub fn sizes() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![1..40_u64, 40..4096_u64], 2..8)
}

/// Plays `frames` of the song in blocks of `sizes`, cut at each change as the framework cuts them.
pub fn perform(
    rig: &mut Rig,
    song: &Song,
    frames: std::ops::Range<u64>,
    changes: &[Change],
    sizes: &[u64],
) {
    let (mut at, mut sizes) = (frames.start, sizes.iter().cycle());
    rig.recording.block_start = rig.recording.block_start.max(at);
    while at < frames.end {
        for &(_, index, share) in changes.iter().filter(|change| change.0 == at) {
            set_share(
                &mut rig.patch.values,
                ParamId::all().nth(index).unwrap(),
                share,
            );
            *rig.sequencer.settings_mut() = rig.patch.settings().rhythm;
        }
        let cuts = changes
            .iter()
            .map(|change| change.0)
            .filter(|&frame| frame > at);
        let end = cuts.fold(frames.end.min(at + sizes.next().unwrap()), u64::min);
        rig.block(&song.at(at), (end - at) as u32);
        at = end;
    }
}

pub fn notes(rig: &Rig) -> Vec<(u64, NoteEvent)> {
    rig.recording
        .events
        .iter()
        .map(|&(frame, event)| (frame, NoteEvent { frame: 0, ..event }))
        .collect()
}

/// The frame, key and velocity of each note of a lane.
pub fn strokes(rig: &Rig, lane: usize) -> Vec<(u64, u8, f32)> {
    let own = rig
        .recording
        .events
        .iter()
        .filter(|(_, event)| event.on && event.origin == Origin::Lane(lane));
    own.map(|&(frame, event)| (frame, event.key, event.velocity))
        .collect()
}

pub fn without(patch: &mut Patch, field: EditField) {
    let edits = std::sync::Arc::make_mut(&mut patch.arrangement.edits_and_chain)
        .edits
        .as_flattened_mut()
        .iter_mut()
        .flatten();
    edits
        .flat_map(|edits| edits.values_mut())
        .for_each(|edit| *edit = edit.with(field, None));
}

/// With no Nudge and no Humanize Time.
pub fn unmoved(mut patch: Patch) -> Patch {
    for id in ParamId::all().filter(|id| {
        matches!(
            id,
            ParamId::Lane(_, LaneParam::Nudge | LaneParam::HumanizeTime)
        )
    }) {
        patch.values.set(id, 0.0);
        patch
            .arrangement
            .differences
            .iter_mut()
            .for_each(|scene| _ = scene.remove(&id));
    }
    without(&mut patch, EditField::Nudge);
    patch
}
