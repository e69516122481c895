//! Writes the files that are dragged out of the window. They stay on disk, as DAWs refer to them later.

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;

use super::{Outcome, Session};
use crate::LANES;
use crate::files::export::{Export, Format, Progress};
use crate::files::{self, IfPresent};
use crate::patch::{Global, LaneParam};
use crate::sequencer::{Restart, Selection};

const USUAL_BARS: u32 = 4;

#[derive(Default)]
pub struct Dragged {
    pub is_wav: bool,
    /// Written, and waiting for the window to hand it to the system.
    pub file: Option<PathBuf>,
}

impl Session {
    /// The groove as it plays now, for one pass of the chain if that is what plays.
    pub fn export(&self, format: Format) -> Export {
        let mut patch = self.patch();
        // Whoever exports wants the groove, however this instance is wired into the song.
        for (param, value) in [
            (Global::Sound, 1.0),
            (Global::MidiOut, 1.0),
            (Global::Bypass, 0.0),
        ] {
            patch.values.set(param, value);
        }
        let host_tempo = self
            .shared
            .telemetry
            .host_tempo()
            .filter(|_| !self.has_own_clock());
        let tempo =
            (host_tempo.unwrap_or(patch.values[Global::Tempo].into()) * 1000.0).round() / 1000.0;
        let bars = match patch.arrangement.edits_and_chain.chain.bars() {
            pass @ 1.. if self.selection() == Selection::Chain => pass,
            _ => USUAL_BARS.max(
                Restart::from_index(patch.values[Global::Restart] as usize)
                    .bars()
                    .unwrap_or(0) as u32,
            ),
        };
        Export {
            name: self.preset_name(),
            patch,
            tempo,
            meter: self.meter(),
            bars,
            format,
        }
    }

    /// Of one lane, or of all.
    pub fn start_drag_out(&mut self, lane: Option<usize>) {
        let (format, extension) = match self.dragged.is_wav {
            true => (
                Format::Wav {
                    sample_rate: self.shared.bank.sample_rate(),
                    tail: false,
                },
                "wav",
            ),
            false => (
                Format::Midi {
                    track_per_lane: false,
                },
                "mid",
            ),
        };
        let mut export = self.export(format);
        if let Some(lane) = lane {
            (0..LANES).for_each(|other| {
                export
                    .patch
                    .values
                    .set(LaneParam::Solo.of(other), (other == lane).into())
            });
            export.patch.values.set(LaneParam::Mute.of(lane), 0.0);
            export.name += &format!(" - {}", export.patch.sources[lane].title());
        }
        let name: String = export
            .name
            .chars()
            .map(|c| if files::is_forbidden(c) { '_' } else { c })
            .take(60)
            .collect();
        let (stem, folder) = (
            format!("{} {} BPM", name.trim_start_matches('.'), export.tempo),
            self.folder.join("Exports"),
        );
        self.worker.run(move || {
            let numbered = |number| {
                if number == 1 {
                    format!("{stem}.{extension}")
                } else {
                    format!("{stem} {number}.{extension}")
                }
            };
            let free = (1..)
                .map(|number| folder.join(numbered(number)))
                .find(|path| !path.exists());
            let written = fs::create_dir_all(&folder).and_then(|()| {
                let path = free.ok_or(ErrorKind::AlreadyExists)?;
                export
                    .write(&path, IfPresent::Keep, &Progress::default())
                    .map(|()| path)
            });
            Outcome::Written(written.map_err(|error| {
                format!(
                    "Cannot write to {}: {}.",
                    folder.display(),
                    files::cause_of(&error)
                )
            }))
        });
    }
}
