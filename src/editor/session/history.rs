//! Undo and redo. An edit holds only what it changed, so undoing never touches anything else.

use std::collections::VecDeque;

use crate::patch::Source;
use crate::patch::{Global, ParamId};

const MAX_EDITS: usize = 200;
const MAX_SAMPLE_BYTES: usize = 512 << 20;
/// Turns of the wheel and presses of a key this close together are undone as one.
const JOIN_SECONDS: f64 = 0.7;

/// Each pair is before and after.
#[derive(Clone, Default)]
pub struct Edit {
    pub label: String,
    pub values: Vec<(ParamId, [f32; 2])>,
    pub sounds: Vec<(usize, [Source; 2])>,
    pub name: Option<[String; 2]>,
}

impl Edit {
    fn reversed(mut self) -> Self {
        self.values.iter_mut().for_each(|(_, pair)| pair.reverse());
        self.sounds.iter_mut().for_each(|(_, pair)| pair.reverse());
        self.name.iter_mut().for_each(|pair| pair.reverse());
        self
    }

    /// The parameter, if this is a control setting a number.
    fn nudged(&self) -> Option<ParamId> {
        let [(id, _)] = self.values[..] else { return None };
        (self.label == id.name() && id.kind().bounds().1 > 1.0).then_some(id)
    }

    fn sample_bytes(&self) -> usize {
        self.sounds.iter().filter_map(|(_, [before, _])| before.data()).map(|data| data.len()).sum()
    }
}

#[derive(Default)]
pub struct History {
    done: VecDeque<Edit>,
    undone: Vec<Edit>,
    last_time: Option<f64>,
}

impl History {
    pub fn record(&mut self, mut edit: Edit, time: f64) {
        // Nobody expects undo to stop the music.
        edit.values.retain(|&(id, _)| id != Global::Play.into());
        if edit.values.is_empty() && edit.sounds.is_empty() && edit.name.is_none() {
            return;
        }
        self.undone.clear();
        let is_soon = self.last_time.replace(time).is_some_and(|last| (0.0..JOIN_SECONDS).contains(&(time - last)));
        match self.done.back_mut() {
            Some(last) if is_soon && edit.nudged().is_some() && last.nudged() == edit.nudged() => {
                last.values[0].1[1] = edit.values[0].1[1]
            }
            _ => self.done.push_back(edit),
        }
        while self.done.len() > MAX_EDITS || self.done.iter().map(Edit::sample_bytes).sum::<usize>() > MAX_SAMPLE_BYTES
        {
            self.done.pop_front();
        }
    }

    /// The edit that takes the last one back.
    pub fn undo(&mut self) -> Option<Edit> {
        self.last_time = None;
        let edit = self.done.pop_back()?;
        self.undone.push(edit.clone());
        Some(edit.reversed())
    }

    pub fn redo(&mut self) -> Option<Edit> {
        let edit = self.undone.pop()?;
        self.done.push_back(edit.clone());
        Some(edit)
    }

    pub fn undo_label(&self) -> Option<&str> {
        self.done.back().map(|edit| edit.label.as_str())
    }

    pub fn redo_label(&self) -> Option<&str> {
        self.undone.last().map(|edit| edit.label.as_str())
    }
}
