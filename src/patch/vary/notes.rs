//! Says which lanes a variation treats as the drums of a beat.

use crate::patch::{LaneParam, SceneContent};
use crate::role::{DrumKind, Role};

/// Says whether the lane is a drum of one of these kinds, and carries the beat.
pub fn plays(content: &SceneContent, lane: usize, kinds: &[DrumKind]) -> bool {
    let note = content.values[LaneParam::Note.of(lane)] as u8;
    let is_of_a_kind = matches!(content.role(lane), Role::Drum(kind) if kinds.contains(&kind));
    is_of_a_kind && !is_ornament(note)
}

/// Crashes and the rarer drums of each kind get no special part in a variation.
fn is_ornament(note: u8) -> bool {
    matches!(note, ..35 | 49 | 52..=59 | 71..)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::patch::{Patch, Variation};

    #[test]
    fn a_fill_does_not_roll_on_a_loop_that_has_the_snares_note() {
        let mut patch = Patch::default();
        patch.values.assign("L2 Playback=Loop").unwrap();
        let from = patch.content(1);
        patch.vary(1, &from, Variation::Fill, 4.0, &mut Rng::with_seed(1));
        assert!(!patch.arrangement.is_empty(1));
        assert!(!patch.arrangement.has_own_lane(1, 1));
    }
}
