//! Stands in for a host, and records what it is told.

use std::sync::{Arc, Mutex};

use crate::editor::Host;
use crate::host::Instance;
use crate::patch::ParamId;
use crate::state::lock;

/// A mark on the song is listed among the gestures as this text.
pub const CHANGED: &str = "song=changed";

#[derive(Clone, Copy, PartialEq)]
pub enum HostKind {
    App,
    Daw,
}

pub struct Recorder {
    instance: Arc<Instance>,
    kind: HostKind,
    /// The calls read like `begin L1 Hits`, `set L1 Hits=5` and `end L1 Hits`.
    calls: Mutex<Vec<String>>,
}

impl Recorder {
    pub fn new(instance: Arc<Instance>, kind: HostKind) -> Self {
        Self {
            instance,
            kind,
            calls: Mutex::default(),
        }
    }

    /// Returns the last value of each gesture since this was last asked, such as `L1 Hits=5`.
    pub fn take_gestures(&self) -> Vec<String> {
        let calls = std::mem::take(&mut *lock(&self.calls));
        calls
            .split_inclusive(|call| call.starts_with("end "))
            .map(last_value_of_gesture)
            .collect()
    }
}

/// The calls must be a begin, at least one set and an end, all of one parameter.
fn last_value_of_gesture(calls: &[String]) -> String {
    let [begin, sets @ .., end] = calls else {
        panic!("a stray call: {calls:?}")
    };
    let Some(name) = begin.strip_prefix("begin ") else {
        panic!("no begin: {calls:?}")
    };
    assert_eq!(*end, format!("end {name}"));
    for set in sets {
        assert!(set.starts_with(&format!("set {name}=")), "{calls:?}");
    }
    let last_set = sets.last().expect("an empty gesture");
    last_set["set ".len()..].to_owned()
}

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
        let shown = id.kind().show(self.base_value(id));
        lock(&self.calls).push(format!("set {}={shown}", id.name()));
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
        self.kind == HostKind::App
    }
}
