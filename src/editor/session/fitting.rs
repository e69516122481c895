//! Holds a MIDI file while the ways to fit it are tried out.

use std::sync::Arc;

use crate::editor::document::{Document, timing};
use crate::editor::loading::{FitChoice, Loader, Request};
use crate::patch::{self, Clip, Fitted, Form, Global, Takes};
use crate::sequencer::Restart;

pub struct Fitting {
    pub file_name: String,
    pub clip: Arc<Clip>,
    pub form: Form,
    pub from_bar: Option<i64>,
    pub takes: Takes,
    /// The file was written for the instrument that the song's drum map is for.
    pub is_mapped: bool,
    /// This is what is heard, or why nothing could be fitted. It is `None` until the first fit.
    pub result: Option<Result<Arc<Fitted>, String>>,
    /// The loader was last asked for this.
    asked: Option<FitChoice>,
}

impl Fitting {
    pub fn new(file_name: String, clip: Arc<Clip>) -> Self {
        Self {
            file_name,
            clip,
            form: Form::Simple,
            from_bar: None,
            takes: Takes::default(),
            is_mapped: false,
            result: None,
            asked: None,
        }
    }

    pub fn fitted(&self) -> Option<&Fitted> {
        self.result.as_ref()?.as_deref().ok()
    }

    /// Asks for another fit if the choices, or the lanes that they are for, have changed.
    pub fn refit(&mut self, document: &Document, loader: &mut Loader) {
        let choice = FitChoice {
            request: patch::Request {
                form: self.form,
                from_bar: self.from_bar,
                families: Some(document.patch().families()),
            },
            takes: self.takes,
            scene: document.scene(),
            map: document
                .arrangement()
                .map
                .clone()
                .filter(|_| self.is_mapped),
        };
        if self.asked.as_ref() != Some(&choice) {
            self.asked = Some(choice.clone());
            loader.ask(Request::TryFit {
                file_name: self.file_name.clone(),
                clip: self.clip.clone(),
                choice,
            });
        }
    }

    /// Says where the song around the groove will make it sound unlike the file.
    pub fn warnings(&self, document: &Document) -> Vec<String> {
        let Some(fitted) = self.fitted() else {
            return Vec::new();
        };
        let mut warnings = Vec::new();
        if !self.takes.sounds {
            let patch = document.patch();
            for (lane, drum) in fitted.stand_ins(patch.families()) {
                let sound = patch.sources[lane].title();
                let number = lane + 1;
                warnings.push(format!("Lane {number}'s {sound} plays the file's {drum}."));
            }
        }
        let meter = timing::meter(document);
        if fitted.meter != meter {
            warnings.push(format!("Your song stays in {meter}, unlike the file."));
        }
        if document.param(Global::Restart) != f32::from(Restart::Off as u8) {
            warnings
                .push("Restart is on, so a lane that is longer than it starts again early.".into());
        }
        warnings
    }
}
