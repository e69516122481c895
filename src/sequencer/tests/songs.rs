//! A host performs seeded random transports and automation.

use std::ops::Range;

use fastrand::Rng;

use super::*;
use crate::patch::ParamId;

pub const FRAMES: u64 = 150_000;
const CASES: u64 = 256;

/// Tries a property on each seed, and names the one on which it fails.
pub fn for_each_seed(property: impl Fn(&mut Rng)) {
    for seed in 0..CASES {
        println!("seed {seed}");
        property(&mut Rng::with_seed(seed));
    }
}

pub struct Change {
    pub frame: u64,
    pub id: ParamId,
    pub value: f32,
}

impl Change {
    pub fn random(id: ParamId, random: &mut Rng) -> Self {
        Self {
            frame: random.u64(..FRAMES),
            id,
            value: id.kind().unnormalize(random.f32()),
        }
    }
}

pub fn automation(random: &mut Rng) -> Vec<Change> {
    let mut changes = Vec::new();
    for _ in 0..random.u8(..150) {
        let id = ParamId::all().nth(random.usize(..ParamId::COUNT)).unwrap();
        changes.push(Change::random(id, random));
    }
    changes
}

pub fn sizes(random: &mut Rng) -> Vec<u64> {
    let mut sizes = Vec::new();
    for _ in 0..random.u8(2..8) {
        let range = if random.bool() { 1..40 } else { 40..4096 };
        sizes.push(random.u64(range));
    }
    sizes
}

#[derive(Clone, Debug)]
pub struct Song {
    pub tempo: f64,
    pub meter: Meter,
    pub start: f64,
    pub host_loop: Option<HostLoop>,
}

impl Song {
    pub fn random(loop_share: f64, random: &mut Rng) -> Self {
        let start = 8.0 * random.f64() - 2.0;
        let loop_start = f64::from(random.u8(..16)) / 4.0;
        let loop_end = loop_start + f64::from(random.u8(1..24)) / 4.0;
        let loops = random.f64() < loop_share && start < loop_end;
        Self {
            tempo: 40.0 + 360.0 * random.f64(),
            meter: [
                Meter::new(4, 4),
                Meter::new(3, 4),
                Meter::new(7, 8),
                Meter::new(1, 8),
            ][random.usize(..4)],
            start,
            host_loop: loops.then_some(HostLoop::between(loop_start, loop_end)),
        }
    }

    pub fn bars(&self) -> Bars {
        Bars::from_zero(self.meter.bar_beats())
    }

    pub fn frame_beats(&self) -> f64 {
        self.tempo / 60.0 / RATE
    }

    pub fn beats_at(&self, frame: u64) -> f64 {
        let beats = self.start + frame as f64 / RATE * self.tempo / 60.0;
        match self.host_loop {
            Some(host_loop) if beats >= host_loop.end => {
                host_loop.start + (beats - host_loop.start) % host_loop.length()
            }
            _ => beats,
        }
    }

    fn at(&self, frame: u64) -> Transport {
        Transport {
            bar: BarReport::of_meter(Some(self.meter)),
            host_loop: self.host_loop,
            ..Transport::playing_at(self.beats_at(frame), self.tempo)
        }
    }
}

/// Plays `frames` of the song in blocks of `sizes`, cut at each change as the framework cuts them.
pub fn perform(rig: &mut Rig, song: &Song, frames: Range<u64>, changes: &[Change], sizes: &[u64]) {
    let mut at = frames.start;
    let mut sizes = sizes.iter().cycle();
    rig.recording.block_start = rig.recording.block_start.max(at);
    while at < frames.end {
        for change in changes.iter().filter(|change| change.frame == at) {
            rig.patch.values.set(change.id, change.value);
            *rig.sequencer.settings_mut() = rig.patch.settings().rhythm;
        }
        let cuts = changes.iter().map(|change| change.frame);
        let most = frames.end.min(at + sizes.next().unwrap());
        let end = cuts.filter(|&frame| frame > at).fold(most, u64::min);
        rig.block(&song.at(at), (end - at) as u32);
        at = end;
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SentNote {
    pub frame: u64,
    pub key: u8,
    pub velocity: f32,
}

pub fn strokes(rig: &Rig, lane: usize) -> Vec<SentNote> {
    let mut strokes = Vec::new();
    for &(frame, event) in &rig.recording.events {
        if event.on && event.origin == Origin::Lane(lane) {
            strokes.push(SentNote {
                frame,
                key: event.key,
                velocity: event.velocity,
            });
        }
    }
    strokes
}
