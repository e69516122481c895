//! Writes a file in the background, with progress, and asks before it replaces one.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use crate::state::Repaint;
use egui::{ProgressBar, Ui};

use super::buttons;
use crate::editor::drawing::theme;
use crate::editor::session::Worker;
use crate::files::export::Progress;
use crate::files::{self, IfPresent};

/// What the user has asked of a form.
#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Write(IfPresent),
    Close,
}

pub struct Writer {
    progress: Arc<Progress>,
    /// The last file, and why it was not written.
    failure: Option<(PathBuf, io::Error)>,
    worker: Worker<(PathBuf, io::Result<()>)>,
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
        write: impl FnOnce(&Path, &Progress) -> io::Result<()> + Send + 'static,
    ) {
        (self.progress, self.failure) = Default::default();
        let progress = self.progress.clone();
        self.worker
            .run(move || (path.clone(), write(&path, &progress)));
    }

    /// The file that has just been written, if any.
    pub fn take_written(&mut self) -> Option<PathBuf> {
        let (path, result) = self.worker.poll()?;
        let Err(error) = result else {
            return Some(path);
        };
        self.failure = (error.kind() != ErrorKind::Interrupted).then_some((path, error));
        None
    }

    pub fn dismiss(&mut self) {
        self.failure = None;
    }

    /// The foot of a form that would write to `target`: progress, a question, or the button `verb`.
    pub fn foot(
        &mut self,
        ui: &mut Ui,
        verb: &str,
        target: &Result<PathBuf, &str>,
    ) -> Option<Answer> {
        if self.is_busy() {
            let done = self.progress.done.load(Ordering::Relaxed);
            ui.label(format!("Writing… {:.0}%", 100.0 * done));
            ui.add(ProgressBar::new(done).fill(theme::TEXT).desired_height(6.0))
                .accessible_name("Progress");
            ui.ctx().request_repaint_after(Duration::from_millis(50));
            if buttons(ui, ["Stop"]).is_some() {
                self.progress.cancelled.store(true, Ordering::Relaxed);
            }
            return None;
        }
        // Leave to replace one file must not carry over to another.
        self.failure
            .take_if(|(path, _)| target.as_ref() != Ok(path));
        match (&self.failure, target) {
            (Some((path, error)), _) if error.kind() == ErrorKind::AlreadyExists => {
                ui.colored_label(
                    theme::WARNING,
                    format!(
                        "{} is there already. Replace it, or change the name.",
                        files::name_of(path)
                    ),
                );
                return buttons(ui, ["Cancel", "Replace"])
                    .map(|index| [Answer::Close, Answer::Write(IfPresent::Replace)][index]);
            }
            (Some((path, error)), _) => {
                _ = ui.colored_label(
                    theme::ERROR,
                    format!(
                        "Cannot write {}: {}.",
                        path.display(),
                        files::cause_of(error)
                    ),
                )
            }
            (None, Err(reason)) => _ = ui.colored_label(theme::WARNING, *reason),
            (None, Ok(_)) => {}
        }
        buttons(ui, [verb, "Cancel"])
            .map(|index| [Answer::Write(IfPresent::Keep), Answer::Close][index])
    }
}

/// A long export must not hold up the removal of the instance.
impl Drop for Writer {
    fn drop(&mut self) {
        self.progress.cancelled.store(true, Ordering::Relaxed);
    }
}

/// A file's path from what the user typed, if any system would take that name.
pub fn named_file(folder: &Path, name: &str, extension: &str) -> Result<PathBuf, &'static str> {
    let (name, ending) = (name.trim(), format!(".{extension}"));
    if name.is_empty() {
        Err("Give it a name.")
    } else if name.starts_with('.') || name.contains(files::is_forbidden) {
        Err(r#"A name cannot begin with a dot or contain / \ : * ? " < > |"#)
    } else {
        Ok(folder.join(name.strip_suffix(&ending).unwrap_or(name).to_owned() + &ending))
    }
}
