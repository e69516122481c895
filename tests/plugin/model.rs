//! The rules of time written out a second time, plainly and slowly, sharing no code with the plugin.

use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug)]
pub struct Lane {
    pub hits: i64,
    pub steps: i64,
    pub rotation: i64,
    pub step_beats: f64,
    pub even: f64,
    pub ratchet: u32,
    pub velocity: u8,
    pub invert: bool,
    pub mute: bool,
}

impl Lane {
    /// The step's time, and whether it is a hit.
    fn step(&self, step: i64, swing: f64) -> (f64, bool) {
        let (k, n) = (self.hits.min(self.steps), self.steps);
        let column = (step - self.rotation).rem_euclid(n);
        let descends = k == n || ((column - 1) * k).rem_euclid(n) > column * k % n;
        let early = if descends { self.even * (column * k % n) as f64 / k as f64 } else { 0.0 };
        let late = if step % 2 == 1 { 2.0 * swing - 1.0 } else { 0.0 };
        ((step as f64 + late - early) * self.step_beats, descends != self.invert)
    }
}

#[derive(Clone)]
pub struct Groove {
    pub swing: f64,
    pub lanes: [Lane; 8],
}

#[derive(Default)]
pub struct Model {
    /// In this pass, for each lane.
    decided: [BTreeSet<i64>; 8],
    strokes: [Vec<(f64, u8)>; 8],
}

impl Model {
    /// Begins a pass with the hits from `beats` on.
    pub fn jump(&mut self, groove: &Groove, beats: f64) {
        *self = Self::default();
        for lane in 0..8 {
            self.decide(groove, lane, beats, beats, f64::MIN);
            self.strokes[lane].retain(|stroke| stroke.0 >= beats);
        }
    }

    /// The hits due from the position `now` until `until`, as (lane, time, velocity).
    pub fn play(&mut self, groove: &Groove, now: f64, until: f64, overdue: f64) -> Vec<(usize, f64, u8)> {
        let mut hits = Vec::new();
        for lane in 0..8 {
            self.decide(groove, lane, now, until, overdue);
            let due = self.strokes[lane].extract_if(.., |stroke| stroke.0 < until).collect::<Vec<_>>();
            let audible = due.into_iter().filter(|stroke| stroke.0 >= 0.0 && !groove.lanes[lane].mute);
            hits.extend(audible.map(|(time, velocity)| (lane, time.max(now), velocity)));
        }
        hits
    }

    fn decide(&mut self, groove: &Groove, lane: usize, now: f64, until: f64, overdue: f64) {
        let own = groove.lanes[lane];
        let first = ((now / own.step_beats) as i64 - 3).max(0);
        self.decided[lane].retain(|&step| step >= first - 3);
        for step in first..(until / own.step_beats) as i64 + 2 {
            let (time, is_hit) = own.step(step, groove.swing);
            if time < until && self.decided[lane].insert(step) && is_hit {
                let time = if time < overdue { now } else { time };
                let strokes =
                    (0..own.ratchet).map(|stroke| time + own.step_beats * f64::from(stroke) / f64::from(own.ratchet));
                self.strokes[lane].extend(strokes.map(|time| (time, own.velocity)));
            }
        }
    }
}
