//! These tests try everything at once, in notes and in sound. `DESCENT_CASES` tries more seeds.

use std::collections::HashSet;
use std::fmt::Debug;

use fastrand::Rng;
use midly::{MidiMessage, Smf, TrackEventKind};

use super::random_maps::{self, perhaps_a_map, usual_key};
use super::script::{Script, random_sizes, random_song};
use super::*;
use super::{clips, hands};
use crate::files::IfPresent;
use crate::files::export::{Ending, Export, Format, Progress, Wav};
use crate::sequencer::{BarReport, Meter};

/// This is about -80 dB. Positions that differ in their last bit can move a tuned loop by a hair.
const SAME_SOUND: f32 = 1e-4;
const TICKS_PER_BEAT: f64 = 960.0;

#[test]
fn block_size_passes_and_export_change_nothing() {
    check(&[any_blocks_agree, later_passes_agree, export_agrees]);
}

#[test]
fn every_beat_takes_its_own_chord() {
    check(&[clips::beats_take_their_chords]);
}

#[test]
fn every_hit_ends_on_the_right_note_of_a_hands_chord() {
    check(&[hands::hits_end_on_their_chords]);
}

#[test]
fn no_note_outlasts_a_hands_chords_across_wraps_and_seeks() {
    check(&[hands::nothing_outlasts_the_hand]);
}

#[test]
fn a_quantised_clip_corrects_no_hit() {
    check(&[hands::clips_correct_nothing]);
}

#[test]
fn a_loop_has_the_chord_after_every_jump() {
    check(&[clips::loops_pick_up_the_chord]);
}

#[test]
fn no_attack_is_heard_without_its_hit() {
    check(&[clips::attacks_have_hits]);
}

#[test]
fn every_note_on_the_grid_plays_its_own_slice() {
    check(&[clips::notes_play_their_slices]);
}

#[test]
fn a_map_loses_no_hit_and_cuts_none_and_changes_no_sound() {
    check(&[random_maps::only_the_keys_change]);
}

type Property = fn(&mut Rng) -> Result<(), String>;

fn check(properties: &[Property]) {
    let cases = std::env::var("DESCENT_CASES").map_or(100, |cases| cases.parse().unwrap());
    let mut failures = Vec::new();
    for seed in 0..cases {
        for property in properties {
            if let Err(difference) = property(&mut Rng::with_seed(seed)) {
                failures.push(format!("seed {seed}: {difference}"));
            }
        }
    }
    let count = failures.len();
    assert!(count == 0, "{count} failures:\n{}", failures.join("\n"));
}

#[test]
fn a_hit_in_a_files_last_half_tick_comes_round_to_its_start() {
    // The last step is 59.7 ticks late, of the 60 that it has.
    let last_step = "L1 Rate=1/64, L1 Steps=64, L1 Hits=1, L1 Rotation=63";
    let rig = Rig::playing(
        &tone(0.1),
        &format!("{last_step}, Swing=75%, L1 Nudge=49.5%"),
    );
    compare_with_exports(&rig.patch, 120.0, Meter::default(), 1, 512).unwrap();
}

#[test]
fn a_choke_on_the_frame_of_a_wrap_is_exported_as_it_is_played() {
    let pushed_over_the_end = "L1 Hits=1, L1 Rotation=15, Swing=75%, L1 Nudge=50%, L1 Choke=A";
    let pulled_before_the_start = "L2 Hits=1, L2 Rotation=0, L2 Nudge=-20%, L2 Choke=A";
    let rig = Rig::playing(
        &tone(0.1),
        &format!("{pushed_over_the_end}, {pulled_before_the_start}"),
    );
    for block_size in [500, 777] {
        compare_with_exports(&rig.patch, 120.0, Meter::default(), 1, block_size).unwrap();
    }
}

#[test]
fn a_loop_that_starts_on_half_a_frame_ignores_the_block_size() {
    let [small, large] = [37, 4096].map(|size| {
        let mut rig = Rig::playing(&tone(0.1), "L1 Playback=Loop, L1 Hits=16");
        let host = |frame| Transport::playing_at((frame as f64 + 0.5) / BEAT as f64, 120.0);
        rig.run(0..BAR, size, host);
        assert!(rig.peak(0..BAR) > 0.1);
        rig.take(0..BAR)
    });
    compare("block size", &small, &large).unwrap();
}

fn any_blocks_agree(random: &mut Rng) -> Result<(), String> {
    let script = Script::free(random, 150_000);
    let [sliced, mut whole] = [random_sizes(random), vec![4096]].map(|sizes| {
        let mut rig = Rig::with(script.patch.clone());
        script.perform(&mut rig, &sizes);
        rig
    });
    let all = 0..script.frames();
    compare("block size", &sliced.take(all.clone()), &whole.take(all))?;
    compare_events("erasing", &sliced.tape.take(), &whole.tape.take())?;
    holds_no_chord(&mut whole)?;
    ends_cleanly(sliced)
}

