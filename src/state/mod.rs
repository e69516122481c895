//! All that one instance is, shared between the host's threads, the audio thread and the editor.

mod bank;
mod saved;
mod source;
mod telemetry;
#[cfg(test)]
mod tests;
mod view;

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use nice_plug::prelude::{ParamPtr, Params};

pub use self::bank::{Bank, LaneSound};
pub use self::saved::repair;
pub use self::source::{SampleData, Source, Sources, default_sources, pool};
pub use self::telemetry::Telemetry;
pub use self::view::View;
use crate::params::HostParams;

#[derive(Default)]
pub struct Shared {
    pub params: HostParams,
    pub bank: Bank,
    pub telemetry: Telemetry,
    notes: Mutex<Notes>,
}

/// What only people read. The audio thread never looks here.
#[derive(Default)]
pub struct Notes {
    pub view: View,
    pub preset_name: String,
    /// Why the last state was refused, until the editor has shown it.
    pub refusal: Option<String>,
    /// Counts the states loaded, after each of which the editor's undo history no longer applies.
    pub loads: u32,
}

impl Shared {
    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        lock(&self.notes)
    }
}

// SAFETY: the pointers are into `params`, which is never moved or changed once it is shared.
unsafe impl Params for Shared {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.params.map()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        self.bank.free_unused();
        saved::fields_of(self)
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        saved::apply_fields(self, fields);
        self.telemetry.repaint.request_repaint();
    }
}

/// Nothing behind our locks is ever left half changed, so a panic elsewhere is no reason for another.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
