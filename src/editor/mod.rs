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
use self::panels::{footer, lane_rows, rings};
pub use self::session::Host;
use self::session::Session;
use crate::patch::Global;
use crate::state::{Shared, View};

pub struct Editor {
    session: Session,
    snapshot: Snapshot,
    header: Header,
    array: ArrayPanel,
    inspector: Inspector,
    dialogs: Dialogs,
}

impl Editor {
    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, preset_folder: PathBuf) -> Self {
        let session = Session::new(shared, host, preset_folder);
        Self {
            snapshot: Snapshot::new(&session),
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

    pub fn show(&mut self, ui: &mut Ui) {
        self.session.begin_frame(ui.ctx());
        self.shortcuts(ui);
        self.snapshot.update(&self.session);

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
        let (layout, session) = (Layout::of(canvas), &mut self.session);
        for panel in [layout.rings, layout.lanes, layout.array, layout.inspector] {
            ui.painter().rect_filled(panel, theme::PANEL_RADIUS, theme::PANEL);
        }
        self.header.show(ui, layout.header, session, &mut self.dialogs);
        rings::show(ui, layout.rings, session, &self.snapshot);
        lane_rows::show(ui, layout.lanes.shrink2(Vec2::splat(6.0)), session, &self.snapshot);
        self.array.show(ui, layout.array.shrink2(layout::PADDING), session, &self.snapshot);
        self.inspector.show(ui, layout.inspector.shrink2(layout::PADDING), session, &mut self.dialogs);
        footer::show(ui, layout.footer, session, &self.snapshot);
    }

    fn shortcuts(&mut self, ui: &Ui) {
        if ui.ctx().text_edit_focused() || self.dialogs.is_open() {
            return;
        }
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y) {
            self.session.redo();
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            self.session.undo();
        }
        // In a DAW the space bar is the DAW's, and must not press the control that has the focus.
        if pressed(Modifiers::NONE, Key::Space) && self.session.is_standalone() {
            self.session.flip(Global::Play.into());
        }
    }
}
