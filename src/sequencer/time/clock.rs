//! The clock follows the host's transport, and hands out the song in spans.
//!
//! It keeps a playhead of its own, which it moves on frame by frame and wraps at the end of the
//! host's loop. At the start of each block, `read` compares that playhead with the host's report:
//!
//! - If they agree, playback is `Steady`.
//! - If `drift` can explain the difference, the playhead is `Corrected` and playback goes on.
//! - Otherwise the host has `Jumped`, and the playhead goes where the host is.
//!
//! The Free clock follows the host in the same way, but adds up every jump and wrap in an offset
//! that cancels them. The Internal clock never compares its playhead with anything.

use super::bar_tracker::BarTracker;
use super::bars::Bars;
use super::drift::Expectation;
use super::playhead::Playhead;
use super::song_time::{EPSILON, HOST_TICK, SongTime};
use super::span::Span;
use super::transport::{BarReport, HostLoop, PlayReport, Transport};
use crate::sequencer::settings::{ClockSettings, ClockSource, Restart};

/// A report this near the playhead agrees with it. CLAP counts beats in 2⁻³¹ths.
const NOISE_BEATS: f64 = 4e-9;
const SHORTEST_LOOP_FRAMES: f64 = 8.0;

/// A motion says how a block follows the one before it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    /// The clock was not running, and still is not.
    Waiting,
    Stopped,
    Steady,
    /// Playback is unbroken, but the tempo, the bars or the exact position may have changed.
    Corrected,
    /// Playback has started or jumped. Only a jump backwards tells how far it went.
    Jumped {
        back_by: Option<f64>,
    },
}

impl Motion {
    pub fn is_unbroken(self) -> bool {
        matches!(self, Self::Steady | Self::Corrected)
    }
}

#[derive(Default)]
pub struct Clock {
    sample_rate: f64,
    max_block_frames: f64,
    source: ClockSource,
    is_running: bool,
    playhead: Playhead,
    /// The Free clock is this many beats ahead of the playhead.
    free_offset: f64,
    /// Spans have been handed out up to this place of the playhead.
    horizon: SongTime,
    host_loop: Option<HostLoop>,
    /// The playhead has wrapped, and the host has begun no block since.
    has_wrapped_early: bool,
    last_block_start: Option<SongTime>,
    bar_tracker: BarTracker,
}

impl Clock {
    pub fn new(sample_rate: f64, max_block_frames: usize) -> Self {
        let mut clock = Self::default();
        clock.prepare(sample_rate, max_block_frames);
        clock
    }

    /// Takes on a new rate. What is known of the song's meters still holds.
    pub fn prepare(&mut self, sample_rate: f64, max_block_frames: usize) {
        self.sample_rate = sample_rate;
        self.max_block_frames = max_block_frames as f64;
    }

    pub fn stop(&mut self) {
        self.is_running = false;
    }

    pub fn is_running(&self) -> bool {
        self.is_running
    }

    pub fn beats(&self) -> SongTime {
        self.playhead.beats() + self.free_offset
    }

    pub fn tempo(&self) -> f64 {
        self.playhead.tempo
    }

    pub fn beats_per_frame(&self) -> f64 {
        self.playhead.beats_per_frame
    }

    pub fn beats_in(&self, seconds: f64) -> f64 {
        seconds * self.tempo() / 60.0
    }

    pub fn bars(&self, restart: Restart) -> Bars {
        self.bar_tracker.bars(restart)
    }

    /// Returns the host's loop if playback is going to wrap at its end.
    #[inline(always)]
    pub fn followed_loop(&self) -> Option<HostLoop> {
        self.loop_ahead()
            .filter(|_| self.source == ClockSource::Song)
    }

    /// Whatever is due from this place on is left for the next pass of the host's loop.
    #[inline(always)]
    pub fn loop_end(&self) -> Option<SongTime> {
        Some(self.followed_loop()?.end - self.playhead.beats_per_frame)
    }

    #[inline(always)]
    fn loop_ahead(&self) -> Option<HostLoop> {
        self.host_loop
            .filter(|host_loop| self.horizon < host_loop.end - EPSILON)
    }

    /// Reads the transport at the start of a block.
    #[inline(always)]
    pub fn read(&mut self, transport: &Transport, settings: &ClockSettings) -> Motion {
        let was_running = self.is_running;
        if settings.source != self.source {
            self.change_source(settings.source);
        }
        let motion = match self.source {
            ClockSource::Internal => settings.play.then(|| self.run_internally(settings.tempo)),
            _ => transport.play_report().map(|report| self.follow(&report)),
        };

        let bar = self.bar_report(transport, settings);
        let is_new_bar = self.bar_tracker.is_news(&bar);
        match motion {
            Some(motion) if motion.is_unbroken() && !is_new_bar => motion,
            Some(motion) => self.observe_bar(transport, &bar, motion),
            None => {
                if is_new_bar {
                    self.bar_tracker
                        .observe_while_stopped(transport.sane_beats(), &bar);
                }
                self.stop();
                if was_running {
                    Motion::Stopped
                } else {
                    Motion::Waiting
                }
            }
        }
    }

    /// Song and Free can take over from each other in the same place. Any other change starts
    /// afresh.
    #[cold]
    fn change_source(&mut self, source: ClockSource) {
        if source == ClockSource::Internal || !self.is_with_host() {
            self.stop();
            self.last_block_start = None;
            self.bar_tracker.forget_meters();
        }
        self.source = source;
    }

    fn is_with_host(&self) -> bool {
        self.source != ClockSource::Internal && self.free_offset == 0.0
    }

    fn run_internally(&mut self, tempo: f64) -> Motion {
        self.host_loop = None;
        if !self.is_running {
            return self.start(0.0, tempo);
        }
        if tempo == self.playhead.tempo {
            return Motion::Steady;
        }
        self.place(self.playhead.beats(), tempo);
        Motion::Corrected
    }

