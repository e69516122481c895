//! Runs an open window on its own thread, taking in events and drawing frames.
//!
//! The system may call back from within any call that we make to it, so nothing stays borrowed
//! then.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use baseview::dpi::LogicalSize;
use baseview::{
    DropData, DropEffect, Event, EventStatus, HandlerError, MouseEvent, TimerHandle, WindowContext,
    WindowEvent, WindowHandler, WindowSize,
};
use egui::{
    CursorIcon, FullOutput, Key, OutputCommand, RawInput, Rect, Ui, Vec2, ViewportCommand,
    ViewportId,
};
use keyboard_types::{KeyState, KeyboardEvent, Modifiers};

use super::Window;
use super::canvas::Canvas;
use super::fonts::Fallbacks;
use super::input::{self, Input};
use super::link::Link;
use crate::editor::Editor;
use crate::host::system::{self, Desktop};
use crate::state::Shared;

/// The audio thread cannot wake a window, so its requests are polled.
const POLLS_PER_SECOND: u32 = 64;

const FAULT: &str =
    "The editor met a fault. Descent is still playing; close this window and open it again.";

/// The files that the pointer has brought either hover or have been dropped.
#[derive(PartialEq)]
enum Files {
    Hovering,
    Dropped,
}

pub struct Surface {
    canvas: RefCell<Canvas>,
    window: WindowContext,
    owner: Window,
    link: Arc<Link>,
    ctx: egui::Context,
    desktop: Desktop,
    fonts: RefCell<Fallbacks>,
    input: RefCell<Input>,
    /// This holds the file that we are dragging out, until it has left our own window.
    own_file: RefCell<Option<PathBuf>>,
    ticks: Cell<u32>,
    opened_at: Instant,
    /// The last frame was drawn at this zoom.
    zoom: Cell<f32>,
    cursor: Cell<CursorIcon>,
    has_failed: Cell<bool>,
    _timer: TimerHandle,
}

impl Surface {
    pub fn new(
        window: WindowContext,
        owner: Window,
        link: Arc<Link>,
    ) -> Result<Self, HandlerError> {
        let desktop = Desktop::new(&window);
        let ctx = egui::Context::default();
        let waker = window.waker();
        let zoom = owner.instance.shared.view().zoom;
        ctx.set_zoom_factor(zoom);
        ctx.set_request_repaint_callback(move |request| waker.request_redraw_after(request.delay));
        Editor::install(&ctx);
        let surface = Self {
            canvas: Canvas::new(window.gl_context())?.into(),
            _timer: window.create_timer(Duration::from_secs(1) / POLLS_PER_SECOND)?,
            desktop,
            fonts: Fallbacks::new(owner.instance.shared.telemetry.repaint.clone()).into(),
            own_file: RefCell::default(),
            ticks: Cell::default(),
            input: RefCell::default(),
            opened_at: Instant::now(),
            zoom: zoom.into(),
            cursor: Cell::default(),
            has_failed: Cell::default(),
            window,
            owner,
            link,
            ctx,
        };
        let telemetry = &surface.shared().telemetry;
        telemetry.editor_is_open.store(true, Ordering::Relaxed);
        telemetry.repaint.request();
        Ok(surface)
    }

    fn shared(&self) -> &Shared {
        &self.owner.instance.shared
    }

    fn pixels_per_point(&self) -> f64 {
        self.scale() * f64::from(self.zoom.get())
    }

    fn scale(&self) -> f64 {
        system::scale_of(&self.window)
    }

    fn raw_input(&self, max_texture_side: usize) -> RawInput {
        let pixels = self.window.size().physical;
        let size = pixels.to_logical::<f32>(self.pixels_per_point());
        let mut input = RawInput {
            screen_rect: Some(Rect::from_min_size(
                egui::Pos2::ZERO,
                egui::vec2(size.width, size.height),
            )),
            max_texture_side: Some(max_texture_side),
            time: Some(self.opened_at.elapsed().as_secs_f64()),
            events: std::mem::take(&mut self.input.borrow_mut().events),
            ..RawInput::default()
        };
        input.events.extend(self.link.keys.take_events());
        let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(self.scale() as f32);
        input
    }

    fn show(&self, ui: &mut Ui) {
        if self.has_failed.get() {
            ui.label(FAULT);
        } else {
            // A fault in drawing must not take the user's unsaved song with it.
            let show =
                |editor: &mut Editor| panic::catch_unwind(AssertUnwindSafe(|| editor.show(ui)));
            let outcome = self.owner.editor.with(show);
            self.has_failed.set(matches!(outcome, Some(Err(_))));
        }
    }

