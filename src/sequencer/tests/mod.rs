//! The tests of each rule share this scripted host.

mod bars;
mod changes;
mod clocks;
mod feel;
mod held_notes;
mod properties;
mod scenes;
mod songs;
mod sweep;

use std::collections::HashSet;

use super::*;
use crate::patch::Patch;

const RATE: f64 = 48_000.0;
/// At 120 BPM a beat and a sixteenth last this many frames.
const BEAT: u64 = 24_000;
const STEP: u64 = 6000;

#[derive(Default)]
struct Recording {
    block_start: u64,
    events: Vec<(u64, NoteEvent)>,
    controllers: Vec<(u64, ControllerEvent)>,
    sweeps: Vec<(u64, usize, Swept)>,
    refuses: bool,
}

impl NoteSink for Recording {
    fn send(&mut self, event: NoteEvent) -> bool {
        if !self.refuses {
            self.events
                .push((self.block_start + u64::from(event.frame), event));
        }
        !self.refuses
    }

    fn send_controller(&mut self, event: ControllerEvent) -> bool {
        if !self.refuses {
            self.controllers
                .push((self.block_start + u64::from(event.frame), event));
        }
        !self.refuses
    }
}

impl Output for Recording {
    fn sweep(&mut self, frame: u32, lane: usize, swept: Swept) {
        self.sweeps
            .push((self.block_start + u64::from(frame), lane, swept));
    }
}

struct Rig {
    sequencer: Sequencer,
    patch: Patch,
    recording: Recording,
}

impl Rig {
    fn with(patch: Patch) -> Self {
        Self {
            sequencer: Sequencer::new(
                &patch.settings().rhythm,
                patch.arrangement.edits_and_chain.clone(),
                RATE,
                4096,
            ),
            patch,
            recording: Recording::default(),
        }
    }

    /// Plays lane 1 alone, with assignments such as `L1 Hits=3, Swing=60%`.
    fn one_lane(assignments: &str) -> Self {
        let mut rig = Self::with(Patch::default());
        rig.set("L1 Solo=On");
        rig.set(assignments);
        rig
    }

    fn set(&mut self, assignments: &str) {
        for assignment in assignments.split(", ") {
            self.patch.values.assign(assignment).unwrap();
        }
        *self.sequencer.settings_mut() = self.patch.settings().rhythm;
    }

    /// Gives the rig edits, scenes and a chain, as a song's state would.
    fn arrange(&mut self, text: &str) {
        self.patch.arrangement = crate::files::presets::read_arrangement(text).unwrap();
        self.sequencer
            .set_edits_and_chain(self.patch.arrangement.edits_and_chain.clone());
        *self.sequencer.settings_mut() = self.patch.settings().rhythm;
    }

    fn block(&mut self, transport: &Transport, frames: u32) {
        self.sequencer.begin_block(transport, &mut self.recording);
        self.sequencer.play_until(frames, &mut self.recording);
        self.recording.block_start += u64::from(frames);
    }

    /// Plays `frames` in blocks of `size`, asking `host` about each by its first frame.
    fn run(&mut self, frames: u64, size: u64, host: impl Fn(u64) -> Transport) {
        for at in (0..frames).step_by(size as usize) {
            self.block(&host(at), size.min(frames - at) as u32);
        }
    }

    /// Plays from one song position to another, both in frames at 120 BPM.
    fn roll(&mut self, from: u64, to: u64) {
        self.run(to - from, 500, |at| at_frame(from + at));
    }

    fn stop(&mut self) {
        self.block(&Transport::default(), 64);
    }

    fn onsets(&self) -> Vec<u64> {
        self.recording
            .events
            .iter()
            .filter(|(_, event)| event.on)
            .map(|&(frame, _)| frame)
            .collect()
    }

    fn held(&self) -> usize {
        assert!(
            self.recording.events.is_sorted_by_key(|&(frame, _)| frame),
            "events out of order"
        );
        let mut held = HashSet::new();
        for (frame, event) in &self.recording.events {
            let address = (event.channel, event.key);
            assert!(
                if event.on {
                    held.insert(address)
                } else {
                    held.remove(&address)
                },
                "unpaired at {frame}: {event:?}"
            );
        }
        held.len()
    }
}

fn at_frame(frame: u64) -> Transport {
    Transport::playing_at(frame as f64 / BEAT as f64, 120.0)
}

fn steps(numbers: impl IntoIterator<Item = u64>) -> Vec<u64> {
    numbers.into_iter().map(|step| step * STEP).collect()
}

#[track_caller]
fn assert_near(got: &[u64], want: &[f64], frames: f64) {
    let is_near = got.len() == want.len()
        && got
            .iter()
            .zip(want)
            .all(|(&got, want)| (got as f64 - want).abs() <= frames);
    assert!(is_near, "got {got:?}\nwant {want:?}");
}
