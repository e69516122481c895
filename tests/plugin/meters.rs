//! Models a song of changing meters.

use fastrand::Rng;

const METERS: [(u16, u16); 5] = [(4, 4), (7, 8), (3, 4), (5, 8), (5, 4)];
/// The plugin remembers 64 changes of meter.
const CHANGES: usize = 50;

/// A section is a run of bars that share a meter.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    pub start: f64,
    pub first_bar: i64,
    pub meter: (u16, u16),
}

impl Section {
    fn bar_beats(&self) -> f64 {
        let (top, bottom) = self.meter;
        4.0 * f64::from(top) / f64::from(bottom)
    }

    pub fn line(&self, bar: i64) -> f64 {
        self.start + (bar - self.first_bar) as f64 * self.bar_beats()
    }

    pub fn bar_at(&self, beats: f64) -> i64 {
        self.first_bar + ((beats + 1e-7 - self.start) / self.bar_beats()).floor() as i64
    }
}

#[derive(Clone, Default)]
pub struct Meters(pub Vec<Section>);

impl Meters {
    pub fn random(random: &mut Rng) -> Self {
        let mut sections = vec![Section {
            start: 0.0,
            first_bar: 0,
            meter: METERS[0],
        }];
        for change in 1..=CHANGES {
            let last = sections[change - 1];
            let first_bar = last.first_bar + random.i64(1..10);
            sections.push(Section {
                start: last.line(first_bar),
                first_bar,
                meter: METERS[change % METERS.len()],
            });
        }
        Self(sections)
    }

    pub fn section_at(&self, beats: f64) -> Section {
        let begun = self
            .0
            .partition_point(|section| section.start <= beats + 1e-7);
        self.0[begun.saturating_sub(1)]
    }

    fn line(&self, bar: i64) -> f64 {
        let begun = self.0.partition_point(|section| section.first_bar <= bar);
        self.0[begun.saturating_sub(1)].line(bar)
    }

    /// Returns the bars as they count for playback that lands at `beats`.
    pub fn seen_from(&self, beats: f64) -> Bars {
        Bars {
            meters: self.clone(),
            landed_in: Some(self.section_at(beats)),
        }
    }
}

/// After a jump, the bars before the last change of meter count as though they had the new one.
#[derive(Default)]
pub struct Bars {
    meters: Meters,
    landed_in: Option<Section>,
}

impl Bars {
    pub fn bar_at(&self, beats: f64) -> i64 {
        match self.landed_in {
            Some(section) if beats < section.start => section.bar_at(beats),
            _ => self.meters.section_at(beats).bar_at(beats),
        }
    }

    /// Beats are quarter notes from the bar line.
    pub fn is_on_a_beat(&self, beats: f64) -> bool {
        let section = match self.landed_in {
            Some(section) if beats < section.start => section,
            _ => self.meters.section_at(beats),
        };
        let bars_in = section.bar_at(beats) - section.first_bar;
        let into_bar = beats - section.start - bars_in as f64 * section.bar_beats();
        (into_bar - into_bar.round()).abs() < 1e-6
    }

    /// Returns the start and the end of the run of `every` bars that `beats` lies in.
    pub fn period_at(&self, beats: f64, every: i64) -> (f64, f64) {
        let landed_in = self.landed_in.unwrap();
        let earliest_known = self.meters.line(landed_in.first_bar / every * every);
        if beats + 1e-7 < earliest_known {
            let length = every as f64 * landed_in.bar_beats();
            let start =
                earliest_known + ((beats + 1e-7 - earliest_known) / length).floor() * length;
            return (start, start + length);
        }
        let first_bar = self.meters.section_at(beats).bar_at(beats) / every * every;
        (
            self.meters.line(first_bar),
            self.meters.line(first_bar + every),
        )
    }
}
