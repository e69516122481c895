//! The editor: a function of a `Ui`, so that tests can drive it without a window.

mod controls;
mod dialogs;
mod drawing;
mod panels;
mod session;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Key, Modifiers, Rect, ScrollArea, Ui, Vec2};

use self::dialogs::Dialogs;
use self::drawing::layout::{self, Layout};
use self::drawing::snapshot::Snapshot;
use self::drawing::theme;
use self::panels::array::ArrayPanel;
use self::panels::header::Header;
use self::panels::inspector::Inspector;
use self::panels::scene_bar::SceneBar;
use self::panels::{drop_hint, footer, lane_rows, rings};
use self::session::Session;
pub use self::session::{Host, Worker};
use crate::patch::Global;
use crate::state::{Shared, View};

pub struct Editor {
    session: Session,
    header: Header,
    scenes: SceneBar,
    array: ArrayPanel,
    inspector: Inspector,
    dialogs: Dialogs,
    /// Files that are over the window, and whether they have been let go.
    files: Option<(Vec<PathBuf>, bool)>,
}

impl Editor {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, folder: PathBuf) -> Self {
        let session = Session::new(shared, host, folder);
        Self {
            scenes: SceneBar::default(),
            files: None,
            header: Header::default(),
            array: ArrayPanel::default(),
            inspector: Inspector::default(),
            dialogs: Dialogs::new(&session),
            session,
        }
    }

    /// Once for each new window.
    pub fn install(ctx: &egui::Context) {
        theme::install(ctx);
    }

    /// Each window has its own line to the host.
    pub fn connect(&mut self, host: Arc<dyn Host>) {
        self.session.connect(host);
    }

    /// For when the window has closed.
    pub fn disconnect(&mut self) {
        self.session.disconnect();
    }

    /// The files that the pointer holds over the window, if any.
    pub fn hold_files(&mut self, paths: Vec<PathBuf>, is_dropped: bool) {
        if self
            .files
            .as_ref()
            .is_none_or(|&(_, has_landed)| !has_landed)
        {
            self.files = (!paths.is_empty()).then_some((paths, is_dropped));
        }
    }

    /// A file that the user is dragging out, for the system to take over.
    pub fn take_dragged_file(&mut self) -> Option<PathBuf> {
        self.session.dragged.file.take()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        // A tooltip would cover the lanes that files are being held over.
        let seconds = if self.files.is_some() { 3600.0 } else { 0.5 };
        ui.ctx()
            .global_style_mut(|style| style.interaction.tooltip_delay = seconds);
        self.session.begin_frame(ui.ctx());
        self.shortcuts(ui);

        let window = ui.max_rect();
        ui.painter().rect_filled(window, 0.0, theme::BACKGROUND);
        let size = window.size().max(View::MIN_SIZE.into());
        if (size - window.size()).max_elem() < 2.0 {
            self.panels(ui, window);
        } else {
            // The host would not give us the room that the zoom needs.
            ScrollArea::both().show(ui, |ui| {
                let (_, canvas) = ui.allocate_space(size);
                self.panels(ui, canvas);
            });
        }
        self.dialogs.show(ui.ctx(), &mut self.session);
        self.session.end_frame(ui.ctx());
    }

    fn panels(&mut self, ui: &mut Ui, canvas: Rect) {
        let (layout, snapshot, session) = (
            Layout::of(canvas),
            Snapshot::of(&self.session),
            &mut self.session,
        );
        let rows = layout.lanes.shrink2(Vec2::splat(6.0));
        for panel in [
            layout.scenes,
            layout.rings,
            layout.lanes,
            layout.array,
            layout.inspector,
        ] {
            ui.painter()
                .rect_filled(panel, theme::PANEL_RADIUS, theme::PANEL);
        }
        self.header
            .show(ui, layout.header, session, &mut self.dialogs);
        self.scenes.show(ui, layout.scenes, session, &snapshot);
        rings::show(ui, layout.rings, session, &snapshot);
        lane_rows::show(ui, rows, session, &snapshot);
        self.array.show(
            ui,
            layout.array.shrink2(layout::PADDING),
            session,
            &snapshot,
        );
        self.inspector.show(
            ui,
            layout.inspector.shrink2(layout::PADDING),
            session,
            &snapshot,
            &mut self.dialogs,
        );
        footer::show(ui, layout.footer, session, &snapshot);

        let (rows, pointer) = (lane_rows::row_rects(rows), ui.ctx().pointer_latest_pos());
        let lane = rows
            .iter()
            .position(|row| pointer.is_some_and(|point| row.contains(point)))
            .unwrap_or(session.view.lane);
        if let Some((paths, _)) = self.files.take_if(|(_, is_dropped)| *is_dropped) {
            session.drop_files(paths, lane);
        } else if let Some((paths, _)) = &self.files {
            drop_hint::show(ui, &layout, paths, lane, rows[lane]);
        }
    }

    fn shortcuts(&mut self, ui: &Ui) {
        if ui.ctx().text_edit_focused() || self.dialogs.is_open() {
            return;
        }
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            self.session.redo();
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            self.session.undo();
        }
        // In a DAW the space bar is the DAW's, and must not press the control that has the focus.
        if pressed(Modifiers::NONE, Key::Space) && self.session.is_standalone() {
            self.session.flip(Global::Play);
        }
    }
}
