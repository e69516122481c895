//! Copies one lane and pastes it over another.

use super::Session;
use crate::patch::{LaneParam, Patch, SceneContent};

/// These are left behind, as they belong to the mix.
const NOT_PASTED: [LaneParam; 2] = [LaneParam::Mute, LaneParam::Solo];

pub struct CopiedLane {
    lane: usize,
    /// The whole scene as it was, of which only `lane` is pasted.
    content: SceneContent,
    /// For the sound, which all scenes get.
    patch: Patch,
}

impl CopiedLane {
    fn paste_into(&self, content: &mut SceneContent, lane: usize) {
        for param in LaneParam::ALL {
            if !NOT_PASTED.contains(param) {
                let value = self.content.values[param.of(self.lane)];
                content.values.set(param.of(lane), value);
            }
        }
        content.edits[lane].clone_from(&self.content.edits[self.lane]);
    }
}

impl Session {
    pub fn copy_lane(&mut self, lane: usize) {
        let patch = self.patch();
        self.copied = Some(CopiedLane {
            lane,
            content: patch.content(self.scene),
            patch,
        });
        self.announce(format!(
            "Copied lane {}. Select another lane and paste.",
            lane + 1
        ));
    }

    pub fn can_paste(&self) -> bool {
        self.copied.is_some()
    }

    pub fn paste_lane(&mut self, lane: usize) {
        // Taken out and put back, as `change` borrows the whole session.
        let Some(copied) = self.copied.take() else {
            return;
        };
        let scene = self.scene;
        self.change("pasting a lane", |patch| {
            patch.take_sound(lane, &copied.patch, copied.lane);
            patch.change_content(scene, |content| copied.paste_into(content, lane));
        });
        self.copied = Some(copied);
    }
}
