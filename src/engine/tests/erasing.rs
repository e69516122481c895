//! These tests erase a lane's hits as they pass.

use super::*;
use crate::sequencer::Erasing;

fn erasing_in_a(assignments: &str) -> Rig {
    let mut rig = Rig::playing(&tone(0.1), assignments);
    rig.holds.erasing = Some(Erasing { scene: 0, lanes: 1 });
    rig
}

fn erased_columns(rig: &Rig) -> Vec<u32> {
    let column_of = |recorded| match recorded {
        Recorded::Erased(hit) => hit.column,
        Recorded::Tapped(hit) => panic!("{hit:?} was tapped"),
    };
    rig.tape.take().into_iter().map(column_of).collect()
}

#[test]
fn only_the_steps_of_the_scene_that_is_recorded_are_silenced_and_erased() {
    let mut rig = erasing_in_a("L1 Hits=4, Scene=Chain");
    rig.arrange("chain = 'B A'\nB.L1.Hits = 2");
    rig.roll(0..BAR - 100);
    assert_eq!(erased_columns(&rig), [0_u32; 0]);
    rig.roll(BAR - 100..BAR + BEAT + 100);
    assert_eq!(erased_columns(&rig), [0, 4]);
    rig.roll(BAR + BEAT + 100..2 * BAR + 100);
    assert_eq!(erased_columns(&rig), [8, 12]);
    assert_eq!(rig.onsets(), [0, 2 * BEAT, 2 * BAR]);
}

#[test]
fn a_loop_that_is_being_erased_does_not_pick_up() {
    for (scene, is_heard) in [("A", false), ("B", true)] {
        let mut rig = erasing_in_a("L1 Hits=4, L1 Playback=Loop, L1 Length=400%");
        rig.set(&format!("Scene={scene}"));
        rig.block(&Transport::default(), 100, &[]);
        rig.roll(STEP..2 * STEP);
        assert_eq!(rig.peak(0..STEP) > 0.0, is_heard, "{scene}");
    }
}
