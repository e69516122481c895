//! Runs an editor without a window, so that a test can use it as a user or a host would.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::recorder::{HostKind, Recorder};
use crate::editor::Editor;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::strip::Strip;
use crate::editor::loading::Request;
use crate::editor::session::Session;
use crate::host::{Heard, Instance, TestAudio};
use crate::patch::ParamId;
use crate::sampler::tests::wav_file;
use crate::sequencer::{Bars, Position, Transport};
use crate::state::{Shared, View};

const FRAME_SECONDS: f32 = 0.02;
/// In this many frames the editor takes in the queued input, and starts any job that it asks for.
const FRAMES_TO_REACT: usize = 3;
const FRAMES_BETWEEN_CLICKS: usize = 40;
/// The harness keeps this much room around the editor, counting both sides together.
const HARNESS_MARGINS: Vec2 = Vec2::splat(16.0);

pub struct Rig {
    pub harness: Harness<'static, Editor>,
    host: Arc<Recorder>,
    pub instance: Arc<Instance>,
    pub shared: Arc<Shared>,
    pub folder: TempDir,
    /// An instance has only one audio thread, which starts when it is first listened to.
    audio: Option<TestAudio>,
}

impl Rig {
    pub fn new() -> Self {
        Self::hosted_by(HostKind::Daw)
    }

    pub fn hosted_by(kind: HostKind) -> Self {
        Self::build(kind, View::default().size)
    }

    pub fn in_smallest_window() -> Self {
        Self::build(HostKind::Daw, View::MIN_SIZE)
    }

    fn build(kind: HostKind, size: [f32; 2]) -> Self {
        let instance = Arc::new(Instance::default());
        let folder = tempfile::tempdir().unwrap();
        let shared = instance.shared.clone();
        shared.song.bank.prepare(48_000);
        let host = Arc::new(Recorder::new(instance.clone(), kind));
        let editor = Editor::new(shared.clone(), host.clone(), folder.path().into());
        let harness = Harness::builder()
            .with_size(Vec2::from(size) + HARNESS_MARGINS)
            .with_step_dt(FRAME_SECONDS)
            .with_context_setup(Editor::install)
            .build_ui_state(|ui, editor: &mut Editor| editor.show(ui), editor);
        let mut rig = Self {
            harness,
            host,
            instance,
            shared,
            folder,
            audio: None,
        };
        rig.settle();
        rig
    }

    /// Waits for the workers, and for long enough that the next click is not a double-click.
    pub fn settle(&mut self) {
        self.settle_jobs();
        self.harness.run_steps(FRAMES_BETWEEN_CLICKS);
    }

    pub fn settle_jobs(&mut self) {
        self.harness.run_steps(FRAMES_TO_REACT);
        while self.is_busy() {
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
    }

    fn is_busy(&self) -> bool {
        let Editor {
            session, dialogs, ..
        } = self.harness.state();
        session.loader.is_busy()
            || session.library.is_busy()
            || session.drag_out.is_busy()
            || dialogs.is_busy()
    }

    pub fn session(&mut self) -> &mut Session {
        &mut self.harness.state_mut().session
    }
}

/// These methods return what the user sees.
impl Rig {
    pub fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.harness.state().session)
    }

    pub fn centre_of(&self, label: &str) -> Pos2 {
        self.harness.get_by_label(label).rect().center()
    }

    pub fn centre_of_step(&self, lane: usize, step: usize) -> Pos2 {
        let label = format!("Steps of lane {}", lane + 1);
        let strip = self.harness.get_by_label(&label).rect();
        let steps = self.snapshot().lanes[lane].cells.len();
        Strip::new(strip, steps).slot(step).center()
    }

    pub fn value_of(&self, label: &str) -> String {
        self.harness.get_by_label(label).value().unwrap()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }
}

/// These methods do what the user does.
impl Rig {
    pub fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    pub fn click_each(&mut self, labels: &[&str]) {
        for label in labels {
            self.click(label);
        }
    }

    pub fn click_at(&mut self, at: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.harness.hover_at(at);
        self.button_down(at, button, modifiers);
        self.button_up(at, button, modifiers);
        self.settle();
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
    }

    pub fn click_steps(&mut self, lane: usize, steps: &[usize]) {
        for &step in steps {
            let at = self.centre_of_step(lane, step);
            self.click_at(at, PointerButton::Primary, Modifiers::NONE);
        }
    }

    pub fn double_click(&mut self, at: Pos2) {
        for _ in 0..2 {
            self.button_down(at, PointerButton::Primary, Modifiers::NONE);
            self.button_up(at, PointerButton::Primary, Modifiers::NONE);
        }
        self.settle();
    }

