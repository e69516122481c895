//! Drives the editor as a user would, against a host that records what it is told.

mod controls;
mod dragging;
mod files;
mod flows;
mod pictures;
mod scenes;
mod steps;

use std::collections::HashMap;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use tempfile::TempDir;

use super::drawing::snapshot::Snapshot;
use super::{Editor, Host};
use crate::host::Instance;
use crate::patch::ParamId;
use crate::state::{Shared, View, lock};

struct Recorder {
    instance: Arc<Instance>,
    is_app: bool,
    /// Such as `begin L1 Hits`, `set L1 Hits=5` and `end L1 Hits`.
    calls: Mutex<Vec<String>>,
}

/// How `Rig::gestures` lists a mark on the song.
const CHANGED: &str = "song=changed";

impl Host for Recorder {
    fn value(&self, id: ParamId) -> f32 {
        self.instance.params.value(id)
    }

    fn base_value(&self, id: ParamId) -> f32 {
        self.instance.params.base_value(id)
    }

    fn begin_gesture(&self, id: ParamId) {
        lock(&self.calls).push(format!("begin {}", id.name()));
    }

    fn set_in_gesture(&self, id: ParamId, value: f32) {
        self.instance.params.set_without_host(id, value);
        lock(&self.calls).push(format!(
            "set {}={}",
            id.name(),
            id.kind().show(self.base_value(id))
        ));
    }

    fn end_gesture(&self, id: ParamId) {
        lock(&self.calls).push(format!("end {}", id.name()));
    }

    fn mark_song_changed(&self) {
        lock(&self.calls).extend([
            "begin song".into(),
            format!("set {CHANGED}"),
            "end song".into(),
        ]);
    }

    fn is_app(&self) -> bool {
        self.is_app
    }
}

struct Rig {
    harness: Harness<'static, Editor>,
    host: Arc<Recorder>,
    instance: Arc<Instance>,
    shared: Arc<Shared>,
    folder: TempDir,
}

impl Rig {
    fn new() -> Self {
        Self::of(false, View::default().size)
    }

    fn of(is_app: bool, size: [f32; 2]) -> Self {
        let (instance, folder) = (Arc::new(Instance::default()), tempfile::tempdir().unwrap());
        let shared = instance.shared.clone();
        shared.bank.prepare(48_000);
        let host = Arc::new(Recorder {
            instance: instance.clone(),
            is_app,
            calls: Mutex::default(),
        });
        let editor = Editor::new(shared.clone(), host.clone(), folder.path().into());
        let builder = Harness::builder()
            .with_size(Vec2::from(size) + Vec2::splat(16.0))
            .with_step_dt(0.02)
            .with_context_setup(Editor::install);
        let mut rig = Self {
            harness: builder.build_ui_state(|ui, editor: &mut Editor| editor.show(ui), editor),
            host,
            instance,
            shared,
            folder,
        };
        rig.settle();
        rig
    }

    /// Waits for the workers, and for long enough that the next click is not a double-click.
    fn settle(&mut self) {
        self.harness.run_steps(3);
        while self.harness.state().session.is_busy() || self.harness.state().dialogs.is_busy() {
            std::thread::sleep(Duration::from_millis(2));
            self.harness.step();
        }
        self.harness.run_steps(40);
    }

    fn snapshot(&self) -> Snapshot {
        Snapshot::of(&self.harness.state().session)
    }

    fn centre_of(&self, label: &str) -> Pos2 {
        self.harness.get_by_label(label).rect().center()
    }

    fn shows(&self, text: &str) -> bool {
        self.harness
            .query_all_by_label_contains(text)
            .next()
            .is_some()
    }

    fn button(&self, at: Pos2, pressed: bool, modifiers: Modifiers) {
        self.harness.event(Event::PointerButton {
            pos: at,
            button: PointerButton::Primary,
            pressed,
            modifiers,
        });
    }

    fn click(&mut self, label: &str) {
        self.harness.get_by_label(label).click();
        self.settle();
    }

    fn press(&mut self, key: Key) {
        self.harness.key_press(key);
        self.settle();
    }

    /// Clicks on it, replaces what it holds, and presses Enter.
    fn enter(&mut self, label: &str, text: &str) {
        self.click(label);
        self.harness.key_press_modifiers(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.into()));
        self.settle();
        self.press(Key::Enter);
    }

    fn drag(&mut self, path: &[Pos2], modifiers: Modifiers) {
        self.harness.event(Event::ModifiersChanged(modifiers));
        self.harness.hover_at(path[0]);
        self.button(path[0], true, modifiers);
        path.iter().for_each(|&point| self.harness.hover_at(point));
        self.button(path[path.len() - 1], false, modifiers);
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.settle();
    }

    /// As the host's automation would.
    fn automate(&mut self, assignments: &str) {
        for (name, text) in assignments
            .split(", ")
            .map(|assignment| assignment.split_once('=').unwrap())
        {
            let id = ParamId::named(name).unwrap();
            self.instance
                .params
                .set_without_host(id, id.kind().parse(text).unwrap());
        }
        self.harness.run_steps(2);
    }

    /// The last value of each gesture since this was last asked. Each must be a begin, at least
    /// one set and an end, all of one parameter.
    fn gestures(&self) -> Vec<String> {
        let calls = std::mem::take(&mut *lock(&self.host.calls));
        let gesture = |calls: &[String]| {
            let [begin, sets @ .., end] = calls else {
                panic!("a stray call: {calls:?}")
            };
            let name = begin
                .strip_prefix("begin ")
                .unwrap_or_else(|| panic!("no begin: {calls:?}"));
            assert_eq!(*end, format!("end {name}"));
            assert!(
                sets.iter()
                    .all(|set| set.starts_with(&format!("set {name}="))),
                "{calls:?}"
            );
            sets.last().expect("an empty gesture")["set ".len()..].to_owned()
        };
        calls
            .split_inclusive(|call| call.starts_with("end "))
            .map(gesture)
            .collect()
    }

    /// All that a host would save, but the view.
    fn project(&self) -> HashMap<String, String> {
        let values =
            ParamId::all().map(|id| (id.key(), id.kind().show(self.instance.params.value(id))));
        values
            .chain(self.instance.save().fields)
            .filter(|(key, _)| key != "view")
            .collect()
    }
}
