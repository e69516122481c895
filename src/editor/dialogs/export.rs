//! Exports the groove to a MIDI or a WAV file.

use std::ops::RangeInclusive;
use std::path::Path;

use egui::{Align2, DragValue, Grid, TextEdit, Ui, Vec2, vec2};

use super::writer::{Answer, Writer, named_file};
use crate::editor::actions::export;
use crate::editor::document::timing;
use crate::editor::session::{Messages, Session};
use crate::files::export::{Bits, Ending, Export, Format, Wav, Written};
use crate::files::{name_of, pasted_path};
use crate::patch::Global;
use crate::sequencer::{Meter, SCENES, Selection};

const GRID_SPACING: Vec2 = vec2(16.0, 8.0);
const TEXT_BOX_SIZE: Vec2 = vec2(380.0, 24.0);
const BARS_RANGE: RangeInclusive<u32> = 1..=100_000;
const BARS_PER_POINT_DRAGGED: f64 = 0.1;
const BPM_RANGE: RangeInclusive<f64> = 20.0..=999.0;

#[derive(Clone, Copy, PartialEq)]
enum FileType {
    Midi,
    Wav,
}

impl FileType {
    fn extension(self) -> &'static str {
        match self {
            Self::Midi => "mid",
            Self::Wav => "wav",
        }
    }
}

/// The user has asked for these things, which the form cannot do itself.
pub struct Wishes {
    pub close: bool,
    pub choose_folder: bool,
}

pub struct ExportForm {
    pub folder: String,
    name: String,
    file_type: FileType,
    track_per_lane: bool,
    wav: Wav,
    bars: u32,
    /// One pass of the chain lasts this many bars.
    chain_bars: u32,
    /// The chain is exported for one pass, and a scene for `bars`.
    selection: Selection,
    tempo: f64,
    meter: Meter,
}

impl Default for ExportForm {
    fn default() -> Self {
        Self {
            folder: dirs::home_dir().unwrap_or_default().display().to_string(),
            name: String::new(),
            file_type: FileType::Midi,
            track_per_lane: false,
            wav: Wav::new(48_000, Ending::Loop),
            bars: 4,
            chain_bars: 0,
            selection: Selection::A,
            tempo: 120.0,
            meter: Meter::default(),
        }
    }
}

impl ExportForm {
    /// Takes the name, the tempo and the meter from what is being played, and makes room for its
    /// slowest sweep.
    pub fn refresh(&mut self, session: &Session) {
        let now = export::of(
            &session.document,
            Format::Midi {
                track_per_lane: false,
            },
        );
        self.bars = self.bars.max(export::sweep_bars(&now));
        self.name = now.name;
        self.tempo = now.tempo;
        self.meter = now.meter;
        self.chain_bars = session.document.arrangement().chain().bars();
        self.selection = match timing::selection(&session.document) {
            Selection::Chain if self.chain_bars == 0 => Selection::A,
            selection => selection,
        };
    }

    pub fn show(&mut self, ui: &mut Ui, session: &Session, writer: &mut Writer) -> Wishes {
        ui.heading("Export");
        let grid = Grid::new("export").num_columns(2).spacing(GRID_SPACING);
        let choose_is_pressed = grid.show(ui, |ui| self.rows(ui, session)).inner;
        ui.label(format!(
            "The file will hold {}.",
            export::describe(&self.export(session))
        ));
        let choose_folder = choose_is_pressed && !writer.is_busy();

        let folder = pasted_path(&self.folder);
        let target = named_file(&folder, &self.name, self.file_type.extension());
        let answer = writer.foot(ui, "Write file", &target);
        if let Some(Answer::Write(if_present)) = answer
            && let Ok(path) = target
        {
            let export = self.export(session);
            writer.start(path, move |path, progress| {
                export.write(path, if_present, progress)
            });
        }
        Wishes {
            close: answer == Some(Answer::Close),
            choose_folder,
        }
    }

    /// Returns true if the button for choosing the folder was pressed.
    fn rows(&mut self, ui: &mut Ui, session: &Session) -> bool {
        row(ui, "Music", |ui| self.music(ui, session));
        row(ui, "Format", |ui| {
            ui.selectable_value(&mut self.file_type, FileType::Midi, "MIDI file");
            ui.selectable_value(&mut self.file_type, FileType::Wav, "WAV file");
        });
        row(ui, "Options", |ui| self.options(ui));
        if self.file_type == FileType::Wav {
            row(ui, "Quality", |ui| self.quality(ui));
            row(ui, "Last hits", |ui| {
                let ending = &mut self.wav.ending;
                ui.selectable_value(ending, Ending::Loop, "Ring into the start, for looping");
                ui.selectable_value(ending, Ending::Tail, "Ring out");
                ui.selectable_value(ending, Ending::Cut, "Are cut");
            });
        }
        row(ui, "Length", |ui| self.length(ui));
        row(ui, "Name", |ui| {
            text_box(ui, &mut self.name, "File name");
            ui.weak(format!(".{}", self.file_type.extension()));
        });
        row(ui, "Folder", |ui| {
            text_box(ui, &mut self.folder, "Export folder");
            ui.button("Choose…").clicked()
        })
    }