    fn tick_editor(&self) {
        // Holding the canvas keeps a frame from starting inside a call that the editor makes.
        let Ok(_canvas) = self.canvas.try_borrow_mut() else {
            return;
        };
        if !self.has_failed.get() {
            let tick =
                |editor: &mut Editor| panic::catch_unwind(AssertUnwindSafe(|| editor.tick()));
            let outcome = self.with_editor(tick);
            self.has_failed.set(matches!(outcome, Some(Err(_))));
        }
    }

    /// Returns `None` if the editor is in use, as when this call has come from one of its own.
    fn with_editor<T>(&self, work: impl FnOnce(&mut Editor) -> T) -> Option<T> {
        self.owner.editor.try_with(work)
    }

    fn hold_files(&self, data: DropData, files: Files) -> EventStatus {
        let paths = match data {
            DropData::Files(paths) if paths.first() != self.own_file.borrow().as_ref() => paths,
            _ => Vec::new(),
        };
        let status = if paths.is_empty() {
            EventStatus::Ignored
        } else {
            EventStatus::AcceptDrop(DropEffect::Copy)
        };
        self.with_editor(|editor| editor.hold_files(paths, files == Files::Dropped));
        status
    }

    fn carry_out(&self, output: FullOutput) {
        let dragged_size = size_asked_for(&output);
        // On macOS a request that is made during a frame is dropped, so the timer makes it again.
        let mut viewports = output.viewport_output.values();
        if viewports.any(|viewport| viewport.repaint_delay.is_zero()) {
            self.shared().telemetry.repaint.request();
        }
        self.show_cursor(output.platform_output.cursor_icon);
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.input.borrow_mut().copy(text);
            }
        }
        self.fit_window(dragged_size);
    }

    fn show_cursor(&self, icon: CursorIcon) {
        let last_icon = self.cursor.replace(icon);
        if icon != last_icon {
            _ = self.window.set_mouse_cursor(input::cursor(icon));
        }
    }

    /// Resizes the window if the user has dragged its corner, or the zoom or the scale has changed.
    fn fit_window(&self, dragged_size: Option<Vec2>) {
        let zoom = self.ctx.zoom_factor();
        let scale = self.scale();
        let last_zoom = self.zoom.replace(zoom);
        let last_scale = self.owner.scale.swap(scale, Ordering::Relaxed);
        let points = match dragged_size {
            Some(size) => size,
            None if zoom == last_zoom && scale == last_scale => return,
            None => Vec2::from(self.shared().view().size),
        };
        let size = LogicalSize::new(points.x * zoom, points.y * zoom);
        _ = self.window.resize(size.to_physical::<u32>(scale));
        self.link.ask_for_size(size.into(), scale);
    }

    fn drag_out(&self, file: &Path) {
        self.own_file.replace(Some(file.into()));
        // The release of the button will go to the drag.
        self.input.borrow_mut().release_primary_button();
        self.desktop.drag_out(file);
    }

    fn on_mouse(&self, input: &mut Input, event: MouseEvent) -> EventStatus {
        match event {
            MouseEvent::DragEntered { position, data, .. }
            | MouseEvent::DragMoved { position, data, .. } => {
                input.point_at(self.desktop.drop_point(position), self.pixels_per_point());
                self.hold_files(data, Files::Hovering)
            }
            MouseEvent::DragDropped { position, data, .. } => {
                input.point_at(self.desktop.drop_point(position), self.pixels_per_point());
                let status = self.hold_files(data, Files::Dropped);
                self.own_file.take();
                status
            }
            MouseEvent::DragLeft => {
                self.own_file.take();
                self.hold_files(DropData::None, Files::Hovering);
                EventStatus::Captured
            }
            _ => {
                // The key of a pad that is down will come up in another window.
                if event == MouseEvent::CursorLeft && self.desktop.do_keys_follow_the_pointer() {
                    self.lift_keys();
                }
                if let Some(position) = self.desktop.pointer_of_event() {
                    input.point_at(position, self.pixels_per_point());
                }
                input.mouse(&event, self.pixels_per_point());
                EventStatus::Captured
            }
        }
    }

    fn lift_keys(&self) {
        self.owner.editor.lift_keys();
    }

    fn plays(&self, event: &KeyboardEvent) -> bool {
        // While Cmd is down, macOS reports no key that comes up.
        if event.modifiers.contains(Modifiers::META) {
            self.lift_keys();
        }
        let Some(place) = input::place_of(event) else {
            return false;
        };
        if event.state == KeyState::Up {
            self.owner.editor.lift_key(place);
            return false;
        }
        let is_a_shortcut = event
            .modifiers
            .intersects(Modifiers::CONTROL | Modifiers::ALT | Modifiers::META);
        let has_shift = event.modifiers.contains(Modifiers::SHIFT);
        !is_a_shortcut
            && self.with_editor(|editor| editor.press_key(&self.ctx, place, has_shift))
                == Some(true)
    }

    /// Keys that the editor has no use for are left to the host.
    fn on_key(&self, input: &mut Input, mut event: KeyboardEvent) -> EventStatus {
        if self.plays(&event) {
            return EventStatus::Captured;
        }
        self.desktop.follow_layout(&mut event);
        let is_ours = match input.keyboard(&event) {
            Some(key) if input.modifiers().command && Editor::SHORTCUTS.contains(&key) => true,
            Some(Key::R) if input.modifiers().is_none() => true,
            Some(Key::Space) => self.ctx.text_edit_focused(),
            _ => self.ctx.egui_wants_keyboard_input(),
        };
        if is_ours {
            EventStatus::Captured
        } else {
            EventStatus::Ignored
        }
    }
}

