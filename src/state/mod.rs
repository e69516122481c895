//! Holds what an instance shares between the host's threads, the audio thread and the editor.

mod bank;
mod keeper;
mod knob_log;
mod live_input;
mod mailbox;
mod song;
mod telemetry;
#[cfg(test)]
mod tests;
mod view;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use self::bank::{Bank, LaneSound};
pub use self::keeper::Loan;
use self::keeper::SongKeeper;
pub use self::live_input::LiveInput;
pub use self::mailbox::Posted;
pub use self::song::{Kept, KeptContents, KitLabel, Label, Song, Stamp};
pub use self::telemetry::{Peaks, Repaint, Telemetry};
pub use self::view::{Panel, View};

#[derive(Default)]
pub struct Shared {
    pub song: SongKeeper,
    pub input: LiveInput,
    pub telemetry: Telemetry,
    view: Mutex<View>,
    trouble: Mutex<Option<String>>,
}

impl Shared {
    pub fn view(&self) -> MutexGuard<'_, View> {
        lock(&self.view)
    }

    /// A bounce has neither a click nor a preview. This locks, so it is not for the audio thread.
    pub fn set_bouncing(&self, is_bouncing: bool) {
        self.input.set_bouncing(is_bouncing);
        self.song.set_bouncing(is_bouncing);
    }

    /// Ends all that only an editor keeps sounding: what keys hold, a take's click and a preview.
    pub fn silence_editor(&self) {
        self.input.lift_pads();
        self.input.tape.record_into(None);
        self.song.lend(self.song.stamp(), None);
    }

    /// Leaves word of what has gone wrong outside the editor, until the editor has shown it.
    pub fn report_trouble(&self, trouble: String) {
        *lock(&self.trouble) = Some(trouble);
        self.telemetry.repaint.request();
    }

    pub fn take_trouble(&self) -> Option<String> {
        lock(&self.trouble).take()
    }
}

/// Nothing behind our locks is ever left half changed, so a panic elsewhere is no reason for
/// another.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
