//! Picks the lane's sound: a built-in drum, a file from the browser, its neighbours, or a
//! pasted path.

use egui::{Align2, Id, Key, Popup, Rect, TextEdit, Ui};

use super::waveform::Waveform;
use crate::LANES;
use crate::editor::controls::{Button, menu_item};
use crate::editor::dialogs::Dialogs;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::loading::{Direction, Request};
use crate::editor::session::Session;
use crate::files::pasted_path;
use crate::patch::Source;
use crate::sampler::{Drum, Kit};

#[derive(Default)]
pub struct SoundPicker {
    pub waveform: Waveform,
    path: String,
}

impl SoundPicker {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut rect: Rect,
        session: &mut Session,
        dialogs: &mut Dialogs,
    ) {
        let lane = session.view.lane;
        let mut row = rect.cut_top(24.0);
        let path_width = (row.width() * 0.27).round();
        let mut place = |width| {
            let rect = row.cut_right(width);
            row.cut_right(2.0);
            rect
        };
        self.path_box(ui, place(path_width), session);
        let browse = Button::icon(
            Icon::Folder,
            "Browse",
            "Loads a sample: WAV, AIFF, FLAC, MP3, Ogg Vorbis, M4A or CAF.",
        );
        if browse.show(ui, place(28.0)).clicked() {
            dialogs.open_sample_browser(session);
        }
        let audition = Button::icon(Icon::Play, "Audition", "Plays the sound once.");
        if audition.show(ui, place(26.0)).clicked() {
            session.shared().telemetry.audition(lane);
        }
        let steps = [
            (
                Icon::Next,
                "Next sound",
                "Loads the next sample in the folder, or the next drum in the kit.",
                Direction::Forwards,
            ),
            (
                Icon::Previous,
                "Previous sound",
                "Loads the previous sample in the folder, or the previous drum in the kit.",
                Direction::Backwards,
            ),
        ];
        for (icon, name, help, direction) in steps {
            if Button::icon(icon, name, help)
                .show(ui, place(22.0))
                .clicked()
            {
                session.loader.ask(Request::Neighbour { lane, direction });
            }
        }
        sound_menu(ui, row, session, dialogs);
        rect.cut_top(4.0);
        self.waveform.show(ui, rect, session);
    }

    fn path_box(&mut self, ui: &mut Ui, rect: Rect, session: &mut Session) {
        let editor = TextEdit::singleline(&mut self.path)
            .id(Id::unique("path"))
            .hint_text("Paste a path")
            .align(Align2::LEFT_CENTER);
        let response = ui
            .place(rect, editor)
            .accessible_name("Sample path")
            .on_hover_text("Paste or type a file's path, and press Enter.");
        if response.lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
            && !self.path.trim().is_empty()
        {
            let lane = session.view.lane;
            let path = pasted_path(&std::mem::take(&mut self.path));
            session.loader.ask(Request::Sample { lane, path });
        }
    }
}

fn sound_menu(ui: &Ui, rect: Rect, session: &mut Session, dialogs: &mut Dialogs) {
    let lane = session.view.lane;
    let source = session.document.shown().sources[lane].clone();
    let button = Button::menu(
        "Sounds",
        source.name(),
        "The built-in drums and tuned sounds, or a sample of your own.",
    )
    .show(ui, rect);
    Popup::menu(&button).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        ui.horizontal_top(|ui| {
            let (drums, tuned) =
                Drum::ALL.split_at(Drum::ALL.partition_point(|drum| drum.note().is_none()));
            let columns = drums.chunks(LANES).chain([tuned]);
            for (drums, kit) in columns.zip(Kit::NAMES.iter().chain(&["More", "Tuned"])) {
                ui.vertical(|ui| {
                    ui.weak(*kit);
                    for &drum in drums {
                        if menu_item(ui, drum.name(), source == Source::Drum(drum)).clicked() {
                            session.loader.ask(Request::Drum { lane, drum });
                        }
                    }
                });
            }
        });
        ui.separator();
        if menu_item(ui, "Load a sample…", false).clicked() {
            dialogs.open_sample_browser(session);
        }
    });
}