fn later_passes_agree(random: &mut Rng) -> Result<(), String> {
    let script = Script::one_pass(random);
    let mut rig = Rig::with(script.patch.clone());
    // By then nothing rings on from the first pass, which had none before it.
    while rig.left.len() < 3 * script.frames() + 2 * RATE as usize {
        script.perform(&mut rig, &random_sizes(random));
    }
    let end = rig.left.len();
    let last = end - script.frames();
    let before = last - script.frames();
    compare("passes", &rig.take(before..last), &rig.take(last..end))
}

fn export_agrees(random: &mut Rng) -> Result<(), String> {
    let mut patch = random_song(random);
    patch.arrangement.map = perhaps_a_map(random).map(Arc::new);
    // At these tempos a bar is a whole number of frames, as a file's has to be.
    let tempo = [96.0, 120.0, 150.0, 200.0, 250.0][random.usize(..5)];
    let meter = [Meter::new(4, 4), Meter::new(7, 8), Meter::new(5, 16)][random.usize(..3)];
    let bars = random.u32(1..4);
    compare_with_exports(&patch, tempo, meter, bars, random.usize(40..=4096))
}

fn compare_with_exports(
    patch: &Patch,
    tempo: f64,
    meter: Meter,
    bars: u32,
    block_size: usize,
) -> Result<(), String> {
    let export = |format| {
        let export = Export {
            name: "Test".into(),
            patch: patch.clone(),
            tempo,
            meter,
            bars,
            format,
        };
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("file");
        export
            .write(&path, IfPresent::Keep, &Progress::default())
            .unwrap();
        std::fs::read(path).unwrap()
    };

    let bar = BarReport::of_meter(Some(meter));
    let beats = f64::from(bars) * meter.bar_beats();
    let beat_frames = f64::from(RATE) * 60.0 / tempo;
    let frames = (beats * beat_frames) as usize;
    let passes = 3 + 2 * RATE as usize / frames;
    let mut rig = Rig::with(patch.clone());
    rig.run(0..passes * frames, block_size, |at| Transport {
        bar,
        host_loop: Some(HostLoop::between(0.0, beats)),
        ..Transport::playing_at((at % frames) as f64 / beat_frames, tempo)
    });
    let played = rig.take((passes - 1) * frames..passes * frames);

    let wav = export(Format::Wav(Wav::new(RATE, Ending::Loop)));
    let mut reader = hound::WavReader::new(&wav[..]).unwrap();
    let samples: Vec<f32> = reader.samples().map(Result::unwrap).collect();
    compare_sound("WAV", &played.samples, &samples)?;
    let midi = export(Format::Midi {
        track_per_lane: false,
    });
    compare_controllers(&played, &midi, beat_frames / TICKS_PER_BEAT)?;
    compare_with_midi(&played, &midi, beat_frames / TICKS_PER_BEAT, patch)
}

/// A take is a part of what was played, with frames that count from its start.
struct Take {
    notes: Vec<NoteEvent>,
    controllers: Vec<ControllerEvent>,
    /// The samples are left and right by turns.
    samples: Vec<f32>,
}

impl Rig {
    fn take(&self, frames: Range<usize>) -> Take {
        let mut notes = self.notes.events.clone();
        notes.retain(|note| frames.contains(&(note.frame as usize)));
        for note in &mut notes {
            note.frame -= frames.start as u32;
        }
        let mut controllers = self.notes.controllers.clone();
        controllers.retain(|event| frames.contains(&(event.frame as usize)));
        for event in &mut controllers {
            event.frame -= frames.start as u32;
        }
        let samples = frames.flat_map(|frame| [self.left[frame], self.right[frame]]);
        Take {
            notes,
            controllers,
            samples: samples.collect(),
        }
    }
}

fn compare(what: &str, a: &Take, b: &Take) -> Result<(), String> {
    compare_events(what, &a.notes, &b.notes)?;
    compare_events(what, &a.controllers, &b.controllers)?;
    compare_sound(what, &a.samples, &b.samples)
}

fn compare_events<Event: PartialEq + Debug>(
    what: &str,
    a: &[Event],
    b: &[Event],
) -> Result<(), String> {
    match (0..a.len().max(b.len())).find(|&index| a.get(index) != b.get(index)) {
        Some(index) => Err(format!(
            "{what}: {:?} against {:?}",
            a.get(index),
            b.get(index)
        )),
        None => Ok(()),
    }
}

fn compare_sound(what: &str, a: &[f32], b: &[f32]) -> Result<(), String> {
    assert_eq!(a.len(), b.len(), "{what}");
    let loudest = a
        .iter()
        .fold(1.0, |loudest, sample| sample.abs().max(loudest));
    let is_same = |index: usize| (a[index] - b[index]).abs() < SAME_SOUND * loudest;
    match (0..a.len()).find(|&index| !is_same(index)) {
        Some(index) => {
            let frame = index / 2;
            Err(format!(
                "{what}: {} against {} at frame {frame}",
                a[index], b[index]
            ))
        }
        None => Ok(()),
    }
}

