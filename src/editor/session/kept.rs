//! A saved state that was refused, and is kept in the song.

use super::Session;
use crate::files::presets::Preset;

impl Session {
    /// If there is one: nothing if it can be loaded now, or else why not.
    pub fn kept(&self) -> Option<Result<(), String>> {
        self.shared
            .desk()
            .kept
            .as_ref()
            .map(|kept| kept.contents.as_ref().map(drop).map_err(Clone::clone))
    }

    /// As one step of undo, which brings back the live work.
    pub fn load_kept(&mut self) {
        let kept = self
            .shared
            .desk()
            .kept
            .take_if(|kept| kept.contents.is_ok());
        if let Some((patch, label)) = kept.and_then(|kept| kept.contents.ok()) {
            self.apply_as(&Preset::new("the kept state".into(), patch), label);
            self.host.mark_song_changed();
        }
    }

    pub fn discard_kept(&mut self) {
        self.shared.desk().kept = None;
        self.host.mark_song_changed();
    }
}
