//! Tests what helps with a take on the Internal clock: the click, and erasing hits as they pass.

use super::rig::Rig;
use crate::host::{Heard, TestAudio};
use crate::sequencer::{Origin, Transport};

const RATE: f64 = 44_100.0;
const TEMPO: f64 = 133.0;
const BEAT_FRAMES: f64 = RATE * 60.0 / TEMPO;
const BLOCK_FRAMES: usize = 4001;
const TICK_FRAMES: usize = 1400;

struct Take {
    rig: Rig,
    audio: TestAudio,
    /// This is all that has come out, with the notes' frames counted from its start.
    heard: Heard,
}

impl Take {
    /// With Sound off, nothing but the click is heard.
    fn new(assignments: &str) -> Self {
        let mut rig = Rig::new();
        rig.automate(&format!(
            "Clock=Internal, Tempo={TEMPO}, Play=On, Sound=Off"
        ));
        rig.automate(assignments);
        let audio = TestAudio::new(rig.instance.clone(), RATE, BLOCK_FRAMES);
        let heard = Heard {
            note_ons: Vec::new(),
            left: Vec::new(),
        };
        Self { rig, audio, heard }
    }

    fn play_to(&mut self, beats: f64) {
        let end = (beats * BEAT_FRAMES) as usize;
        while self.heard.left.len() < end {
            let played = self.heard.left.len();
            let transport = Transport::playing_at(played as f64 / BEAT_FRAMES, TEMPO);
            let block = self.audio.play(&transport, BLOCK_FRAMES.min(end - played));
            for mut note in block.note_ons {
                note.frame += played as u32;
                self.heard.note_ons.push(note);
            }
            self.heard.left.extend(block.left);
            self.rig.harness.step();
        }
    }

    /// Returns the first frame of each tick, and whether it is the high one that starts a bar.
    fn ticks(&self) -> Vec<(usize, bool)> {
        let sound = &self.heard.left;
        let mut ticks = Vec::new();
        let mut frame = 0;
        while let Some(silence) = sound[frame..].iter().position(|&sample| sample != 0.0) {
            frame += silence;
            let half_wave = sound[frame..].iter().take_while(|&&sample| sample > 0.0);
            ticks.push((frame, half_wave.count() < 16));
            frame += TICK_FRAMES;
        }
        ticks
    }

    /// Returns the sixteenths on which the lane has sent a note.
    fn steps_of(&self, lane: usize) -> Vec<u32> {
        let notes = self.heard.note_ons.iter();
        let own = notes.filter(|note| note.origin == Origin::Lane(lane as _));
        own.map(|note| (4.0 * f64::from(note.frame) / BEAT_FRAMES).round() as u32)
            .collect()
    }
}

fn frame_of(beats: f64) -> usize {
    (beats * BEAT_FRAMES).round() as usize
}

#[test]
fn the_click_marks_each_beat_of_a_take_and_the_bars_higher() {
    let mut take = Take::new("Swing=66%");
    take.play_to(1.5);
    take.rig.click("Record");
    take.play_to(8.5);
    take.rig.click("Record");
    take.play_to(10.5);
    let beats = (2..=8).map(|beat| (frame_of(beat.into()), beat % 4 == 0));
    assert_eq!(take.ticks(), Vec::from_iter(beats));
}

#[test]
fn in_seven_eight_the_click_counts_eighths() {
    let mut take = Take::new("Swing=50%");
    take.rig.click_each(&["More settings", "Meter", "7", "/8"]);
    take.rig.click_each(&["Lane 2", "Lane 2", "Record"]);
    take.play_to(7.2);
    let eighths = (0..=14).map(|eighth| (frame_of(f64::from(eighth) / 2.0), eighth % 7 == 0));
    assert_eq!(take.ticks(), Vec::from_iter(eighths));
}

#[test]
fn the_click_can_be_switched_off_and_the_song_remembers_that() {
    let mut take = Take::new("Swing=50%");
    take.rig.click("Record");
    take.play_to(0.5);
    take.rig.click("Click");
    take.play_to(2.5);
    assert_eq!(take.ticks(), [(0, true)]);
    let reopened = Rig::new();
    assert!(reopened.instance.load(take.rig.instance.save()));
    assert!(reopened.shared.view().mutes_click);
}

#[test]
fn there_is_no_click_in_a_bounce_under_bypass_or_on_the_hosts_clock() {
    for (assignment, is_bouncing) in [
        ("Bypass=Off", true),
        ("Bypass=On", false),
        ("Clock=Song", false),
        ("Play=Off", false),
    ] {
        let mut take = Take::new(assignment);
        take.rig.shared.input.set_bouncing(is_bouncing);
        take.rig.click("Record");
        take.play_to(1.5);
        assert!(take.rig.session().recording.is_on());
        assert_eq!(take.ticks(), [], "{assignment}");
    }
}

#[test]
fn an_erasing_pad_takes_out_the_hits_that_pass_as_one_step_of_undo() {
    let mut take = Take::new("L1 Hits=4, L3 Hits=8, L3 Rotation=0, Swing=60%");
    take.rig.click_steps(0, &[7]);
    let before = take.rig.project();
    take.rig.click("Record");
    take.play_to(0.6);
    take.rig.shared.input.hold_erase(0, true);
    take.play_to(2.3);
    take.rig.shared.input.hold_erase(0, false);
    take.rig.click("Record");
    take.play_to(7.9);
    assert_eq!(take.steps_of(0), [0, 12, 16, 28]);
    assert_eq!(take.steps_of(2).len(), 16);
    // The hit that only an edit gave leaves nothing behind.
    assert_eq!(take.rig.arrangement().matches("Hit").count(), 2);
    take.rig.click("Undo");
    assert_eq!(take.rig.project(), before);
}

#[test]
fn erasing_changes_only_the_scene_that_is_recorded_and_nothing_outside_a_take() {
    let mut take = Take::new("L1 Hits=4");
    take.rig.shared.input.hold_erase(0, true);
    take.play_to(1.5);
    assert_eq!(take.steps_of(0), [0, 4]);
    take.rig.click_each(&["Scene B", "Record"]);
    take.play_to(8.5);
    take.rig.click("Record");
    for (scene, rhythm) in [("B", "................"), ("A", "x...x...x...x...")] {
        take.rig.click(&format!("Scene {scene}"));
        let shown = take.rig.snapshot().lanes[0].edited_rhythm();
        assert_eq!(shown.to_string(), rhythm, "{scene}");
    }
}
