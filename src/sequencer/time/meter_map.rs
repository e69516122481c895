//! Finds the host's bar lines, and remembers the meter changes that it has played through.

use arrayvec::ArrayVec;

use super::bars::{Bars, Period};
use super::song_time::{HOST_TICK, SongTime};
use super::transport::BarReport;
use crate::sequencer::settings::Restart;

/// A bar number beyond this is nonsense, and would cost the positions their precision.
const MOST_BARS: i64 = 10_000_000;

/// A section is a stretch of the song in one meter.
#[derive(Clone, Copy)]
struct Section {
    start: SongTime,
    first_bar: i64,
    bar_length: f64,
    /// Playback has crossed this section's start, so the one before it really reaches that far.
    witnessed: bool,
    /// The host has reported this section's bars up to here.
    seen_to: SongTime,
}

impl Section {
    fn line(&self, bar: i64) -> SongTime {
        self.start + (bar - self.first_bar) as f64 * self.bar_length
    }

    fn bar_at(&self, beats: SongTime) -> i64 {
        self.first_bar + ((beats + HOST_TICK - self.start) / self.bar_length).floor() as i64
    }

    fn has_line_at(&self, beats: SongTime) -> bool {
        (self.line(self.bar_at(beats)) - beats).abs() <= HOST_TICK
    }

    /// Tells whether counting on in this meter arrives at the start of `later`.
    fn leads_to(&self, later: &Self) -> bool {
        (self.line(later.first_bar) - later.start).abs() <= HOST_TICK
    }

    fn agrees_with(&self, bar: &BelievedBar) -> bool {
        let has_its_line = bar.start.is_none_or(|start| self.has_line_at(start));
        let has_its_number = match (bar.start, bar.number) {
            (Some(start), Some(number)) => self.bar_at(start) == number,
            _ => true,
        };
        self.bar_length == bar.length && has_its_line && has_its_number
    }
}

/// This describes the bar at the playhead, as far as the host's report can be believed.
#[derive(Clone, Copy)]
struct BelievedBar {
    length: f64,
    start: Option<SongTime>,
    number: Option<i64>,
}

#[derive(Default)]
pub struct MeterMap {
    /// The sections are in song order. Songs get edited, so each is checked when it is entered.
    sections: ArrayVec<Section, 64>,
    current: usize,
    /// Ardour reports 4 × the bar's number from 1 as the bar's start, whatever the meter.
    counts_fours: bool,
}

impl MeterMap {
    /// Takes in the host's report at `beats`. Where playback is unbroken, `lag` is how long ago a
    /// meter change may have happened without our being told.
    pub fn observe(&mut self, beats: SongTime, report: &BarReport, lag: Option<f64>) {
        let mut bar = self.believe(beats, report);
        // A host that does not count bars says 0 for all of them.
        if lag.is_some()
            && bar.number == Some(0)
            && bar.start.is_some_and(|start| start > HOST_TICK)
        {
            bar.number = None;
        }
        let a_little_earlier = beats - lag.unwrap_or(0.0) - 2.0 * HOST_TICK;
        for index in [self.index_at(beats), self.index_at(a_little_earlier)] {
            if let Some(section) = self.sections.get_mut(index)
                && section.agrees_with(&bar)
            {
                let bar_end = section.line(section.bar_at(beats) + 1);
                section.seen_to = section.seen_to.max(bar_end);
                self.current = index;
                return;
            }
        }
        let counted = lag.and_then(|lag| self.count_on_to(&bar, beats, lag));
        let section = counted.unwrap_or_else(|| guess_section(&bar, beats));
        self.begin(Section {
            first_bar: bar.number.unwrap_or(section.first_bar),
            ..section
        });
    }

    /// A change that is met while playing falls on a bar line of the meter before it.
    fn count_on_to(&self, bar: &BelievedBar, beats: SongTime, lag: f64) -> Option<Section> {
        let before = self.sections.get(self.current)?;
        let first_bar = before.bar_at(bar.start.unwrap_or(beats));
        let start = before.line(first_bar);
        let is_on_a_line = bar.start.is_none_or(|start| before.has_line_at(start));
        (is_on_a_line && beats - start <= lag).then_some(Section {
            start,
            first_bar,
            bar_length: bar.length,
            witnessed: true,
            seen_to: start + bar.length,
        })
    }

    /// Moves back to `beats` with no word from the host, as at a loop wrap inside a block.
    pub fn recall(&mut self, beats: SongTime) {
        while self.current > 0
            && let Some([before, section]) = self.sections.get(self.current - 1..=self.current)
            && section.start > beats + HOST_TICK
            && (section.witnessed || before.leads_to(section) || beats < before.seen_to)
        {
            self.current -= 1;
        }
    }

    pub fn bars(&self, restart: Restart) -> Bars {
        let Some(section) = self.sections.get(self.current) else {
            return Bars::from_zero(4.0);
        };
        let origin = section.line(0);
        let mixed_period = restart.bars().and_then(|every| {
            let number = section.first_bar.div_euclid(every);
            let start = self.remembered_line(number * every)?;
            (start != section.line(number * every)).then_some(Period { number, start })
        });
        Bars {
            origin,
            length: section.bar_length,
            mixed_period: mixed_period.unwrap_or(Period::first(origin)),
        }
    }

    /// Finds where `bar` began, going back through sections for as long as they join up.
    fn remembered_line(&self, bar: i64) -> Option<SongTime> {
        let mut earlier = self.sections.iter().take(self.current + 1).rev();
        let mut section = earlier.next()?;
        while bar < section.first_bar
            && let Some(before) = earlier.next()
            && before.leads_to(section)
        {
            section = before;
        }
        Some(section.line(bar))
    }

    fn believe(&mut self, beats: SongTime, report: &BarReport) -> BelievedBar {
        let length = report.sane_meter().bar_beats();
        let mut bar = BelievedBar {
            length,
            start: None,
            number: None,
        };
        let Some(start) = report.start else {
            return bar;
        };
        let into_bar = beats - start + HOST_TICK;
        if start % 4.0 == 0.0 {
            self.counts_fours |= into_bar < 0.0 && beats >= 0.0;
            let fours_from_zero = 4.0 * ((beats / length).floor() + 1.0);
            if self.counts_fours || (start == fours_from_zero && report.number.is_none()) {
                return bar;
            }
        }
        if (0.0..length + 2.0 * HOST_TICK).contains(&into_bar) {
            let number = report.number.map(i64::from);
            bar.start = Some(start);
            bar.number = number.filter(|number| number.abs() < MOST_BARS);
        } else if (-length..0.0).contains(&into_bar) {
            // The host names the line that ends the bar.
            bar.start = Some(start - length);
        }
        bar
    }

    fn index_at(&self, beats: SongTime) -> usize {
        self.sections
            .iter()
            .rposition(|section| section.start <= beats + HOST_TICK)
            .unwrap_or(0)
    }

    fn begin(&mut self, section: Section) {
        self.sections
            .retain(|earlier| earlier.start < section.start - HOST_TICK);
        if self.sections.is_full() {
            self.sections.remove(0);
        }
        self.current = self.sections.len();
        self.sections.push(section);
    }
}

/// With nothing to count on from, the song is taken to have had this meter from its start.
fn guess_section(bar: &BelievedBar, beats: SongTime) -> Section {
    let from_zero = ((beats + HOST_TICK) / bar.length).floor() * bar.length;
    let start = bar.start.unwrap_or(from_zero);
    Section {
        start,
        first_bar: (start / bar.length).round() as i64,
        bar_length: bar.length,
        witnessed: false,
        seen_to: start + bar.length,
    }
}
