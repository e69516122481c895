//! Undo and redo. A change holds only what it changed, so undoing never touches anything else.

use std::collections::VecDeque;

use super::control::Control;
use crate::LANES;
use crate::patch::{Arrangement, Global, ParamId, Patch, Source};
use crate::state::Label;

const MAX_CHANGES: usize = 200;
const MAX_SAMPLE_BYTES: usize = 512 << 20;
/// Turns of the wheel and presses of a key this close together are undone as one.
const JOIN_SECONDS: f64 = 0.7;

/// Each pair is before and after.
#[derive(Clone, Default)]
pub struct Change {
    pub title: String,
    /// The control, if this is one setting a number.
    pub nudged: Option<Control>,
    pub values: Vec<(ParamId, [f32; 2])>,
    pub sounds: Vec<(usize, [Source; 2])>,
    pub arrangement: Option<[Arrangement; 2]>,
    pub label: Option<[Label; 2]>,
}

pub fn if_different<T: PartialEq>(pair: [T; 2]) -> Option<[T; 2]> {
    (pair[0] != pair[1]).then_some(pair)
}

impl Change {
    pub fn between(title: String, patches: [&Patch; 2]) -> Self {
        let value = |id| Some((id, if_different(patches.map(|patch| patch.values[id]))?));
        let sound = |lane: usize| {
            Some((
                lane,
                if_different(patches.map(|patch| patch.sources[lane].clone()))?,
            ))
        };
        Self {
            title,
            values: ParamId::all().filter_map(value).collect(),
            sounds: (0..LANES).filter_map(sound).collect(),
            arrangement: if_different(patches.map(|patch| patch.arrangement.clone())),
            ..Self::default()
        }
    }

    fn reversed(mut self) -> Self {
        self.values.iter_mut().for_each(|(_, pair)| pair.reverse());
        self.sounds.iter_mut().for_each(|(_, pair)| pair.reverse());
        self.arrangement.iter_mut().for_each(|pair| pair.reverse());
        self.label.iter_mut().for_each(|pair| pair.reverse());
        self
    }

    fn sample_bytes(&self) -> usize {
        self.sounds
            .iter()
            .filter_map(|(_, [before, _])| before.data())
            .map(|data| data.len())
            .sum()
    }
}

#[derive(Default)]
pub struct History {
    done: VecDeque<Change>,
    undone: Vec<Change>,
    last_time: Option<f64>,
}

impl History {
    pub fn record(&mut self, mut change: Change, time: f64) {
        // Nobody expects undo to stop the music.
        change.values.retain(|&(id, _)| id != Global::Play.into());
        if change.values.is_empty()
            && change.sounds.is_empty()
            && change.arrangement.is_none()
            && change.label.is_none()
        {
            return;
        }
        self.undone.clear();
        let is_soon = self
            .last_time
            .replace(time)
            .is_some_and(|last| (0.0..JOIN_SECONDS).contains(&(time - last)));
        let continues = |last: &mut Change| {
            is_soon
                && change.nudged.is_some()
                && (last.nudged, last.values.len()) == (change.nudged, change.values.len())
        };
        if let Some(last) = self.done.pop_back_if(continues) {
            change
                .values
                .iter_mut()
                .zip(last.values)
                .for_each(|(new, old)| new.1[0] = old.1[0]);
            change
                .arrangement
                .iter_mut()
                .zip(last.arrangement)
                .for_each(|(new, [old, _])| new[0] = old);
        }
        self.done.push_back(change);
        while self.done.len() > MAX_CHANGES
            || self.done.iter().map(Change::sample_bytes).sum::<usize>() > MAX_SAMPLE_BYTES
        {
            self.done.pop_front();
        }
    }

    /// The change that takes the last one back.
    pub fn undo(&mut self) -> Option<Change> {
        self.last_time = None;
        let change = self.done.pop_back()?;
        self.undone.push(change.clone());
        Some(change.reversed())
    }

    pub fn redo(&mut self) -> Option<Change> {
        let change = self.undone.pop()?;
        self.done.push_back(change.clone());
        Some(change)
    }

    pub fn undo_title(&self) -> Option<&str> {
        self.done.back().map(|change| change.title.as_str())
    }

    pub fn redo_title(&self) -> Option<&str> {
        self.undone.last().map(|change| change.title.as_str())
    }
}
