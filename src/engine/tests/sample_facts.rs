//! Tests Sample Note, Loop Beats and Slice Snap.

use super::*;

/// Makes a bar in which the drummer is 8 ms ahead of beats 2, 3 and 4, and of the next downbeat.
fn rushed_bar() -> Vec<f32> {
    const AHEAD: usize = 384;
    let mut bar = vec![0.0; BAR];
    for start in [
        0,
        BEAT - AHEAD,
        2 * BEAT - AHEAD,
        3 * BEAT - AHEAD,
        BAR - AHEAD,
    ] {
        for (sample, hit) in bar[start..].iter_mut().zip(sine(2000.0, RATE, 2400)) {
            *sample = hit;
        }
    }
    bar
}

/// Returns the millisecond in which each burst of sound begins.
fn bursts(rig: &Rig) -> Vec<usize> {
    let is_loud = |ms: usize| rig.peak(48 * ms..48 * (ms + 1)) > 0.1;
    let begins = |&ms: &usize| is_loud(ms) && (ms == 0 || !is_loud(ms - 1));
    (0..rig.left.len() / 48).filter(begins).collect()
}

fn slowed_bar(settings: &str) -> Rig {
    let sliced = "L1 Hits=16, L1 Slices=16, L1 Voices=1, L1 Velocity=127";
    let mut rig = Rig::playing(&rushed_bar(), &format!("{sliced}, {settings}"));
    let at = |frame| Transport::playing_at(frame as f64 * 100.0 / 60.0 / f64::from(RATE), 100.0);
    rig.run(0..BAR * 12 / 10, 500, at);
    rig
}

#[test]
fn a_snapped_slice_holds_its_whole_attack_and_an_equal_one_plays_it_twice() {
    assert_eq!(bursts(&slowed_bar("L1 Slice Snap=Off")).len(), 8);
    assert_eq!(
        bursts(&slowed_bar("L1 Slice Snap=On")),
        [0, 600, 1200, 1800]
    );
    // Backwards, each hit is at the end of its own slice.
    let reversed = slowed_bar("L1 Slice Snap=On, L1 Reverse=On");
    let steps = Vec::from_iter(bursts(&reversed).iter().map(|ms| ms / 150));
    assert_eq!(steps, [0, 4, 8, 12]);
}

fn hertz(rig: &Rig) -> usize {
    let half_a_second = rig.left[1000..][..BEAT].windows(2);
    2 * half_a_second
        .filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0)
        .count()
}

#[test]
fn sample_note_tunes_a_melody_and_leaves_a_drum_alone() {
    for (settings, wanted) in [
        ("L1 Range=1", 440),
        ("L1 Range=1, L1 Sample Note=72", 220),
        ("L1 Sample Note=72", 440),
    ] {
        let settings = format!("L1 Hits=1, L1 Note=60, {settings}");
        let mut rig = Rig::playing(&sine(440.0, RATE, BAR), &settings);
        rig.roll(0..2 * BEAT);
        assert!(hertz(&rig).abs_diff(wanted) <= 2, "{settings}");
    }
}

#[test]
fn loop_beats_replace_loop_length() {
    let settings =
        "L1 Hits=16, L1 Playback=Loop, L1 Length=100%, L1 Loop Length=1 beat, L1 Loop Beats=6";
    let mut rig = Rig::playing(&sine(600.0, RATE, BAR), settings);
    rig.roll(0..2 * BEAT);
    assert!(hertz(&rig).abs_diff(400) <= 2, "{}", hertz(&rig));
}
