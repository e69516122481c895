//! Describes the fields of a step's edit, which are shown and typed as parameters are.

use super::{Kind, LaneParam};
use crate::sequencer::{Cycle, EditField};

enum Holds {
    /// The field replaces this parameter of its lane, and holds the same kind of value.
    Param(LaneParam),
    Own(Kind),
}

/// Returns the kind of value that the field holds, and its help text.
pub fn describe_field(field: EditField) -> (Kind, &'static str) {
    match row_of(field) {
        (Holds::Param(param), help) => (param.spec().kind, help),
        (Holds::Own(kind), help) => (kind, help),
    }
}

/// Returns the lane's parameter that a step follows while it has no value of its own for `field`.
pub fn lane_param_behind(field: EditField) -> Option<LaneParam> {
    match row_of(field) {
        (Holds::Param(param), _) => Some(param),
        (Holds::Own(_), _) => None,
    }
}

fn row_of(field: EditField) -> (Holds, &'static str) {
    match field {
        EditField::Hit => (
            Holds::Own(Kind::Switch),
            "Overrides the array, Invert and the lane's Logic.",
        ),
        EditField::Velocity => (
            Holds::Param(LaneParam::Velocity),
            "Replaces the lane's Velocity, accent and Contour.",
        ),
        EditField::Chance => (
            Holds::Param(LaneParam::Chance),
            "Replaces the lane's Chance.",
        ),
        EditField::Ratchet => (
            Holds::Param(LaneParam::Ratchet),
            "Replaces the lane's Ratchet, and always splits.",
        ),
        EditField::Nudge => (Holds::Param(LaneParam::Nudge), "Replaces the lane's Nudge."),
        EditField::Pitch => (
            Holds::Own(Kind::Semitones),
            "Added to Tune. A drum's MIDI note stays; a melodic lane's follows.",
        ),
        EditField::Cycle => (
            Holds::Own(Kind::Choice(Cycle::NAMES)),
            "With a:b, the step sounds only in cycle a of every b.",
        ),
        EditField::Degree => (
            Holds::Own(Kind::Whole(-16, 31)),
            "Replaces the degree of the scale that Range and Stride give this hit.",
        ),
        EditField::Slice => (
            Holds::Own(Kind::Whole(0, 63)),
            "Replaces the slice that Slice Stride gives this step.",
        ),
        EditField::Length => (
            Holds::Param(LaneParam::Length),
            "Replaces the lane's Length.",
        ),
        EditField::Decay => (Holds::Param(LaneParam::Decay), "Replaces the lane's Decay."),
        EditField::Reverse => (
            Holds::Param(LaneParam::Reverse),
            "Replaces the lane's Reverse.",
        ),
        EditField::Start => (Holds::Param(LaneParam::Start), "Replaces the lane's Start."),
        EditField::Filter => (
            Holds::Param(LaneParam::Filter),
            "Replaces the lane's Filter, from this hit until the lane's next.",
        ),
    }
}
