//! A drag on a control: many moves, which make one gesture a parameter and one step of undo.

use super::Session;
use super::change::{Change, Replacement, ValueChange};
use crate::patch::{Arrangement, ParamId, Patch};

/// What is needed to undo all that the pointer has changed since it was pressed.
pub struct Drag {
    title: String,
    gestures: Vec<OpenGesture>,
    arrangement_before: Arrangement,
}

/// The host has been told of its beginning, but not of its end.
struct OpenGesture {
    id: ParamId,
    value_before: f32,
}

impl Drag {
    fn has_gesture(&self, id: ParamId) -> bool {
        self.gestures.iter().any(|gesture| gesture.id == id)
    }
}

impl Session {
    /// One move of a drag, which ends when the pointer is released.
    pub fn drag(&mut self, title: &str, alter: impl FnOnce(&mut Patch)) {
        let change = self.difference(title, alter);
        let mut drag = self.drag.take().unwrap_or_else(|| Drag {
            title: format!("dragging {title}"),
            gestures: Vec::new(),
            arrangement_before: self.arrangement.clone(),
        });
        for value in change.values {
            if !drag.has_gesture(value.id) {
                self.host.begin_gesture(value.id);
                drag.gestures.push(OpenGesture {
                    id: value.id,
                    value_before: value.before,
                });
            }
            self.send_in_gesture(value.id, value.after);
        }
        if let Some(arrangement) = change.arrangement {
            self.set_arrangement(arrangement.after);
        }
        self.drag = Some(drag);
    }

    pub fn end_drag(&mut self) {
        let Some(drag) = self.drag.take() else {
            return;
        };
        for gesture in &drag.gestures {
            self.host.end_gesture(gesture.id);
        }
        let arrangement =
            Replacement::if_different(drag.arrangement_before, self.arrangement.clone());
        if arrangement.is_some() {
            self.host.mark_song_changed();
        }
        let change = Change {
            title: drag.title,
            values: self.values_changed_by(&drag.gestures),
            arrangement,
            ..Change::default()
        };
        self.record(change);
    }

    fn values_changed_by(&self, gestures: &[OpenGesture]) -> Vec<ValueChange> {
        gestures
            .iter()
            .map(|gesture| ValueChange {
                id: gesture.id,
                before: gesture.value_before,
                after: self.base_param(gesture.id),
            })
            .filter(|value| value.before != value.after)
            .collect()
    }
}
