//! Runs the lanes against the clock, block by block, and puts their events in time order.

use std::array;

use super::clock::{Clock, Cue};
use super::lane::Lane;
use super::notes::HeldNotes;
use super::span::Span;
use super::{Bars, HOST_TICK, Hit, NoteEvent, NoteSink, Score, Settings, Transport};
use crate::LANES;

/// A start or a jump still plays the hits this far behind it.
const CATCH_UP_SECONDS: f64 = 0.001;

/// A hit, for whatever makes its sound. Times are in frames.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strike {
    pub frame: u32,
    pub lane: usize,
    pub velocity: u8,
    /// From `frame` to the end of the gate.
    pub length: u32,
    /// The position of `frame`, were the whole song at this tempo.
    pub song_position: f64,
    /// Playback landed inside this hit, so long after its start.
    pub joined_after: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interruption {
    Stop,
    /// A seek or a loop wrap.
    Jump,
}

/// Called in time order.
pub trait Output: NoteSink {
    fn strike(&mut self, _strike: Strike) {}
    fn interrupt(&mut self, _frame: u32, _interruption: Interruption) {}
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub beats: f64,
    pub tempo: f64,
    pub bars: Bars,
}

pub struct Sequencer {
    clock: Clock,
    score: Score,
    lanes: [Lane; LANES],
    notes: HeldNotes,
    /// They take effect at the start of the next block.
    new_settings: Option<Settings>,
    /// Which lanes Mute, Solo and Bypass let through.
    audible: [bool; LANES],
    frame: u32,
    /// All that was due before this position has been played.
    played_to: f64,
    /// Nothing is due before this position, which makes most blocks cost one comparison.
    due: f64,
}

impl Sequencer {
    pub fn new(settings: &Settings, sample_rate: f64, max_block_frames: usize) -> Self {
        Self {
            clock: Clock::new(sample_rate, max_block_frames),
            score: Score::new(settings, Bars::from_zero(4.0)),
            lanes: array::from_fn(Lane::new),
            notes: HeldNotes::default(),
            new_settings: Some(*settings),
            audible: [false; LANES],
            frame: 0,
            played_to: 0.0,
            due: f64::INFINITY,
        }
    }

