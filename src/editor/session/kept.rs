//! A saved state that was refused, and is kept in the song.

use super::Session;
use crate::files::presets::Preset;

impl Session {
    /// `None` if no state is kept. Otherwise `Ok` if it can be loaded now, or else why not.
    pub fn kept(&self) -> Option<Result<(), String>> {
        let desk = self.shared.desk();
        match &desk.kept.as_ref()?.contents {
            Ok(_) => Some(Ok(())),
            Err(reason) => Some(Err(reason.clone())),
        }
    }

    /// As one step of undo, which brings back the live work.
    pub fn load_kept(&mut self) {
        let mut desk = self.shared.desk();
        let readable = desk.kept.take_if(|kept| kept.contents.is_ok());
        drop(desk);

        if let Some(kept) = readable
            && let Ok((patch, label)) = kept.contents
        {
            let meter = patch.arrangement.clock_meter;
            let mut preset = Preset::new("the kept state".into(), patch);
            preset.meter = meter;
            self.apply_with_label(&preset, label);
            self.host.mark_song_changed();
        }
    }

    pub fn discard_kept(&mut self) {
        self.shared.desk().kept = None;
        self.host.mark_song_changed();
    }
}
