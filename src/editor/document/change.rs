//! A change holds only what differs between two drafts, so undoing it touches nothing else.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Draft;
use crate::LANES;
use crate::patch::{Arrangement, Global, ParamId, Source};
use crate::state::{Kept, KitLabel, Label, Song};

#[derive(Clone, Default)]
pub struct Change {
    values: BTreeMap<ParamId, Swap<f32>>,
    sources: [Option<Swap<Source>>; LANES],
    arrangement: Option<Swap<Arrangement>>,
    preset: Option<Swap<Label>>,
    kit: Option<Swap<Option<KitLabel>>>,
    kept: Option<Swap<Vec<Arc<Kept>>>>,
    scene: Option<Swap<usize>>,
}

#[derive(Clone)]
struct Swap<T> {
    before: T,
    after: T,
}

impl<T: Clone + PartialEq> Swap<T> {
    fn between(before: &T, after: &T) -> Option<Self> {
        (before != after).then(|| Self {
            before: before.clone(),
            after: after.clone(),
        })
    }

    /// Joins two swaps into one, which is none if the later takes the earlier back.
    fn joined(earlier: Option<Self>, later: Option<Self>) -> Option<Self> {
        match (earlier, later) {
            (Some(earlier), Some(later)) => Self::between(&earlier.before, &later.after),
            (earlier, later) => earlier.or(later),
        }
    }

    fn reversed(self) -> Self {
        Self {
            before: self.after,
            after: self.before,
        }
    }
}

impl Change {
    pub fn between(before: &Draft, after: &Draft) -> Self {
        let (old, new) = (&before.patch, &after.patch);
        let changed_value = |id| Some((id, Swap::between(&old.values[id], &new.values[id])?));
        Self {
            values: ParamId::all().filter_map(changed_value).collect(),
            sources: std::array::from_fn(|lane| {
                Swap::between(&old.sources[lane], &new.sources[lane])
            }),
            arrangement: Swap::between(&old.arrangement, &new.arrangement),
            preset: Swap::between(&before.preset, &after.preset),
            kit: Swap::between(&before.kit, &after.kit),
            kept: Swap::between(&before.kept, &after.kept),
            scene: Swap::between(&before.scene, &after.scene),
        }
    }

    /// A change that only moves to another scene is empty, as there is nothing in it to undo.
    pub fn is_empty(&self) -> bool {
        let keeps_labels = self.preset.is_none() && self.kit.is_none();
        self.values.is_empty() && keeps_labels && !self.is_hidden_from_host()
    }

    /// Returns true if it changes work that no parameter shows, so that the host must be told.
    pub fn is_hidden_from_host(&self) -> bool {
        self.sources.iter().any(Option::is_some)
            || self.arrangement.is_some()
            || self.kept.is_some()
    }

    /// Returns true if it changes what the song plays in a way that Return could not put back.
    /// The controllers and the drum map are the user's set-up, and no part of that, unless values
    /// change along with them: Return would put back only one half of the pair.
    pub fn rewrites_the_song(&self) -> bool {
        let is_rewritten = |Swap { before, after }: &Swap<Arrangement>| {
            before.differences != after.differences
                || before.edits_and_chain != after.edits_and_chain
                || before.clock_meter != after.clock_meter
        };
        let ties_values_to_more = !self.values.is_empty() && self.is_hidden_from_host();
        ties_values_to_more
            || self.sources.iter().any(Option::is_some)
            || self.arrangement.as_ref().is_some_and(is_rewritten)
    }

    /// Returns the change that takes this one back.
    pub fn reversed(self) -> Self {
        let values = self.values.into_iter();
        Self {
            values: values.map(|(id, swap)| (id, swap.reversed())).collect(),
            sources: self.sources.map(|swap| swap.map(Swap::reversed)),
            arrangement: self.arrangement.map(Swap::reversed),
            preset: self.preset.map(Swap::reversed),
            kit: self.kit.map(Swap::reversed),
            kept: self.kept.map(Swap::reversed),
            scene: self.scene.map(Swap::reversed),
        }
    }

    /// Takes in a later change, so that the two are one.
    pub fn extend(&mut self, later: Self) {
        for (id, swap) in later.values {
            let joined = Swap::joined(self.values.remove(&id), Some(swap));
            self.values.extend(joined.map(|swap| (id, swap)));
        }
        for (own, swap) in self.sources.iter_mut().zip(later.sources) {
            *own = Swap::joined(own.take(), swap);
        }
        self.arrangement = Swap::joined(self.arrangement.take(), later.arrangement);
        self.preset = Swap::joined(self.preset.take(), later.preset);
        self.kit = Swap::joined(self.kit.take(), later.kit);
        self.kept = Swap::joined(self.kept.take(), later.kept);
        self.scene = Swap::joined(self.scene.take(), later.scene);
    }

    /// Leaves out Play, as nobody expects undo to stop the music.
    pub fn without_play(mut self) -> Self {
        self.values.remove(&Global::Play.into());
        self
    }

    pub fn new_values(&self) -> impl Iterator<Item = (ParamId, f32)> {
        self.values.iter().map(|(&id, swap)| (id, swap.after))
    }

    pub fn new_scene(&self) -> Option<usize> {
        self.scene.as_ref().map(|swap| swap.after)
    }

    pub fn apply_to(&self, song: &mut Song) {
        for (source, swap) in song.sources.iter_mut().zip(&self.sources) {
            if let Some(swap) = swap {
                source.clone_from(&swap.after);
            }
        }
        if let Some(swap) = &self.arrangement {
            song.arrangement.clone_from(&swap.after);
        }
        if let Some(swap) = &self.preset {
            song.preset.clone_from(&swap.after);
        }
        if let Some(swap) = &self.kit {
            song.kit.clone_from(&swap.after);
        }
        if let Some(Swap { before, after }) = &self.kept {
            // A state that the host has had refused since then is not this change's to remove.
            song.kept.retain(|state| !before.contains(state));
            song.kept.extend_from_slice(after);
        }
    }

    /// Returns the size of the samples that it keeps for undo.
    pub fn sample_bytes(&self) -> usize {
        let swaps = self.sources.iter().flatten();
        let files = swaps.filter_map(|swap| swap.before.data());
        files.map(|data| data.len()).sum()
    }
}