    #[inline(always)]
    fn follow(&mut self, report: &PlayReport) -> Motion {
        let is_in_place = (report.beats - self.playhead.beats()).abs() < NOISE_BEATS;
        let motion = if !self.is_running {
            self.start(report.beats, report.tempo)
        } else if is_in_place && report.tempo == self.playhead.tempo {
            Motion::Steady
        } else {
            self.correct_or_jump(report)
        };

        let shortest = SHORTEST_LOOP_FRAMES * self.playhead.beats_per_frame;
        self.host_loop = report
            .host_loop
            .filter(|host_loop| host_loop.length() >= shortest);
        if !report.later_slice {
            self.has_wrapped_early = false;
            self.last_block_start = Some(report.beats);
        }
        motion
    }

    #[cold]
    fn start(&mut self, beats: SongTime, tempo: f64) -> Motion {
        self.place(beats, tempo);
        self.is_running = true;
        self.free_offset = 0.0;
        self.horizon = beats;
        self.has_wrapped_early = false;
        Motion::Jumped { back_by: None }
    }

    #[cold]
    fn correct_or_jump(&mut self, report: &PlayReport) -> Motion {
        let expected = self.expectation();
        if let Some(beats) = expected.explain(report) {
            self.place(beats, report.tempo);
            return Motion::Corrected;
        }

        self.place(report.beats, report.tempo);
        self.horizon = report.beats;
        let back_by = expected.beats - report.beats;
        if self.source == ClockSource::Free {
            self.free_offset += back_by;
            return Motion::Corrected;
        }
        Motion::Jumped {
            back_by: (back_by > 0.0).then_some(back_by),
        }
    }

    fn expectation(&self) -> Expectation {
        Expectation {
            beats: self.playhead.beats(),
            tempo: self.playhead.tempo,
            longest_block_seconds: self.max_block_frames / self.sample_rate,
            host_loop: self.host_loop,
            will_wrap: self.loop_ahead().is_some(),
            has_wrapped_early: self.has_wrapped_early,
            last_block_start: self.last_block_start,
        }
    }

    fn place(&mut self, beats: SongTime, tempo: f64) {
        self.playhead = Playhead::new(beats, tempo, self.sample_rate);
    }

    /// The host's bar lines mean nothing to a clock that is somewhere else than the host.
    #[inline(always)]
    fn bar_report(&self, transport: &Transport, settings: &ClockSettings) -> BarReport {
        if self.source == ClockSource::Internal {
            BarReport::of_meter(settings.meter.or(transport.bar.meter))
        } else if self.is_running && !self.is_with_host() {
            BarReport::of_meter(transport.bar.meter)
        } else {
            transport.bar
        }
    }

    /// Returns `motion`, but with `Corrected` for `Steady` if the bars may have changed.
    #[cold]
    fn observe_bar(&mut self, transport: &Transport, bar: &BarReport, motion: Motion) -> Motion {
        let ours = self.playhead.beats();
        if let Some(hosts) = transport.beats
            && self.is_with_host()
            && (hosts - ours).abs() > HOST_TICK
        {
            self.bar_tracker.observe_across_wrap(bar, hosts < ours);
            return motion;
        }

        let longest_block = self.max_block_frames * self.playhead.beats_per_frame;
        let lag = motion.is_unbroken().then_some(longest_block + HOST_TICK);
        self.bar_tracker.observe(self.beats(), bar, lag);
        if motion.is_unbroken() {
            Motion::Corrected
        } else {
            motion
        }
    }

    /// Hands out the next `frames` frames, or fewer if the loop wraps first.
    pub fn advance(&mut self, frames: u32) -> Span {
        let span = self.playhead.next_span(frames);
        if let Some(host_loop) = self.loop_ended_by(&span) {
            return self.advance_to_loop_end(span, host_loop);
        }
        self.move_over(&span);
        span.later_by(self.free_offset)
    }

    /// This is the quick way through most blocks. It passes over the frames and returns their
    /// horizon, unless they hold a wrap or something is `due` in them.
    #[inline(always)]
    pub fn skip_if_empty(&mut self, frames: u32, due: Option<SongTime>) -> Option<SongTime> {
        let span = self.playhead.next_span(frames);
        let horizon = span.horizon + self.free_offset;
        if due.is_some_and(|due| due < horizon) || self.loop_ended_by(&span).is_some() {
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
        self.playhead.move_on(span.frames);
    }

    #[cold]
    fn advance_to_loop_end(&mut self, whole: Span, host_loop: HostLoop) -> Span {
        let frames = whole.frame_of(host_loop.end).min(whole.frames);
        let mut span = self.playhead.next_span(frames).later_by(self.free_offset);
        self.playhead.move_on(frames);

        // Hosts round loop points to samples, so a hit within a frame of one counts as on it.
        let margin = span.beats_per_frame;
        self.horizon = host_loop.end - margin;
        let follows_host = self.source == ClockSource::Song;
        if follows_host {
            span.horizon = self.horizon;
        }
        // If the block ends with the loop, the wrap is left to the next block.
        if frames < whole.frames {
            self.wrap(host_loop, margin);
            span.wraps_to = follows_host.then_some(self.horizon);
        }
        span
    }

    fn wrap(&mut self, host_loop: HostLoop, margin: f64) {
        self.playhead.move_back(host_loop.length());
        self.horizon = host_loop.start - margin;
        self.has_wrapped_early = true;
        let follows_host = self.source == ClockSource::Song;
        if !follows_host {
            self.free_offset += host_loop.length();
        }
        self.bar_tracker.wrap(self.beats() + margin, follows_host);
    }
}
