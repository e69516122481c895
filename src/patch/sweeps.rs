//! Sets a lane's Sweep up so that it is heard at once, and says where it has moved its control.

use super::LaneParam::{
    self, SweepFrom, SweepShape as Shape, SweepShift, SweepSteps, SweepStride, SweepTo,
};
use super::Values;
use crate::sequencer::{Sweep, SweepShape, SweepTarget};

/// A sweep that moves its control by less than this share of its travel is easily missed.
const LEAST_HEARD: f32 = 0.1;
/// A lane with fewer hits than this needs several cycles to show a sweep's shape.
const HITS_IN_A_SWEEP: f32 = 4.0;

/// Returns the parameter that `target` moves.
pub fn swept_param(target: SweepTarget) -> Option<LaneParam> {
    Some(match target {
        SweepTarget::Off | SweepTarget::Controller => return None,
        SweepTarget::Filter => LaneParam::Filter,
        SweepTarget::Pan => LaneParam::Pan,
        SweepTarget::Level => LaneParam::Level,
        SweepTarget::Tune => LaneParam::Tune,
        SweepTarget::Decay => LaneParam::Decay,
        SweepTarget::Start => LaneParam::Start,
        SweepTarget::Velocity => LaneParam::Velocity,
        SweepTarget::Chance => LaneParam::Chance,
    })
}

/// Returns what a control that stands at `value` plays under an `offset` from -1 to 1.
pub fn swept_value(param: LaneParam, value: f32, offset: f32) -> f32 {
    let kind = param.of(0).kind();
    kind.snap(match param {
        LaneParam::Level => value + 20.0 * (1.0 + offset).max(f32::MIN_POSITIVE).log10(),
        LaneParam::Tune => value + Sweep::SEMITONES as f32 * offset,
        LaneParam::Velocity => value + Sweep::VELOCITY as f32 * offset,
        LaneParam::Decay => kind.unnormalize(kind.normalize(value) + offset),
        _ => value + 100.0 * offset,
    })
}

/// Chooses the lane's target, with a From and a To that suit it.
pub fn aim_sweep(values: &mut Values, lane: usize, target: SweepTarget) {
    let id = LaneParam::Sweep.of(lane);
    let old = SweepTarget::from_index(values[id] as usize);
    values.set(id, target as usize as f32);
    if target == old || target == SweepTarget::Off {
        return;
    }
    // Switching a sweep off and on again, to compare, must not lose its settings.
    let was_set_up = old == SweepTarget::Off && !are_defaults(values, lane, &[SweepFrom, SweepTo]);
    let ends = [SweepFrom, SweepTo].map(|param| values[param.of(lane)]);
    if was_set_up && travel(values, lane, target, ends) >= LEAST_HEARD {
        return;
    }
    let [from, to] = ends_that_are_heard(values, lane, target);
    values.set(SweepFrom.of(lane), from);
    values.set(SweepTo.of(lane), to);
    if are_defaults(values, lane, &[SweepSteps, SweepStride, SweepShift, Shape]) {
        let has_few_hits = values[LaneParam::Hits.of(lane)] < HITS_IN_A_SWEEP;
        let cycles = if has_few_hits { HITS_IN_A_SWEEP } else { 1.0 };
        let steps = cycles * values[LaneParam::Steps.of(lane)];
        let id = SweepSteps.of(lane);
        values.set(id, id.kind().snap(steps));
    }
}

fn are_defaults(values: &Values, lane: usize, params: &[LaneParam]) -> bool {
    let mut ids = params.iter().map(|param| param.of(lane));
    ids.all(|id| values[id] == id.default())
}

/// Returns the share of its control's travel that a sweep between these ends covers.
fn travel(values: &Values, lane: usize, target: SweepTarget, ends: [f32; 2]) -> f32 {
    let place = |percent: f32| match swept_param(target) {
        Some(param) => {
            let id = param.of(lane);
            let value = swept_value(param, values[id], percent / 100.0);
            id.kind().normalize(value)
        }
        None => percent.max(0.0) / 100.0,
    };
    (place(ends[1]) - place(ends[0])).abs()
}

/// A sweep rises to where its control stands, unless there is much more room above that.
fn ends_that_are_heard(values: &Values, lane: usize, target: SweepTarget) -> [f32; 2] {
    let reach = match target {
        SweepTarget::Off | SweepTarget::Controller => return [0.0, 100.0],
        SweepTarget::Pan => return [-80.0, 80.0],
        SweepTarget::Level => return [-80.0, 0.0],
        SweepTarget::Start => 25.0,
        SweepTarget::Tune => 50.0,
        SweepTarget::Filter | SweepTarget::Velocity => 60.0,
        SweepTarget::Decay | SweepTarget::Chance => 80.0,
    };
    let (below, above) = ([-reach, 0.0], [0.0, reach]);
    let room = |ends| travel(values, lane, target, ends);
    if room(above) > 2.0 * room(below) {
        above
    } else {
        below
    }
}

