//! Reads and writes the host's parameters. Every write is inside one begin and end, so that hosts
//! record it.

use super::Session;
use crate::patch::ParamId;

/// A host that has not taken a value by then is not going to, as when it is playing automation.
const PATIENCE_SECONDS: f64 = 0.5;

/// A value that stands in for the host's, as a host takes a moment to hand it back.
pub struct Sent {
    value: f32,
    sent_at: f64,
}

impl Session {
    /// With the host's modulation, and whichever scene is being edited.
    pub fn param(&self, id: ParamId) -> f32 {
        match self.sent.get(&id) {
            Some(sent) => sent.value,
            None => id.kind().snap(self.host.value(id)),
        }
    }

    /// Without the host's modulation.
    pub(super) fn base_param(&self, id: ParamId) -> f32 {
        match self.sent.get(&id) {
            Some(sent) => sent.value,
            None => id.kind().snap(self.host.base_value(id)),
        }
    }

    /// As a gesture of its own, unless the parameter has that value already.
    pub(super) fn send_gesture(&mut self, id: ParamId, value: f32) {
        if value != self.base_param(id) {
            self.host.begin_gesture(id);
            self.send_in_gesture(id, value);
            self.host.end_gesture(id);
        }
    }

    pub(super) fn send_in_gesture(&mut self, id: ParamId, value: f32) {
        self.host.set_in_gesture(id, value);
        let sent_at = self.now;
        self.sent.insert(id, Sent { value, sent_at });
    }

    /// Goes back to the host's word for each value that it has taken, or is not going to.
    pub(super) fn forget_settled_values(&mut self) {
        self.sent.retain(|&id, sent| {
            let is_taken = id.kind().snap(self.host.base_value(id)) == sent.value;
            let may_yet_be_taken = self.now < sent.sent_at + PATIENCE_SECONDS;
            !is_taken && may_yet_be_taken
        });
    }
}
