//! Exports the groove to a MIDI or a WAV file.

use egui::{Align2, DragValue, Grid, TextEdit, Ui};

use super::writer::{Answer, Writer, named_file};
use crate::editor::session::Session;
use crate::files::export::{Export, Format};
use crate::files::pasted_path;
use crate::patch::Global;
use crate::sequencer::Selection;

pub struct ExportForm {
    pub folder: String,
    name: String,
    is_wav: bool,
    track_per_lane: bool,
    sample_rate: u32,
    tail: bool,
    bars: u32,
    /// Of one pass of the chain, and whether that is what is wanted.
    chain_bars: u32,
    is_chain: bool,
    tempo: f64,
    meter: (i32, i32),
}

impl Default for ExportForm {
    fn default() -> Self {
        Self {
            folder: dirs::home_dir().unwrap_or_default().display().to_string(),
            name: String::new(),
            is_wav: false,
            track_per_lane: false,
            sample_rate: 48_000,
            tail: false,
            bars: 4,
            chain_bars: 0,
            is_chain: false,
            tempo: 120.0,
            meter: (4, 4),
        }
    }
}

impl ExportForm {
    /// Takes the name, the tempo and the meter from what is being played.
    pub fn refresh(&mut self, session: &Session) {
        let now = session.export(Format::Midi {
            track_per_lane: false,
        });
        (self.name, self.tempo, self.meter) = (now.name, now.tempo, now.meter);
        self.chain_bars = session.arrangement.edits_and_chain.chain.bars();
        self.is_chain = self.chain_bars > 0 && session.selection() == Selection::Chain;
    }

    /// Whether it stays open, and whether the user wants to browse for the folder.
    pub fn show(&mut self, ui: &mut Ui, session: &Session, writer: &mut Writer) -> (bool, bool) {
        ui.heading("Export");
        let wants_folder = Grid::new("export")
            .num_columns(2)
            .spacing([16.0, 8.0])
            .show(ui, |ui| self.rows(ui))
            .inner
            && !writer.is_busy();
        let target = named_file(
            &pasted_path(&self.folder),
            &self.name,
            if self.is_wav { "wav" } else { "mid" },
        );
        let answer = writer.foot(ui, "Write file", &target);
        if let (Some(Answer::Write(if_present)), Ok(path)) = (answer, target) {
            let export = self.export(session);
            writer.start(path, move |path, progress| {
                export.write(path, if_present, progress)
            });
        }
        (answer != Some(Answer::Close), wants_folder)
    }

    fn rows(&mut self, ui: &mut Ui) -> bool {
        row(ui, "Format", |ui| {
            ui.selectable_value(&mut self.is_wav, false, "MIDI file");
            ui.selectable_value(&mut self.is_wav, true, "WAV file");
        });
        row(ui, "Options", |ui| {
            if self.is_wav {
                for (rate, label) in [(44_100, "44.1 kHz"), (48_000, "48 kHz"), (96_000, "96 kHz")]
                {
                    ui.selectable_value(&mut self.sample_rate, rate, label);
                }
                ui.checkbox(&mut self.tail, "Let the last hits ring out");
            } else {
                ui.checkbox(&mut self.track_per_lane, "A track for each lane");
            }
        });
        row(ui, "Length", |ui| {
            if self.chain_bars > 0 {
                ui.checkbox(&mut self.is_chain, "One pass of the chain");
            }
            let bars = if self.is_chain {
                &mut self.chain_bars
            } else {
                &mut self.bars
            };
            ui.add_enabled(
                !self.is_chain,
                DragValue::new(bars)
                    .range(1..=100_000)
                    .speed(0.1)
                    .suffix(" bars"),
            )
            .accessible_name("Bars");
            ui.weak(format!("of {}/{} at", self.meter.0, self.meter.1));
            ui.add(
                DragValue::new(&mut self.tempo)
                    .range(20.0..=999.0)
                    .max_decimals(3)
                    .suffix(" BPM"),
            )
            .accessible_name("Export tempo");
        });
        let text_box = |ui: &mut Ui, text, name| {
            ui.add_sized(
                [380.0, 24.0],
                TextEdit::singleline(text).align(Align2::LEFT_CENTER),
            )
            .accessible_name(name)
        };
        row(ui, "Name", |ui| {
            text_box(ui, &mut self.name, "File name");
            ui.weak(if self.is_wav { ".wav" } else { ".mid" });
        });
        row(ui, "Folder", |ui| {
            text_box(ui, &mut self.folder, "Export folder");
            ui.button("Choose…").clicked()
        })
    }

    fn export(&self, session: &Session) -> Export {
        let format = if self.is_wav {
            Format::Wav {
                sample_rate: self.sample_rate,
                tail: self.tail,
            }
        } else {
            Format::Midi {
                track_per_lane: self.track_per_lane,
            }
        };
        let mut export = Export {
            name: self.name.trim().into(),
            tempo: self.tempo,
            bars: self.bars,
            ..session.export(format)
        };
        if self.is_chain {
            export
                .patch
                .values
                .set(Global::Scene, Selection::Chain as u8 as f32);
            export.bars = self.chain_bars;
        }
        export
    }
}

fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.weak(label);
    let inner = ui.horizontal(contents).inner;
    ui.end_row();
    inner
}
