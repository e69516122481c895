//! The timing rules over seeded random settings, automation and transports.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::LANES;
use crate::patch::{Global, LaneParam, ParamId};

const FRAMES: u64 = 150_000;

/// When, which parameter, and where in its range.
type Change = (u64, usize, f32);

#[derive(Clone, Debug)]
struct Song {
    tempo: f64,
    meter: (i32, i32),
    start: f64,
    cycle: Option<(f64, f64)>,
}

impl Song {
    fn at(&self, frame: u64) -> Transport {
        let beats = self.start + frame as f64 / RATE * self.tempo / 60.0;
        let beats = self
            .cycle
            .filter(|cycle| beats >= cycle.1)
            .map_or(beats, |(start, end)| start + (beats - start) % (end - start));
        let bar = BarReport { meter: Some(self.meter), ..BarReport::default() };
        Transport { bar, cycle: self.cycle, ..Transport::playing_at(beats, self.tempo) }
    }
}

fn songs(loop_share: f64) -> impl Strategy<Value = Song> {
    let meters = prop::sample::select(vec![(4, 4), (3, 4), (7, 8), (1, 8)]);
    let cycles =
        (0.0..1.0, 0..16, 1..24).prop_map(move |(throw, first, count)| (throw < loop_share).then_some((first, count)));
    (40.0..400.0, meters, -2.0..6.0, cycles).prop_map(|(tempo, meter, start, cycle): (f64, _, f64, _)| {
        let cycle = cycle.map(|(first, count)| (f64::from(first) / 4.0, f64::from(first + count) / 4.0));
        Song { tempo, meter, start, cycle: cycle.filter(|cycle| start < cycle.1) }
    })
}

fn set_share(values: &mut Values, id: ParamId, share: f32) {
    values.set(id, id.kind().unnormalize(share));
}

/// Half of the parameters keep their defaults, or nearly every lane would be silent.
fn grooves() -> impl Strategy<Value = Values> {
    vec(prop::option::of(0.0..=1.0_f32), ParamId::COUNT).prop_map(|shares| {
        let mut values = Values::default();
        let silences = |id| {
            matches!(
                id,
                ParamId::Lane(_, LaneParam::Mute | LaneParam::Solo)
                    | ParamId::Global(Global::Clock | Global::MidiOut | Global::Bypass)
            )
        };
        for (id, share) in ParamId::all().zip(shares).filter(|(id, _)| !silences(*id)) {
            share.into_iter().for_each(|share| set_share(&mut values, id, share));
        }
        values
    })
}

fn automation() -> impl Strategy<Value = Vec<Change>> {
    vec((0..FRAMES, 0..ParamId::COUNT, 0.0..=1.0_f32), 0..150)
}

fn sizes() -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![1..40_u64, 40..4096_u64], 2..8)
}

/// Plays `frames` of the song in blocks of `sizes`, cut at each change as the framework cuts them.
fn perform(rig: &mut Rig, song: &Song, frames: std::ops::Range<u64>, changes: &[Change], sizes: &[u64]) {
    let (mut at, mut sizes) = (frames.start, sizes.iter().cycle());
    rig.recording.block_start = rig.recording.block_start.max(at);
    while at < frames.end {
        for &(_, index, share) in changes.iter().filter(|change| change.0 == at) {
            set_share(&mut rig.values, ParamId::all().nth(index).unwrap(), share);
            rig.sequencer.configure(&rig.values.settings().rhythm);
        }
        let cuts = changes.iter().map(|change| change.0).filter(|&frame| frame > at);
        let end = cuts.fold(frames.end.min(at + sizes.next().unwrap()), u64::min);
        rig.block(&song.at(at), (end - at) as u32);
        at = end;
    }
}

fn notes(rig: &Rig) -> Vec<(u64, NoteEvent)> {
    rig.recording.events.iter().map(|&(frame, event)| (frame, NoteEvent { frame: 0, ..event })).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(37), failure_persistence: None, max_shrink_iters: 300, ..ProptestConfig::default() })]

    #[test]
    fn block_size_changes_nothing(values in grooves(), song in songs(0.5), changes in automation(), sizes in sizes()) {
        let [sliced, whole] = [&sizes[..], &[4096]].map(|sizes| {
            let mut rig = Rig::with(values.clone());
            perform(&mut rig, &song, 0..FRAMES, &changes, sizes);
            notes(&rig)
        });
        prop_assert_eq!(sliced.iter().zip(&whole).find(|(a, b)| a != b), None);
        prop_assert_eq!(sliced.len(), whole.len());
    }

    #[test]
    fn a_seek_equals_playing_through(values in grooves(), song in songs(0.3), landing in 0..FRAMES, sizes in sizes()) {
        let (mut through, mut seeking) = (Rig::with(values.clone()), Rig::with(values));
        perform(&mut through, &song, 0..FRAMES, &[], &[4096]);
        seeking.block(&Transport::playing_at(-100.0, song.tempo), 0);
        perform(&mut seeking, &song, landing..FRAMES, &[], &sizes);
        let [through, seeking] = [through, seeking].map(|rig| {
            Vec::from_iter(notes(&rig).into_iter().filter(|(frame, event)| event.on && *frame > landing))
        });
        prop_assert_eq!(through, seeking);
    }

    #[test]
    fn notes_are_paired_and_in_order(
        values in grooves(), parts in vec((songs(0.5), any::<bool>()), 1..5), changes in automation(), sizes in sizes()
    ) {
        let mut rig = Rig::with(values);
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
    fn no_step_sounds_twice(values in grooves(), song in songs(0.0), changes in automation(), sizes in sizes()) {
        let (mut rig, mut changes) = (Rig::with(values), changes);
        let regrids = |id| matches!(id, ParamId::Lane(_, LaneParam::Rate | LaneParam::Ratchet) | ParamId::Global(Global::Clock | Global::Restart));
        changes.retain(|change| !regrids(ParamId::all().nth(change.1).unwrap()));
        (1..=LANES).for_each(|lane| rig.set(&format!("L{lane} Rate=1/16, L{lane} Ratchet=1, Restart=Off")));
        let song = Song { start: -0.5, ..song };
        perform(&mut rig, &song, 0..FRAMES, &changes, &sizes);
        for lane in 0..LANES {
            // Give each hit the earliest step still free that can sound at its time: from half a
            // step before the hit, for Swing, to a step after it, for Even.
            let mut free = 0.0_f64;
            for (frame, _) in notes(&rig).iter().filter(|(_, event)| event.on && event.origin == Origin::Lane(lane)) {
                let time = song.at(*frame).beats.unwrap() * 4.0;
                let step = free.max((time - 0.501).ceil());
                prop_assert!(step < time + 1.0, "lane {} has no step left for its hit at {}", lane, time);
                free = step + 1.0;
            }
        }
    }
}
