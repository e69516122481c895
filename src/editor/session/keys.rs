//! Plays the lanes, the scenes and the mutes from the computer's keyboard.
//!
//! Keys are named by their places on a US keyboard. A pad or a scene goes straight to the audio
//! thread, as waiting for a frame would make it late.

use egui::Key::{self, A, B, C, Comma, D, F, G, H, J, K, M, N, S, V, X, Z};
use egui::Key::{Num1, Num2, Num3, Num4, Num5, Num6, Num7, Num8};

use crate::LANES;
use crate::sequencer::SCENES;
use crate::state::LiveInput;

const PADS: [Key; LANES] = [A, S, D, F, G, H, J, K];
const MUTES: [Key; LANES] = [Z, X, C, V, B, N, M, Comma];
const SCENE_KEYS: [Key; SCENES] = [Num1, Num2, Num3, Num4, Num5, Num6, Num7, Num8];

/// What a key does depends on what the editor is doing.
#[derive(Clone, Copy, PartialEq)]
pub enum Activity {
    Editing,
    Recording,
    Performing,
}

#[derive(Default)]
pub struct Keys {
    /// These keys are down, with the latest last.
    down: Vec<Key>,
    /// A mute is a parameter, which only a frame may change, so these lanes wait for the next.
    mutes_to_flip: Vec<usize>,
}

impl Keys {
    /// Returns false if the key plays nothing just now.
    pub fn press(
        &mut self,
        place: Key,
        has_shift: bool,
        activity: Activity,
        input: &LiveInput,
    ) -> bool {
        let is_repeat = self.down.contains(&place);
        let is_for_performing = MUTES.contains(&place) || SCENE_KEYS.contains(&place);
        let plays = PADS.contains(&place) || is_for_performing && activity == Activity::Performing;
        if is_repeat || !plays {
            return is_repeat;
        }
        self.down.push(place);
        if let Some(lane) = number_of(place, &PADS) {
            match activity {
                Activity::Performing if has_shift => input.hold_roll(lane, true),
                Activity::Recording if has_shift => input.hold_erase(lane, true),
                _ => input.press_pad(lane),
            }
        }
        self.mutes_to_flip.extend(number_of(place, &MUTES));
        input.hold_scene(self.held_scene());
        true
    }

    pub fn lift(&mut self, place: Key, input: &LiveInput) {
        self.down.retain(|&key| key != place);
        if let Some(lane) = number_of(place, &PADS) {
            input.lift_pad(lane);
            input.hold_roll(lane, false);
            input.hold_erase(lane, false);
        }
        input.hold_scene(self.held_scene());
    }

    pub fn lift_all(&mut self, input: &LiveInput) {
        self.down.clear();
        input.lift_pads();
    }

    /// Returns the lanes whose mute keys have been pressed since this was last asked.
    pub fn take_mutes(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.mutes_to_flip)
    }

    fn held_scene(&self) -> Option<usize> {
        let mut latest_first = self.down.iter().rev();
        latest_first.find_map(|&key| number_of(key, &SCENE_KEYS))
    }
}

fn number_of(place: Key, row: &[Key]) -> Option<usize> {
    row.iter().position(|&key| key == place)
}
