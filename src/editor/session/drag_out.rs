//! Writes the files that are dragged out of the window. They stay on disk, as DAWs refer to them
//! later.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Session;
use super::outcomes::Outcome;
use crate::LANES;
use crate::files::export::{Ending, Export, Format, Progress};
use crate::files::{self, IfPresent};
use crate::patch::LaneParam;

const FOLDER: &str = "Exports";
const MAX_NAME_CHARS: usize = 60;

#[derive(Default)]
pub struct Dragged {
    pub is_wav: bool,
    /// Written, and waiting for the window to hand it to the system.
    pub file: Option<PathBuf>,
}

impl Session {
    /// Of one lane, or of all.
    pub fn start_drag_out(&mut self, lane: Option<usize>) {
        let mut export = self.export(self.dragged_format());
        if let Some(lane) = lane {
            keep_only_lane(&mut export, lane);
        }
        let folder = self.folder.join(FOLDER);
        self.worker
            .run(move || match write_new_file(export, &folder) {
                Ok(path) => Outcome::DraggedFile(path),
                Err(error) => {
                    let cause = files::cause_of(&error);
                    Outcome::Failed(format!("Cannot write to {}: {cause}.", folder.display()))
                }
            });
    }

    pub fn dragged_format(&self) -> Format {
        if self.dragged.is_wav {
            Format::Wav {
                sample_rate: self.shared.bank.sample_rate(),
                ending: Ending::Loop,
            }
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

/// Such as `Default groove 120 BPM`, in a form that any system takes and none hides.
fn file_stem(export: &Export) -> String {
    let name: String = export
        .name
        .chars()
        .map(|c| if files::is_forbidden(c) { '_' } else { c })
        .take(MAX_NAME_CHARS)
        .collect();
    format!("{} {} BPM", name.trim_start_matches('.'), export.tempo)
}

/// The first of `stem`, `stem 2`, `stem 3` and so on that is not in the folder.
fn unused_path(folder: &Path, stem: &str, extension: &str) -> PathBuf {
    let mut path = folder.join(format!("{stem}.{extension}"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = folder.join(format!("{stem} {number}.{extension}"));
    }
    path
}
