//! Tests the built-in kit through the plugin.

use crate::host::*;

#[test]
fn the_default_groove_uses_every_lane_and_does_not_clip_at_any_tempo() {
    assert_eq!(Plugin::new().play([stopped()]).peak(0), 0.0);
    for tempo in [60.0, 120.0, 174.0, 400.0] {
        let take = Plugin::new().play(roll(0.0, 16.0, tempo, 512));
        assert!(
            (0..2).all(|side| (0.4..0.95).contains(&take.peak(side))),
            "{} at {tempo} BPM",
            take.peak(0)
        );
        let mut keys: Vec<_> = take.notes.iter().map(|note| note.key).collect();
        keys.sort_unstable();
        keys.dedup();
        assert_eq!(keys, [36, 38, 39, 42, 45, 46, 56, 75]);
    }
}

#[test]
fn the_sound_is_the_same_in_any_block_size() {
    let [small, large] = [17, 4096].map(|size| {
        Plugin::with("L2 Tune=3, L4 Decay=300")
            .play(roll(0.0, 4.0, 133.7, size))
            .channels
    });
    assert!(small == large);
}

#[test]
fn the_closed_hat_chokes_the_open_one() {
    let ringing = |choke: &str| {
        let take = Plugin::with(&format!(
            "L3 Solo=On, L4 Solo=On, L3 Level=-inf, L3 Choke={choke}"
        ))
        .play(roll(0.0, 1.0, 120.0, 512));
        take.channels[0][3 * STEP as usize + 300..]
            .iter()
            .any(|&sample| sample != 0.0)
    };
    assert!(ringing("Off") && !ringing("A"));
}

#[test]
fn an_incoming_note_plays_its_lane_while_stopped() {
    for (key, assignments, sounds) in [
        (38, "Seed=0", true),
        (37, "Seed=0", false),
        (38, "Sound=Off", false),
        (38, "Bypass=On", false),
    ] {
        let mut block = stopped();
        block.note(100, key, true);
        let first = Plugin::with(assignments).play([block]).channels[0]
            .iter()
            .position(|&sample| sample != 0.0);
        assert_eq!(first, sounds.then_some(100), "{key} with {assignments}");
    }
}

#[test]
fn each_lane_can_have_its_own_port_and_falls_back_to_main_without_one() {
    let mut plugin = Controls::new(&DESCENT).activate(RATE, 1);
    plugin.set(&in_every_lane("Output=Own, Choke=Off"));
    let take = plugin.play(roll(0.0, 8.0, 120.0, 512));
    assert_eq!(take.channels.len(), 18);
    assert_eq!(take.peak(0), 0.0);
    assert_eq!(take.peak(1), 0.0);
    for lane in 1..=8 {
        let alone = Plugin::with(&format!("L{lane} Solo=On, L{lane} Output=Own"))
            .play(roll(0.0, 8.0, 120.0, 512));
        assert!(
            alone.peak(0) > 0.01 && alone.channels == take.channels[2 * lane..][..2],
            "lane {lane}"
        );
    }
}
