//! Runs the lanes against the clock, block by block, and puts their events in time order.
//!
//! A block begins by reading the transport. That may bring `changes` of settings or bars, or one of
//! the `jumps`. Then it is played up to each `incoming` note, and to its end, and each hit is
//! sent out by `sounding`, after waiting for the `chords` if it has to.

mod changes;
mod chords;
mod incoming;
mod jumps;
mod recording;
mod sounding;

use std::array;
use std::sync::Arc;

use self::recording::Claim;
use crate::LANES;
use crate::sequencer::midi::{Chord, HeldNotes, SceneKeys};
use crate::sequencer::output::{Output, Position, Pulse};
use crate::sequencer::playback::{Gates, Lane, Sounding};
use crate::sequencer::score::{EditsAndChain, Scores};
use crate::sequencer::settings::Settings;
use crate::sequencer::time::{Clock, Motion, Span, Transport};

/// A start or a jump still plays the hits this far behind it.
const CATCH_UP_SECONDS: f64 = 0.001;

pub struct Sequencer {
    clock: Clock,
    /// How many frames of this block have been played.
    frame: u32,
    /// All that was due before this position has been played.
    played_to: f64,
    /// Nothing is due before this position, which makes most blocks cost one comparison.
    due: f64,
    /// The end of the host's loop, as the lanes know it.
    loop_end: f64,
    /// The settings, the edits or the chain have changed since the last block began.
    is_stale: bool,
    /// How many there have been, which gives each its id.
    strikes: u32,
    scene_at_stop: usize,
    /// The next bar line, where another scene may come into force.
    next_line: f64,
    /// Added to a position, this gives a count of beats that never jumps back.
    beats_jumped: f64,
    /// Which lanes Mute, Solo and Bypass let through.
    audible: [bool; LANES],
    settings: Box<Settings>,
    edits_and_chain: Arc<EditsAndChain>,
    scores: Box<Scores>,
    lanes: Box<[Lane; LANES]>,
    notes: HeldNotes,
    gates: Gates,
    scene_keys: SceneKeys,
    chord: Box<Chord>,
    /// For each lane, the latest first.
    claims: [[Claim; 2]; LANES],
}

