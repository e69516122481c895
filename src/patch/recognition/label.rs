//! A label has the names that go with a sample, which tell much without any decoding.

use super::{beats, notes};
use crate::patch::{Closeness, Naming};

#[derive(Clone, Debug, Default)]
pub struct Label {
    /// This is the file's name without its extension.
    pub title: String,
    pub folder: String,
    /// A `drumkit.xml` beside the file gives it to the instrument of this name.
    pub instrument: Option<String>,
}

impl Label {
    pub fn naming(&self) -> Option<Naming> {
        let listed = self.instrument.as_deref().and_then(Naming::of);
        listed
            .filter(|naming| naming.closeness < Closeness::Hint)
            .or_else(|| Naming::in_folder(&self.title, &self.folder))
            .or(listed)
    }

    /// Tells whether the names leave room for a loop or a tone, in spite of a drum's word.
    pub fn may_be_no_drum(&self) -> bool {
        self.has_word_for_loops()
            || beats::may_tell_a_length(&self.title)
            || notes::named_in(&self.title).next().is_some()
    }

    pub(super) fn has_word_for_loops(&self) -> bool {
        beats::has_word_for_loops(&self.title) || beats::has_word_for_loops(&self.folder)
    }
}