    pub fn drag(&mut self, path: &[Pos2], modifiers: Modifiers) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.harness.hover_at(path[0]);
        self.button_down(path[0], PointerButton::Primary, modifiers);
        for &point in path {
            self.harness.hover_at(point);
        }
        self.button_up(path[path.len() - 1], PointerButton::Primary, modifiers);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    pub fn button_down(&self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.harness.event(Event::PointerButton {
            pos,
            button,
            pressed: true,
            modifiers,
        });
    }

    pub fn button_up(&self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.harness.event(Event::PointerButton {
            pos,
            button,
            pressed: false,
            modifiers,
        });
    }

    /// Drops a file on lane 1, and does not wait for it to load.
    pub fn start_loading(&mut self, path: PathBuf) {
        self.harness.state_mut().drop_files(vec![path], 0);
        self.harness.step();
    }

    pub fn load_file(&mut self, lane: usize, path: PathBuf) {
        self.session().loader.ask(Request::Sample { lane, path });
    }

    pub fn close_window(&mut self) {
        self.harness.state_mut().disconnect();
    }

    pub fn open_window(&mut self) {
        let host = self.host.clone();
        self.harness.state_mut().connect(host);
        self.settle();
    }

    pub fn press(&mut self, key: Key) {
        self.harness.key_press(key);
        self.settle();
    }

    pub fn type_text(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.settle();
    }

    /// Clicks on the control, replaces what it holds, and presses Enter.
    pub fn enter(&mut self, label: &str, text: &str) {
        self.click(label);
        // Only a number starts typing into a control by itself.
        if !self.harness.ctx.text_edit_focused() && text.starts_with(char::is_alphabetic) {
            self.type_text("0");
        }
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.type_text(text);
        self.press(Key::Enter);
    }
}

/// These methods act as the host.
impl Rig {
    /// Sets parameters as the host's automation would, from text such as `L1 Hits=3, Swing=60%`.
    pub fn automate(&mut self, assignments: &str) {
        for assignment in assignments.split(", ") {
            let (name, text) = assignment.split_once('=').unwrap();
            let id = ParamId::named(name).unwrap();
            let value = id.kind().parse(text).unwrap();
            self.instance.params.set_without_host(id, value);
        }
        self.harness.run_steps(2);
    }

    /// Shows one frame with scene A playing at that place in the song.
    pub fn play_at(&mut self, beats: f64) {
        let position = Position {
            beats,
            tempo: 120.0,
            bars: Bars::from_zero(4.0),
            scene: 0,
            is_waiting: false,
        };
        self.shared
            .telemetry
            .report(Some(position), &Transport::default());
        self.harness.step();
    }

    /// Plays the song's first bar on the audio thread's own code.
    pub fn hear(&mut self) -> Heard {
        const BAR_FRAMES: usize = 96_000;
        self.shared.telemetry.take_auditions().count();
        let start = || TestAudio::new(self.instance.clone(), 48_000.0, BAR_FRAMES);
        let audio = self.audio.get_or_insert_with(start);
        audio.player.prepare(48_000.0, BAR_FRAMES);
        let heard = audio.play(&Transport::playing_at(0.0, 120.0), BAR_FRAMES);
        self.shared.telemetry.stop();
        heard
    }

    /// Starts an audio thread for a test that plays its own blocks, and so does not `hear`.
    pub fn start_audio(&self, sample_rate: f64, block_frames: usize) -> TestAudio {
        TestAudio::new(self.instance.clone(), sample_rate, block_frames)
    }

    /// Returns the last value of each gesture since this was last asked.
    pub fn gestures(&self) -> Vec<String> {
        self.host.take_gestures()
    }

    /// Returns all that a host would save, except the view.
    pub fn project(&self) -> HashMap<String, String> {
        let mut project = HashMap::new();
        for id in ParamId::all() {
            let value = self.instance.params.value(id);
            project.insert(id.key(), id.kind().show(value));
        }
        project.extend(self.instance.save().fields);
        project.remove("view");
        project
    }

    /// Returns the arrangement as it is saved, but on one line.
    pub fn arrangement(&self) -> String {
        let project = self.project();
        let words: Vec<_> = project["arrangement"].split_whitespace().collect();
        words.join(" ").replace('"', "")
    }
}

/// These methods use the rig's own folder.
impl Rig {
    /// Returns the folder's path as a user would type it.
    pub fn folder_text(&self) -> String {
        self.folder.path().display().to_string()
    }

    pub fn write(&self, name: &str, bytes: &[u8]) -> PathBuf {
        let path = self.folder.path().join(name);
        fs::write(&path, bytes).unwrap();
        path
    }

    /// Writes a mono WAV file, and returns its path as a user would type it.
    pub fn sample(&self, name: &str, frames: usize) -> String {
        let bytes = wav_file(&vec![0.5; frames], 1, 44_100);
        self.write(name, &bytes).display().to_string()
    }
}
