//! Carries the window's calls to the host's own thread.
//!
//! Under X11 the window has a thread of its own, and the framework calls a VST3 host straight from
//! it. It also tells the host of a new size only once its window has that size, which never happens
//! in a GTK host such as Ardour, and on Windows it drops the first request. So we ask by this way.

use std::sync::Mutex;

use nice_plug::editor::HostMainThreadCaller;

use crate::state::lock;

pub struct Relay<T> {
    waiting: Mutex<Vec<T>>,
    bell: Mutex<Box<dyn HostMainThreadCaller>>,
}

impl<T> Relay<T> {
    pub fn new(bell: Box<dyn HostMainThreadCaller>) -> Self {
        Self {
            waiting: Mutex::default(),
            bell: bell.into(),
        }
    }

    pub fn post(&self, call: T) {
        lock(&self.waiting).push(call);
        // Some hosts answer at once, and the answer may post again.
        if let Ok(mut bell) = self.bell.try_lock() {
            bell.call_main_thread();
        }
    }

    /// Takes the calls that wait, in the order in which they were posted.
    pub fn take(&self) -> Vec<T> {
        std::mem::take(&mut lock(&self.waiting))
    }
}
