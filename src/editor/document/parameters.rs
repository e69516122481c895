//! Reads and writes the host's parameters. Every write is inside a gesture, so that hosts record it.

use std::collections::HashMap;
use std::sync::Arc;

use super::Host;
use crate::patch::ParamId;

/// A host that has not taken a value by then is not going to, as when it is playing automation.
const PATIENCE_SECONDS: f64 = 0.5;

pub struct Parameters {
    host: Arc<dyn Host>,
    /// A host takes a moment to hand a value back, and until then the one that was sent stands in.
    sent: HashMap<ParamId, Sent>,
    /// The host has been told that these gestures have begun, and not yet that they have ended.
    open_gestures: Vec<ParamId>,
}

struct Sent {
    value: f32,
    /// This is in seconds on the window's clock.
    sent_at: f64,
}

impl Parameters {
    pub fn new(host: Arc<dyn Host>) -> Self {
        Self {
            host,
            sent: HashMap::new(),
            open_gestures: Vec::new(),
        }
    }

    pub fn host(&self) -> &dyn Host {
        &*self.host
    }

    /// Returns the value that is played, which includes the host's modulation.
    pub fn value(&self, id: ParamId) -> f32 {
        match self.sent.get(&id) {
            Some(sent) => sent.value,
            None => id.kind().snap(self.host.value(id)),
        }
    }

    /// Returns the value that is edited and saved, which leaves the modulation out.
    pub fn base_value(&self, id: ParamId) -> f32 {
        match self.sent.get(&id) {
            Some(sent) => sent.value,
            None => self.taken_value(id),
        }
    }

    /// Returns the value that the host has, even if another is on its way there.
    pub fn taken_value(&self, id: ParamId) -> f32 {
        id.kind().snap(self.host.base_value(id))
    }

    /// Sends a value in a gesture that stays open until `end_gestures`.
    pub fn drag(&mut self, id: ParamId, value: f32, now: f64) {
        if !self.open_gestures.contains(&id) {
            self.host.begin_gesture(id);
            self.open_gestures.push(id);
        }
        self.host.set_in_gesture(id, value);
        let sent = Sent {
            value,
            sent_at: now,
        };
        self.sent.insert(id, sent);
    }

    /// Sends a value as a whole gesture, or as part of one that a drag has open.
    pub fn set(&mut self, id: ParamId, value: f32, now: f64) {
        let is_dragged = self.open_gestures.contains(&id);
        self.drag(id, value, now);
        if !is_dragged {
            self.open_gestures.pop();
            self.host.end_gesture(id);
        }
    }

    pub fn end_gestures(&mut self) {
        for id in self.open_gestures.drain(..) {
            self.host.end_gesture(id);
        }
    }

    pub fn is_waiting_for_host(&self) -> bool {
        !self.sent.is_empty()
    }

    /// Goes back to the host's word for each value that it has taken, or is not going to.
    pub fn forget_settled_values(&mut self, now: f64) {
        self.sent.retain(|&id, sent| {
            let is_taken = id.kind().snap(self.host.base_value(id)) == sent.value;
            let may_yet_be_taken = now < sent.sent_at + PATIENCE_SECONDS;
            !is_taken && may_yet_be_taken
        });
    }

    pub fn forget_sent_values(&mut self) {
        self.sent.clear();
    }
}
