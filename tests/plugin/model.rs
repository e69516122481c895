//! The rules of time written out a second time, plainly and slowly, sharing no code with the plugin.
//! The meter is 4/4, and a lane has one Rate in all scenes.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, Default)]
pub struct Edit {
    pub hit: Option<bool>,
    pub velocity: Option<u8>,
    pub chance: Option<f64>,
    pub ratchet: Option<u32>,
    pub nudge: Option<f64>,
    pub cycle: Option<(i64, i64)>,
}

/// Shares run from 0 to 1.
#[derive(Clone, Debug, Default)]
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
    pub chance: f64,
    /// Off, And, Or, Xor or Except.
    pub logic: usize,
    pub logic_lane: usize,
    pub nudge: f64,
    pub human_time: f64,
    pub human_velocity: f64,
    pub drift: i64,
    pub evolve: i64,
    /// Rise, Arch or Random.
    pub shape: usize,
    pub cycles: i64,
    pub edits: BTreeMap<i64, Edit>,
    /// By scene, the Hits and the Rotation that it has of its own.
    pub scenes: [Option<(i64, i64)>; 8],
}

#[derive(Clone, Default)]
pub struct Groove {
    pub swing: f64,
    pub seed: u64,
    /// In beats.
    pub restart: Option<f64>,
    pub lanes: [Lane; 8],
    /// A scene for each bar.
    pub chain: Vec<usize>,
    /// 8 is the chain.
    pub scene: usize,
}

/// When it sounds, when it would without Nudge and Humanize, and its velocity.
type Stroke = (f64, f64, u8);

