//! The host's transport in, spans of beats out.
//!
//! The clock predicts its own position, loop wraps included, and holds each report against that.

use super::bars::{Bars, MeterMap};
use super::song_time::{EPSILON, HOST_TICK};
use super::span::Span;
use super::transport::{BarReport, HostLoop, Transport};
use crate::sequencer::settings::{ClockSettings, ClockSource, Restart};

/// A report that is off by less than this is drift; by more, a jump.
const DRIFT_SECONDS: f64 = 0.004;
/// A report this near the prediction says nothing new. CLAP counts beats in 2⁻³¹ths.
const NOISE_BEATS: f64 = 4e-9;
const SHORTEST_LOOP_FRAMES: f64 = 8.0;

/// How a block follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cue {
    Waiting,
    Stopped,
    Continued,
    /// A start or a jump. A jump back tells how far it went.
    Moved {
        back_by: Option<f64>,
    },
}

/// Counts frames from an anchor, so that the slicing of blocks adds no rounding.
#[derive(Clone, Copy, Default)]
struct Playhead {
    anchor: f64,
    frames: i64,
    tempo: f64,
    beats_per_frame: f64,
}

impl Playhead {
    fn beats(&self) -> f64 {
        self.anchor + self.frames as f64 * self.beats_per_frame
    }
}

#[derive(Default)]
pub struct Clock {
    sample_rate: f64,
    max_block_frames: f64,
    source: ClockSource,
    running: bool,
    playhead: Playhead,
    /// How far the Free clock is ahead of the song.
    free_offset: f64,
    /// The song position up to which spans have been handed out.
    horizon: f64,
    host_loop: Option<HostLoop>,
    /// We have wrapped, and no new host block has confirmed it.
    wrapped_early: bool,
    last_block_beats: f64,
    meters: MeterMap,
    last_bar_report: Option<BarReport>,
    /// What a host that has wrapped before us says of the bar that it is in.
    bar_after_wrap: Option<BarReport>,
    bars_may_differ: bool,
    is_retimed: bool,
}

impl Clock {
    pub fn new(sample_rate: f64, max_block_frames: usize) -> Self {
        Self {
            sample_rate,
            max_block_frames: max_block_frames as f64,
            ..Self::default()
        }
    }

