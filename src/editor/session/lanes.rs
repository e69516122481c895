//! Edits of a whole lane: named rhythms, dice, copy and paste.

use super::Session;
use crate::files::presets::NamedRhythm;
use crate::patch::LaneParam::{self, Hits, Invert, Mute, Rotation, Sequence, Solo, Steps};
use crate::patch::Source;

/// Mostly lengths that fit a bar of 4/4, and now and then one that drifts against it.
const DICE_STEPS: [i32; 12] = [16, 16, 16, 16, 8, 8, 32, 12, 5, 7, 9, 13];

pub struct Copied {
    values: Vec<(LaneParam, f32)>,
    source: Source,
}

impl Session {
    pub fn set_rhythm(&mut self, lane: usize, named: &NamedRhythm) {
        let values = [
            (Hits, named.hits as f32),
            (Steps, named.steps as f32),
            (Rotation, named.rotation as f32),
            (Sequence, 0.0),
            (Invert, 0.0),
        ];
        self.edit(named.name.into(), values.map(|(param, value)| (param.of(lane), value)), Vec::new(), None);
    }

    /// Rotates the lane by `turns` of its cycle from the rotation that the drag began with.
    pub fn drag_rotation(&mut self, lane: usize, start: f32, turns: f32) {
        let steps = self.value(Steps.of(lane));
        let moved = (turns * steps).round();
        self.drag_to(Rotation.of(lane), if moved == 0.0 { start } else { (start + moved) % steps });
    }

    pub fn throw_dice(&mut self, lane: usize) {
        let ids = [Hits, Steps, Rotation].map(|param| param.of(lane));
        let throws = std::iter::repeat_with(|| {
            let steps = DICE_STEPS[fastrand::usize(..DICE_STEPS.len())];
            [fastrand::i32(2..=steps * 2 / 3), steps, fastrand::i32(0..steps)].map(|number| number as f32)
        });
        let throw = throws.into_iter().find(|throw| throw[..2] != ids.map(|id| self.base_value(id))[..2]);
        self.edit("the dice".into(), ids.into_iter().zip(throw.into_iter().flatten()), Vec::new(), None);
    }

    /// Mute and Solo are left behind, as they belong to the mix.
    pub fn copy_lane(&mut self, lane: usize) {
        let params = LaneParam::ALL.iter().filter(|param| ![Mute, Solo].contains(param));
        let values = params.map(|&param| (param, self.base_value(param.of(lane)))).collect();
        self.copied = Some(Copied { values, source: self.source(lane) });
        self.announce(format!("Copied lane {}. Select another lane and paste.", lane + 1));
    }

    pub fn can_paste(&self) -> bool {
        self.copied.is_some()
    }

    pub fn paste_lane(&mut self, lane: usize) {
        let Some(Copied { values, source }) = &self.copied else { return };
        let (values, source) =
            (Vec::from_iter(values.iter().map(|&(param, value)| (param.of(lane), value))), source.clone());
        self.edit("pasting a lane".into(), values, vec![(lane, source)], None);
    }
}
