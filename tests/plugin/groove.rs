//! Holds the model's settings, and works out what each step of them plays.

use std::collections::BTreeMap;

use crate::meters::Bars;
use crate::sawtooth::Sawtooth;

pub const LANES: usize = 8;
/// Chain is the choice of Scene that comes after the eight scenes.
pub const CHAIN: usize = 8;
/// This many beats are far less than a frame.
pub const TINY: f64 = 1e-7;
/// Lane 1 plays this note, and each later lane plays the next.
pub const FIRST_NOTE: i64 = 60;
/// Each scale comes with its steps in semitones.
pub const SCALES: [(&str, &[i64]); 4] = [
    ("Minor", &[2, 1, 2, 2, 1, 2, 2]),
    ("Lydian", &[2, 2, 2, 1, 2, 2, 1]),
    ("Blues", &[3, 2, 1, 1, 3, 2]),
    ("Major pentatonic", &[2, 2, 3, 2, 3]),
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Edit {
    pub hit: Option<bool>,
    pub velocity: Option<u8>,
    pub chance: Option<f64>,
    pub ratchet: Option<u32>,
    pub nudge: Option<f64>,
    pub degree: Option<i64>,
    /// The pair (a, b) stands for the Cycle a:b.
    pub cycle: Option<(i64, i64)>,
}

/// A scene has these values of its own.
#[derive(Clone, Copy, Debug)]
pub struct Rhythm {
    pub hits: i64,
    pub rotation: i64,
    pub step_beats: f64,
}

/// A lane's shares run from 0 to 1.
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
    /// The index picks Off, And, Or, Xor or Except.
    pub logic: usize,
    pub logic_lane: usize,
    pub nudge: f64,
    pub human_time: f64,
    pub human_velocity: f64,
    pub drift: i64,
    pub evolve: i64,
    /// The index picks Rise, Arch or Random.
    pub shape: usize,
    pub cycles: i64,
    pub range: i64,
    pub stride: i64,
    pub sweep: Sawtooth,
    pub edits: BTreeMap<i64, Edit>,
    pub scenes: [Option<Rhythm>; 8],
}

#[derive(Clone, Default)]
pub struct Groove {
    pub swing: f64,
    pub seed: u64,
    pub key: i64,
    /// The scale is an index into `SCALES`.
    pub scale: usize,
    pub chord_keys: bool,
    /// Each scene may have its own Transpose. One that has none follows A.
    pub transposes: [Option<i64>; 8],
    pub restart_bars: Option<i64>,
    pub lanes: [Lane; LANES],
    /// The chain has a scene and a transposition for each bar.
    pub chain: Vec<(usize, i64)>,
    pub scene: usize,
}

#[derive(Clone, Copy)]
pub struct Stroke {
    pub time: f64,
    /// The stroke would come at this time without Nudge and Humanize.
    pub unmoved: f64,
    pub step_start: f64,
    pub velocity: u8,
    /// Key and Scale give this note.
    pub note: u16,
    pub degree: Option<Degree>,
}

/// Sweep moves a degree's note by some semitones.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Degree {
    number: i64,
    semitones: i64,
}

impl Stroke {
    pub fn at(self, time: f64) -> Self {
        Self {
            time,
            unmoved: time,
            ..self
        }
    }

    pub fn later(self, beats: f64) -> Self {
        Self {
            time: self.time + beats,
            unmoved: self.unmoved + beats,
            ..self
        }
    }
}

pub struct Step {
    pub start: f64,
    /// Steps are numbered from the last Restart.
    number: i64,
    /// The next Restart comes at this beat.
    pub restart: f64,
}

struct Column {
    has_hit: bool,
    /// A descent lies this many steps from its even place.
    unevenness: f64,
    edit: Edit,
    cycle: i64,
}

#[derive(Clone, Copy)]
enum Throw {
    Hit = 0,
    Time = 2,
    Velocity = 3,
    Evolve = 4,
}