    /// Takes on a new rate. What is known of the song's meters still holds.
    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.sample_rate = sample_rate;
        self.max_block_frames = max_block_frames as f64;
    }

    pub fn is_running(&self) -> bool {
        self.running
    }

    pub fn beats(&self) -> f64 {
        self.playhead.beats() + self.free_offset
    }

    pub fn tempo(&self) -> f64 {
        self.playhead.tempo
    }

    pub fn beats_per_frame(&self) -> f64 {
        self.playhead.beats_per_frame
    }

    pub fn bars(&self, restart: Restart) -> Bars {
        self.meters.bars(restart)
    }

    /// What is due from here on is left for the next pass; infinite where no wrap lies ahead.
    #[inline(always)]
    pub fn loop_end(&self) -> f64 {
        match self.loop_ahead() {
            Some(host_loop) if self.source == ClockSource::Song => {
                host_loop.end - self.playhead.beats_per_frame
            }
            _ => f64::INFINITY,
        }
    }

    /// The host's loop, if playback goes round with it.
    pub fn followed_loop(&self) -> Option<HostLoop> {
        self.loop_ahead()
            .filter(|_| self.source == ClockSource::Song)
    }

    /// The host's loop, unless playback is past its end.
    #[inline(always)]
    fn loop_ahead(&self) -> Option<HostLoop> {
        self.host_loop
            .filter(|host_loop| self.horizon < host_loop.end - EPSILON)
    }

    /// Whether `bars` may have changed since this was last asked.
    pub fn take_bars_may_differ(&mut self) -> bool {
        std::mem::take(&mut self.bars_may_differ)
    }

    /// Whether the tempo, the bars or the position may have been corrected since the last call.
    pub fn take_is_retimed(&mut self) -> bool {
        std::mem::take(&mut self.is_retimed)
    }

    /// Reads the transport at the start of a block.
    #[inline(always)]
    pub fn sync(&mut self, transport: &Transport, settings: &ClockSettings) -> Cue {
        if settings.source != self.source {
            self.change_source(settings.source);
        }
        let cue = match self.source {
            ClockSource::Internal => settings.play.then(|| self.run_internally(settings.tempo)),
            _ => transport
                .motion()
                .map(|(beats, tempo)| self.follow(transport, beats, tempo)),
        };
        let report = self.bar_report(transport, settings);
        let is_new_report = self.last_bar_report != Some(report);
        let Some(cue) = cue else {
            if is_new_report {
                self.observe_while_stopped(transport, &report);
            }
            return self.stop();
        };
        if cue != Cue::Continued || is_new_report {
            self.observe_bars(transport, &report, cue);
        }
        cue
    }

    /// The host's bar lines mean nothing to a clock that is somewhere else than the host.
    #[inline(always)]
    fn bar_report(&self, transport: &Transport, settings: &ClockSettings) -> BarReport {
        match self.source {
            ClockSource::Internal => BarReport::of_meter(settings.meter.or(transport.bar.meter)),
            _ if self.running && self.free_offset != 0.0 => {
                BarReport::of_meter(transport.bar.meter)
            }
            _ => transport.bar,
        }
    }

    pub fn stop(&mut self) -> Cue {
        if std::mem::take(&mut self.running) {
            Cue::Stopped
        } else {
            Cue::Waiting
        }
    }

    /// The next `frames` frames, or fewer if the loop wraps first.
    pub fn advance(&mut self, frames: u32) -> Span {
        let mut span = Span::new(self.playhead.beats(), self.playhead.beats_per_frame, frames);
        if let Some(host_loop) = self.loop_ended_by(&span) {
            return self.advance_to_loop_end(span, host_loop);
        }
        self.move_over(&span);
        span.shift(self.free_offset);
        span
    }

    /// Passes over the frames, and gives their horizon, unless they hold a wrap or what is `due`.
    #[inline(always)]
    pub fn pass_if_empty(&mut self, frames: u32, due: f64) -> Option<f64> {
        let span = Span::new(self.playhead.beats(), self.playhead.beats_per_frame, frames);
        let horizon = span.horizon + self.free_offset;
        if due < horizon || self.loop_ended_by(&span).is_some() {
            return None;
        }
        self.move_over(&span);
        Some(horizon)
    }

    #[inline(always)]
    fn loop_ended_by(&self, span: &Span) -> Option<HostLoop> {
        self.loop_ahead()
            .filter(|host_loop| span.horizon > host_loop.end - span.beats_per_frame)
    }

    #[inline(always)]
    fn move_over(&mut self, span: &Span) {
        self.horizon = span.horizon;
        self.playhead.frames += i64::from(span.frames);
    }

    #[cold]
    fn advance_to_loop_end(&mut self, whole: Span, host_loop: HostLoop) -> Span {
        let HostLoop { start, end } = host_loop;
        let frames = whole.frame_of(end).min(whole.frames);
        let mut span = Span::new(whole.start, whole.beats_per_frame, frames);
        // Hosts round loop points to samples, so a hit within a frame of one counts as on it.
        let margin = span.beats_per_frame;
        let wraps = frames < whole.frames;
        self.playhead.frames += i64::from(frames);
        self.horizon = if wraps { start } else { end } - margin;
        if self.source == ClockSource::Free {
            span.shift(self.free_offset);
            self.free_offset += if wraps { end - start } else { 0.0 };
        } else {
            span.horizon = end - margin;
            span.wraps_to = wraps.then_some(start - margin);
        }
        if wraps {
            self.playhead.anchor -= end - start;
            self.wrapped_early = true;
            self.recall_bars(margin);
        }
        span
    }

    #[cold]
    fn change_source(&mut self, source: ClockSource) {
        let stays_in_place =
            ![source, self.source].contains(&ClockSource::Internal) && self.free_offset == 0.0;
        if !stays_in_place {
            // No position is near NaN, so the next reading is a move.
            self.playhead.anchor = f64::NAN;
            self.last_block_beats = f64::NAN;
            self.meters = MeterMap::default();
        }
        self.source = source;
    }

    fn is_under_way(&self) -> bool {
        self.running && !self.playhead.anchor.is_nan()
    }

    fn run_internally(&mut self, tempo: f64) -> Cue {
        self.host_loop = None;
        if !self.is_under_way() {
            return self.start(0.0, tempo);
        }
        if tempo != self.playhead.tempo {
            self.place(self.playhead.beats(), tempo);
        }
        Cue::Continued
    }

    #[inline(always)]
    fn follow(&mut self, transport: &Transport, beats: f64, tempo: f64) -> Cue {
        let as_predicted =
            (beats - self.playhead.beats()).abs() < NOISE_BEATS && tempo == self.playhead.tempo;
        let cue = if self.running && as_predicted {
            Cue::Continued
        } else {
            self.reconcile(transport, beats, tempo)
        };
        self.host_loop =
            transport.loop_of_at_least(SHORTEST_LOOP_FRAMES * self.playhead.beats_per_frame);
        if !transport.later_slice {
            self.wrapped_early = false;
            self.last_block_beats = beats;
        }
        cue
    }

    #[cold]
    fn reconcile(&mut self, transport: &Transport, beats: f64, tempo: f64) -> Cue {
        if !self.is_under_way() {
            return self.start(beats, tempo);
        }
        let predicted = self.playhead.beats();
        if let Some(beats) = self.explain(transport, beats, tempo) {
            self.place(beats, tempo);
            return Cue::Continued;
        }
        self.place(beats, tempo);
        self.horizon = beats;
        if self.source == ClockSource::Free {
            self.free_offset += predicted - beats;
            return Cue::Continued;
        }
        Cue::Moved {
            back_by: (beats < predicted).then_some(predicted - beats),
        }
    }

    /// Where the playhead is, if the report can be read as unbroken playback.
    fn explain(&self, transport: &Transport, reported: f64, tempo: f64) -> Option<f64> {
        let predicted = self.playhead.beats();
        // The tempo may have changed anywhere in the host's last block.
        let tempo_change =
            (tempo - self.playhead.tempo).abs() / 60.0 * self.max_block_frames / self.sample_rate;
        let slack = HOST_TICK + DRIFT_SECONDS * tempo / 60.0 + tempo_change;
        let near = |beats: f64| (beats - predicted).abs() <= slack;

        let loop_start = self.host_loop.map(|host_loop| host_loop.start);
        let is_rounded = (reported / HOST_TICK - (reported / HOST_TICK).round()).abs() < 1e-4;
        let is_exact = !is_rounded || loop_start == Some(reported);
        // A position rounded to a tick only bounds ours, which is the finer of the two.
        let rounding = if is_exact { 0.0 } else { HOST_TICK / 2.0 };
        let refine = |beats: f64| predicted.clamp(beats - rounding, beats + rounding);

        if near(reported) {
            return Some(refine(reported));
        }
        if let Some(HostLoop { start, end }) = self.host_loop {
            // The host is on the other side of the wrap: it went first, or has not yet seen ours.
            let laps = ((predicted - reported) / (end - start)).round();
            let moved = reported + laps * (end - start);
            let will_wrap = self.loop_ahead().is_some();
            let host_went_first = laps == 1.0 && will_wrap && (predicted - end).abs() <= slack;
            let we_went_first = laps < 0.0
                && self.wrapped_early
                && (transport.later_slice || reported < end + slack);
            if near(moved) && (host_went_first || we_went_first) {
                return Some(refine(moved));
            }
            // Some hosts finish their block before they wrap, and so wrap later than we did.
            if self.wrapped_early && (start - slack..predicted).contains(&reported) {
                return Some(reported);
            }
        }
        // A position that stands still, as in some count-ins, is not a jump back in every block.
        (!transport.later_slice && reported == self.last_block_beats).then_some(reported)
    }

    fn start(&mut self, beats: f64, tempo: f64) -> Cue {
        self.place(beats, tempo);
        self.running = true;
        self.free_offset = 0.0;
        self.horizon = beats;
        self.wrapped_early = false;
        Cue::Moved { back_by: None }
    }

    fn place(&mut self, beats: f64, tempo: f64) {
        self.is_retimed = true;
        self.playhead = Playhead {
            anchor: beats,
            frames: 0,
            tempo,
            beats_per_frame: tempo / 60.0 / self.sample_rate,
        };
    }

    #[cold]
    fn observe_bars(&mut self, transport: &Transport, report: &BarReport, cue: Cue) {
        let ours = self.playhead.beats();
        let follows_song = self.source != ClockSource::Internal && self.free_offset == 0.0;
        if let Some(hosts) = transport.beats
            && follows_song
            && (hosts - ours).abs() > HOST_TICK
        {
            // The host is on the other side of a wrap.
            self.bar_after_wrap = (hosts < ours).then_some(*report);
            return;
        }
        let lag = self.max_block_frames * self.playhead.beats_per_frame + HOST_TICK;
        let lag = (cue == Cue::Continued).then_some(lag);
        self.meters.observe(self.beats(), report, lag);
        self.last_bar_report = Some(*report);
        self.bar_after_wrap = None;
        self.bars_may_differ = true;
        self.is_retimed = true;
    }

    /// A start or a wrap inside a block comes with no bar, and goes by what is learned here.
    #[cold]
    fn observe_while_stopped(&mut self, transport: &Transport, report: &BarReport) {
        if let Some(beats) = transport.sane_beats()
            && report.start.is_some()
        {
            self.meters.observe(beats, report, None);
        }
        self.last_bar_report = Some(*report);
    }

    fn recall_bars(&mut self, margin: f64) {
        let beats = self.beats() + margin;
        self.meters.recall(beats);
        if let Some(report) = self.bar_after_wrap.take()
            && self.source == ClockSource::Song
        {
            self.meters.observe(beats, &report, None);
        }
        self.last_bar_report = None;
    }
}
