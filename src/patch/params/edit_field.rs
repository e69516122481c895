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
            "Switches this step on or off, whatever the lane's pattern, Invert or Logic would play \
             here.",
        ),
        EditField::Velocity => (
            Holds::Param(LaneParam::Velocity),
            "How hard this step hits. Turn it down for a ghost note. It overrides the lane's \
             Velocity, accents and Contour.",
        ),
        EditField::Chance => (
            Holds::Param(LaneParam::Chance),
            "How likely this step is to play, in place of the lane's Chance. At 50% you hear it \
             about half the time.",
        ),
        EditField::Ratchet => (
            Holds::Param(LaneParam::Ratchet),
            "Turns this step into a quick roll of this many strokes. It rolls every time, whatever \
             the lane's Ratchet Chance.",
        ),
        EditField::Nudge => (
            Holds::Param(LaneParam::Nudge),
            "Plays this step late, or early below 0, in place of the lane's Nudge. 50% is half a \
             step.",
        ),
        EditField::Pitch => (
            Holds::Own(Kind::Semitones),
            "Tunes this step up or down in semitones, on top of the lane's Tune. On a melodic lane \
             the MIDI note changes too, but not on a drum.",
        ),
        EditField::Cycle => (
            Holds::Own(Kind::Choice(Cycle::NAMES)),
            "Plays this step only on some repeats of the pattern. 1:2 is the first of every two, \
             and 4:4 the last of every four, as for a fill.",
        ),
        EditField::Degree => (
            Holds::Own(Kind::Whole(-16, 31)),
            "Chooses this step's note, counted along the scale. In a major or minor key, 0 is the \
             root, 2 the third and 7 the octave.",
        ),
        EditField::Slice => (
            Holds::Own(Kind::Whole(0, 63)),
            "Chooses which slice of the loop this step plays. The first slice is 0.",
        ),
        EditField::Length => (
            Holds::Param(LaneParam::Length),
            "How long this step's note lasts, in place of the lane's Length. 100% is a whole step.",
        ),
        EditField::Decay => (
            Holds::Param(LaneParam::Decay),
            "How long this step's sound takes to fade out, in place of the lane's Decay.",
        ),
        EditField::Reverse => (
            Holds::Param(LaneParam::Reverse),
            "Plays this step's sound backwards or forwards, whatever the lane's Reverse says.",
        ),
        EditField::Start => (
            Holds::Param(LaneParam::Start),
            "How far into the sound this step begins, in place of the lane's Start.",
        ),
        EditField::Filter => (
            Holds::Param(LaneParam::Filter),
            "Gives this step its own Filter: left is darker and right is thinner. It holds until \
             the lane's next hit.",
        ),
    }
}
