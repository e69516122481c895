//! These tests try gates, loops and chokes against tempo changes, wraps and moved hits.

use super::*;

const LOOP: &str = "L1 Playback=Loop, L1 Length=100%, L1 Velocity=127";

#[track_caller]
fn assert_unbroken(rig: &Rig, frames: Range<usize>) {
    for start in frames.step_by(60) {
        let level = rig.peak(start..start + 120);
        assert!((0.49..0.51).contains(&level), "{level} at frame {start}");
    }
}

#[test]
fn a_gate_closes_with_its_note_through_a_change_of_tempo() {
    for (tempo, midi_out) in [(60.0, "On"), (240.0, "Off")] {
        let mut rig = Rig::playing(&tone(4.0), "L1 Hits=1, L1 Rate=1/1, L1 Playback=Gate");
        rig.set(&format!("MIDI Out={midi_out}"));
        rig.roll(0..BEAT);
        let beat_frames = (f64::from(RATE) * 60.0 / tempo) as usize;
        let host = |at| Transport::playing_at(1.0 + at as f64 / beat_frames as f64, tempo);
        rig.run(0..2 * beat_frames, 500, host);
        let end = BEAT + beat_frames;
        assert!(rig.peak(end - 120..end) > 0.4, "{tempo}");
        assert_eq!(rig.peak(end + 200..end + 2000), 0.0, "{tempo}");
    }
}

#[test]
fn neighbouring_hits_of_a_loop_join_wherever_they_are_moved() {
    for moves in [
        "Swing=75%",
        "L1 Humanize Time=100%",
        "Swing=75%, L1 Nudge=-50%, L1 Humanize Time=100%, L1 Ratchet=3, L1 Ratchet Chance=50%",
    ] {
        let mut rig = Rig::playing(&tone(2.0), &format!("{LOOP}, L1 Hits=16, {moves}"));
        rig.roll(0..2 * BAR);
        assert_unbroken(&rig, STEP..2 * BAR - 200);
    }
}

#[test]
fn a_rest_or_a_shorter_length_still_cuts_a_loop() {
    for shape in ["L1 Hits=8", "L1 Hits=16, L1 Length=99%"] {
        let mut rig = Rig::playing(&tone(2.0), &format!("{LOOP}, Swing=70%, {shape}"));
        rig.roll(0..BEAT);
        assert_eq!(rig.peak(STEP + 200..STEP + 2000), 0.0, "{shape}");
    }
}

#[test]
fn a_seek_into_the_gap_that_swing_leaves_picks_the_loop_up() {
    let mut rig = Rig::playing(&tone(2.0), &format!("{LOOP}, L1 Hits=16, Swing=75%"));
    rig.roll(STEP + 500..BEAT);
    assert_unbroken(&rig, 100..2 * STEP);
}

#[test]
fn a_loop_lane_picks_up_at_a_wrap_as_it_does_after_a_seek() {
    let assignments = format!("{LOOP}, L1 Hits=1, L1 Rate=1/1");
    let mut wrapping = Rig::playing(&tone(2.0), &assignments);
    wrapping.run(0..4 * BEAT, 512, |at| Transport {
        host_loop: Some(HostLoop::between(2.0, 4.0)),
        ..at_frame(2 * BEAT + at % (2 * BEAT))
    });
    let mut seeking = Rig::playing(&tone(2.0), &assignments);
    seeking.roll(2 * BEAT..BAR);
    assert!(seeking.peak(200..2 * BEAT) > 0.4);
    assert_eq!(wrapping.left[2 * BEAT + 200..], seeking.left[200..]);
}

/// The host's tempo falls smoothly, and is reported only at the start of each large block.
#[test]
fn a_loop_with_a_length_stays_with_the_song_through_a_ramp() {
    let mut clicks = vec![0.0; BAR];
    for beat in 0..4 {
        clicks[beat * BEAT + BEAT / 2..][..200].fill(0.5);
    }
    let assignments = format!("{LOOP}, L1 Hits=1, L1 Rate=1/1, L1 Loop Length=1 bar");
    let mut rig = Rig::playing(&clicks, &assignments);
    let seconds = |frame: usize| frame as f64 / f64::from(RATE);
    let beats = |frame| 2.0 * seconds(frame) - 0.2 * seconds(frame).powi(2);
    rig.run(0..125_000, 4096, |at| {
        Transport::playing_at(beats(at), 120.0 - 24.0 * seconds(at))
    });
    let rises = |&frame: &usize| rig.left[frame] > 0.2 && rig.peak(frame - 400..frame) <= 0.2;
    let onsets = Vec::from_iter((400..rig.left.len()).filter(rises));
    assert_eq!(onsets.len(), 4);
    for (beat, onset) in onsets.into_iter().enumerate() {
        let ten_milliseconds = beats(onset - 480)..beats(onset + 480);
        assert!(ten_milliseconds.contains(&(beat as f64 + 0.5)), "{beat}");
    }
}

#[test]
fn humanize_decides_no_choke() {
    let open_and_closed = "L1 Hits=4, L1 Choke=A, L2 Hits=4, L2 Rotation=0, L2 Choke=A, \
        L2 Level=-inf dB, L1 Humanize Time=100%, L2 Humanize Time=100%";
    for (nudge, rings_on) in [("0%", true), ("-5%", true), ("5%", false)] {
        let mut rig = Rig::playing(&tone(0.3), &format!("{open_and_closed}, L2 Nudge={nudge}"));
        rig.roll(0..8 * BAR);
        for beat in 1..32 {
            let tail = rig.peak(beat * BEAT + 4000..beat * BEAT + 6000);
            assert_eq!(tail > 0.1, rings_on, "beat {beat}, Nudge {nudge}");
        }
    }
}