fn split_mix(state: u64) -> u64 {
    let a = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let b = (a ^ a >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let c = (b ^ b >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    c ^ c >> 31
}

/// `steps` are the steps of the scale, in semitones.
pub fn note_of_degree(lane: usize, degree: Degree, key: i64, steps: &[i64]) -> u16 {
    let lane_note = FIRST_NOTE + lane as i64;
    let tonics = (0..128).filter(|note| note % 12 == key);
    let tonic = tonics.min_by_key(|note| (note - lane_note).abs()).unwrap();
    let steps = steps.iter();
    let mut note = match usize::try_from(degree.number) {
        Ok(up) => tonic + steps.cycle().take(up).sum::<i64>(),
        Err(_) => {
            tonic
                - steps
                    .rev()
                    .cycle()
                    .take(-degree.number as usize)
                    .sum::<i64>()
        }
    };
    note += degree.semitones;
    while !(0..128).contains(&note) {
        note -= 12 * note.signum();
    }
    note as u16
}

impl Groove {
    /// Songs depend on these numbers, so this copy also pins them.
    fn throw(&self, lane: usize, kind: Throw, beats: f64) -> f64 {
        let place = (beats * 7680.0 + 0.371).floor() as u64;
        let stream = self.seed * 65_536 + lane as u64 * 256 + kind as u64;
        (split_mix(split_mix(stream) ^ place) >> 11) as f64 / 2_f64.powi(53)
    }

    fn rhythm(&self, scene: usize, lane: usize) -> Rhythm {
        let own = &self.lanes[lane];
        own.scenes[scene].unwrap_or(Rhythm {
            hits: own.hits,
            rotation: own.rotation,
            step_beats: own.step_beats,
        })
    }

    pub fn step_beats(&self, scene: usize, lane: usize) -> f64 {
        self.rhythm(scene, lane).step_beats
    }

    /// Returns the step that is in progress at `beats`.
    pub fn step_at(&self, bars: &Bars, scene: usize, lane: usize, beats: f64) -> Step {
        let (first, restart) = match self.restart_bars {
            Some(every) => bars.period_at(beats, every),
            None => (0.0, f64::MAX),
        };
        let length = self.step_beats(scene, lane);
        let number = ((beats + TINY - first) / length).floor();
        Step {
            start: first + number * length,
            number: number as i64,
            restart,
        }
    }

    /// Returns the offset of the lane's sweep at `tick`, which is one of the 96 of its beat.
    pub fn sweep_at(&self, bars: &Bars, scene: usize, lane: usize, tick: f64) -> f64 {
        let step = self.step_at(bars, scene, lane, tick);
        let in_ticks = |beats: f64| (96.0 * beats).round() as i64;
        let step_ticks = in_ticks(self.step_beats(scene, lane));
        self.lanes[lane]
            .sweep
            .offset(step.number, in_ticks(tick - step.start), step_ticks)
    }

    fn column(&self, scene: usize, lane: usize, number: i64) -> Column {
        let own = &self.lanes[lane];
        let rhythm = self.rhythm(scene, lane);
        let n = own.steps;
        let cycle = number / n;
        let turn = cycle % own.cycles;
        let added = match own.shape {
            0 => (own.evolve * turn) as f64 / (own.cycles - 1) as f64,
            1 => (own.evolve * 2 * turn.min(own.cycles - turn)) as f64 / own.cycles as f64,
            _ => (own.evolve * turn.min(1)) as f64 * self.throw(lane, Throw::Evolve, turn as f64),
        };
        let k = (rhythm.hits.min(n) + added.round() as i64).clamp(0, n);
        let column = (number - rhythm.rotation - cycle * own.drift).rem_euclid(n);
        let residue = column * k % n;
        let descends = k == n || ((column - 1) * k).rem_euclid(n) > residue;
        Column {
            has_hit: descends != own.invert,
            unevenness: if descends {
                residue as f64 / k as f64
            } else {
                0.0
            },
            edit: own.edits.get(&column).copied().unwrap_or_default(),
            cycle,
        }
    }

    fn degree(&self, scene: usize, lane: usize, number: i64) -> Option<i64> {
        let own = &self.lanes[lane];
        if own.range == 0 {
            return None;
        }
        let cycle = number / own.steps;
        let first = cycle * own.steps;
        let hits_before = |end: i64| {
            let columns = (first..end).map(|number| self.column(scene, lane, number));
            columns
                .filter(|column| column.edit.hit.unwrap_or(column.has_hit))
                .count() as i64
        };
        let hit = cycle * hits_before(first + own.steps) + hits_before(number);
        let edited = self.column(scene, lane, number).edit.degree;
        let transpose = self.transposes[scene].or(self.transposes[0]).unwrap_or(0);
        Some(edited.unwrap_or((hit * own.stride).rem_euclid(own.range)) + transpose)
    }

    fn note(&self, lane: usize, degree: Option<Degree>) -> u16 {
        match degree {
            Some(degree) => note_of_degree(lane, degree, self.key, SCALES[self.scale].1),
            None => FIRST_NOTE as u16 + lane as u16,
        }
    }

    /// Returns the first stroke of the step that starts at `start`, and how many strokes the step
    /// has. A rest has none.
    pub fn step(
        &self,
        bars: &Bars,
        (scene, by_chain): (usize, i64),
        lane: usize,
        start: f64,
    ) -> (Stroke, u32) {
        let own = &self.lanes[lane];
        let step = self.step_at(bars, scene, lane, start);
        let column = self.column(scene, lane, step.number);
        let edit = column.edit;
        let throw = |kind| self.throw(lane, kind, start);

        let others_step = self.step_at(bars, scene, own.logic_lane, start);
        let other = self.column(scene, own.logic_lane, others_step.number);
        let theirs = other.edit.hit.unwrap_or(other.has_hit);
        let ours = column.has_hit;
        let by_logic = [
            ours,
            ours && theirs,
            ours || theirs,
            ours != theirs,
            ours && !theirs,
        ];

        let is_added = edit.hit == Some(true) && !ours;
        let early = if is_added {
            0.0
        } else {
            own.even * column.unevenness
        };
        let late = (step.number % 2) as f64 * (2.0 * self.swing - 1.0);
        let length = self.step_beats(scene, lane);
        let unmoved = start + (late - early) * length;
        let moved =
            edit.nudge.unwrap_or(own.nudge) + own.human_time * (throw(Throw::Time) - 0.5) / 2.0;
        let sway = (own.human_velocity * 64.0 * (throw(Throw::Velocity) - 0.5)).round();
        let velocity = f64::from(edit.velocity.unwrap_or(own.velocity)) + sway;
        let swept = |target| own.sweep.on_step(target, step.number);
        let velocity = (velocity + 127.0 * swept("Velocity")).round();
        let sounds = edit.hit.unwrap_or(by_logic[own.logic])
            && throw(Throw::Hit) < edit.chance.unwrap_or(own.chance) + swept("Chance")
            && edit.cycle.is_none_or(|(a, b)| column.cycle % b == a - 1)
            && unmoved < step.restart - TINY;
        let degree = self.degree(scene, lane, step.number).map(|number| Degree {
            number: number + by_chain,
            semitones: (24.0 * swept("Tune")).round() as i64,
        });
        let mut time = unmoved + moved * length;
        if self.chord_keys && degree.is_some() && bars.is_on_a_beat(start) {
            time = time.max(start);
        }
        let first = Stroke {
            time,
            unmoved,
            step_start: start,
            velocity: velocity.clamp(1.0, 127.0) as u8,
            note: self.note(lane, degree),
            degree,
        };
        let count = if sounds {
            edit.ratchet.unwrap_or(own.ratchet)
        } else {
            0
        };
        (first, count)
    }
}
