//! These properties say what must be heard when a lane meets a host's quantised clips, and its
//! stops, seeks, wraps and changes of scene. A step is never a whole number of frames here.

use fastrand::Rng;

use super::script::{Script, random_sizes, root_of};
use super::*;

const FRAMES: usize = 150_000;
const ON_EVERY_BEAT: &str =
    "L1 Note=60, L1 Channel=1, L1 Range=1, L1 Hits=16, L1 Rate=1/4, Chord Keys=On";
const SLICES: usize = 4;
/// Each slice sounds for this many frames, and is then silent.
const ATTACK_FRAMES: usize = 300;

fn odd_tempo(random: &mut Rng) -> f64 {
    90.0 + 130.0 * random.f64()
}

fn perform(script: &Script, random: &mut Rng) -> Rig {
    let mut rig = Rig::with(script.patch.clone());
    script.perform(&mut rig, &random_sizes(random));
    rig
}

pub fn beats_take_their_chords(random: &mut Rng) -> Result<(), String> {
    let mut song = Rig::playing(&tone(0.01), ON_EVERY_BEAT);
    song.set(&format!(
        "L1 Nudge={}%, L1 Humanize Time={}%",
        random.i32(-50..20),
        random.u8(..=100)
    ));
    song.arrange(&format!("B.L1.Nudge = {}", random.i32(-50..20)));
    let tempo = odd_tempo(random);
    let mut script = Script::steady(random, song.patch, tempo, FRAMES);
    script.add_scene_changes(random);
    script.add_chords(random.usize(..2) * 480);
    let rig = perform(&script, random);

    for frame in script.note_ons() {
        let host = script.host[frame];
        let beat = host.line_of(1.0);
        let half_a_beat = frame..frame + (0.5 / host.frame_beats()) as usize;
        let is_its_hit = |note: &NoteEvent| {
            note.on && note.key == root_of(beat) && half_a_beat.contains(&(note.frame as usize))
        };
        let is_played_through =
            host.beats <= beat as f64 && script.is_unbroken(half_a_beat.clone());
        if is_played_through && !rig.notes.events.iter().any(is_its_hit) {
            return Err(format!(
                "beat {beat}, at frame {frame}, has no note of its chord"
            ));
        }
    }
    Ok(())
}

pub fn loops_pick_up_the_chord(random: &mut Rng) -> Result<(), String> {
    let pad = format!("{ON_EVERY_BEAT}, L1 Playback=Loop, L1 Length=100%");
    let song = Rig::playing(&tone(0.1), &pad);
    let tempo = odd_tempo(random);
    let mut script = Script::steady(random, song.patch, tempo, FRAMES);
    script.add_chords(0);
    let rig = perform(&script, random);

    for landing in 0..FRAMES {
        let has_jumped = landing == 0 || !script.is_unbroken(landing - 1..landing + 1);
        let heard = landing + 400..landing + 1600;
        if !has_jumped || !script.is_unbroken(landing..heard.end) {
            continue;
        }
        let beat = script.host[landing].line_of(1.0);
        if script.host[heard.end - 1].line_of(1.0) != beat {
            continue;
        }
        if rig.peak(heard.clone()) < 0.1 {
            return Err(format!("the loop is silent after frame {landing}"));
        }
        let note = 60.0 + 12.0 * (rig.hertz(heard) / 440.0).log2();
        if note.round() as u8 != root_of(beat) {
            return Err(format!(
                "beat {beat} has note {note:.1} after frame {landing}"
            ));
        }
    }
    Ok(())
}

fn level_of(slice: usize) -> f32 {
    (slice + 1) as f32 / 10.0
}

/// The slices are as long as the steps, so that each follows on from the last.
fn sliced_song(tempo: f64, assignments: &str) -> Rig {
    let step_frames = (f64::from(RATE) * 15.0 / tempo).round() as usize;
    let mut samples = vec![0.0; SLICES * step_frames];
    for slice in 0..SLICES {
        samples[slice * step_frames..][..ATTACK_FRAMES].fill(level_of(slice));
    }
    Rig::playing(&samples, &format!("L1 Slices={SLICES}, {assignments}"))
}

pub fn attacks_have_hits(random: &mut Rng) -> Result<(), String> {
    let tempo = odd_tempo(random);
    let voices = random.u8(1..=4);
    let mut song = sliced_song(
        tempo,
        &format!("L1 Hits=16, L1 Velocity=127, L1 Voices={voices}"),
    );
    song.arrange(["B.L1.Mute = 'On'", "B.L1.Hits = 5"][random.usize(..2)]);
    let mut script = Script::steady(random, song.patch, tempo, FRAMES);
    script.add_scene_changes(random);
    let rig = perform(&script, random);

    let mut unexplained = rig.left.clone();
    for onset in rig.onsets() {
        // A slice that follows on may come a few frames after the last one's end.
        let attack = onset.saturating_sub(2)..FRAMES.min(onset + ATTACK_FRAMES + 2);
        unexplained[attack].fill(0.0);
    }
    match unexplained.iter().position(|sample| sample.abs() > 0.02) {
        Some(frame) => Err(format!("an attack at frame {frame} has no hit")),
        None => Ok(()),
    }
}

pub fn notes_play_their_slices(random: &mut Rng) -> Result<(), String> {
    let tempo = odd_tempo(random);
    let song = sliced_song(tempo, "L1 Hits=0");
    let mut script = Script::steady(random, song.patch, tempo, FRAMES);
    script.add_sixteenths(36);
    let rig = perform(&script, random);

    let note_ons = script.note_ons();
    for &frame in &note_ons {
        let is_near = |other: &&usize| other.abs_diff(frame) < 2 * ATTACK_FRAMES;
        // At a wrap the clip has a note on either side, and both stand for the loop's first step.
        let together = note_ons.iter().filter(is_near).count();
        let is_crowded = note_ons
            .iter()
            .filter(is_near)
            .any(|other| other.abs_diff(frame) > 1);
        if is_crowded || !script.is_unbroken(frame + 1..frame + ATTACK_FRAMES) {
            continue;
        }
        let step = script.host[frame + 2].line_of(0.25) as usize;
        let level = rig.left[frame + ATTACK_FRAMES / 2] / 0.8_f32.powi(2) / together as f32;
        if (level - level_of(step % SLICES)).abs() > 0.01 {
            return Err(format!(
                "step {step}, at frame {frame}, has level {level:.2}"
            ));
        }
    }
    Ok(())
}
