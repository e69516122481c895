//! Connects a shim with its plugin, which the framework makes itself and never shows to anyone.

#![allow(
    clippy::missing_const_for_thread_local,
    reason = "for MinGW it asks for what is already there"
)]

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};
use std::sync::{Arc, OnceLock};

use crate::host::instance::Instance;

thread_local! {
    /// A thread's value that had to be dropped would keep the library from being unloaded.
    static WAITING: Cell<Option<ManuallyDrop<Handover>>> = const { Cell::new(None) };
}

#[derive(Clone)]
pub struct Handover {
    pub instance: Arc<Instance>,
    pub stand_ins: Arc<StandIns>,
    kept: Arc<OnceLock<Arc<dyn Send + Sync>>>,
}

impl Handover {
    pub fn new(instance: Arc<Instance>) -> Self {
        Self {
            instance,
            stand_ins: Arc::default(),
            kept: Arc::default(),
        }
    }

    /// The plugin that `make` creates gets this handover.
    pub(super) fn give_to<T>(&self, make: impl FnOnce() -> T) -> T {
        WAITING.set(Some(ManuallyDrop::new(self.clone())));
        make()
    }

    /// Returns `None` to a plugin that has no shim.
    pub fn take() -> Option<Self> {
        WAITING.take().map(ManuallyDrop::into_inner)
    }

    /// Keeps `value` for as long as the plugin lives. Only the first call has an effect.
    pub(super) fn keep(&self, value: Arc<dyn Send + Sync>) {
        _ = self.kept.set(value);
    }
}

/// Says which parts of the current block are the shim's own, and never reach the host.
#[derive(Default)]
pub struct StandIns {
    /// Each lane's bus has a bit here.
    lanes: AtomicU8,
    /// The framework drops the events of a block of no frames, so it is shown one frame.
    frame: AtomicBool,
}

impl StandIns {
    #[inline]
    pub fn is_the_hosts_bus(&self, lane: usize) -> bool {
        self.lanes.load(Relaxed) & (1 << lane) == 0
    }

    #[inline]
    pub fn is_block_empty(&self) -> bool {
        self.frame.load(Relaxed)
    }

    pub(super) fn set_lanes(&self, lanes: u8) {
        self.lanes.store(lanes, Relaxed);
    }

    pub(super) fn during_empty_block<T>(&self, process: impl FnOnce() -> T) -> T {
        self.frame.store(true, Relaxed);
        let result = process();
        self.frame.store(false, Relaxed);
        result
    }
}
