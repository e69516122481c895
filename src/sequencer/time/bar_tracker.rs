//! Decides which of the host's reports about its bars go into the map of meters.

use super::bars::Bars;
use super::meter_map::MeterMap;
use super::song_time::SongTime;
use super::transport::BarReport;
use crate::sequencer::settings::Restart;

#[derive(Default)]
pub struct BarTracker {
    meters: MeterMap,
    /// A report that repeats this one says nothing new.
    last_report: Option<BarReport>,
    /// A host that wraps before the clock does reports the bar that the clock is about to land in.
    bar_after_wrap: Option<BarReport>,
}

impl BarTracker {
    pub fn bars(&self, restart: Restart) -> Bars {
        self.meters.bars(restart)
    }

    #[inline(always)]
    pub fn is_news(&self, report: &BarReport) -> bool {
        self.last_report != Some(*report)
    }

    /// See `MeterMap::observe` for `lag`.
    pub fn observe(&mut self, beats: SongTime, report: &BarReport, lag: Option<f64>) {
        self.meters.observe(beats, report, lag);
        self.last_report = Some(*report);
        self.bar_after_wrap = None;
    }

    /// A start or a wrap inside a block comes with no bar, and goes by what is learned here.
    #[cold]
    pub fn observe_while_stopped(&mut self, beats: Option<SongTime>, report: &BarReport) {
        if let Some(beats) = beats
            && report.start.is_some()
        {
            self.meters.observe(beats, report, None);
        }
        self.last_report = Some(*report);
    }

    /// Takes a report from the other side of a wrap, which is of use only if the host went first.
    pub fn observe_across_wrap(&mut self, report: &BarReport, host_went_first: bool) {
        self.bar_after_wrap = host_went_first.then_some(*report);
    }

    /// The clock has passed the end of the host's loop, and goes on from `beats`.
    pub fn wrap(&mut self, beats: SongTime, follows_host: bool) {
        self.meters.recall(beats);
        if let Some(report) = self.bar_after_wrap.take()
            && follows_host
        {
            self.meters.observe(beats, &report, None);
        }
        self.last_report = None;
    }

    pub fn forget_meters(&mut self) {
        self.meters = MeterMap::default();
    }
}