    fn music(&mut self, ui: &mut Ui, session: &Session) {
        if self.chain_bars > 0 {
            ui.selectable_value(&mut self.selection, Selection::Chain, "The chain");
        }
        for scene in 0..SCENES {
            let selection = Selection::from_index(scene);
            if selection == self.selection || !session.document.arrangement().is_empty(scene) {
                let name = Selection::NAMES[scene];
                ui.selectable_value(&mut self.selection, selection, name)
                    .accessible_name(format!("Export scene {name}"));
            }
        }
    }

    fn options(&mut self, ui: &mut Ui) {
        match self.file_type {
            FileType::Midi => {
                ui.checkbox(&mut self.track_per_lane, "A track for each lane");
            }
            FileType::Wav => {
                ui.checkbox(&mut self.wav.stems, "Stems: also a file for each lane");
            }
        }
    }

    fn quality(&mut self, ui: &mut Ui) {
        let Wav {
            sample_rate, bits, ..
        } = &mut self.wav;
        ui.selectable_value(sample_rate, 44_100, "44.1 kHz");
        ui.selectable_value(sample_rate, 48_000, "48 kHz");
        ui.selectable_value(sample_rate, 96_000, "96 kHz");
        ui.separator();
        ui.selectable_value(bits, Bits::Sixteen, "16-bit");
        ui.selectable_value(bits, Bits::TwentyFour, "24-bit");
        ui.selectable_value(bits, Bits::Float, "32-bit float");
    }

    fn length(&mut self, ui: &mut Ui) {
        let is_chain = self.selection == Selection::Chain;
        let bars = if is_chain {
            &mut self.chain_bars
        } else {
            &mut self.bars
        };
        let bars_field = DragValue::new(bars)
            .range(BARS_RANGE)
            .speed(BARS_PER_POINT_DRAGGED)
            .suffix(" bars");
        ui.add_enabled(!is_chain, bars_field)
            .accessible_name("Export bars");
        ui.weak(format!("of {} at", self.meter));
        let tempo_field = DragValue::new(&mut self.tempo)
            .range(BPM_RANGE)
            .max_decimals(3)
            .suffix(" BPM");
        ui.add(tempo_field).accessible_name("Export tempo");
    }

    fn format(&self) -> Format {
        match self.file_type {
            FileType::Midi => Format::Midi {
                track_per_lane: self.track_per_lane,
            },
            FileType::Wav => Format::Wav(self.wav),
        }
    }

    fn export(&self, session: &Session) -> Export {
        let mut export = Export {
            name: self.name.trim().into(),
            tempo: self.tempo,
            bars: self.bars,
            ..export::of(&session.document, self.format())
        };
        let values = &mut export.patch.values;
        values.set(Global::Scene, f32::from(self.selection as u8));
        if self.selection == Selection::Chain {
            export.bars = self.chain_bars;
        }
        export
    }
}

/// Tells the user what has been saved. The folder comes last, as the footer cuts a long text short.
pub fn announce(path: &Path, written: &Written, messages: &mut Messages) {
    let Some(peak) = written.peak else {
        return messages.announce(format!("Saved {}", path.display()));
    };
    let name = name_of(path);
    let files = match written.stems {
        0 => name,
        1 => format!("{name} and 1 stem"),
        stems => format!("{name} and {stems} stems"),
    };
    let folder = path.parent().unwrap_or(path).display();
    if let Some(warning) = written.warning() {
        messages.fail(format!("Saved {files}, but {warning}."));
    } else if peak.0 == 0.0 {
        messages.fail(format!("Saved {files}, but it is silent."));
    } else {
        messages.announce(format!("Saved {files}, with a peak of {peak}, in {folder}"));
    }
}

fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.weak(label);
    let inner = ui.horizontal(contents).inner;
    ui.end_row();
    inner
}

fn text_box(ui: &mut Ui, text: &mut String, name: &str) {
    let text_edit = TextEdit::singleline(text).align(Align2::LEFT_CENTER);
    ui.add_sized(TEXT_BOX_SIZE, text_edit).accessible_name(name);
}
