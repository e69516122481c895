//! Writes the rules of time out a second time, slowly and with none of the plugin's code.

use std::collections::BTreeSet;

use crate::groove::{CHAIN, Degree, Groove, LANES, Stroke, TINY};
use crate::meters::{Bars, Meters};

/// A hit is a stroke that is due.
#[derive(Clone, Copy, Debug)]
pub struct Hit {
    pub lane: usize,
    /// The time can lie a little before the span.
    pub time: f64,
    pub velocity: u8,
    pub note: u16,
    pub degree: Option<Degree>,
}

/// A span is a run of frames, measured in beats.
pub struct Span {
    pub now: f64,
    pub until: f64,
    /// A step that was due before this starts now instead.
    pub overdue: f64,
    pub loop_end: f64,
    pub frame_beats: f64,
}

struct Switch {
    from: f64,
    scene: usize,
}

#[derive(Default)]
pub struct Model {
    bars: Bars,
    /// Each lane has decided these steps in this pass. They go by their starts, in 3840ths of a
    /// beat.
    decided: [BTreeSet<i64>; LANES],
    strokes: [Vec<Stroke>; LANES],
    landing: f64,
    /// The meter that is being played began at this beat.
    meter_start: f64,
    switches: Vec<Switch>,
}

impl Model {
    /// Begins a pass at `place`, with the hits from `beats` on. At a wrap, those that belong before
    /// `end` and have not sounded come along.
    pub fn jump(
        &mut self,
        groove: &Groove,
        meters: &Meters,
        end: Option<f64>,
        beats: f64,
        place: f64,
    ) {
        let owed: [_; LANES] = std::array::from_fn(|lane| match end {
            Some(end) => self.owed(groove, lane, end),
            None => Vec::new(),
        });
        *self = Self {
            bars: meters.seen_from(place),
            landing: beats,
            meter_start: meters.section_at(place).start,
            switches: vec![Switch {
                from: f64::MIN,
                scene: groove.scene,
            }],
            ..Self::default()
        };
        for (lane, owed) in owed.into_iter().enumerate() {
            self.decide(groove, lane, beats, f64::MIN, |stroke| {
                stroke.unmoved < beats
            });
            self.strokes[lane].retain(|stroke| stroke.unmoved >= beats);
            let carried = owed.into_iter().map(|stroke| stroke.at(beats.max(0.0)));
            self.strokes[lane].extend(carried);
        }
    }

    fn owed(&mut self, groove: &Groove, lane: usize, end: f64) -> Vec<Stroke> {
        self.decide(groove, lane, end, f64::MIN, |stroke| stroke.unmoved < end);
        let mut owed = self.strokes[lane].clone();
        owed.retain(|stroke| (-TINY..end).contains(&stroke.unmoved));
        owed.retain(|stroke| stroke.time > stroke.unmoved + TINY);
        owed
    }

    /// Call this at the start of a block. A new meter settles the late hits that the old one has
    /// yet to play.
    pub fn follow_meter(&mut self, groove: &Groove, meters: &Meters, now: f64) {
        let line = meters.section_at(now).start;
        if std::mem::replace(&mut self.meter_start, line) < line {
            for lane in 0..LANES {
                self.decide(groove, lane, now, f64::MIN, |stroke| {
                    stroke.step_start < line - TINY
                });
            }
        }
    }

    /// Notes a change of Scene that is made before any step after the bar line is due.
    pub fn switch(&mut self, line: f64, scene: usize) {
        let from = line - 1e-6;
        self.switches.retain(|switch| switch.from < from);
        self.switches.drain(..self.switches.len().saturating_sub(3));
        self.switches.push(Switch { from, scene });
    }

    pub fn play(&mut self, groove: &Groove, span: &Span) -> Vec<Hit> {
        let landing = self.landing;
        let time = |stroke: &Stroke| match stroke.unmoved > -TINY {
            true => stroke.time.max(landing).max(0.0),
            false => stroke.time,
        };
        let is_due = |stroke: &Stroke| time(stroke) < span.until && stroke.unmoved < span.loop_end;
        let mut hits = Vec::new();
        for lane in 0..LANES {
            self.decide(groove, lane, span.now, span.overdue, is_due);
            for stroke in self.strokes[lane].extract_if(.., |stroke| is_due(stroke)) {
                if stroke.unmoved > -TINY && !groove.lanes[lane].mute {
                    hits.push(Hit {
                        lane,
                        time: time(&stroke),
                        velocity: stroke.velocity,
                        note: stroke.note,
                        degree: stroke.degree,
                    });
                }
            }
        }
        hits
    }

    pub fn sweep_at(&self, groove: &Groove, lane: usize, tick: f64) -> f64 {
        groove.sweep_at(&self.bars, self.scene_at(groove, tick), lane, tick)
    }

    fn scene_at(&self, groove: &Groove, beats: f64) -> usize {
        self.entry_at(groove, beats).0
    }

    /// Returns the scene, and what the chain adds to its Transpose.
    fn entry_at(&self, groove: &Groove, beats: f64) -> (usize, i64) {
        let mut switches = self.switches.iter();
        match switches.rfind(|switch| switch.from <= beats).unwrap().scene {
            CHAIN => {
                let place = self
                    .bars
                    .bar_at(beats)
                    .rem_euclid(groove.chain.len() as i64);
                groove.chain[place as usize]
            }
            scene => (scene, 0),
        }
    }

    /// Starts the steps near `now` whose first strokes are due, in whichever scene each belongs to.
    fn decide(
        &mut self,
        groove: &Groove,
        lane: usize,
        now: f64,
        overdue: f64,
        is_due: impl Fn(&Stroke) -> bool,
    ) {
        self.decided[lane].retain(|&place| place as f64 / 3840.0 >= now - 8.0);
        // No bar is shorter than two beats, and no step longer than one.
        let near = [-4.0, -2.0, 0.0, 1.5, 3.0].map(|beats| self.scene_at(groove, now + beats));
        for scene in BTreeSet::from(near) {
            let length = groove.step_beats(scene, lane);
            let step_at = |model: &Self, beats| groove.step_at(&model.bars, scene, lane, beats);
            let mut start = step_at(self, (now - 4.0 * length).max(0.0)).start;
            while start < now + 0.6 + 2.0 * length {
                if self.scene_at(groove, start) == scene {
                    let entry = self.entry_at(groove, start);
                    let (first, count) = groove.step(&self.bars, entry, lane, start);
                    if is_due(&first) && self.decided[lane].insert((start * 3840.0).round() as i64)
                    {
                        let first = if self.is_overdue(&first, overdue) {
                            first.at(now)
                        } else {
                            first
                        };
                        let later =
                            |stroke| first.later(length * f64::from(stroke) / f64::from(count));
                        self.strokes[lane].extend((0..count).map(later));
                    }
                }
                start = (start + length).min(step_at(self, start).restart);
                start = step_at(self, start).start;
            }
        }
    }

    fn is_overdue(&self, stroke: &Stroke, overdue: f64) -> bool {
        let earliest = match stroke.unmoved > -TINY {
            true => self.landing.max(0.0),
            false => self.landing,
        };
        stroke.time.max(earliest) < overdue
    }
}
