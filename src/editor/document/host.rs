//! Says what the editor needs of whoever holds the parameters.

use crate::patch::ParamId;

pub trait Host: Send + Sync {
    /// Returns the value that is played, which includes the host's modulation.
    fn value(&self, id: ParamId) -> f32;
    /// Returns the value that is edited and saved, which leaves the modulation out.
    fn base_value(&self, id: ParamId) -> f32;
    fn begin_gesture(&self, id: ParamId);
    fn set_in_gesture(&self, id: ParamId, value: f32);
    fn end_gesture(&self, id: ParamId);
    /// Tells the host that something other than a parameter has changed.
    fn mark_song_changed(&self);
    /// Returns true in the app, and false in a DAW.
    fn is_app(&self) -> bool;
}
