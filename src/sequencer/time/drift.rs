//! Tells drift from a jump, when a host is not quite where the clock expected it.

use super::song_time::{HOST_TICK, SongTime};
use super::transport::{HostLoop, PlayReport};

/// A report that is off by less than this is drift.
const DRIFT_SECONDS: f64 = 0.004;

/// The clock expects this of the host's next report.
pub struct Expectation {
    pub beats: SongTime,
    pub tempo: f64,
    pub longest_block_seconds: f64,
    pub host_loop: Option<HostLoop>,
    /// The end of the host's loop is still ahead.
    pub will_wrap: bool,
    /// The clock has wrapped, and the host has begun no block since.
    pub has_wrapped_early: bool,
    pub last_block_start: Option<SongTime>,
}

impl Expectation {
    /// Returns where to go on from if the report can be read as unbroken playback, and `None` if
    /// the host has jumped.
    pub fn explain(&self, report: &PlayReport) -> Option<SongTime> {
        if self.is_near(report.beats, report) {
            return Some(self.refine(report.beats, report));
        }
        let across_wrap = self.explain_by_wrap(report);
        across_wrap.or_else(|| self.stands_still(report).then_some(report.beats))
    }

    /// The host and the clock need not wrap on the same frame.
    fn explain_by_wrap(&self, report: &PlayReport) -> Option<SongTime> {
        let host_loop = self.host_loop?;
        let slack = self.slack(report);
        let passes_ahead = ((self.beats - report.beats) / host_loop.length()).round();
        let in_our_pass = report.beats + passes_ahead * host_loop.length();

        let is_at_the_end = self.will_wrap && (self.beats - host_loop.end).abs() <= slack;
        let host_went_first = passes_ahead == 1.0 && is_at_the_end;
        let host_may_lag = report.later_slice || report.beats < host_loop.end + slack;
        let we_went_first = passes_ahead < 0.0 && self.has_wrapped_early && host_may_lag;
        if self.is_near(in_our_pass, report) && (host_went_first || we_went_first) {
            return Some(self.refine(in_our_pass, report));
        }

        // Some hosts finish their block before they wrap, and so land behind the clock.
        let is_behind_us = (host_loop.start - slack..self.beats).contains(&report.beats);
        (self.has_wrapped_early && is_behind_us).then_some(report.beats)
    }

    /// Some hosts repeat one position through a count-in, which is not a jump back in every block.
    fn stands_still(&self, report: &PlayReport) -> bool {
        !report.later_slice && self.last_block_start == Some(report.beats)
    }

    fn is_near(&self, beats: SongTime, report: &PlayReport) -> bool {
        (beats - self.beats).abs() <= self.slack(report)
    }

    fn slack(&self, report: &PlayReport) -> f64 {
        // The tempo may have changed anywhere in the host's last block.
        let tempo_change = (report.tempo - self.tempo).abs() / 60.0 * self.longest_block_seconds;
        HOST_TICK + DRIFT_SECONDS * report.tempo / 60.0 + tempo_change
    }

    /// A position that is rounded to a tick only bounds ours, which is the finer of the two.
    fn refine(&self, beats: SongTime, report: &PlayReport) -> SongTime {
        let ticks = report.beats / HOST_TICK;
        let is_on_a_tick = (ticks - ticks.round()).abs() < 1e-4;
        let loop_start = self.host_loop.map(|host_loop| host_loop.start);
        let may_be_rounded = is_on_a_tick && loop_start != Some(report.beats);
        let rounding = if may_be_rounded { HOST_TICK / 2.0 } else { 0.0 };
        self.beats.clamp(beats - rounding, beats + rounding)
    }
}
