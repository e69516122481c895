//! These tests automate the filter.

use super::*;

#[test]
fn a_filter_that_comes_back_from_0_ignores_the_block_size() {
    let [small, large] = [64, 100].map(|size| {
        let mut rig = Rig::playing(&tone(2.0), "L1 Hits=1, L1 Filter=-95%, L1 Resonance=50%");
        rig.run(0..10_000, size, at_frame);
        rig.set("L1 Filter=0%");
        rig.run(10_000..30_000, size, at_frame);
        rig.set("L1 Filter=-5%");
        rig.run(30_000..40_000, size, at_frame);
        rig.left
    });
    assert!(small == large);
}
