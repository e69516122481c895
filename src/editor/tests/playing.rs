//! Tests pads, Record and Learn, with a real engine behind the editor.

use std::collections::BTreeSet;

use egui::{Event, Key, Modifiers, PointerButton, vec2};
use fastrand::Rng;

use super::recorder::{CHANGED, HostKind};
use super::rig::Rig;
use crate::editor::actions::presets;
use crate::files::controllers;
use crate::host::TestAudio;
use crate::patch::{Knob, KnobMessage};
use crate::sequencer::{HostLoop, Origin, Transport};

/// At 120 BPM, a frame is a hundredth of a sixteenth.
const RATE: f64 = 800.0;
const STEP: i64 = 100;
const BEAT: f64 = 400.0;

/// A studio joins a DAW that loops to the engine that plays what the editor has made.
struct Studio {
    rig: Rig,
    audio: TestAudio,
    /// The DAW loops over these steps.
    looped: std::ops::Range<i64>,
    /// This many frames have been played.
    frame: i64,
    /// Lane 1's notes came at these frames, including those of its pad.
    heard: Vec<i64>,
    /// A hidden window draws no frames.
    is_hidden: bool,
}

impl Studio {
    fn new(assignments: &str, looped: std::ops::Range<i64>) -> Self {
        let mut rig = Rig::new();
        rig.automate(assignments);
        let audio = TestAudio::new(rig.instance.clone(), RATE, 512);
        Self {
            rig,
            audio,
            looped,
            frame: 0,
            heard: Vec::new(),
            is_hidden: false,
        }
    }

    /// Plays one block, which begins with the `notes`, and then runs a frame of the editor.
    fn play(&mut self, frames: i64, notes: &[(u8, f32)]) {
        let [start, end] = [self.looped.start, self.looped.end].map(|step| step * STEP);
        let transport = Transport {
            host_loop: Some(HostLoop::between(start as f64 / BEAT, end as f64 / BEAT)),
            ..Transport::playing_at((start + self.frame % (end - start)) as f64 / BEAT, 120.0)
        };
        for &(key, velocity) in notes {
            self.audio.send_note(key, velocity);
        }
        let sent = self.audio.play(&transport, frames as usize).note_ons;
        let own = sent.iter().filter(|note| note.origin == Origin::Lane(0));
        self.heard
            .extend(own.map(|note| self.frame + i64::from(note.frame)));
        self.frame += frames;
        if self.is_hidden {
            self.rig.harness.state_mut().tick();
        } else {
            self.rig.harness.step();
        }
    }

    fn play_to(&mut self, frame: i64) {
        while self.frame < frame {
            self.play((frame - self.frame).min(2 * STEP), &[]);
        }
    }

    /// The editor has the stroke a frame later, long before its step is due.
    fn tap_at(&mut self, frame: i64) {
        self.play_to(frame);
        assert!(self.rig.tap(Key::A));
        self.play(1, &[]);
    }
}

impl Rig {
    pub fn tap(&mut self, place: Key) -> bool {
        let plays = self.key_down(place, Modifiers::NONE);
        self.harness.state_mut().lift_key(place);
        plays
    }

    pub fn key_down(&mut self, place: Key, modifiers: Modifiers) -> bool {
        let ctx = self.harness.ctx.clone();
        self.harness
            .state_mut()
            .press_key(&ctx, place, modifiers.shift)
    }

    fn right_click(&mut self, label: &str) {
        self.click_at(
            self.centre_of(label),
            PointerButton::Secondary,
            Modifiers::NONE,
        );
    }

    fn learn(&mut self, label: &str, cc: u8) {
        self.learn_from(label, cc, &[40, 41]);
    }

    fn learn_from(&mut self, label: &str, cc: u8, values: &[u8]) {
        self.right_click(label);
        self.click("Learn a controller");
        for &value in values {
            let message = KnobMessage::Value(Knob::cc(2, cc), value);
            self.shared.input.knobs.write(message);
        }
        self.settle();
        assert!(self.shows("Keep moving"));
        self.settle();
    }
}

