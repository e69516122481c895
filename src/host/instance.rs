//! One Descent in a song: its parameters, and all else that its threads share.

use std::sync::{Arc, Mutex};

use super::params::HostParams;
use crate::patch::{Patch, Values};
use crate::state::Shared;

#[derive(Default)]
pub struct Instance {
    pub params: HostParams,
    pub shared: Arc<Shared>,
    /// Why the window last failed to open.
    pub window_fault: Mutex<Option<String>>,
}

impl Instance {
    pub fn patch(&self) -> Patch {
        Patch {
            values: Values::from_fn(|id| self.params.base_value(id)),
            sources: self.shared.bank.sources(),
            arrangement: self.shared.arranger.get(),
        }
    }
}
