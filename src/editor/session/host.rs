//! What the editor needs of whoever holds the parameters.

use crate::patch::ParamId;

pub trait Host: Send + Sync {
    /// With the host's modulation: what is played.
    fn value(&self, id: ParamId) -> f32;
    /// Without modulation: what is edited and saved.
    fn base_value(&self, id: ParamId) -> f32;
    fn begin_gesture(&self, id: ParamId);
    fn set_in_gesture(&self, id: ParamId, value: f32);
    fn end_gesture(&self, id: ParamId);
    /// For a change to anything but a parameter.
    fn mark_song_changed(&self);
    /// The app, and not a DAW.
    fn is_app(&self) -> bool;
}
