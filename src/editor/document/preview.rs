//! A preview is a change that is heard but has not been made. It is laid over the song afresh
//! whenever that changes, so it remembers nothing, and cancelling it has nothing to put back.

use std::sync::Arc;

use crate::patch::{Fitted, Form, Global, Patch, Source, Takes};
use crate::sequencer::Selection;

pub enum Preview {
    Sample {
        lane: usize,
        source: Source,
        note: Option<u8>,
    },
    Groove {
        file_name: String,
        fitted: Arc<Fitted>,
        form: Form,
        scene: usize,
        takes: Takes,
    },
}

impl Preview {
    pub fn title(&self) -> String {
        match self {
            Self::Sample { source, .. } => format!("loading {}", source.name()),
            Self::Groove { file_name, .. } => format!("fitting {file_name}"),
        }
    }

    /// Makes the change that keeping the preview makes.
    pub fn apply_to(&self, patch: &mut Patch) {
        let selection = Selection::from_index(patch.values[Global::Scene] as usize);
        self.play_over(patch);
        // A chain stands aside only so that the preview can be heard.
        if selection == Selection::Chain {
            patch.values.set(Global::Scene, f32::from(selection as u8));
        }
    }

    /// Turns the song's patch into the one that is heard.
    pub fn play_over(&self, patch: &mut Patch) {
        match self {
            Self::Sample { lane, source, note } => patch.set_source(*lane, source.clone(), *note),
            Self::Groove {
                fitted,
                form,
                scene,
                takes,
                ..
            } => {
                patch.take_fitted(fitted, *scene, *takes);
                if *form != Form::Song {
                    patch.values.set(Global::Scene, *scene as f32);
                }
            }
        }
    }
}
