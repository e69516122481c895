//! Writes the files that are dragged out of the window. They stay on disk, as DAWs refer to them
//! later.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Messages;
use super::library::cannot_write_to;
use crate::LANES;
use crate::editor::actions::export;
use crate::editor::document::Document;
use crate::editor::worker::Worker;
use crate::files::export::{Ending, Export, Format, Progress, Wav};
use crate::files::{self, IfPresent};
use crate::patch::LaneParam;
use crate::state::Repaint;

const FOLDER: &str = "Exports";
const MAX_NAME_CHARS: usize = 60;

pub struct DragOut {
    pub is_wav: bool,
    /// This file has been written, and waits for the window to hand it to the system.
    pub file: Option<PathBuf>,
    folder: PathBuf,
    worker: Worker<Result<PathBuf, String>>,
}

impl DragOut {
    pub fn new(user_folder: &Path, repaint: Repaint) -> Self {
        Self {
            is_wav: false,
            file: None,
            folder: user_folder.join(FOLDER),
            worker: Worker::new(repaint),
        }
    }

    /// Starts to write a file of one lane, or with `None` of all.
    pub fn start(&mut self, document: &Document, lane: Option<usize>) {
        let mut export = export::of(document, self.format(document));
        if let Some(lane) = lane {
            keep_only_lane(&mut export, lane);
        }
        let folder = self.folder.clone();
        self.worker.run(move || {
            write_new_file(export, &folder).map_err(|error| cannot_write_to(&folder, &error))
        });
    }

    #[cfg(test)]
    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    /// Takes in what the worker has finished.
    pub fn catch_up(&mut self, messages: &mut Messages) {
        while let Some(result) = self.worker.poll() {
            match result {
                Ok(path) => self.file = Some(path),
                Err(text) => messages.fail(text),
            }
        }
    }

    pub fn format(&self, document: &Document) -> Format {
        if self.is_wav {
            Format::Wav(Wav::new(
                document.shared().song.bank.sample_rate(),
                Ending::Loop,
            ))
        } else {
            Format::Midi {
                track_per_lane: false,
            }
        }
    }
}

/// Solos the lane, and adds its sound to the export's name.
fn keep_only_lane(export: &mut Export, lane: usize) {
    let values = &mut export.patch.values;
    for any_lane in 0..LANES {
        values.set(LaneParam::Solo.of(any_lane), 0.0);
    }
    values.set(LaneParam::Solo.of(lane), 1.0);
    values.set(LaneParam::Mute.of(lane), 0.0);
    export.name += &format!(" - {}", export.patch.sources[lane].title());
}

fn write_new_file(export: Export, folder: &Path) -> io::Result<PathBuf> {
    let extension = match export.format {
        Format::Wav { .. } => "wav",
        Format::Midi { .. } => "mid",
    };
    let path = unused_path(folder, &file_stem(&export), extension);
    fs::create_dir_all(folder)?;
    export.write(&path, IfPresent::Keep, &Progress::default())?;
    Ok(path)
}

/// Returns a name such as `Default groove 120 BPM`, in a form that any system takes and none hides.
fn file_stem(export: &Export) -> String {
    let name: String = export
        .name
        .chars()
        .map(|c| if files::is_forbidden(c) { '_' } else { c })
        .take(MAX_NAME_CHARS)
        .collect();
    format!("{} {} BPM", name.trim_start_matches('.'), export.tempo)
}

/// Returns the first of `stem`, `stem 2`, `stem 3` and so on that is not in the folder.
fn unused_path(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.{extension}"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("{stem} {number}.{extension}"));
    }
    path
}
