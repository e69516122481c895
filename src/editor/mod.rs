//! The editor: a function of a `Ui`, so that tests can drive it without a window.

mod array;
mod controls;
mod dialogs;
#[cfg(target_os = "linux")]
mod first_frame;
mod footer;
mod handle;
mod header;
mod icons;
mod inspector;
mod lane_rows;
mod layout;
mod paint;
mod preset_bar;
mod rings;
mod scene;
mod session;
mod step_strip;
#[cfg(test)]
mod tests;
mod theme;
mod window;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Key, Modifiers, Rect, ScrollArea, Ui, Vec2};
use nice_plug::context::gui::GuiContext;

use self::array::ArrayPanel;
use self::dialogs::Dialogs;
use self::header::Header;
use self::inspector::Inspector;
use self::layout::Layout;
use self::scene::Scene;
use self::session::Session;
pub use self::window::Window;
use crate::params::Global;
use crate::state::{Shared, View};

pub struct Editor {
    session: Session,
    scene: Scene,
    header: Header,
    array: ArrayPanel,
    inspector: Inspector,
    dialogs: Dialogs,
}

impl Editor {
    pub fn new(shared: Arc<Shared>, host: GuiContext, preset_folder: PathBuf) -> Self {
        let session = Session::new(shared, host, preset_folder);
        Self {
            scene: Scene::new(&session),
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

    pub fn show(&mut self, ui: &mut Ui) {
        self.session.begin_frame(ui.ctx());
        self.shortcuts(ui);
        self.scene.update(&self.session);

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
        rings::show(ui, layout.rings, session, &self.scene);
        lane_rows::show(ui, layout.lanes.shrink2(Vec2::splat(6.0)), session, &self.scene);
        self.array.show(ui, layout.array.shrink2(layout::PADDING), session, &self.scene);
        self.inspector.show(ui, layout.inspector.shrink2(layout::PADDING), session, &mut self.dialogs);
        footer::show(ui, layout.footer, session, &self.scene);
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