#[test]
fn tapped_rhythms_come_back_through_wraps_and_swing_and_each_stroke_is_heard_once() {
    for seed in 0..30 {
        let mut random = Rng::with_seed(seed);
        let steps = random.i64(4..=16);
        let first = steps * random.i64(0..3);
        let swing = [50, 55, 62][random.usize(..3)];
        let (rotation, drift) = (random.i32(-9..9), random.i32(-2..3));
        let settings = format!(
            "L1 Hits=0, L1 Steps={steps}, L1 Rotation={rotation}, L1 Drift={drift}, Swing={swing}"
        );
        let mut studio = Studio::new(&settings, first..first + steps);
        if random.bool() {
            studio.rig.click("Scene C");
        }
        studio.rig.click("Record");

        // The tapping begins in the middle of one pass, and ends in the middle of the next.
        let due = |step: i64| step * STEP + (first + step % steps) % 2 * (2 * swing - 100);
        let tapped = Vec::from_iter((steps / 2..steps / 2 + steps).filter(|_| random.u8(..3) > 0));
        let mut taps = Vec::new();
        for &step in &tapped {
            let neighbour = if random.bool() { step + 1 } else { step - 1 };
            // Swing brings two steps nearer, and the hand has to tell them apart.
            let gap = (due(neighbour) - due(step)).clamp(-STEP, STEP);
            taps.push(due(step) + gap * random.i64(0..=40) / 100);
            studio.tap_at(taps[taps.len() - 1]);
        }
        studio.play_to(due(steps / 2 + steps) - 1);
        assert_eq!(studio.heard, taps, "seed {seed}");

        studio.rig.press(Key::R);
        studio.play_to(2 * steps * STEP - 1);
        studio.heard.clear();
        studio.play_to(3 * steps * STEP - 1);
        let want = BTreeSet::from_iter(tapped.iter().map(|step| due(2 * steps + step % steps)));
        assert_eq!(studio.heard, Vec::from_iter(want), "seed {seed}");
    }
}

#[test]
fn a_tapped_tresillo_becomes_e_3_8_in_one_step_of_undo() {
    let mut studio = Studio::new("L1 Hits=0, L1 Steps=8", 0..8);
    let before = studio.rig.project();
    studio.rig.press(Key::R);
    for frame in [8 * STEP - 30, 11 * STEP + 35, 14 * STEP - 12] {
        studio.tap_at(frame);
    }
    studio.rig.click("Record");
    assert!(studio.rig.shows("Lane 1 is E(3,8) rotation 0, 0 edits"));
    assert_eq!(studio.rig.value_of("L1 Hits"), "3");
    assert_eq!(studio.rig.arrangement(), "");
    studio.rig.click("Undo");
    assert_eq!(studio.rig.project(), before);
}

#[test]
fn fitting_a_leaves_what_the_same_take_recorded_in_another_scene() {
    let mut studio = Studio::new("L1 Hits=0, L1 Steps=8", 0..8);
    studio.rig.press(Key::R);
    for step in [1, 4, 7] {
        studio.tap_at(step * STEP);
    }
    studio.rig.click("Scene B");
    studio.tap_at(10 * STEP);
    studio.rig.click("Record");
    for (scene, rhythm) in [("B", ".xx.x..x"), ("C", ".x..x..x"), ("A", ".x..x..x")] {
        studio.rig.click(&format!("Scene {scene}"));
        let shown = studio.rig.snapshot().lanes[0].edited_rhythm();
        assert_eq!(shown.to_string(), rhythm, "{scene}");
    }
    assert_eq!(studio.rig.value_of("L1 Hits"), "3");
}

#[test]
fn undoing_a_drag_leaves_a_stroke_that_was_recorded_during_it() {
    let mut studio = Studio::new("L1 Hits=4", 0..16);
    studio.rig.press(Key::R);
    studio.play_to(STEP);
    let grip = studio.rig.centre_of("L2 Hits");
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    studio.rig.button_down(grip, button, modifiers);
    for rise in [10.0, 40.0, 80.0] {
        let moved = Event::PointerMoved(grip - vec2(0.0, rise));
        studio.rig.harness.event(moved);
        studio.rig.harness.step();
        studio.tap_at(studio.frame);
    }
    studio
        .rig
        .harness
        .event(Event::PointerMoved(grip - vec2(0.0, 120.0)));
    studio
        .rig
        .button_up(grip - vec2(0.0, 120.0), button, modifiers);
    studio.rig.settle();
    studio.rig.click("Record");

    let mut undone = Vec::new();
    while let Some(title) = studio.rig.session().document.undo_title().map(String::from) {
        let before = studio.rig.arrangement();
        studio.rig.click("Undo");
        undone.push((
            title.starts_with("dragging"),
            studio.rig.arrangement() != before,
        ));
    }
    assert!(undone.contains(&(true, false)) && undone.contains(&(false, true)));
    assert!(!undone.contains(&(true, true)), "{undone:?}");
}

#[test]
fn a_take_is_heard_saved_and_ended_while_the_window_is_hidden() {
    let mut studio = Studio::new("L1 Hits=0, L1 Steps=8", 0..8);
    studio.rig.press(Key::R);
    studio.is_hidden = true;
    studio.tap_at(3 * STEP);
    studio.play_to(16 * STEP - 1);
    assert_eq!(studio.heard, [3 * STEP, 11 * STEP]);
    assert_ne!(studio.rig.arrangement(), "");
    studio.rig.shared.telemetry.stop();
    studio.rig.harness.state_mut().tick();
    assert!(!studio.rig.session().recording.is_on());
}