    pub fn configure(&mut self, settings: &Settings) {
        self.new_settings = Some(*settings);
    }

    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.reset();
        self.clock.prepare(sample_rate, max_block_frames);
    }

    /// Forgets the position. Held notes are released in the next block.
    pub fn reset(&mut self) {
        self.clock.stop();
        self.notes.abandon();
    }

    /// The position in frames, were the whole song at this tempo.
    pub fn song_position(&self) -> Option<f64> {
        self.clock.is_running().then(|| self.clock.beats() / self.clock.beats_per_frame())
    }

    /// `None` while the lanes wait.
    pub fn position(&self) -> Option<Position> {
        let clock = &self.clock;
        clock.is_running().then(|| Position { beats: clock.beats(), tempo: clock.tempo(), bars: self.score.bars() })
    }

    #[inline(always)]
    pub fn begin_block(&mut self, transport: &Transport, output: &mut impl Output) {
        self.frame = 0;
        self.notes.settle(output);
        let clock_settings = &self.new_settings.as_ref().unwrap_or(self.score.settings()).clock;
        let cue = self.clock.sync(transport, clock_settings);
        if self.clock.take_bars_may_differ() || self.new_settings.is_some() {
            self.revise(cue == Cue::Continued, output);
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
                self.wrap(start, output);
            }
        }
    }

    /// Passes an incoming note on. The block must have been played up to its frame.
    pub fn pass(&mut self, event: NoteEvent, output: &mut impl Output) {
        self.notes.pass(event, output);
    }

    /// The note-ons of the incoming notes that are down.
    pub fn incoming_notes(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.notes.incoming()
    }

    /// The lanes that an incoming `key` plays.
    pub fn lanes_on(&self, key: u8) -> impl Iterator<Item = usize> {
        (0..LANES).filter(move |&lane| self.audible[lane] && self.score.settings().lanes[lane].note == key)
    }

    #[inline(never)]
    fn revise(&mut self, keeps_place: bool, output: &mut impl Output) {
        let new_settings = self.new_settings.take();
        let settings = new_settings.as_ref().unwrap_or(self.score.settings());
        let bars = self.clock.bars(settings.restart);
        if new_settings.is_none() && bars == self.score.bars() {
            return;
        }
        let (settings, old_grids): (_, [_; LANES]) = (*settings, array::from_fn(|lane| *self.score.grid(lane)));
        self.score.update(&settings, bars);
        self.audible = array::from_fn(|lane| settings.is_audible(lane) && !settings.bypass);
        self.notes.release_lanes(0, output, |lane, _| !(self.audible[lane] && settings.midi_out));
        if keeps_place {
            for (lane, old_grid) in self.lanes.iter_mut().zip(&old_grids) {
                lane.revise(&self.score, old_grid, self.played_to);
            }
            self.refresh_due();
        }
    }

    #[cold]
    fn land(&mut self, back_by: Option<f64>, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        let here = Span::new(self.clock.beats(), self.clock.beats_per_frame(), 0);
        self.played_to = here.start - self.catch_up_beats();
        for index in 0..LANES {
            let echo = back_by.and_then(|beats| after_echo(self.lanes[index].last_hit_time(), beats, &here));
            if let Some(hit) = self.lanes[index].seek(&self.score, self.played_to.max(echo.unwrap_or(f64::MIN))) {
                let joined_after = Some((here.start - hit.time).max(0.0) / here.beats_per_frame);
                if self.audible[index] {
                    output.strike(Strike { joined_after, ..self.strike_for(index, &hit, &here, 0) });
                }
            }
        }
        self.refresh_due();
    }

    #[cold]
    fn wrap(&mut self, start: f64, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        let settings = *self.score.settings();
        self.score.update(&settings, self.clock.bars(settings.restart));
        for lane in &mut self.lanes {
            lane.seek(&self.score, start);
        }
        self.played_to = start;
        self.refresh_due();
    }

    #[cold]
    fn interrupt(&mut self, interruption: Interruption, output: &mut impl Output) {
        self.notes.release_lanes(self.frame, output, |_, _| true);
        output.interrupt(self.frame, interruption);
    }

    /// One frame at a time: note-offs first, then the lanes in order.
    #[inline(never)]
    fn play_span(&mut self, span: &Span, output: &mut impl Output) {
        let last_frame = if span.wraps_to.is_some() { span.frames } else { span.frames.saturating_sub(1) };
        while self.due < span.horizon {
            let offset = span.frame_of(self.due).min(last_frame);
            let horizon = span.horizon_before(offset + 1).max(self.due.next_up()).min(span.horizon);
            let overdue = span.horizon_before(offset) - self.catch_up_beats();
            // A step that a change has moved into the past starts now, with its whole length.
            let place = |time: f64| if time < overdue { span.beats_at(offset) } else { time };
            self.notes.release_lanes(self.frame + offset, output, |_, end| end < horizon);
            for index in 0..LANES {
                let Some(hit) = self.lanes[index].play(&self.score, horizon, place) else { continue };
                if !self.audible[index] {
                    continue;
                }
                if self.score.settings().midi_out {
                    // No note is shorter than a frame.
                    let end = (hit.time + hit.length).max(span.beats_at(offset + 1));
                    self.notes.strike(self.frame + offset, index, &hit, end, output);
                }
                output.strike(self.strike_for(index, &hit, span, offset));
            }
            self.refresh_due();
        }
    }

    fn strike_for(&self, lane: usize, hit: &Hit, span: &Span, offset: u32) -> Strike {
        Strike {
            frame: self.frame + offset,
            lane,
            velocity: hit.velocity,
            length: span.frame_of(hit.time + hit.length).saturating_sub(offset).max(1),
            song_position: span.beats_at(offset) / span.beats_per_frame,
            joined_after: None,
        }
    }

    fn catch_up_beats(&self) -> f64 {
        CATCH_UP_SECONDS * self.clock.tempo() / 60.0
    }

    fn refresh_due(&mut self) {
        self.due = self.lanes.iter().map(Lane::due).fold(self.notes.next_end(), f64::min);
    }
}

/// A jump back by whole sixteenths, just after a hit on one, is a loop that the host never announced.
/// The hit on its end has sounded, and the one on its start is the same moment of the music; this
/// gives the position just past that one.
fn after_echo(last_hit_time: f64, back_by: f64, here: &Span) -> Option<f64> {
    let rounding = HOST_TICK / 2.0 + here.beats_per_frame;
    let is_whole_sixteenths = |beats: f64| (beats - (4.0 * beats).round() / 4.0).abs() <= rounding;
    (is_whole_sixteenths(last_hit_time) && is_whole_sixteenths(back_by)).then_some(last_hit_time - back_by + rounding)
}
