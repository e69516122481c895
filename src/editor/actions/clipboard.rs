//! Copies one lane and pastes it over another.

use crate::editor::document::Document;
use crate::editor::session::Messages;
use crate::patch::{LaneParam, Patch, SceneContent};

/// These are left behind, as they belong to the mix and the performance.
const NOT_PASTED: [LaneParam; 3] = [LaneParam::Mute, LaneParam::Solo, LaneParam::Roll];

pub struct CopiedLane {
    lane: usize,
    /// This is the whole scene as it was, of which only `lane` is pasted.
    content: SceneContent,
    /// The sound, which all scenes get, is taken from here.
    patch: Patch,
}

pub fn copy(document: &Document, messages: &mut Messages, lane: usize) -> CopiedLane {
    let number = lane + 1;
    messages.announce(format!(
        "Copied lane {number}. Select another lane and paste."
    ));
    CopiedLane {
        lane,
        content: document.patch().content(document.scene()),
        patch: document.patch().clone(),
    }
}

pub fn paste(document: &mut Document, copied: &CopiedLane, lane: usize) {
    let scene = document.scene();
    document.change("pasting a lane", |patch| {
        patch.take_sound(lane, &copied.patch, copied.lane);
        patch.change_content(scene, |content| paste_into(content, copied, lane));
    });
}

fn paste_into(content: &mut SceneContent, copied: &CopiedLane, lane: usize) {
    for param in LaneParam::ALL {
        if !NOT_PASTED.contains(param) {
            let value = copied.content.values[param.of(copied.lane)];
            content.values.set(param.of(lane), value);
        }
    }
    content.edits[lane].clone_from(&copied.content.edits[copied.lane]);
}
