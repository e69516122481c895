//! No note sticks.

use super::*;

fn holding() -> Rig {
    let mut rig = Rig::one_lane("L1 Hits=1, L1 Length=400%");
    rig.roll(0, 1000);
    assert_eq!(rig.held(), 1);
    rig
}

fn pass(rig: &mut Rig, on: bool) {
    rig.sequencer.pass(
        NoteEvent {
            frame: 0,
            on,
            channel: 9,
            key: 36,
            velocity: 0.5,
            origin: Origin::Input(None),
        },
        &mut rig.recording,
    );
}

#[test]
fn every_way_of_silencing_a_lane_releases_its_note_at_once() {
    for change in [
        "L1 Mute=On",
        "L1 Solo=Off, L2 Solo=On",
        "MIDI Out=Off",
        "Bypass=On",
        "Clock=Internal",
    ] {
        let mut rig = holding();
        rig.set(change);
        rig.roll(1000, 1001);
        assert_eq!(rig.held(), 0, "{change}");
    }
}

#[test]
fn a_reset_releases_in_the_next_block() {
    let mut rig = holding();
    rig.sequencer.reset();
    rig.stop();
    assert_eq!(rig.held(), 0);
}

#[test]
fn a_loop_wrap_releases_on_its_frame() {
    let mut rig = Rig::one_lane("L1 Hits=1, L1 Rotation=3, L1 Length=400%");
    rig.run(BEAT + 2000, 4096, |at| Transport {
        host_loop: Some(HostLoop::between(0.0, 1.0)),
        ..at_frame(at % BEAT)
    });
    assert_eq!(
        Vec::from_iter(
            rig.recording
                .events
                .iter()
                .map(|&(frame, event)| (frame, event.on))
        ),
        [(3 * STEP, true), (BEAT, false)]
    );
}

#[test]
fn a_refused_note_off_is_sent_later_and_before_the_note_is_struck_again() {
    let mut rig = holding();
    rig.recording.refuses = true;
    rig.roll(1000, 20 * STEP);
    assert_eq!(rig.held(), 1);
    rig.recording.refuses = false;
    rig.roll(20 * STEP, 20 * STEP + 1);
    assert_eq!((rig.onsets(), rig.held()), (vec![0], 0));
}

#[test]
fn an_incoming_note_and_a_lanes_share_a_key_without_unpairing() {
    let mut rig = holding();
    pass(&mut rig, true);
    rig.roll(1000, 15 * STEP);
    assert_eq!(rig.held(), 1, "the lane's note-off ended the incoming note");
    rig.roll(15 * STEP, 17 * STEP);
    pass(&mut rig, false);
    assert_eq!(rig.held(), 1, "the incoming note-off ended the lane's note");
    rig.stop();
    assert_eq!((rig.onsets().len(), rig.held()), (3, 0));
}

#[test]
fn incoming_notes_outlast_a_stop_and_may_overlap() {
    let mut rig = Rig::one_lane("L1 Hits=0, Bypass=On");
    rig.roll(0, 100);
    pass(&mut rig, true);
    pass(&mut rig, true);
    rig.stop();
    assert_eq!(rig.held(), 1);
    pass(&mut rig, false);
    pass(&mut rig, false);
    assert_eq!((rig.onsets().len(), rig.held()), (2, 0));
}
