//! Runs the lanes against the clock, block by block, and puts their events in time order.
//!
//! A block begins by reading the transport. That may bring `changes` of settings or bars, or one of
//! the `jumps`. Then it is played up to each `incoming` note, and to its end.

mod changes;
mod incoming;
mod jumps;

use std::array;
use std::sync::Arc;

use super::clock::{Clock, Cue};
use super::lane::Lane;
use super::notes::HeldNotes;
use super::scene_keys::SceneKeys;
use super::scores::Scores;
use super::span::{Frame, Span};
use super::{
    Bars, EditsAndChain, Hit, Interruption, Output, Position, Settings, Strike, Transport,
};
use crate::LANES;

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
    /// Which lanes Mute, Solo and Bypass let through.
    audible: [bool; LANES],
    settings: Box<Settings>,
    edits_and_chain: Arc<EditsAndChain>,
    scores: Box<Scores>,
    lanes: Box<[Lane; LANES]>,
    notes: HeldNotes,
    scene_keys: SceneKeys,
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
            audible: [false; LANES],
            settings: Box::new(*settings),
            lanes: Box::new(array::from_fn(|lane| Lane::new(&scores, lane))),
            notes: HeldNotes::default(),
            scene_keys: SceneKeys::default(),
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
        self.lift_scene_keys();
    }

    /// The position in frames, were the whole song at this tempo.
    pub fn song_position(&self) -> Option<f64> {
        let frames = self.clock.beats() / self.clock.beats_per_frame();
        self.clock.is_running().then_some(frames)
    }

    /// As they were last played. `None` if they never were.
    pub fn beat_frames_and_bars(&self) -> Option<(f64, Bars)> {
        let beat_frames = self.clock.beats_per_frame().recip();
        (self.clock.tempo() > 0.0).then_some((beat_frames, self.scores.bars))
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
        let cue = self.clock.sync(transport, &self.settings.clock);
        if self.clock.take_bars_may_differ() || self.is_stale {
            self.take_on_changes(cue, output);
        }
        if self.clock.loop_end() != self.loop_end {
            self.move_loop_end();
        }
        match cue {
            Cue::Waiting | Cue::Continued => {}
            Cue::Stopped => self.interrupt(Interruption::Stop, output),
            Cue::Moved { back_by } => self.land(back_by, output),
        }
    }

    /// Plays the block up to, and not including, `frame`.
    #[inline(always)]
    pub fn play_until(&mut self, frame: u32, output: &mut impl Output) {
        while self.frame < frame && self.clock.is_running() {
            let span = self.clock.advance(frame - self.frame);
            if self.due < span.horizon {
                self.play_span(&span, output);
            }
            self.frame += span.frames;
            self.played_to = span.horizon;
            if let Some(start) = span.wraps_to {
                self.wrap(span.horizon, start, output);
            }
        }
    }

    /// Visits each frame on which something is due: note-offs first, then the lanes in order.
    #[inline(never)]
    fn play_span(&mut self, span: &Span, output: &mut impl Output) {
        while self.due < span.horizon {
            let frame = span.frame_for(self.due, self.catch_up_beats());
            let in_block = self.frame + frame.offset;
            self.notes
                .release_lanes(in_block, output, |_, end| end < frame.horizon);
            for lane in 0..LANES {
                if let Some(hit) = self.lanes[lane].play(&self.scores, &frame)
                    && self.audible[lane]
                {
                    self.sound(lane, &hit, span, &frame, output);
                }
            }
            self.refresh_due();
        }
    }

    fn sound(
        &mut self,
        lane: usize,
        hit: &Hit,
        span: &Span,
        frame: &Frame,
        output: &mut impl Output,
    ) {
        if self.settings.midi_out {
            // No note is shorter than a frame.
            let end = hit.end().max(span.beats_at(frame.offset + 1));
            let in_block = self.frame + frame.offset;
            self.notes.strike(in_block, lane, hit, end, output);
        }
        output.strike(self.strike_for(lane, hit, span, frame.offset));
    }

    fn strike_for(&self, lane: usize, hit: &Hit, span: &Span, offset: u32) -> Strike {
        Strike {
            frame: self.frame + offset,
            lane,
            velocity: hit.velocity,
            pitch: hit.pitch,
            length: span.frame_of(hit.end()).saturating_sub(offset).max(1),
            song_position: span.beats_at(offset) / span.beats_per_frame,
            beat_frames: span.beats_per_frame.recip(),
            bars: self.scores.bars,
            joined_after: None,
        }
    }

    fn catch_up_beats(&self) -> f64 {
        CATCH_UP_SECONDS * self.clock.tempo() / 60.0
    }

    fn refresh_due(&mut self) {
        let lanes = self.lanes.iter().map(Lane::due);
        self.due = lanes.fold(self.notes.next_end(), f64::min);
    }
}
