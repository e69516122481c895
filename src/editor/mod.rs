//! The editor is a function of a `Ui`, so that tests can drive it without a window.

mod actions;
mod control;
mod controls;
mod dialogs;
mod document;
mod drawing;
mod loading;
mod panels;
mod session;
mod spelling;
#[cfg(test)]
mod tests;
mod words;
mod worker;

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Event, Key, Modifiers, Rect, ScrollArea, Stroke, StrokeKind, Ui, Vec2};

use self::dialogs::Dialogs;
pub use self::document::Host;
use self::drawing::layout::{self, Layout};
use self::drawing::snapshot::Snapshot;
use self::drawing::sweep::Moment;
use self::drawing::theme;
use self::loading::{Dropped, Request};
use self::panels::header::Header;
use self::panels::inspector::Inspector;
use self::panels::lower::LowerPanel;
use self::panels::scene_bar::SceneBar;
use self::panels::{drop_hint, footer, lane_rows, rings};
use self::session::Session;
pub use self::worker::Worker;
use crate::files::presets::{Entry, Shelf};
use crate::patch::{Global, SCENE_A};
use crate::state::{Shared, View};

const TOOLTIP_DELAY_SECONDS: f32 = 0.5;
/// In effect there is then no tooltip, as it would cover the lanes that files are being held over.
const TOOLTIP_DELAY_UNDER_FILES_SECONDS: f32 = 3600.0;
/// A window that is too small by less than this many points gets no scroll bars.
const SIZE_TOLERANCE: f32 = 2.0;
const LANE_ROWS_PADDING: Vec2 = Vec2::splat(6.0);

pub struct Editor {
    session: Session,
    header: Header,
    scenes: SceneBar,
    lower: LowerPanel,
    inspector: Inspector,
    dialogs: Dialogs,
    held_files: Option<HeldFiles>,
}

/// These files have been dragged over the window.
struct HeldFiles {
    paths: Vec<PathBuf>,
    /// They have been let go, and the next frame loads them.
    is_dropped: bool,
}

impl Editor {
    /// With Ctrl or Cmd, these keys are ours and not the host's.
    pub const SHORTCUTS: [Key; 7] = [
        Key::Z,
        Key::Y,
        Key::S,
        Key::Plus,
        Key::Equals,
        Key::Minus,
        Key::Num0,
    ];

    pub fn new(shared: Arc<Shared>, host: Arc<dyn Host>, folder: PathBuf) -> Self {
        let session = Session::new(shared, host, folder);
        Self {
            scenes: SceneBar::default(),
            held_files: None,
            header: Header::default(),
            lower: LowerPanel::default(),
            inspector: Inspector::default(),
            dialogs: Dialogs::new(&session),
            session,
        }
    }

    /// Sets up a new window's fonts and colours.
    pub fn install(ctx: &egui::Context) {
        theme::install(ctx);
    }

    /// Each window has its own line to the host.
    pub fn connect(&mut self, host: Arc<dyn Host>) {
        self.session.connect(host);
    }

    /// Ends what the window was doing when it closed. A preview that was not kept is cancelled.
    pub fn disconnect(&mut self) {
        self.dialogs.cancel_preview(&mut self.session);
        self.session.disconnect();
    }

    /// The window calls this many times a second, whether or not frames are drawn.
    pub fn tick(&mut self) {
        self.session.tick();
    }

    /// Plays the key at this place on a US keyboard, which was pressed without Ctrl, Alt or Cmd.
    /// Returns false if it plays nothing just now.
    pub fn press_key(&mut self, ctx: &egui::Context, place: Key, has_shift: bool) -> bool {
        let is_typing = ctx.text_edit_focused() || self.dialogs.is_open();
        !is_typing && self.session.press_key(place, has_shift)
    }

    pub fn lift_key(&mut self, place: Key) {
        self.session.lift_key(place);
    }

    /// Lets go of all that keys hold, as they will come up in another window.
    pub fn lift_keys(&mut self) {
        self.session.lift_keys();
    }

    /// Takes note of the files that the pointer holds over the window, if any.
    pub fn hold_files(&mut self, paths: Vec<PathBuf>, is_dropped: bool) {
        // A drop must last until a frame has taken it.
        if self.held_files.as_ref().is_some_and(|held| held.is_dropped) {
            return;
        }
        self.held_files = if paths.is_empty() {
            None
        } else {
            Some(HeldFiles { paths, is_dropped })
        };
    }

    /// Returns a file that the user is dragging out, for the system to take over.
    pub fn take_dragged_file(&mut self) -> Option<PathBuf> {
        self.session.drag_out.file.take()
    }

