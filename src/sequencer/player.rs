//! Runs the lanes against the clock, block by block, and puts their events in time order.

use std::array;
use std::sync::Arc;

use arrayvec::ArrayVec;

use super::clock::{Clock, Cue};
use super::hidden_wrap::HiddenWrap;
use super::lane::Lane;
use super::notes::HeldNotes;
use super::scene_keys::SceneKeys;
use super::scores::Scores;
use super::span::Span;
use super::{
    Bars, EPSILON, EditsAndChain, Hit, Interruption, NoteEvent, Output, Position, Settings, Strike,
    Transport,
};
use crate::LANES;

/// A start or a jump still plays the hits this far behind it.
const CATCH_UP_SECONDS: f64 = 0.001;

pub struct Sequencer {
    clock: Clock,
    frame: u32,
    /// All that was due before this position has been played.
    played_to: f64,
    /// Nothing is due before this position, which makes most blocks cost one comparison.
    due: f64,
    loop_end: f64,
    /// The settings or the edits or the chain have changed, which takes effect at the start of the next block.
    is_stale: bool,
    /// Which lanes Mute, Solo and Bypass let through.
    audible: [bool; LANES],
    settings: Box<Settings>,
    edits_and_chain: Arc<EditsAndChain>,
    scores: Box<Scores>,
    lanes: Box<[Lane; LANES]>,
    notes: HeldNotes,
    keys: SceneKeys,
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
            keys: SceneKeys::default(),
            edits_and_chain,
            scores,
        }
    }

    /// Between blocks.
    pub fn settings_mut(&mut self) -> &mut Settings {
        self.is_stale = true;
        &mut self.settings
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Between blocks. The caller keeps a reference to each until the sequencer has let go
    /// of it, so that nothing is freed here.
    pub fn set_edits_and_chain(&mut self, edits_and_chain: Arc<EditsAndChain>) {
        (self.edits_and_chain, self.is_stale) = (edits_and_chain, true);
    }

    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.reset();
        self.clock.prepare(sample_rate, max_block_frames);
    }

    /// Forgets the position. Held notes are released in the next block.
    pub fn reset(&mut self) {
        self.clock.stop();
        self.notes.abandon();
        (self.keys, self.scores.timeline.held) = Default::default();
    }

    /// The position in frames, were the whole song at this tempo.
    pub fn song_position(&self) -> Option<f64> {
        self.clock
            .is_running()
            .then(|| self.clock.beats() / self.clock.beats_per_frame())
    }

    /// As they were last played. `None` if they never were.
    pub fn beat_frames_and_bars(&self) -> Option<(f64, Bars)> {
        (self.clock.tempo() > 0.0).then(|| (self.clock.beats_per_frame().recip(), self.scores.bars))
    }

    /// `None` while the lanes wait.
    pub fn position(&self) -> Option<Position> {
        let clock = &self.clock;
        clock.is_running().then(|| Position {
            beats: clock.beats(),
            tempo: clock.tempo(),
            bars: self.scores.bars,
            scene: self.scores.scene_at(clock.beats()),
            is_waiting: self.scores.timeline.is_waiting(clock.beats()),
        })
    }

    #[inline(always)]
    pub fn begin_block(&mut self, transport: &Transport, output: &mut impl Output) {
        self.frame = 0;
        self.notes.settle(output);
        let cue = self.clock.sync(transport, &self.settings.clock);
        if self.clock.take_bars_may_differ() || self.is_stale {
            self.revise(cue, output);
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

    /// For the start of a file that ends at `end`: plays the hits that are moved past that end, as
    /// a loop would at its wrap.
    pub fn wrap_from(&mut self, end: f64) {
        for lane in self.lanes.iter_mut() {
            lane.seek(
                &self.scores,
                end - 2.0 * lane.longest_step(&self.scores),
                f64::NEG_INFINITY,
            );
            let late = lane
                .skip_to(&self.scores, end)
                .into_iter()
                .filter(|hit| hit.at.time >= end);
            lane.seek(&self.scores, self.played_to, self.played_to);
            late.for_each(|hit| lane.carry(hit, 0.0));
        }
        self.refresh_due();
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

    /// Passes an incoming note on, unless it is a scene key. The block must have been played up to its frame.
    pub fn pass(&mut self, event: NoteEvent, output: &mut impl Output) {
        if !self.is_scene_key(event.key) || (!event.on && self.notes.awaits(&event)) {
            return self.notes.pass(event, output);
        }
        self.keys.receive(event);
        if std::mem::replace(&mut self.scores.timeline.held, self.keys.scene()) != self.keys.scene()
        {
            self.revise_lanes(Some(self.played_to));
        }
    }

    fn is_scene_key(&self, key: u8) -> bool {
        self.settings.scene_keys && !self.settings.bypass && SceneKeys::KEYS.contains(&key)
    }

    /// The note-ons of the incoming notes that are down.
    pub fn incoming_notes(&self) -> impl Iterator<Item = NoteEvent> + use<> {
        self.notes.incoming().chain(self.keys.down())
    }

    /// The lanes that an incoming `key` plays.
    pub fn lanes_on(&self, key: u8) -> impl Iterator<Item = usize> {
        let is_on = move |&lane: &usize| {
            self.audible[lane] && self.settings.scenes[0].lanes[lane].note == key
        };
        (0..LANES)
            .filter(is_on)
            .filter(move |_| !self.is_scene_key(key))
    }

    #[inline(never)]
    fn revise(&mut self, cue: Cue, output: &mut impl Output) {
        let (settings, scores, now) = (&*self.settings, &mut *self.scores, self.played_to);
        let bars = self.clock.bars(settings.scenes[0].restart);
        if !std::mem::take(&mut self.is_stale) && bars == scores.bars {
            return;
        }
        let mut has_other_scenes = scores.timeline.follows_bars()
            && (bars != scores.bars || self.edits_and_chain.chain != scores.edits_and_chain.chain);
        scores.update(settings, &self.edits_and_chain, bars);
        self.audible = array::from_fn(|lane| settings.is_audible(lane));
        self.notes.release_lanes(0, output, |lane, _| {
            !(self.audible[lane] && settings.midi_out)
        });
        if !settings.scene_keys || settings.bypass {
            has_other_scenes |= scores.timeline.held.take().is_some();
            self.keys = SceneKeys::default();
        }
        if cue == Cue::Continued {
            let switches =
                scores
                    .timeline
                    .select(settings.selection, settings.scene_switch, now, &bars);
            let at = if switches && scores.timeline.held.is_none() {
                scores.timeline.switch_at
            } else {
                now
            };
            self.revise_lanes(
                (switches || has_other_scenes).then_some(if has_other_scenes {
                    at.min(now)
                } else {
                    at
                }),
            );
        } else if let Cue::Moved { back_by: Some(_) } = cue {
            // Landing asks the lanes for the hits that they still owe.
            self.revise_lanes(None);
        }
    }

    fn revise_lanes(&mut self, switch_at: Option<f64>) {
        if self.clock.is_running() {
            self.lanes
                .iter_mut()
                .for_each(|lane| lane.revise(&self.scores, self.played_to, switch_at));
            self.refresh_due();
        }
    }

    #[cold]
    fn move_loop_end(&mut self) {
        self.loop_end = self.clock.loop_end();
        self.lanes
            .iter_mut()
            .for_each(|lane| lane.set_loop_end(self.loop_end));
        self.refresh_due();
    }

    #[cold]
    fn land(&mut self, back_by: Option<f64>, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        let here = Span::new(self.clock.beats(), self.clock.beats_per_frame(), 0);
        let wrap = back_by.and_then(|beats| HiddenWrap::of(beats, &here));
        let owed = self.owed_hits(wrap.map_or(f64::NEG_INFINITY, |_| self.played_to));
        self.played_to = here.start - self.catch_up_beats();
        for (index, owed) in owed.into_iter().enumerate() {
            let lane = &mut self.lanes[index];
            let last_hit_time = owed
                .iter()
                .map(|hit| hit.at.unmoved)
                .fold(lane.last_hit_time(), f64::max);
            let echo = wrap.and_then(|wrap| wrap.after_echo(last_hit_time));
            let open = lane.seek(
                &self.scores,
                self.played_to.max(echo.unwrap_or(f64::MIN)),
                self.played_to,
            );
            owed.into_iter().for_each(|hit| {
                lane.carry(hit, wrap.map_or(here.start, |wrap| wrap.time_of(&hit)))
            });
            if let Some(hit) = open.filter(|_| self.audible[index]) {
                let joined_after = Some((here.start - hit.at.time).max(0.0) / here.beats_per_frame);
                output.strike(Strike {
                    joined_after,
                    ..self.strike_for(index, &hit, &here, 0)
                });
            }
        }
        self.refresh_due();
    }

    #[cold]
    fn wrap(&mut self, end: f64, start: f64, output: &mut impl Output) {
        self.interrupt(Interruption::Jump, output);
        let owed = self.owed_hits(end);
        self.scores.update(
            &self.settings,
            &self.edits_and_chain,
            self.clock.bars(self.settings.scenes[0].restart),
        );
        for (lane, owed) in self.lanes.iter_mut().zip(owed) {
            lane.seek(&self.scores, start, start);
            owed.into_iter().for_each(|hit| lane.carry(hit, start));
        }
        self.played_to = start;
        self.refresh_due();
    }

    /// Ends a pass, and with it any wait for a bar line. Returns the hits that belong before `end`
    /// and that Nudge or Humanize have kept from sounding yet.
    fn owed_hits(&mut self, end: f64) -> [ArrayVec<Hit, 2>; LANES] {
        let mut owed = self
            .lanes
            .each_mut()
            .map(|lane| lane.skip_to(&self.scores, end));
        owed.iter_mut()
            .for_each(|hits| hits.retain(|hit| hit.at.time > hit.at.unmoved + EPSILON));
        self.scores.timeline.settle(self.settings.selection);
        owed
    }

    #[cold]
    fn interrupt(&mut self, interruption: Interruption, output: &mut impl Output) {
        self.notes.release_lanes(self.frame, output, |_, _| true);
        output.interrupt(self.frame, interruption);
    }

    /// One frame at a time: note-offs first, then the lanes in order.
    #[inline(never)]
    fn play_span(&mut self, span: &Span, output: &mut impl Output) {
        let last_frame = if span.wraps_to.is_some() {
            span.frames
        } else {
            span.frames.saturating_sub(1)
        };
        while self.due < span.horizon {
            let offset = span.frame_of(self.due).min(last_frame);
            let horizon = span
                .horizon_before(offset + 1)
                .max(self.due.next_up())
                .min(span.horizon);
            let overdue = span.horizon_before(offset) - self.catch_up_beats();
            // A step that a change has moved into the past starts now, with its whole length.
            let place = |time: f64| {
                if time < overdue {
                    span.beats_at(offset)
                } else {
                    time
                }
            };
            self.notes
                .release_lanes(self.frame + offset, output, |_, end| end < horizon);
            for index in 0..LANES {
                let Some(hit) = self.lanes[index].play(&self.scores, horizon, place) else {
                    continue;
                };
                if !self.audible[index] {
                    continue;
                }
                if self.settings.midi_out {
                    // No note is shorter than a frame.
                    let end = hit.end().max(span.beats_at(offset + 1));
                    self.notes
                        .strike(self.frame + offset, index, &hit, end, output);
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
        self.due = self
            .lanes
            .iter()
            .map(Lane::due)
            .fold(self.notes.next_end(), f64::min);
    }
}
