//! Follows a file's bar lines through its changes of meter. Bars count from 0.

use super::{Mark, TINY};
use crate::sequencer::Meter;

/// MIDI assumes this meter of a file that names none.
const DEFAULT_METER: Meter = Meter::new(4, 4);
/// Programs put a change a tick off its bar line. No meter has a finer unit than this.
const FINEST_BEATS: f64 = 1.0 / 16.0;

struct Section {
    start: f64,
    first_bar: i64,
    meter: Meter,
}

pub struct Bars(Vec<Section>);

impl Bars {
    /// `meters` are in time order. A change in the middle of a bar cuts that bar short.
    pub fn new(meters: &[Mark<Meter>]) -> Self {
        let mut sections = vec![Section {
            start: 0.0,
            first_bar: 0,
            meter: DEFAULT_METER,
        }];
        for (index, mark) in meters.iter().enumerate() {
            let start = (mark.beats / FINEST_BEATS).round() * FINEST_BEATS;
            let last = sections.len() - 1;
            let bars = (start - sections[last].start) / sections[last].meter.bar_beats();
            let is_files_own = index == 0 && bars < 1.0;
            if bars < TINY || is_files_own {
                sections[last].meter = mark.value;
            } else if mark.value != sections[last].meter {
                sections.push(Section {
                    start,
                    first_bar: sections[last].first_bar + (bars - TINY).ceil() as i64,
                    meter: mark.value,
                });
            }
        }
        Self(sections)
    }

    fn index_of(&self, bar: i64) -> usize {
        let begun = self.0.partition_point(|section| section.first_bar <= bar);
        begun.saturating_sub(1)
    }

    pub fn bar_at(&self, beats: f64) -> i64 {
        let beats = beats + TINY / 2.0;
        let begun = self.0.partition_point(|section| section.start <= beats);
        let section = &self.0[begun.saturating_sub(1)];
        section.first_bar + ((beats - section.start) / section.meter.bar_beats()).floor() as i64
    }

    pub fn line(&self, bar: i64) -> f64 {
        let section = &self.0[self.index_of(bar)];
        section.start + (bar - section.first_bar) as f64 * section.meter.bar_beats()
    }

    pub fn meter_of(&self, bar: i64) -> Meter {
        self.0[self.index_of(bar)].meter
    }

    pub fn beats_of(&self, bar: i64) -> f64 {
        self.0[self.index_of(bar)].meter.bar_beats()
    }

    /// Returns where the meter next changes after `bar`.
    pub fn next_change(&self, bar: i64) -> f64 {
        let next = self.0.get(self.index_of(bar) + 1);
        next.map_or(f64::INFINITY, |section| section.start)
    }

    pub fn changes_between(&self, start: f64, end: f64) -> bool {
        self.next_change(self.bar_at(start)) < end - TINY
    }

    pub fn check_meter(&self, bar: i64) -> Result<(), String> {
        let meter = self.meter_of(bar);
        if meter.is_sane() {
            return Ok(());
        }
        Err(format!("a meter of {meter} is not supported"))
    }
}
