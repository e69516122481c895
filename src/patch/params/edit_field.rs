//! The fields of a step's edit, which are shown and typed as parameters are.

use super::{Kind, LaneParam};
use crate::sequencer::{Cycle, EditField};

/// The values of an edit's field, and what it does.
pub fn describe_field(field: EditField) -> (Kind, &'static str) {
    (kind_of(field), help_of(field))
}

fn kind_of(field: EditField) -> Kind {
    match field {
        EditField::Hit => Kind::Switch,
        EditField::Velocity => LaneParam::Velocity.spec().kind,
        EditField::Chance => LaneParam::Chance.spec().kind,
        EditField::Ratchet => LaneParam::Ratchet.spec().kind,
        EditField::Nudge => LaneParam::Nudge.spec().kind,
        EditField::Pitch => Kind::Semitones,
        EditField::Cycle => Kind::Choice(Cycle::NAMES),
        EditField::Degree => Kind::Whole(-16, 31),
        EditField::Slice => Kind::Whole(0, 63),
        EditField::Length => LaneParam::Length.spec().kind,
        EditField::Decay => LaneParam::Decay.spec().kind,
        EditField::Reverse => LaneParam::Reverse.spec().kind,
    }
}

fn help_of(field: EditField) -> &'static str {
    match field {
        EditField::Hit => "Overrides the array, Invert and the lane's Logic.",
        EditField::Velocity => "Replaces the lane's Velocity, accent and Contour.",
        EditField::Chance => "Replaces the lane's Chance.",
        EditField::Ratchet => "Replaces the lane's Ratchet, and always splits.",
        EditField::Nudge => "Replaces the lane's Nudge.",
        EditField::Pitch => "Added to Tune. A drum's MIDI note stays; a melodic lane's follows.",
        EditField::Cycle => "With a:b, the step sounds only in cycle a of every b.",
        EditField::Degree => {
            "Replaces the degree of the scale that Range and Stride give this hit."
        }
        EditField::Slice => "Replaces the slice that Slice Stride gives this step.",
        EditField::Length => "Replaces the lane's Length.",
        EditField::Decay => "Replaces the lane's Decay.",
        EditField::Reverse => "Replaces the lane's Reverse.",
    }
}