/// Songs depend on these numbers, so this copy also pins them.
fn throw(seed: u64, lane: usize, kind: u64, beats: f64) -> f64 {
    fn split_mix(state: u64) -> u64 {
        let a = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let b = (a ^ a >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let c = (b ^ b >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        c ^ c >> 31
    }
    let place = (beats * 7680.0 + 0.371).floor() as u64;
    (split_mix(split_mix(seed * 65_536 + lane as u64 * 256 + kind) ^ place) >> 11) as f64
        / 2_f64.powi(53)
}

impl Groove {
    /// Where the step in progress at `beats` starts, its number since the last Restart, and the next Restart.
    fn step_at(&self, lane: usize, beats: f64) -> (f64, i64, f64) {
        let (first, length) = self.restart.map_or((0.0, f64::MAX), |every| {
            (((beats + 1e-7) / every).floor() * every, every)
        });
        let number = ((beats + 1e-7 - first) / self.lanes[lane].step_beats).floor();
        (
            first + number * self.lanes[lane].step_beats,
            number as i64,
            first + length,
        )
    }

    /// Whether the array has a hit, how far a descent is from its even place, the edit, and the cycle.
    fn column(&self, scene: usize, lane: usize, number: i64) -> (bool, f64, Edit, i64) {
        let own = &self.lanes[lane];
        let ((hits, rotation), n) = (
            own.scenes[scene].unwrap_or((own.hits, own.rotation)),
            own.steps,
        );
        let (cycle, turns) = (number / n, own.cycles);
        let turn = cycle % turns;
        let added = match own.shape {
            0 => (own.evolve * turn) as f64 / (turns - 1) as f64,
            1 => (own.evolve * 2 * turn.min(turns - turn)) as f64 / turns as f64,
            _ => (own.evolve * turn.min(1)) as f64 * throw(self.seed, lane, 4, turn as f64),
        };
        let k = (hits.min(n) + added.round() as i64).clamp(0, n);
        let column = (number - rotation - cycle * own.drift).rem_euclid(n);
        let descends = k == n || ((column - 1) * k).rem_euclid(n) > column * k % n;
        let unevenness = if descends {
            (column * k % n) as f64 / k as f64
        } else {
            0.0
        };
        (
            descends != own.invert,
            unevenness,
            own.edits.get(&column).copied().unwrap_or_default(),
            cycle,
        )
    }

    /// The step that starts at `start`, and how many strokes it has: none for a rest.
    fn step(&self, scene: usize, lane: usize, start: f64) -> (Stroke, u32) {
        let (own, (_, number, restart)) = (&self.lanes[lane], self.step_at(lane, start));
        let (in_array, unevenness, edit, cycle) = self.column(scene, lane, number);
        let (in_other, _, its_edit, _) =
            self.column(scene, own.logic_lane, self.step_at(own.logic_lane, start).1);
        let (other, throw) = (its_edit.hit.unwrap_or(in_other), |kind| {
            throw(self.seed, lane, kind, start)
        });
        let by_logic = [
            in_array,
            in_array && other,
            in_array || other,
            in_array != other,
            in_array && !other,
        ][own.logic];

        let early = if edit.hit == Some(true) && !in_array {
            0.0
        } else {
            own.even * unevenness
        };
        let unmoved =
            start + ((number % 2) as f64 * (2.0 * self.swing - 1.0) - early) * own.step_beats;
        let moved = edit.nudge.unwrap_or(own.nudge) + own.human_time * (throw(2) - 0.5) / 2.0;
        let velocity = f64::from(edit.velocity.unwrap_or(own.velocity))
            + (own.human_velocity * 64.0 * (throw(3) - 0.5)).round();
        let sounds = edit.hit.unwrap_or(by_logic)
            && throw(0) < edit.chance.unwrap_or(own.chance)
            && edit.cycle.is_none_or(|(a, b)| cycle % b == a - 1)
            && unmoved < restart - 1e-7;
        let stroke = (
            unmoved + moved * own.step_beats,
            unmoved,
            velocity.clamp(1.0, 127.0) as u8,
        );
        (
            stroke,
            if sounds {
                edit.ratchet.unwrap_or(own.ratchet)
            } else {
                0
            },
        )
    }
}

#[derive(Default)]
pub struct Model {
    /// In this pass, for each lane, by their starts in 3840ths of a beat.
    decided: [BTreeSet<i64>; 8],
    strokes: [Vec<Stroke>; 8],
    landing: f64,
    /// The Scene in force from each of these places on.
    switches: Vec<(f64, usize)>,
}

impl Model {
    /// Begins a pass with the hits from `beats` on. At a wrap, those that belong before `end` and
    /// have not sounded come along.
    pub fn jump(&mut self, groove: &Groove, end: Option<f64>, beats: f64) {
        let owed = [0, 1, 2, 3, 4, 5, 6, 7].map(|lane| {
            end.into_iter()
                .for_each(|end| self.decide(groove, lane, end, f64::MIN, |stroke| stroke.1 < end));
            let is_owed = |stroke: &&Stroke| {
                end.is_some_and(|end| stroke.1 < end)
                    && stroke.0 > stroke.1 + 1e-7
                    && stroke.1 > -1e-7
            };
            let at = beats.max(0.0);
            Vec::from_iter(
                self.strokes[lane]
                    .iter()
                    .filter(is_owed)
                    .map(|stroke| (at, at, stroke.2)),
            )
        });
        *self = Self {
            landing: beats,
            switches: vec![(f64::MIN, groove.scene)],
            ..Self::default()
        };
        for (lane, owed) in owed.into_iter().enumerate() {
            self.decide(groove, lane, beats, f64::MIN, |stroke| stroke.1 < beats);
            self.strokes[lane].retain(|stroke| stroke.1 >= beats);
            self.strokes[lane].extend(owed);
        }
    }

    /// For a change of Scene that is made well before the bar line.
    pub fn switch(&mut self, now: f64, scene: usize) {
        self.switches.retain(|switch| switch.0 <= now);
        self.switches.drain(..self.switches.len().saturating_sub(2));
        self.switches.push((4.0 * (now / 4.0).ceil() - 1e-6, scene));
    }

    /// The hits due from the position `now` until `until`, as (lane, time, velocity).
    pub fn play(
        &mut self,
        groove: &Groove,
        now: f64,
        until: f64,
        overdue: f64,
        end: f64,
    ) -> Vec<(usize, f64, u8)> {
        let (mut hits, landing) = (Vec::new(), self.landing);
        let time = |stroke: &Stroke| {
            if stroke.1 > -1e-7 {
                stroke.0.max(landing).max(0.0)
            } else {
                stroke.0
            }
        };
        let is_due = |stroke: &Stroke| time(stroke) < until && stroke.1 < end;
        for lane in 0..8 {
            self.decide(groove, lane, now, overdue, is_due);
            let due = self.strokes[lane]
                .extract_if(.., |stroke| is_due(stroke))
                .collect::<Vec<_>>();
            let audible = due
                .into_iter()
                .filter(|stroke| stroke.1 > -1e-7 && !groove.lanes[lane].mute);
            hits.extend(audible.map(|stroke| (lane, time(&stroke).max(now), stroke.2)));
        }
        hits
    }

    fn decide(
        &mut self,
        groove: &Groove,
        lane: usize,
        now: f64,
        overdue: f64,
        is_due: impl Fn(&Stroke) -> bool,
    ) {
        let length = groove.lanes[lane].step_beats;
        let mut start = groove.step_at(lane, (now - 4.0 * length).max(0.0)).0;
        self.decided[lane].retain(|&place| place as f64 / 3840.0 >= start - 3.0 * length);
        while start < now + 0.6 + 2.0 * length {
            let scene = match self
                .switches
                .iter()
                .rfind(|switch| switch.0 <= start)
                .unwrap()
                .1
            {
                8 => groove.chain[(start / 4.0 + 1e-6) as usize % groove.chain.len()],
                scene => scene,
            };
            let (first, count) = groove.step(scene, lane, start);
            if is_due(&first) && self.decided[lane].insert((start * 3840.0).round() as i64) {
                let earliest = if first.1 > -1e-7 {
                    self.landing.max(0.0)
                } else {
                    self.landing
                };
                let first = if first.0.max(earliest) < overdue {
                    (now, now, first.2)
                } else {
                    first
                };
                let later = |stroke| length * f64::from(stroke) / f64::from(count);
                self.strokes[lane].extend(
                    (0..count)
                        .map(|stroke| (first.0 + later(stroke), first.1 + later(stroke), first.2)),
                );
            }
            start = groove
                .step_at(lane, start + length)
                .0
                .min(groove.step_at(lane, start).2);
        }
    }
}