#[test]
fn a_flood_of_notes_is_all_recorded_with_velocity_and_timing_beside_the_earlier_hits() {
    let mut studio = Studio::new("L1 Hits=4", 0..16);
    studio.rig.click_each(&["Record", "Keep timing"]);
    studio.play_to(STEP + 20);
    let all_lanes = [36, 38, 42, 46, 39, 45, 75, 56].map(|key| (key, 50.0 / 127.0));
    studio.play(1, &all_lanes.repeat(500));
    studio.rig.shared.telemetry.stop();
    studio.rig.settle();
    assert!(!studio.rig.session().recording.is_on());
    assert_eq!(
        studio
            .rig
            .arrangement()
            .matches("Velocity = 50, Nudge = 20%")
            .count(),
        8
    );
    assert_eq!(
        studio.rig.snapshot().lanes[0].edited_rhythm().to_string(),
        "xx..x...x...x..."
    );
}

#[test]
fn record_says_what_it_waits_for_and_in_the_app_starts_the_clock() {
    let mut rig = Rig::new();
    rig.click("Record");
    assert!(rig.shows("Waits for the DAW"));
    rig.automate("Clock=Internal");
    assert!(rig.shows("Waits for Play") && rig.gestures().is_empty());
    let mut app = Rig::hosted_by(HostKind::App);
    app.automate("Clock=Internal");
    app.press(Key::R);
    assert_eq!(app.gestures(), ["Play=On"]);
}

#[test]
fn letters_are_pads_until_a_text_box_has_the_keys() {
    let mut rig = Rig::new();
    rig.click("L1 Hits");
    rig.type_text("s");
    assert!(rig.tap(Key::S) && !rig.tap(Key::L));
    assert_eq!(rig.shared.input.take_pads().struck, 0b10);
    rig.right_click("L1 Hits");
    rig.click("Type a value");
    assert!(!rig.tap(Key::S));
    rig.press(Key::R);
    assert!(!rig.session().recording.is_on());
    rig.type_text("7");
    rig.press(Key::Enter);
    assert_eq!(rig.gestures(), ["L1 Hits=7"]);
}

#[test]
fn a_controller_is_learned_ranged_kept_through_presets_made_the_default_and_removed() {
    let mut rig = Rig::new();
    rig.learn("L8 Hits", 74);
    rig.learn("L8 Rate", 74);
    rig.click_each(&["Next preset", "Controllers"]);
    rig.enter("Controller 1 from", "2");
    rig.click_each(&[
        "Remove controller 2",
        "Make this the default for new instances",
    ]);
    let saved = r#"[{"channel":3,"cc":74,"parameter":"L8 Hits","from":"2","to":"32"}]"#;
    assert_eq!(rig.project()["controllers"], saved);
    assert_eq!(
        controllers::read_default(rig.folder.path()),
        Ok(controllers::read(saved).unwrap())
    );
    assert!(!presets::has_changed(&rig.session().document));
    rig.right_click("L8 Hits");
    rig.click("Forget CC 74 on channel 3");
    assert!(!rig.project().contains_key("controllers"));
}

#[test]
fn learning_picks_a_mode_and_the_list_changes_it() {
    let mut rig = Rig::new();
    rig.learn_from("L1 Rotation", 20, &[65, 65, 63]);
    assert!(rig.shows("as an endless encoder"));
    rig.click("Controllers");
    assert_eq!(rig.value_of("Controller 1 mode"), "Offset");
    rig.click_each(&["Controller 1 mode", "Pickup"]);
    let saved = r#"[{"channel":3,"cc":20,"parameter":"L1 Rotation","mode":"pickup"}]"#;
    assert_eq!(rig.project()["controllers"], saved);
}

#[test]
fn a_controller_marks_the_song_as_changed_once_it_rests_and_makes_no_gesture() {
    let mut rig = Rig::new();
    rig.learn("L1 Hits", 74);
    assert_eq!(rig.gestures(), [CHANGED]);
    for hits in 5..=9 {
        rig.shared.input.mark_moved();
        rig.automate(&format!("L1 Hits={hits}"));
    }
    rig.settle();
    assert_eq!(rig.gestures(), [CHANGED]);
}

#[test]
fn a_panic_on_the_audio_thread_is_counted_and_told_and_the_song_plays_on() {
    let mut studio = Studio::new("L1 Hits=4", 0..16);
    for told in ["cut its sound once", "cut its sound 2 times"] {
        assert!(!studio.rig.shows(told));
        assert!(!studio.audio.player.survive(|_| panic!("a planted fault")));
        studio.rig.settle();
        assert!(studio.rig.shows(told));
    }
    studio.play_to(8 * STEP - 1);
    assert_eq!(studio.heard, [0, 4 * STEP]);
}
