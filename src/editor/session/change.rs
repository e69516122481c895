//! One step of undo. It holds only what it changed, so undoing never touches anything else.

use std::mem;

use super::control::Control;
use crate::LANES;
use crate::patch::{Arrangement, ParamId, Patch, Source};
use crate::state::Label;

#[derive(Clone, Default)]
pub struct Change {
    pub title: String,
    /// The control, if this is one setting a number. A quick run of those is undone as one.
    pub nudged: Option<Control>,
    pub values: Vec<ValueChange>,
    pub sounds: Vec<SoundChange>,
    pub arrangement: Option<Replacement<Arrangement>>,
    pub label: Option<Replacement<Label>>,
    /// The scene that is being edited, if the change moves the user to another.
    pub scene: Option<Replacement<usize>>,
}

#[derive(Clone)]
pub struct ValueChange {
    pub id: ParamId,
    pub before: f32,
    pub after: f32,
}

#[derive(Clone)]
pub struct SoundChange {
    pub lane: usize,
    pub before: Source,
    pub after: Source,
}

/// A change to something of which there is only one.
#[derive(Clone)]
pub struct Replacement<T> {
    pub before: T,
    pub after: T,
}

impl<T: PartialEq> Replacement<T> {
    pub fn if_different(before: T, after: T) -> Option<Self> {
        if before == after {
            return None;
        }
        Some(Self { before, after })
    }

    fn joined(earlier: Option<Self>, later: Option<Self>) -> Option<Self> {
        match (earlier, later) {
            (Some(earlier), Some(later)) => Self::if_different(earlier.before, later.after),
            (earlier, later) => earlier.or(later),
        }
    }
}

impl Change {
    pub fn between(title: String, before: Patch, after: Patch) -> Self {
        let values = ParamId::all()
            .filter(|&id| before.values[id] != after.values[id])
            .map(|id| ValueChange {
                id,
                before: before.values[id],
                after: after.values[id],
            })
            .collect();
        let sounds = (0..LANES)
            .filter(|&lane| before.sources[lane] != after.sources[lane])
            .map(|lane| SoundChange {
                lane,
                before: before.sources[lane].clone(),
                after: after.sources[lane].clone(),
            })
            .collect();
        Self {
            title,
            values,
            sounds,
            arrangement: Replacement::if_different(before.arrangement, after.arrangement),
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
            && self.sounds.is_empty()
            && self.arrangement.is_none()
            && self.label.is_none()
    }

    /// The change that takes this one back.
    pub fn reversed(mut self) -> Self {
        for value in &mut self.values {
            mem::swap(&mut value.before, &mut value.after);
        }
        for sound in &mut self.sounds {
            mem::swap(&mut sound.before, &mut sound.after);
        }
        if let Some(arrangement) = &mut self.arrangement {
            mem::swap(&mut arrangement.before, &mut arrangement.after);
        }
        if let Some(label) = &mut self.label {
            mem::swap(&mut label.before, &mut label.after);
        }
        if let Some(scene) = &mut self.scene {
            mem::swap(&mut scene.before, &mut scene.after);
        }
        self
    }

    /// Whether both set the same control to a number, so that they can be joined.
    pub fn continues(&self, earlier: &Self) -> bool {
        self.nudged.is_some()
            && self.nudged == earlier.nudged
            && self.values.len() == earlier.values.len()
    }

    /// Takes in a change that this one continues, so that undo goes back to before both.
    pub fn absorb(&mut self, earlier: Self) {
        for (value, earlier_value) in self.values.iter_mut().zip(earlier.values) {
            value.before = earlier_value.before;
        }
        if let Some(arrangement) = &mut self.arrangement
            && let Some(earlier_arrangement) = earlier.arrangement
        {
            arrangement.before = earlier_arrangement.before;
        }
    }

    /// Takes in a later change, so that the two are one.
    pub fn extend(&mut self, later: Self) {
        self.title = later.title;
        for value in later.values {
            match self
                .values
                .iter_mut()
                .find(|earlier| earlier.id == value.id)
            {
                Some(earlier) => earlier.after = value.after,
                None => self.values.push(value),
            }
        }
        for sound in later.sounds {
            match self
                .sounds
                .iter_mut()
                .find(|earlier| earlier.lane == sound.lane)
            {
                Some(earlier) => earlier.after = sound.after,
                None => self.sounds.push(sound),
            }
        }
        self.values.retain(|value| value.before != value.after);
        self.sounds.retain(|sound| sound.before != sound.after);
        self.arrangement = Replacement::joined(self.arrangement.take(), later.arrangement);
        self.label = Replacement::joined(self.label.take(), later.label);
        self.scene = Replacement::joined(self.scene.take(), later.scene);
    }

    /// The size of the samples that it keeps for undo.
    pub fn sample_bytes(&self) -> usize {
        self.sounds
            .iter()
            .filter_map(|sound| sound.before.data())
            .map(|data| data.len())
            .sum()
    }
}