/// Under Fit bar a step can start within half a tick of one of the 96, and the file then has only
/// the later value. Every other value has to be on both sides.
fn compare_controllers(played: &Take, file: &[u8], tick_frames: f64) -> Result<(), String> {
    let mut in_file = Vec::new();
    let mut tick = 0;
    for event in &Smf::parse(file).unwrap().tracks[0] {
        tick += event.delta.as_int();
        if let TrackEventKind::Midi { channel, message } = event.kind
            && let MidiMessage::Controller { controller, value } = message
        {
            let address = (channel.as_int(), controller.as_int());
            in_file.push((f64::from(tick), address, value.as_int()));
        }
    }
    let heard = Vec::from_iter(played.controllers.iter().map(|event| {
        let address = (event.controller.channel, event.controller.number);
        (f64::from(event.frame) / tick_frames, address, event.value)
    }));
    for (events, others) in [(&in_file, &heard), (&heard, &in_file)] {
        for &(tick, address, value) in events {
            let is_near =
                |other: &&(f64, _, _)| other.1 == address && (other.0 - tick).abs() < 1.01;
            let is_crowded = heard.iter().filter(is_near).count() > 1;
            if !is_crowded && !others.iter().filter(is_near).any(|other| other.2 == value) {
                return Err(format!(
                    "MIDI: {address:?} is {value} at {tick} on one side only"
                ));
            }
        }
    }
    Ok(())
}

/// Strokes of a note that fall on one tick are one in the file, so each side need only be near the
/// other. So are a drum's, even where two scenes give it different Notes.
fn compare_with_midi(
    played: &Take,
    file: &[u8],
    tick_frames: f64,
    patch: &Patch,
) -> Result<(), String> {
    let mut in_file = Vec::new();
    let mut tick = 0;
    for event in &Smf::parse(file).unwrap().tracks[0] {
        tick += event.delta.as_int();
        if let TrackEventKind::Midi { message, .. } = event.kind
            && let MidiMessage::NoteOn { key, .. } = message
        {
            in_file.push((f64::from(tick), key.as_int()));
        }
    }
    let note_ons = played.notes.iter().filter(|note| note.on);
    let heard =
        Vec::from_iter(note_ons.map(|note| (f64::from(note.frame) / tick_frames, note.key)));
    let scenes = patch.settings().rhythm.scenes;
    let is_drums = |lane: usize, key| {
        scenes
            .iter()
            .any(|scene| !scene.lanes[lane].is_melodic() && usual_key(&scene.lanes[lane]) == key)
    };
    let are_one_drum = |a, b| (0..crate::LANES).any(|lane| is_drums(lane, a) && is_drums(lane, b));
    let end = (played.samples.len() / 2) as f64 / tick_frames;
    for (notes, others) in [(&in_file, &heard), (&heard, &in_file)] {
        for &(tick, key) in notes {
            // The file goes round, so its last half tick is nearest to its first.
            let is_near = |other: f64| !(0.6..end - 0.6).contains(&(other - tick).abs());
            let is_crowded = notes
                .iter()
                .filter(|(other, _)| (other - tick).abs() < 1.0)
                .count()
                > 1;
            if !others.iter().any(|&(other, its_key)| {
                (its_key == key || (is_crowded && are_one_drum(its_key, key))) && is_near(other)
            }) {
                let near = |notes: &[(f64, u8)]| {
                    Vec::from_iter(
                        notes
                            .iter()
                            .copied()
                            .filter(|(other, _)| (other - tick).abs() < 2.0),
                    )
                };
                let [in_file, heard] = [near(&in_file), near(&heard)];
                return Err(format!(
                    "MIDI: the file has {in_file:?} where {heard:?} were played"
                ));
            }
        }
    }
    Ok(())
}

/// With every key and pedal up, a melody that follows the chord has nothing to play.
fn holds_no_chord(rig: &mut Rig) -> Result<(), String> {
    rig.patch = Patch::default();
    rig.arrange("");
    rig.set("L1 Solo=On, L1 Hits=16, L1 Range=1, Chord Keys=On");
    rig.block(&Transport::default(), 1, &[]);
    let before = rig.onsets().len();
    rig.roll(0..STEP);
    if rig.onsets().len() > before {
        return Err("a chord is still held".into());
    }
    Ok(())
}

/// After a stop no note is on, and soon no voice sounds.
fn ends_cleanly(mut rig: Rig) -> Result<(), String> {
    rig.set("Play=Off");
    rig.run(0..3 * RATE as usize, 4096, |_| Transport::default());
    let mut held = HashSet::new();
    for note in &rig.notes.events {
        let address = (note.channel, note.key);
        let is_paired = if note.on {
            held.insert(address)
        } else {
            held.remove(&address)
        };
        if !is_paired {
            return Err(format!("unpaired: {note:?}"));
        }
    }
    if !held.is_empty() || !rig.engine.is_silent() {
        return Err(format!("after a stop it sounds on, or holds {held:?}"));
    }
    Ok(())
}
