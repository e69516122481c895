//! Another thread can watch an export, and cancel it.

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use atomic_float::AtomicF32;

#[derive(Default)]
pub struct Progress {
    /// The share that is done runs from 0 to 1.
    pub done: AtomicF32,
    pub cancelled: Arc<AtomicBool>,
}

impl Progress {
    /// Notes how far the work has come, and fails if it has been cancelled.
    pub(super) fn reach(&self, done: u64, total: u64) -> io::Result<()> {
        let share = done as f32 / total.max(1) as f32;
        self.done.store(share.min(1.0), Ordering::Relaxed);
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(io::Error::new(ErrorKind::Interrupted, "it was cancelled"));
        }
        Ok(())
    }
}
