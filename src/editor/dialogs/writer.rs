//! Writes a file in the background, with progress, and asks before it replaces one.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use egui::{ProgressBar, Ui};

use super::buttons::{Pressed, one_button, two_buttons};
use crate::editor::drawing::theme;
use crate::editor::worker::Worker;
use crate::files::export::{Progress, Written};
use crate::files::{self, IfPresent};
use crate::state::Repaint;

const PROGRESS_BAR_HEIGHT: f32 = 6.0;
const PROGRESS_REPAINT_INTERVAL: Duration = Duration::from_millis(50);

/// The user asks a form either to write its file or to close.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Write(IfPresent),
    Close,
}

pub struct Writer {
    progress: Arc<Progress>,
    /// This says why the last file was not written.
    failure: Option<Failure>,
    worker: Worker<Result<(PathBuf, Written), Failure>>,
}

struct Failure {
    path: PathBuf,
    error: io::Error,
}

impl Writer {
    pub fn new(repaint: Repaint) -> Self {
        Self {
            progress: Arc::default(),
            failure: None,
            worker: Worker::new(repaint),
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    pub fn start(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&Path, &Progress) -> io::Result<Written> + Send + 'static,
    ) {
        self.progress = Arc::default();
        self.failure = None;
        let progress = self.progress.clone();
        self.worker.run(move || match write(&path, &progress) {
            Ok(written) => Ok((path, written)),
            Err(error) => Err(Failure { path, error }),
        });
    }

    /// Returns the file that has just been written, if there is one.
    pub fn take_written(&mut self) -> Option<(PathBuf, Written)> {
        match self.worker.poll()? {
            Ok(done) => Some(done),
            Err(failure) => {
                let was_stopped = failure.error.kind() == ErrorKind::Interrupted;
                self.failure = if was_stopped { None } else { Some(failure) };
                None
            }
        }
    }

    pub fn dismiss(&mut self) {
        self.failure = None;
    }

    /// Draws the foot of a form that would write to `target`. It shows progress, a question, or the
    /// button `verb`.
    pub fn foot(
        &mut self,
        ui: &mut Ui,
        verb: &str,
        target: &Result<PathBuf, &str>,
    ) -> Option<Answer> {
        if self.is_busy() {
            self.show_progress(ui);
            return None;
        }
        // Permission to replace one file must not carry over to another.
        if let Some(failure) = &self.failure
            && target.as_ref() != Ok(&failure.path)
        {
            self.failure = None;
        }
        if let Some(Failure { path, error }) = &self.failure {
            if error.kind() == ErrorKind::AlreadyExists {
                return ask_to_replace(ui, error);
            }
            let cause = files::cause_of(error);
            let text = format!("Cannot write {}: {cause}.", path.display());
            ui.colored_label(theme::ERROR, text);
        } else if let Err(reason) = target {
            ui.colored_label(theme::WARNING, *reason);
        }
        match two_buttons(ui, verb, "Cancel")? {
            Pressed::Main => Some(Answer::Write(IfPresent::Keep)),
            Pressed::Other => Some(Answer::Close),
        }
    }

    fn show_progress(&self, ui: &mut Ui) {
        let done = self.progress.done.load(Ordering::Relaxed);
        ui.label(format!("Writing… {:.0}%", 100.0 * done));
        let bar = ProgressBar::new(done)
            .fill(theme::TEXT)
            .desired_height(PROGRESS_BAR_HEIGHT);
        ui.add(bar).accessible_name("Progress");
        ui.ctx().request_repaint_after(PROGRESS_REPAINT_INTERVAL);
        if one_button(ui, "Stop") {
            self.progress.cancelled.store(true, Ordering::Relaxed);
        }
    }
}

/// A long export must not hold up the removal of the instance.
impl Drop for Writer {
    fn drop(&mut self) {
        self.progress.cancelled.store(true, Ordering::Relaxed);
    }
}

fn ask_to_replace(ui: &mut Ui, error: &io::Error) -> Option<Answer> {
    let text = format!(
        "{}. Click Replace, or change the name.",
        files::cause_of(error)
    );
    ui.colored_label(theme::WARNING, text);
    match two_buttons(ui, "Cancel", "Replace")? {
        Pressed::Main => Some(Answer::Close),
        Pressed::Other => Some(Answer::Write(IfPresent::Replace)),
    }
}

/// Makes a file's path from the name that the user typed, if every system would take that name.
pub fn named_file(folder: &Path, name: &str, extension: &str) -> Result<PathBuf, &'static str> {
    let name = name.trim();
    if name.is_empty() {
        Err("Give it a name.")
    } else if name.starts_with('.') || name.contains(files::is_forbidden) {
        Err(r#"A name cannot begin with a dot or contain / \ : * ? " < > |"#)
    } else {
        let ending = format!(".{extension}");
        let stem = name.strip_suffix(&ending).unwrap_or(name);
        Ok(folder.join(format!("{stem}{ending}")))
    }
}
