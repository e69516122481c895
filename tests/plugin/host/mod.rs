//! This is a small CLAP host. Parameters go by the names and the texts that a DAW shows.

mod audio;
mod script;
mod states;

use std::collections::HashMap;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use clack_extensions::audio_ports::PluginAudioPorts;
use clack_extensions::audio_ports_config::PluginAudioPortsConfig;
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::prelude::*;
use serde_json::Value;

pub use self::audio::{Audio, COUNTING, MAX_FRAMES, Message, Note, Take};
pub use self::script::{Block, Change, Position, roll, stopped};
pub use self::states::{tone, with_sample};

pub const RATE: f64 = 48_000.0;
/// A sixteenth has this many frames at 120 BPM.
pub const STEP: u64 = 6000;

pub fn load_entry(path: &Path) -> PluginEntry {
    // SAFETY: the library is one that this project has just built.
    unsafe { PluginEntry::load(path) }.unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// Loads the release bundle under `cargo xtask`, and otherwise the library built with this test.
pub static DESCENT: LazyLock<PluginEntry> = LazyLock::new(|| {
    let beside_us = || {
        std::env::current_exe()
            .unwrap()
            .with_file_name(format!("{DLL_PREFIX}descent{DLL_SUFFIX}"))
    };
    load_entry(&std::env::var_os("DESCENT_CLAP").map_or_else(beside_us, PathBuf::from))
});

/// Drives the main thread's side of an instance.
pub struct Controls {
    pub instance: PluginInstance<()>,
    pub ids: HashMap<String, ClapId>,
}

impl Controls {
    pub fn new(entry: &PluginEntry) -> Self {
        let id = entry
            .get_plugin_factory()
            .unwrap()
            .plugin_descriptors()
            .next()
            .unwrap()
            .id()
            .unwrap();
        let host = HostInfo::new("Descent's tests", "", "", "1").unwrap();
        let mut instance = PluginInstance::<()>::new(|_| (), |_| (), entry, id, &host).unwrap();
        let handle = instance.plugin_handle();
        let mut buffer = ParamInfoBuffer::new();
        let params: PluginParams = handle.get_extension().unwrap();
        let ids = (0..params.count(&handle)).map(|index| {
            let info = params.get_info(&handle, index, &mut buffer).unwrap();
            (String::from_utf8_lossy(info.name).into_owned(), info.id)
        });
        Self {
            ids: ids.collect(),
            instance,
        }
    }

    pub fn activate(mut self, sample_rate: f64, layout: u32) -> Plugin {
        let handle = self.instance.plugin_handle();
        handle
            .get_extension::<PluginAudioPortsConfig>()
            .unwrap()
            .select(&handle, ClapId::new(layout))
            .unwrap();
        let ports = handle
            .get_extension::<PluginAudioPorts>()
            .unwrap()
            .count(&handle, false);
        let config = PluginAudioConfiguration {
            sample_rate,
            min_frames_count: 1,
            max_frames_count: MAX_FRAMES,
        };
        let processor = self
            .instance
            .activate(|_, _| (), config)
            .unwrap()
            .start_processing()
            .unwrap();
        Plugin {
            audio: Audio::new(processor, ports as usize),
            controls: self,
        }
    }

    /// Reads changes from text such as `L1 Hits=3, Swing=60%`.
    pub fn changes(&mut self, assignments: &str) -> Vec<Change> {
        let handle = self.instance.plugin_handle();
        let params: PluginParams = handle.get_extension().unwrap();
        let change = |assignment: &str| {
            let (name, text) = assignment.split_once('=').unwrap();
            let id = *self
                .ids
                .get(name)
                .unwrap_or_else(|| panic!("no parameter {name}"));
            let value = params.text_to_value(&handle, id, &CString::new(text).unwrap());
            Change {
                id,
                value: value.unwrap_or_else(|| panic!("{assignment} was refused")),
            }
        };
        assignments.split(", ").map(change).collect()
    }

    pub fn save(&mut self) -> Vec<u8> {
        let handle = self.instance.plugin_handle();
        let mut state = Vec::new();
        handle
            .get_extension::<PluginState>()
            .unwrap()
            .save(&handle, &mut state)
            .unwrap();
        state
    }

    pub fn load(&mut self, mut state: &[u8]) -> bool {
        let handle = self.instance.plugin_handle();
        handle
            .get_extension::<PluginState>()
            .unwrap()
            .load(&handle, &mut state)
            .is_ok()
    }

    /// The state is JSON behind its length.
    pub fn save_json(&mut self) -> Value {
        serde_json::from_slice(&self.save()[8..]).unwrap()
    }

    pub fn load_json(&mut self, state: &Value) -> bool {
        self.load(&framed(state))
    }
}

pub fn framed(state: &Value) -> Vec<u8> {
    let json = serde_json::to_vec(state).unwrap();
    [&(json.len() as u64).to_le_bytes(), &json[..]].concat()
}

pub struct Plugin {
    // This field is dropped first, so that the instance can then be deactivated and destroyed.
    pub audio: Audio,
    pub controls: Controls,
}

impl Plugin {
    pub fn new() -> Self {
        Controls::new(&DESCENT).activate(RATE, 0)
    }

    pub fn with(assignments: &str) -> Self {
        let mut plugin = Self::new();
        plugin.set(assignments);
        plugin
    }

    /// Sets the parameters in one block with the transport stopped.
    pub fn set(&mut self, assignments: &str) {
        let mut block = stopped();
        block.change(0, &self.controls.changes(assignments));
        self.play([block]);
    }

    pub fn play(&mut self, blocks: impl IntoIterator<Item = Block>) -> Take {
        self.audio.play(blocks)
    }
}

/// Repeats assignments such as `Hits=3, Steps=8` for all eight lanes.
pub fn in_every_lane(assignments: &str) -> String {
    let all = (1..=8).flat_map(|lane| {
        assignments
            .split(", ")
            .map(move |assignment| format!("L{lane} {assignment}"))
    });
    all.collect::<Vec<_>>().join(", ")
}

/// Returns this process's resident memory, on a system that reports it.
pub fn resident_kib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:"))?
        .trim()
        .trim_end_matches(" kB")
        .parse()
        .ok()
}
