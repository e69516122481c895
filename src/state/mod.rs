//! What an instance shares between the host's threads, the audio thread and the editor.

mod arranger;
mod bank;
mod desk;
mod live_input;
mod telemetry;
mod view;

use std::sync::{Mutex, MutexGuard, PoisonError};

use self::arranger::Arranger;
pub use self::bank::{Bank, LaneSound};
pub use self::desk::{Desk, Kept, Label};
use self::live_input::LiveInput;
pub use self::telemetry::{Repaint, Telemetry};
pub use self::view::View;

#[derive(Default)]
pub struct Shared {
    pub arranger: Arranger,
    pub bank: Bank,
    pub input: LiveInput,
    pub telemetry: Telemetry,
    desk: Mutex<Desk>,
}

impl Shared {
    /// Frees what the audio thread has let go of.
    pub fn free_unused(&self) {
        self.bank.free_unused();
        self.arranger.free_unused();
    }

    pub fn desk(&self) -> MutexGuard<'_, Desk> {
        lock(&self.desk)
    }
}

/// Nothing behind our locks is ever left half changed, so a panic elsewhere is no reason for
/// another.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
