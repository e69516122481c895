//! Describes all that a song holds beside its parameters, which are the host's.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::files::presets::Preset;
use crate::patch::{Arrangement, Patch, Sources, Values, default_sources};
use crate::sequencer::Meter;

#[derive(Clone, Debug, PartialEq)]
pub struct Song {
    pub sources: Sources,
    pub arrangement: Arrangement,
    pub preset: Label,
    pub kit: Option<KitLabel>,
    /// The newest comes first.
    pub kept: Vec<Arc<Kept>>,
}

impl Default for Song {
    fn default() -> Self {
        Self {
            sources: default_sources(),
            arrangement: Arrangement::default(),
            preset: Label::default(),
            kit: None,
            kept: Vec::new(),
        }
    }
}

impl Song {
    /// Joins the song and the parameters' values into one patch.
    pub fn patch(&self, values: Values) -> Patch {
        Patch {
            values,
            sources: self.sources.clone(),
            arrangement: self.arrangement.clone(),
        }
    }
}

/// A stamp tells one song from the next that the host loads, so that a change which was meant for
/// the first never lands on the second.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stamp(u32);

impl Stamp {
    pub(super) fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }
}

/// A label remembers the preset that the patch came from.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub name: String,
    pub meter: Option<Meter>,
    /// The patch had this fingerprint when the preset was loaded or saved.
    pub fingerprint: u64,
}

impl Label {
    pub fn of(preset: &Preset) -> Self {
        Self {
            name: preset.name.clone(),
            meter: preset.meter,
            fingerprint: preset.patch.fingerprint(),
        }
    }
}

impl Default for Label {
    fn default() -> Self {
        Self::of(&Preset::default())
    }
}

/// This remembers which of the user's own kits the sounds came from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct KitLabel {
    pub name: String,
    /// The lanes' sounds had this fingerprint when the kit was loaded or saved.
    pub fingerprint: u64,
}

impl KitLabel {
    pub fn new(name: String, patch: &Patch) -> Self {
        let fingerprint = patch.fingerprint_of_sounds();
        Self { name, fingerprint }
    }
}

/// A state that could not be loaded is saved along with the live work until the user discards it.
#[derive(Debug)]
pub struct Kept {
    /// This is the whole state, as it came.
    pub json: String,
    /// This is what it holds, or why this Descent cannot read it.
    pub contents: Result<KeptContents, String>,
    /// An untouched instance had this patch when it refused the state. While that is unchanged
    /// there is no work to lose, so a Descent that can read the state loads it without asking.
    pub stand_in: Option<Patch>,
}

#[derive(Debug)]
pub struct KeptContents {
    pub patch: Patch,
    pub preset: Label,
    pub kit: Option<KitLabel>,
}

/// A kept state is never copied or changed, and can be large, so it is compared by its address.
impl PartialEq for Kept {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}