/// Returns the size that the editor has asked for, in points.
fn size_asked_for(output: &FullOutput) -> Option<Vec2> {
    for viewport in output.viewport_output.values() {
        for command in &viewport.commands {
            if let ViewportCommand::InnerSize(size) = command {
                return Some(*size);
            }
        }
    }
    None
}

impl WindowHandler for Surface {
    fn draw(&self) -> Result<(), HandlerError> {
        let Ok(mut canvas) = self.canvas.try_borrow_mut() else {
            return Ok(());
        };
        let input = self.raw_input(canvas.max_texture_side());
        let mut output = self.ctx.run_ui(input, |ui| self.show(ui));
        self.link.keys.set_typing(self.ctx.text_edit_focused());
        self.fonts.borrow_mut().cover(&self.ctx, &output.shapes);
        canvas.paint(&self.ctx, &mut output, self.window.size().physical.into())?;
        drop(canvas);
        self.carry_out(output);
        Ok(())
    }

    fn poll(&self) {
        if self.shared().telemetry.repaint.take() {
            self.window.request_redraw();
        }
    }

    fn on_timer(&self, _: &TimerHandle) {
        self.tick_editor();
        self.poll();
        let tick = self.ticks.get();
        self.ticks.set(tick.wrapping_add(1));
        if tick.is_multiple_of(POLLS_PER_SECOND) {
            self.desktop.every_second();
        }
        // A drag starts outside any frame, as Windows stays in the call for as long as it lasts.
        if let Some(file) = self.with_editor(Editor::take_dragged_file).flatten() {
            self.drag_out(&file);
        }
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        let points = size.physical.to_logical::<f32>(self.pixels_per_point());
        // A size that the host worked out for another scale is not the user's, and the next frame
        // corrects it.
        if self.scale() == self.owner.scale.load(Ordering::Relaxed) {
            let mut view = self.shared().view();
            view.size = points.into();
            *view = view.clamped();
        }
        self.shared().telemetry.repaint.request();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        let is_click = matches!(event, Event::Mouse(MouseEvent::ButtonPressed { .. }));
        if is_click && !self.window.has_focus() {
            _ = self.window.focus();
        }
        self.window.request_redraw();
        let Ok(mut input) = self.input.try_borrow_mut() else {
            // The event that is passed over may be the one that ends a key.
            if !matches!(event, Event::Mouse(_)) {
                self.lift_keys();
            }
            return EventStatus::Ignored;
        };
        match event {
            Event::Mouse(event) => return self.on_mouse(&mut input, event),
            Event::Keyboard(event) => return self.on_key(&mut input, event),
            Event::Window(WindowEvent::Focused) => {
                input.events.push(egui::Event::WindowFocused(true))
            }
            Event::Window(WindowEvent::Unfocused) => {
                self.lift_keys();
                input.events.push(egui::Event::WindowFocused(false))
            }
            _ => {}
        }
        EventStatus::Captured
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        let telemetry = &self.shared().telemetry;
        telemetry.editor_is_open.store(false, Ordering::Relaxed);
        self.shared().silence_editor();
    }
}
