//! The timing rules over seeded random settings, edits, scenes, automation and transports.

use proptest::collection::vec;
use proptest::prelude::*;

use super::songs::*;
use super::*;
use crate::LANES;
use crate::patch::tests::random_patch;
use crate::patch::{Global, LaneParam, ParamId};

proptest! {
    #![proptest_config(config())]

    #[test]
    fn block_size_changes_nothing(seed in any::<u64>(), song in songs(0.5), changes in automation(), sizes in sizes()) {
        let [sliced, whole] = [&sizes[..], &[4096]].map(|sizes| {
            let mut rig = Rig::with(random_patch(seed));
            perform(&mut rig, &song, 0..FRAMES, &changes, sizes);
            notes(&rig)
        });
        prop_assert_eq!(sliced.iter().zip(&whole).find(|(a, b)| a != b), None);
        prop_assert_eq!(sliced.len(), whole.len());
    }

    /// Only the hits that Nudge and Humanize move across the landing may differ.
    #[test]
    fn a_seek_equals_playing_through(seed in any::<u64>(), song in songs(0.3), landing in 0..FRAMES, sizes in sizes(), moves in any::<bool>()) {
        let patch = if moves { random_patch(seed) } else { unmoved(random_patch(seed)) };
        let (mut through, mut seeking) = (Rig::with(patch.clone()), Rig::with(patch));
        perform(&mut through, &song, 0..FRAMES, &[], &[4096]);
        seeking.block(&Transport::playing_at(-100.0, song.tempo), 0);
        perform(&mut seeking, &song, landing..FRAMES, &[], &sizes);
        for lane in 0..LANES {
            let scores = (0..SCENES).map(|scene| through.patch.score(scene, &song.bars()).grid(lane).step_beats);
            let reach = if moves { 0.75 * scores.fold(0.0, f64::max) * RATE * 60.0 / song.tempo + 2.0 } else { 0.0 };
            let [through, seeking] = [&through, &seeking].map(|rig| {
                Vec::from_iter(strokes(rig, lane).into_iter().filter(|stroke| stroke.0 > landing + reach as u64))
            });
            prop_assert_eq!(through, seeking);
        }
    }

    #[test]
    fn notes_are_paired_and_in_order(
        seed in any::<u64>(), parts in vec((songs(0.5), any::<bool>()), 1..5), changes in automation(), sizes in sizes()
    ) {
        let mut rig = Rig::with(random_patch(seed));
        for (song, refuses) in parts {
            rig.recording.refuses = refuses;
            perform(&mut rig, &song, 0..FRAMES / 2, &changes, &sizes);
        }
        rig.recording.refuses = false;
        rig.set("Play=Off");
        rig.stop();
        prop_assert_eq!(rig.held(), 0);
    }

    /// With every step a hit, a lost or a doubled one shows in the count, however Swing and Even
    /// move them about.
    #[test]
    fn every_step_sounds_once_while_it_is_moved_about(
        song in songs(0.0), moves in vec((0..FRAMES, 0..5_usize, 0.0..=1.0_f32), 0..400), sizes in sizes()
    ) {
        let ids = [Global::Swing.into(), LaneParam::Even.of(0), LaneParam::Hits.of(0), LaneParam::Steps.of(0), LaneParam::Rotation.of(0)];
        let changes: Vec<Change> = moves.into_iter().map(|(frame, which, share)| (frame, ids[which].index(), share)).collect();
        let mut rig = Rig::one_lane(&format!("L1 Logic=Or, L1 Logic Lane={LANES}, L8 Hits=64"));
        let song = Song { start: -0.5, ..song };
        perform(&mut rig, &song, 0..FRAMES, &changes, &sizes);
        let steps = song.at(FRAMES).beats.unwrap() * 4.0;
        // Steps that a change brings onto one frame sound as one.
        let merges = rig.onsets().into_iter().filter(|onset| changes.iter().any(|change| change.0 == *onset)).count();
        let (count, slack) = (rig.onsets().len() as f64, merges as f64);
        prop_assert!(count <= steps.floor() + 2.0 && count + slack >= steps.floor() - 1.0, "{} hits in {} steps", count, steps);
    }

    #[test]
    fn no_step_sounds_twice(seed in any::<u64>(), song in songs(0.0), changes in automation(), sizes in sizes()) {
        let (mut rig, mut changes) = (Rig::with(random_patch(seed)), changes);
        let regrids = |id| matches!(id, ParamId::Lane(_, LaneParam::Rate | LaneParam::Ratchet) | ParamId::Global(Global::Clock | Global::Restart));
        changes.retain(|change| !regrids(ParamId::all().nth(change.1).unwrap()));
        rig.patch.arrangement.differences.iter_mut().for_each(|scene| scene.retain(|&id, _| !regrids(id)));
        without(&mut rig.patch, EditField::Ratchet);
        rig.sequencer.set_edits_and_chain(rig.patch.arrangement.edits_and_chain.clone());
        (1..=LANES).for_each(|lane| rig.set(&format!("L{lane} Rate=1/16, L{lane} Ratchet=1, Restart=Off")));
        let song = Song { start: -0.5, ..song };
        perform(&mut rig, &song, 0..FRAMES, &changes, &sizes);
        for lane in 0..LANES {
            // Give each hit the earliest step still free that can sound at its time: from 1¼ steps
            // before the hit, for Swing, Nudge and Humanize, to 1¾ after it, for Even and those two.
            let mut free = 0.0_f64;
            for (frame, _) in notes(&rig).iter().filter(|(_, event)| event.on && event.origin == Origin::Lane(lane)) {
                let time = song.at(*frame).beats.unwrap() * 4.0;
                let step = free.max((time - 1.251).ceil());
                prop_assert!(step < time + 1.75, "lane {} has no step left for its hit at {}", lane, time);
                free = step + 1.0;
            }
        }
    }
}
