//! Tries out the ways to fit a MIDI file, each heard at once, until one is kept or all are cancelled.

use std::path::PathBuf;
use std::sync::Arc;

use super::outcomes::Outcome;
use super::{Session, Verdict};
use crate::files::{name_of, read_clip};
use crate::patch::{Clip, Fitted, Form, Global, Patch, Request, Takes};
use crate::sequencer::{Restart, Selection};

pub struct Fitting {
    pub name: String,
    pub clip: Arc<Clip>,
    pub request: Request,
    pub takes: Takes,
    /// What is heard, or why nothing could be fitted. `None` until the first fit has come.
    pub result: Option<Result<Box<Fitted>, String>>,
    /// Each choice is made from this, and not from the choice before.
    before: Patch,
}

impl Session {
    pub fn load_groove(&mut self, path: PathBuf) {
        self.worker.run(move || match read_clip(&path) {
            Ok(clip) => Outcome::Clip {
                name: name_of(&path),
                clip: Box::new(clip),
            },
            Err(error) => Outcome::Failed(format!("Cannot load {error}.")),
        });
    }

    pub(super) fn begin_fitting(&mut self, name: String, clip: Clip) {
        if self.trial.is_some() {
            return self.fail(format!("{name} was not opened, as a dialog is still open."));
        }
        self.begin_trial();
        let before = self.patch();
        let request = Request {
            form: Form::Simple,
            from_bar: None,
            families: Some(before.families()),
        };
        self.fitting = Some(Fitting {
            name,
            clip: Arc::new(clip),
            request,
            takes: Takes::default(),
            result: None,
            before,
        });
        self.refit(request, Takes::default());
    }

    pub fn refit(&mut self, request: Request, takes: Takes) {
        let Some(fitting) = &mut self.fitting else {
            return;
        };
        fitting.request = request;
        fitting.takes = takes;
        let clip = fitting.clip.clone();
        self.worker.run(move || Outcome::Fitted {
            request,
            result: clip.fit(&request).map(Box::new),
        });
    }

    pub(super) fn hear_fitted(&mut self, request: Request, result: Result<Box<Fitted>, String>) {
        let Some(fitting) = self
            .fitting
            .as_mut()
            .filter(|fitting| fitting.request == request)
        else {
            return;
        };
        let mut wanted = fitting.before.clone();
        if let Ok(fitted) = &result {
            wanted.take_fitted(fitted, self.scene, fitting.takes);
            if request.form != Form::Song {
                wanted.values.set(Global::Scene, self.scene as f32);
            }
        }
        fitting.result = Some(result);
        let title = format!("fitting {}", fitting.name);
        self.change(&title, |patch| {
            // The user may have started or stopped the clock meanwhile.
            wanted.values.set(Global::Play, patch.values[Global::Play]);
            *patch = wanted;
        });
    }

    pub fn end_fitting(&mut self, verdict: Verdict) {
        let Some(fitting) = self.fitting.take() else {
            return;
        };
        // A chain stood aside only so that the groove could be heard.
        let selection = fitting.before.values[Global::Scene];
        if verdict == Verdict::Keep && Selection::from_index(selection as usize) == Selection::Chain
        {
            let title = format!("fitting {}", fitting.name);
            self.change(&title, |patch| patch.values.set(Global::Scene, selection));
        }
        self.end_trial(verdict);
    }

    /// Where the song around the groove will make it sound unlike the file.
    pub fn fitting_warnings(&self) -> Vec<String> {
        let Some(Fitting {
            result: Some(Ok(fitted)),
            before,
            takes,
            ..
        }) = &self.fitting
        else {
            return Vec::new();
        };
        let mut warnings = Vec::new();
        if !takes.sounds {
            for (lane, drum) in fitted.stand_ins(before.families()) {
                let sound = before.sources[lane].title();
                warnings.push(format!(
                    "Lane {}'s {sound} plays the file's {drum}.",
                    lane + 1
                ));
            }
        }
        if fitted.meter != self.meter() {
            let meter = self.meter();
            warnings.push(format!("Your song stays in {meter}, unlike the file."));
        }
        if self.param(Global::Restart.into()) != f32::from(Restart::Off as u8) {
            warnings.push("Restart is on, and cuts short a lane that is longer.".into());
        }
        warnings
    }
}
