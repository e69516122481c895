//! An instance is one Descent in a song: its parameters, and all else that its threads share.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use super::params::HostParams;
use crate::files::{controllers, maps};
use crate::patch::{Arrangement, ParamId, Patch, Values};
use crate::state::{Posted, Shared};

#[derive(Default)]
pub struct Instance {
    pub params: HostParams,
    pub shared: Arc<Shared>,
    /// This says why the window last failed to open.
    pub window_fault: Mutex<Option<String>>,
    /// The window has gone, and the editor is still finishing what the user had confirmed.
    pub is_finishing_work: AtomicBool,
    /// The instance began with this, which holds the user's default controllers and drum map.
    first_arrangement: Arrangement,
}

impl Instance {
    /// Starts with the controllers and the drum map that the user has made the default.
    pub fn with_defaults_from(folder: &Path) -> Self {
        let mut instance = Self::default();
        let song = &instance.shared.song;
        let mut troubles = Vec::new();
        match controllers::read_default(folder) {
            Ok(controllers) => song.change(|song| song.arrangement.controllers = controllers),
            Err(trouble) => troubles.push(trouble),
        }
        match maps::read_default(folder) {
            Ok(map) => song.change(|song| song.arrangement.map = map.map(Arc::new)),
            Err(trouble) => troubles.push(trouble),
        }
        if !troubles.is_empty() {
            instance.shared.report_trouble(troubles.join(" "));
        }
        instance.first_arrangement = song.get().arrangement;
        instance
    }

    /// Returns true if it holds none of the user's work. The wiring does not count, as the app
    /// sets some of that itself.
    pub fn is_untouched(&self) -> bool {
        let patch = self.patch();
        patch.fingerprint() == Patch::default().fingerprint()
            && patch.arrangement == self.first_arrangement
    }

    /// Returns the patch as a save holds it.
    pub fn patch(&self) -> Patch {
        self.shared.song.get().patch(self.values())
    }

    pub fn values(&self) -> Values {
        Values::from_fn(|id| self.params.base_value(id))
    }

    /// Returns the value that is heard, which is a preview's or else the host's with its modulation.
    #[inline]
    pub fn heard_value(&self, posted: &Posted, id: ParamId) -> f32 {
        match posted.overrides.get(&id) {
            Some(&value) => value,
            None => self.params.value(id),
        }
    }
}