/// A stretch of the song, measured in the steps of one lane.
#[derive(Clone, Copy)]
pub struct Section {
    pub first_step: i64,
    pub steps: f64,
    pub steps_in_a_beat: f64,
}

/// A starter is a whole sweep that a producer would know by name.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Starter {
    Duck,
    SlowOpening,
    BuildUp,
    Shimmer,
    SideToSide,
}

impl Starter {
    pub const ALL: [Self; 5] = [
        Self::Duck,
        Self::SlowOpening,
        Self::BuildUp,
        Self::Shimmer,
        Self::SideToSide,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Duck => "Duck",
            Self::SlowOpening => "Slow opening",
            Self::BuildUp => "Build-up",
            Self::Shimmer => "Shimmer",
            Self::SideToSide => "Side to side",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Duck => {
                "Dips the level on every beat, like a bass that is sidechained to a kick."
            }
            Self::SlowOpening => {
                "Opens the filter while this scene plays in the chain, or else over eight bars."
            }
            Self::BuildUp => {
                "Plays harder and harder while this scene plays in the chain, or else over eight bars."
            }
            Self::Shimmer => "Gives each hit a length of its own. Try it on the hats.",
            Self::SideToSide => "Pans from left to right and back, every eight beats.",
        }
    }

    /// The slow ones last for `section`.
    pub fn apply(self, values: &mut Values, lane: usize, section: Section) {
        let beats = |count: f64| Lap::of(count * section.steps_in_a_beat);
        let whole = Lap::of(section.steps).beginning_at(section.first_step);
        let (target, [from, to], shape, lap) = match self {
            Self::Duck => (
                SweepTarget::Level,
                [-100.0, 0.0],
                SweepShape::Saw,
                beats(1.0),
            ),
            Self::SlowOpening => (SweepTarget::Filter, [-70.0, 0.0], SweepShape::Saw, whole),
            Self::BuildUp => (SweepTarget::Velocity, [-60.0, 0.0], SweepShape::Saw, whole),
            Self::Shimmer => (
                SweepTarget::Decay,
                shimmering_ends(values, lane),
                SweepShape::Stepped,
                Lap::SHIMMERING,
            ),
            Self::SideToSide => (
                SweepTarget::Pan,
                [-80.0, 80.0],
                SweepShape::Arch,
                beats(8.0),
            ),
        };
        for (param, value) in [
            (LaneParam::Sweep, target as usize as f32),
            (SweepFrom, from),
            (SweepTo, to),
            (Shape, shape as usize as f32),
            (SweepSteps, lap.steps as f32),
            (SweepStride, lap.stride as f32),
            (SweepShift, lap.shift as f32),
        ] {
            values.set(param.of(lane), value);
        }
    }
}

/// Returns the ends between which Decay goes from a tick to a short ring, wherever it stands.
fn shimmering_ends(values: &Values, lane: usize) -> [f32; 2] {
    const MILLISECONDS: [f32; 2] = [25.0, 400.0];
    let id = LaneParam::Decay.of(lane);
    let place = |milliseconds| id.kind().normalize(milliseconds);
    MILLISECONDS.map(|end| (100.0 * (place(end) - place(values[id]))).round())
}

/// The sawtooth rises `stride` times in `steps`, first at step `shift`.
#[derive(Clone, Copy)]
struct Lap {
    steps: i64,
    stride: i64,
    shift: i64,
}

impl Lap {
    const SHIMMERING: Self = Self {
        steps: 16,
        stride: 7,
        shift: 0,
    };

    /// Finds the smallest numbers for which one rise comes nearest to `length` steps.
    fn of(length: f64) -> Self {
        let (_lowest, most_strides) = SweepStride.of(0).kind().bounds();
        let with_stride = |stride: i64| {
            let steps = (length * stride as f64) as f32;
            Self {
                steps: SweepSteps.of(0).kind().snap(steps) as i64,
                stride,
                shift: 0,
            }
        };
        let error = |lap: &Self| (lap.steps as f64 / lap.stride as f64 - length).abs();
        let laps = (1..=most_strides as i64).map(with_stride);
        laps.min_by(|a, b| error(a).total_cmp(&error(b)))
            .unwrap_or(with_stride(1))
    }

    fn beginning_at(self, step: i64) -> Self {
        let shift = step.rem_euclid(self.steps);
        Self { shift, ..self }
    }
}
