//! A scripted host listens to the engine's sound as well as its notes.

mod clips;
mod erasing;
mod filter;
mod gates;
mod hands;
mod keys;
mod maps;
mod melody;
mod random_maps;
mod sample_facts;
mod script;
mod slices;
mod together;

use std::ops::Range;

use super::*;
use crate::drum_map::DrumMap;
use crate::patch::{Patch, Source};
use crate::sampler::tests::{sine, wav_file};
use crate::sequencer::{ControllerEvent, Holds, HostLoop, NoteEvent};

const RATE: u32 = 48_000;
/// At 120 BPM a beat, a sixteenth and a bar of 4/4 last this many frames.
const BEAT: usize = 24_000;
const STEP: usize = 6000;
const BAR: usize = 4 * BEAT;

/// The notes' frames are counted from the first block.
#[derive(Default)]
struct Notes {
    block_start: u32,
    events: Vec<NoteEvent>,
    controllers: Vec<ControllerEvent>,
}

impl NoteSink for Notes {
    fn send(&mut self, mut event: NoteEvent) -> bool {
        event.frame += self.block_start;
        self.events.push(event);
        true
    }

    fn send_controller(&mut self, mut event: ControllerEvent) -> bool {
        event.frame += self.block_start;
        self.controllers.push(event);
        true
    }
}

/// An incoming note's frame is counted from the start of its block.
#[derive(Clone, Copy)]
struct Incoming {
    frame: u32,
    key: sampler::Key,
    on: bool,
}

struct Rig {
    engine: Engine,
    patch: Patch,
    notes: Notes,
    holds: Holds,
    /// The next block begins with these values of the sustain pedal, each with its channel.
    pedal_moves: Vec<(u8, f32)>,
    tape: Tape,
    left: Vec<f32>,
    right: Vec<f32>,
}

impl Rig {
    fn with(patch: Patch) -> Self {
        let edits_and_chain = patch.arrangement.edits_and_chain.clone();
        let mut engine = Engine::new(&patch.settings(), edits_and_chain, RATE.into(), 4096);
        for (lane, source) in patch.sources.iter().enumerate() {
            engine.set_sound(lane, source.sound(RATE).unwrap());
        }
        Self {
            engine,
            patch,
            notes: Notes::default(),
            holds: Holds::default(),
            pedal_moves: Vec::new(),
            tape: Tape::default(),
            left: Vec::new(),
            right: Vec::new(),
        }
    }

    /// Every lane has `samples` for its sound, and only the first has hits.
    fn playing(samples: &[f32], assignments: &str) -> Self {
        let mut patch = Patch::default();
        patch.sources.fill(source_of(samples));
        let mut rig = Self::with(patch);
        for lane in 2..=crate::LANES {
            rig.set(&format!("L{lane} Hits=0"));
        }
        rig.set(assignments);
        rig
    }

    fn set(&mut self, assignments: &str) {
        for assignment in assignments.split(", ") {
            self.patch.values.assign(assignment).unwrap();
        }
        self.configure();
    }

    /// Gives the rig edits, scenes and a chain, as a song's state would.
    fn arrange(&mut self, text: &str) {
        self.patch.arrangement = crate::files::presets::read_arrangement(text).unwrap();
        let edits_and_chain = self.patch.arrangement.edits_and_chain.clone();
        self.engine.set_edits_and_chain(edits_and_chain);
        self.configure();
    }

    fn set_map(&mut self, map: Option<DrumMap>) {
        self.patch.arrangement.map = map.map(Arc::new);
        self.configure();
    }

    fn configure(&mut self) {
        let settings = self.patch.settings();
        self.engine.configure(|rhythm, sound| {
            *rhythm = settings.rhythm;
            *sound = settings.sound;
        });
    }

    fn block(&mut self, transport: &Transport, frames: usize, incoming: &[Incoming]) {
        let start = self.left.len();
        self.left.resize(start + frames, 0.0);
        self.right.resize(start + frames, 0.0);
        self.notes.block_start = start as u32;
        let mut ports = [&mut self.left[start..], &mut self.right[start..]];
        let mut block = self
            .engine
            .begin_block(transport, &mut ports, &mut self.notes);
        block.record_to(&self.tape);
        block.hold(self.holds);
        for (channel, value) in self.pedal_moves.drain(..) {
            block.control(channel, SUSTAIN_PEDAL, value);
        }
        for note in incoming {
            block.play_until(note.frame);
            if note.on {
                block.press(note.key, 0.8);
            } else {
                let address = Address {
                    channel: Some(note.key.channel),
                    key: Some(note.key.number),
                    id: note.key.id,
                };
                block.lift(address, 0.0);
            }
        }
        block.play_until(frames as u32);
    }

    /// Plays in blocks of `size`, asking `host` about each by its first frame.
    fn run(&mut self, frames: Range<usize>, size: usize, host: impl Fn(usize) -> Transport) {
        for at in frames.clone().step_by(size) {
            self.block(&host(at), size.min(frames.end - at), &[]);
        }
    }

    /// Plays between two song positions, both in frames at 120 BPM.
    fn roll(&mut self, frames: Range<usize>) {
        self.run(frames, 500, at_frame);
    }

    fn onsets(&self) -> Vec<usize> {
        let note_ons = self.notes.events.iter().filter(|note| note.on);
        note_ons.map(|note| note.frame as usize).collect()
    }

    fn peak(&self, frames: Range<usize>) -> f32 {
        let levels = self.left[frames].iter().map(|sample| sample.abs());
        levels.fold(0.0, f32::max)
    }
}

fn source_of(samples: &[f32]) -> Source {
    Source::of_file("test.wav".into(), None, &wav_file(samples, 1, RATE))
}

fn tone(seconds: f64) -> Vec<f32> {
    sine(440.0, RATE, (seconds * f64::from(RATE)) as usize)
}

fn at_frame(frame: usize) -> Transport {
    Transport::playing_at(frame as f64 / BEAT as f64, 120.0)
}
