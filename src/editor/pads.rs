//! Plays the lanes from the keys of the home row.

use egui::{Context, Key};

use super::Editor;
use crate::LANES;

/// The pads are named by their places on a US keyboard.
const PADS: [Key; LANES] = [
    Key::A,
    Key::S,
    Key::D,
    Key::F,
    Key::G,
    Key::H,
    Key::J,
    Key::K,
];

impl Editor {
    /// Plays the pad at the `place` of a key pressed without Ctrl, Alt or Cmd. The press goes
    /// straight to the audio thread, as waiting for a frame would make it late. Returns false if
    /// the key is not a pad just now.
    pub fn press_pad(&self, ctx: &Context, place: Key) -> bool {
        let is_typing = ctx.text_edit_focused() || self.dialogs.is_open();
        let lane = lane_at(place).filter(|_| !is_typing);
        if let Some(lane) = lane {
            self.session.shared().input.press_pad(lane);
        }
        lane.is_some()
    }

    pub fn lift_pad(&self, place: Key) {
        if let Some(lane) = lane_at(place) {
            self.session.shared().input.lift_pad(lane);
        }
    }
}

fn lane_at(place: Key) -> Option<usize> {
    PADS.iter().position(|&pad| pad == place)
}