    pub fn show(&mut self, ui: &mut Ui) {
        self.set_tooltip_delay(ui.ctx());
        self.session.begin_frame(ui.ctx());
        self.shortcuts(ui);

        let window = ui.max_rect();
        ui.painter().rect_filled(window, 0.0, theme::BACKGROUND);
        let size = window.size().max(View::MIN_SIZE.into());
        let missing_room = size - window.size();
        if missing_room.max_elem() < SIZE_TOLERANCE {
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

    fn set_tooltip_delay(&self, ctx: &egui::Context) {
        let seconds = match self.held_files {
            Some(_) => TOOLTIP_DELAY_UNDER_FILES_SECONDS,
            None => TOOLTIP_DELAY_SECONDS,
        };
        ctx.global_style_mut(|style| style.interaction.tooltip_delay = seconds);
    }

    fn panels(&mut self, ui: &mut Ui, canvas: Rect) {
        let layout = Layout::of(canvas, self.session.view.folded);
        let rows = layout.lanes.shrink2(LANE_ROWS_PADDING);
        let lower = layout.lower.shrink2(layout::PADDING);
        let inspector = layout.inspector.shrink2(layout::PADDING);
        let snapshot = Snapshot::of(&self.session);
        let session = &mut self.session;
        session.sweeps = snapshot.lanes.each_ref().map(Moment::of);
        let dialogs = &mut self.dialogs;

        paint_panel_backgrounds(ui, &layout);
        if session.document.scene() != SCENE_A && !session.document.is_performing() {
            let stroke = Stroke::new(1.5, theme::EDITING);
            ui.painter().rect_stroke(
                layout.lanes,
                theme::PANEL_RADIUS,
                stroke,
                StrokeKind::Inside,
            );
        }
        self.header.show(ui, layout.header, session, dialogs);
        self.scenes.show(ui, layout.scenes, session, &snapshot);
        rings::show(ui, layout.rings, session, &snapshot);
        lane_rows::show(ui, rows, session, &snapshot, dialogs);
        self.lower.show(ui, lower, session, &snapshot);
        self.inspector
            .show(ui, inspector, session, &snapshot, dialogs);
        footer::show(ui, layout.footer, session, &snapshot, dialogs);
        self.receive_files(ui, &layout, rows);
    }

    /// Loads the files that were dropped, or shows where the held ones would go.
    fn receive_files(&mut self, ui: &Ui, layout: &Layout, rows: Rect) {
        let rows = lane_rows::row_rects(rows, &self.session.view);
        let lane = row_under_pointer(ui, &rows).unwrap_or(self.session.view.lane);
        if let Some(dropped) = self.held_files.take_if(|held| held.is_dropped) {
            self.drop_files(dropped.paths, lane);
        } else if let Some(held) = &self.held_files {
            drop_hint::show(ui, layout, &held.paths, lane, rows[lane]);
        }
    }

    /// A single sample goes to `lane`.
    fn drop_files(&mut self, mut paths: Vec<PathBuf>, lane: usize) {
        let request = match Dropped::guess(&paths) {
            Dropped::Preset => Request::Preset(Entry::File(paths.swap_remove(0))),
            Dropped::Groove => Request::Groove(paths.swap_remove(0)),
            Dropped::Map => Request::Map(paths.swap_remove(0)),
            Dropped::Sample | Dropped::Kit | Dropped::Other => {
                self.session.select(lane);
                Request::Dropped { lane, paths }
            }
        };
        self.session.loader.ask(request);
    }

    fn shortcuts(&mut self, ui: &Ui) {
        let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
        // These work at any time, as a window that has outgrown the screen can hide every button.
        if pressed(Modifiers::COMMAND, Key::Num0) {
            self.session.change_view(|view| view.zoom = 1.0);
        } else if pressed(Modifiers::COMMAND, Key::Minus) {
            self.session.change_view(|view| view.step_zoom(false));
        } else if pressed(Modifiers::COMMAND, Key::Plus) || pressed(Modifiers::COMMAND, Key::Equals)
        {
            self.session.change_view(|view| view.step_zoom(true));
        }
        if ui.ctx().text_edit_focused() || self.dialogs.is_open() {
            return;
        }
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            self.session.redo();
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            self.session.undo();
        } else if pressed(Modifiers::COMMAND, Key::S) {
            self.dialogs.open_save(Shelf::Presets, &self.session);
        }
        if ui.input(|input| is_struck(input, Key::R)) {
            self.session
                .recording
                .toggle(&mut self.session.document, &mut self.session.messages);
        }
        if self.session.learning.parameter.is_some() && pressed(Modifiers::NONE, Key::Escape) {
            self.session.learning.parameter = None;
        }
        let space_is_struck = ui.input(|input| is_struck(input, Key::Space));
        // In a DAW the space bar is the DAW's, and must not press the control that has the focus.
        if pressed(Modifiers::NONE, Key::Space)
            && space_is_struck
            && self.session.document.host().is_app()
        {
            self.session.flip(Global::Play);
        }
    }
}

/// Returns true if the key was pressed alone, and is not repeating.
fn is_struck(input: &egui::InputState, wanted: Key) -> bool {
    input.events.iter().any(|event| match event {
        Event::Key {
            key,
            pressed: true,
            repeat: false,
            modifiers,
            ..
        } => *key == wanted && modifiers.is_none(),
        _ => false,
    })
}

fn paint_panel_backgrounds(ui: &Ui, layout: &Layout) {
    let panels = [
        layout.scenes,
        layout.rings,
        layout.lanes,
        layout.lower,
        layout.inspector,
    ];
    for panel in panels {
        ui.painter()
            .rect_filled(panel, theme::PANEL_RADIUS, theme::PANEL);
    }
}

fn row_under_pointer(ui: &Ui, rows: &[Rect]) -> Option<usize> {
    let pointer = ui.ctx().pointer_latest_pos()?;
    rows.iter().position(|row| row.contains(pointer))
}