impl Sequencer {
    pub fn new(
        settings: &Settings,
        edits_and_chain: Arc<EditsAndChain>,
        sample_rate: f64,
        max_block_frames: usize,
    ) -> Self {
        let scores = Box::new(Scores::new(settings, edits_and_chain.clone()));
        Self {
            clock: Clock::new(sample_rate, max_block_frames),
            frame: 0,
            played_to: 0.0,
            due: f64::INFINITY,
            loop_end: f64::INFINITY,
            is_stale: true,
            strikes: 0,
            scene_at_stop: 0,
            next_line: f64::INFINITY,
            beats_jumped: 0.0,
            gates: Gates::default(),
            audible: [false; LANES],
            settings: Box::new(*settings),
            lanes: Box::new(array::from_fn(|lane| Lane::new(&scores, lane))),
            notes: HeldNotes::default(),
            scene_keys: SceneKeys::default(),
            chord: Box::default(),
            claims: Default::default(),
            edits_and_chain,
            scores,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.reset();
        self.clock.prepare(sample_rate, max_block_frames);
    }

    /// Forgets the position. Held notes are released in the next block.
    pub fn reset(&mut self) {
        self.clock.stop();
        self.notes.abandon();
        self.gates.clear();
        self.lift_scene_keys();
        *self.chord = Chord::default();
        self.is_stale = true;
    }

    /// While stopped: beat 0, as it was last played. `None` if nothing ever was.
    pub fn pulse(&self) -> Option<Pulse> {
        let beats = if self.clock.is_running() {
            self.clock.beats()
        } else {
            0.0
        };
        (self.clock.tempo() > 0.0).then(|| self.pulse_at(beats))
    }

    /// While stopped it is the selected one, or on Chain the last that played.
    pub fn scene_in_force(&self) -> usize {
        if self.clock.is_running() {
            return self.scores.scene_at(self.clock.beats());
        }
        let at_rest = self.scores.timeline.scene_at_rest(self.settings.selection);
        at_rest.unwrap_or(self.scene_at_stop)
    }

    /// `None` while the lanes wait.
    pub fn position(&self) -> Option<Position> {
        let beats = self.clock.beats();
        self.clock.is_running().then(|| Position {
            beats,
            tempo: self.clock.tempo(),
            bars: self.scores.bars,
            scene: self.scores.scene_at(beats),
            is_waiting: self.scores.timeline.is_waiting(beats),
        })
    }

    #[inline(always)]
    pub fn begin_block(&mut self, transport: &Transport, output: &mut impl Output) {
        self.frame = 0;
        self.notes.settle(output);
        self.follow(transport, output);
    }

    /// Reads the transport at the frame that has been reached.
    #[inline(always)]
    fn follow(&mut self, transport: &Transport, output: &mut impl Output) {
        let motion = self.clock.read(transport, &self.settings.clock);
        if matches!(motion, Motion::Corrected | Motion::Jumped { .. }) || self.is_stale {
            self.take_on_changes(motion, output);
        }
        if self.clock.loop_end().unwrap_or(f64::INFINITY) != self.loop_end {
            self.move_loop_end();
        }
        match motion {
            Motion::Waiting => {}
            Motion::Corrected => output.retime(self.pulse_at(self.clock.beats())),
            Motion::Steady => {}
            Motion::Stopped => self.stop(output),
            Motion::Jumped { back_by } => self.seek(back_by, output),
        }
    }

    /// Plays the block up to, and not including, `frame`.
    #[inline(always)]
    pub fn play_until(&mut self, frame: u32, output: &mut impl Output) {
        if self.frame < frame && self.clock.is_running() {
            match self.clock.skip_if_empty(frame - self.frame, Some(self.due)) {
                Some(horizon) => self.played_to = horizon,
                None => self.play_spans(frame, output),
            }
        }
        // While stopped, a key still acts at its own frame.
        self.frame = self.frame.max(frame);
    }

    #[inline(never)]
    fn play_spans(&mut self, frame: u32, output: &mut impl Output) {
        while self.frame < frame {
            let span = self.clock.advance(frame - self.frame);
            if self.due < span.horizon {
                self.play_span(&span, output);
            }
            self.frame += span.frames;
            self.played_to = span.horizon;
            if let Some(start) = span.wraps_to {
                self.wrap(start, output);
            }
        }
    }

    /// Visits each frame on which something is due: note-offs and gates first, then the lanes.
    fn play_span(&mut self, span: &Span, output: &mut impl Output) {
        while self.due < span.horizon {
            let frame = span.frame_for(self.due, self.catch_up_beats());
            let in_block = self.frame + frame.offset;
            self.notes
                .release_lanes(in_block, output, |_, end| end < frame.horizon);
            if self.next_line < frame.horizon {
                self.announce_scene(self.next_line, in_block, output);
            }
            self.close_gates(&frame, output);
            self.sound_waiting_hits(span, &frame, output);
            for lane in 0..LANES {
                if self.lanes[lane].due() >= frame.horizon {
                    continue;
                }
                let mut sounding = Sounding::new();
                self.lanes[lane].play(&self.scores, &frame, &mut sounding);
                for &hit in &sounding {
                    if self.audible[lane] && !self.was_played_by_hand(lane, &hit) {
                        self.sound_or_hold_back(lane, hit, span, &frame, output);
                    }
                }
            }
            self.refresh_due();
        }
    }

    /// Says which scene is in force at `beats`, which `frame` plays.
    fn announce_scene(&mut self, beats: f64, frame: u32, output: &mut impl Output) {
        let bars = &self.scores.bars;
        self.next_line = bars.line(bars.bar_at(beats) + 1);
        output.enter_scene(frame, self.scores.scene_at(beats));
    }

    fn announce_scene_in_force(&mut self, output: &mut impl Output) {
        if self.clock.is_running() {
            self.announce_scene(self.clock.beats(), self.frame, output);
            self.refresh_due();
        } else {
            output.enter_scene(self.frame, self.scene_in_force());
        }
    }

    fn catch_up_beats(&self) -> f64 {
        self.clock.beats_in(CATCH_UP_SECONDS)
    }

    fn refresh_due(&mut self) {
        let lanes = self.lanes.iter().map(Lane::due);
        let next_end = self.notes.next_end().min(self.gates.next_end());
        let next_other = self.next_line.min(self.chord.next_due());
        self.due = lanes.fold(next_end.min(next_other), f64::min);
    }
}
