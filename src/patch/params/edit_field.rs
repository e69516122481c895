//! Describes the fields of a step's edit, which are shown and typed as parameters are.

use super::{Kind, LaneParam};
use crate::sequencer::{Cycle, EditField};

/// Returns the kind of value that the field holds, and its help text.
pub fn describe_field(field: EditField) -> (Kind, &'static str) {
    let kind_of = |param: LaneParam| param.spec().kind;
    match field {
        EditField::Hit => (
            Kind::Switch,
            "Overrides the array, Invert and the lane's Logic.",
        ),
        EditField::Velocity => (
            kind_of(LaneParam::Velocity),
            "Replaces the lane's Velocity, accent and Contour.",
        ),
        EditField::Chance => (kind_of(LaneParam::Chance), "Replaces the lane's Chance."),
        EditField::Ratchet => (
            kind_of(LaneParam::Ratchet),
            "Replaces the lane's Ratchet, and always splits.",
        ),
        EditField::Nudge => (kind_of(LaneParam::Nudge), "Replaces the lane's Nudge."),
        EditField::Pitch => (
            Kind::Semitones,
            "Added to Tune. A drum's MIDI note stays; a melodic lane's follows.",
        ),
        EditField::Cycle => (
            Kind::Choice(Cycle::NAMES),
            "With a:b, the step sounds only in cycle a of every b.",
        ),
        EditField::Degree => (
            Kind::Whole(-16, 31),
            "Replaces the degree of the scale that Range and Stride give this hit.",
        ),
        EditField::Slice => (
            Kind::Whole(0, 63),
            "Replaces the slice that Slice Stride gives this step.",
        ),
        EditField::Length => (kind_of(LaneParam::Length), "Replaces the lane's Length."),
        EditField::Decay => (kind_of(LaneParam::Decay), "Replaces the lane's Decay."),
        EditField::Reverse => (kind_of(LaneParam::Reverse), "Replaces the lane's Reverse."),
        EditField::Start => (kind_of(LaneParam::Start), "Replaces the lane's Start."),
        EditField::Filter => (
            kind_of(LaneParam::Filter),
            "Replaces the lane's Filter, from this hit until the lane's next.",
        ),
    }
}
