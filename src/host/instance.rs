//! One Descent in a song: its parameters, and all else that its threads share.

use std::path::Path;
use std::sync::{Arc, Mutex};

use super::params::HostParams;
use crate::files::controllers;
use crate::patch::{Arrangement, Patch, Values};
use crate::state::Shared;

#[derive(Default)]
pub struct Instance {
    pub params: HostParams,
    pub shared: Arc<Shared>,
    /// Why the window last failed to open.
    pub window_fault: Mutex<Option<String>>,
}

impl Instance {
    /// With the controllers that the user has made the default.
    pub fn with_defaults_from(folder: &Path) -> Self {
        let instance = Self::default();
        match controllers::read_default(folder) {
            Ok(controllers) => instance.shared.arranger.set(Arrangement {
                controllers,
                ..Arrangement::default()
            }),
            Err(trouble) => instance.shared.desk().trouble = Some(trouble),
        }
        instance
    }

    pub fn patch(&self) -> Patch {
        Patch {
            values: Values::from_fn(|id| self.params.base_value(id)),
            sources: self.shared.bank.sources(),
            arrangement: self.shared.arranger.get(),
        }
    }
}
