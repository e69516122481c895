//! Finds the host's bar lines, and remembers the meter changes that it has played through.

use arrayvec::ArrayVec;

use super::transport::BarReport;
use super::{HOST_TICK, Restart};

/// A bar number beyond this is nonsense, and would cost the positions their precision.
const MOST_BARS: i64 = 10_000_000;

/// The bar lines around the playhead.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bars {
    /// Where bar 0 would start had the meter always been this one.
    pub origin: f64,
    pub length: f64,
    /// A Restart period that began in an earlier meter: its number and where it really began.
    pub mixed_period: (i64, f64),
}

impl Bars {
    pub fn from_zero(length: f64) -> Self {
        Self {
            origin: 0.0,
            length,
            mixed_period: (0, 0.0),
        }
    }

    /// A host may have rounded the line to a little after the step that is on it.
    pub fn bar_at(&self, beats: f64) -> i64 {
        ((beats + HOST_TICK - self.origin) / self.length).floor() as i64
    }

    pub fn line(&self, bar: i64) -> f64 {
        self.origin + bar as f64 * self.length
    }
}

/// A stretch of the song in one meter.
#[derive(Clone, Copy)]
struct Section {
    start: f64,
    first_bar: i64,
    bar_length: f64,
    /// We played across its start, so the section before it really reaches that far.
    witnessed: bool,
}

impl Section {
    fn line(&self, bar: i64) -> f64 {
        self.start + (bar - self.first_bar) as f64 * self.bar_length
    }

    fn bar_at(&self, beats: f64) -> i64 {
        self.first_bar + ((beats + HOST_TICK - self.start) / self.bar_length).floor() as i64
    }

    fn has_line_at(&self, beats: f64) -> bool {
        (self.line(self.bar_at(beats)) - beats).abs() <= HOST_TICK
    }
}

#[derive(Default)]
pub struct MeterMap {
    /// In song order. Each is checked against the host whenever it is entered, as songs get edited.
    sections: ArrayVec<Section, 64>,
    current: usize,
    /// Ardour reports 4 × the bar's number from 1 as the bar's start, whatever the meter.
    counts_fours: bool,
}

impl MeterMap {
    /// Takes in the host's report at `beats`. Where playback is unbroken, `lag` is how long ago a
    /// meter change may have happened without our being told.
    pub fn observe(&mut self, beats: f64, report: &BarReport, lag: Option<f64>) {
        let bar_length = report.beats_per_bar();
        let (start, number) = self.believable(beats, report);
        let agrees = |section: &Section| {
            section.bar_length == bar_length
                && start.is_none_or(|start| section.has_line_at(start))
                && (lag.is_some()
                    || number
                        .zip(start)
                        .is_none_or(|(number, start)| section.bar_at(start) == number))
        };
        for index in
            [beats, beats - lag.unwrap_or(0.0) - 2.0 * HOST_TICK].map(|beats| self.index_at(beats))
        {
            if self.sections.get(index).is_some_and(agrees) {
                self.current = index;
                return;
            }
        }

        // A change met while playing falls on a bar line of the meter before it.
        let counted = self
            .sections
            .get(self.current)
            .zip(lag)
            .and_then(|(before, lag)| {
                let bar = before.bar_at(start.unwrap_or(beats));
                let line = before.line(bar);
                (beats - line <= lag && start.is_none_or(|start| before.has_line_at(start)))
                    .then_some((line, bar))
            });
        let from_zero = ((beats + HOST_TICK) / bar_length).floor() * bar_length;
        let start = counted.map(|(line, _)| line).or(start).unwrap_or(from_zero);
        let first_bar = number
            .or(counted.map(|(_, bar)| bar))
            .unwrap_or((start / bar_length).round() as i64);
        self.begin(Section {
            start,
            first_bar,
            bar_length,
            witnessed: counted.is_some(),
        });
    }

    /// Moves back to `beats` with no word from the host, as at a loop wrap inside a block.
    pub fn recall(&mut self, beats: f64) {
        let began_later =
            |section: &Section| section.witnessed && section.start > beats + HOST_TICK;
        while self.current > 0 && self.sections.get(self.current).is_some_and(began_later) {
            self.current -= 1;
        }
    }

    pub fn bars(&self, restart: Restart) -> Bars {
        let Some(section) = self.sections.get(self.current) else {
            return Bars::from_zero(4.0);
        };
        let origin = section.line(0);
        let mixed_period = restart.bars().and_then(|every| {
            let period = section.first_bar.div_euclid(every);
            let line = self.remembered_line(period * every)?;
            (line != section.line(period * every)).then_some((period, line))
        });
        Bars {
            origin,
            length: section.bar_length,
            mixed_period: mixed_period.unwrap_or((0, origin)),
        }
    }

    /// Where `bar` began, going back through sections for as long as they join up.
    fn remembered_line(&self, bar: i64) -> Option<f64> {
        let mut earlier = self.sections.iter().take(self.current + 1).rev();
        let mut section = earlier.next()?;
        while bar < section.first_bar {
            match earlier.next() {
                Some(before)
                    if (before.line(section.first_bar) - section.start).abs() <= HOST_TICK =>
                {
                    section = before
                }
                _ => break,
            }
        }
        Some(section.line(bar))
    }

    /// The start and number of the bar at `beats`, as far as the report can be believed.
    fn believable(&mut self, beats: f64, report: &BarReport) -> (Option<f64>, Option<i64>) {
        let Some(start) = report.start else {
            return (None, None);
        };
        let length = report.beats_per_bar();
        let into_bar = beats - start + HOST_TICK;
        let is_current = (0.0..length + 2.0 * HOST_TICK).contains(&into_bar);
        if start % 4.0 == 0.0 {
            self.counts_fours |= into_bar < 0.0 && beats >= 0.0;
            let fours_from_zero = 4.0 * ((beats / length).floor() + 1.0);
            if self.counts_fours || (start == fours_from_zero && report.number.is_none()) {
                return (None, None);
            }
        }
        if is_current {
            (
                Some(start),
                report
                    .number
                    .map(i64::from)
                    .filter(|number| number.abs() < MOST_BARS),
            )
        } else {
            (
                (-length..0.0).contains(&into_bar).then_some(start - length),
                None,
            )
        }
    }

    fn index_at(&self, beats: f64) -> usize {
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
