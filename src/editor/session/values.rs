//! Reads and writes parameters. Every write is inside one begin and end, so that hosts record it.

use super::Session;
use super::history::Edit;
use crate::patch::ParamId;

/// A host that has not taken a value by then is not going to, as when it is playing automation.
const PATIENCE_SECONDS: f64 = 0.5;

impl Session {
    /// What is being played, modulation included.
    pub fn value(&self, id: ParamId) -> f32 {
        self.sent.get(&id).map_or_else(|| id.kind().snap(self.host.value(id)), |sent| sent.0)
    }

    /// What an edit starts from.
    pub fn base_value(&self, id: ParamId) -> f32 {
        self.sent.get(&id).map_or_else(|| id.kind().snap(self.host.base_value(id)), |sent| sent.0)
    }

    pub fn is_on(&self, id: impl Into<ParamId>) -> bool {
        self.value(id.into()) > 0.0
    }

    pub fn set(&mut self, id: ParamId, value: f32) {
        self.edit(id.name(), [(id, value)], Vec::new(), None);
    }

    pub fn flip(&mut self, id: ParamId) {
        self.set(id, 1.0 - self.base_value(id));
    }

    /// The gesture begins with the first change, and ends when the pointer is released.
    pub fn drag_to(&mut self, id: ParamId, value: f32) {
        let (value, before) = (id.kind().snap(value), self.base_value(id));
        if value == before {
            return;
        }
        if self.drag.is_none_or(|(dragged, _)| dragged != id) {
            self.end_drag();
            self.host.begin_gesture(id);
            self.drag = Some((id, before));
        }
        self.send(id, value);
    }

    pub fn end_drag(&mut self) {
        if let Some((id, before)) = self.drag.take() {
            self.host.end_gesture(id);
            let values = Vec::from_iter(
                Some((id, [before, self.base_value(id)])).filter(|(_, [before, after])| before != after),
            );
            self.history.record(Edit { label: format!("dragging {}", id.name()), values, ..Edit::default() }, self.now);
        }
    }

    pub(super) fn send_gesture(&mut self, id: ParamId, value: f32) {
        if value != self.base_value(id) {
            self.host.begin_gesture(id);
            self.send(id, value);
            self.host.end_gesture(id);
        }
    }

    pub(super) fn forget_confirmed(&mut self) {
        let host = &self.host;
        self.sent.retain(|id, &mut (value, time)| {
            id.kind().snap(host.base_value(*id)) != value && self.now < time + PATIENCE_SECONDS
        });
    }

    fn send(&mut self, id: ParamId, value: f32) {
        self.host.set_in_gesture(id, value);
        self.sent.insert(id, (value, self.now));
    }
}
