//! An open window, as its own thread sees it: events in, frames out.
//!
//! The system may call back from within any call that we make to it, so nothing stays borrowed then.

use std::cell::{Cell, RefCell};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant};

use baseview::dpi::LogicalSize;
use baseview::{
    DropData, DropEffect, Event, EventStatus, HandlerError, MouseEvent, TimerHandle, WindowContext,
    WindowEvent, WindowHandler, WindowSize,
};
use egui::{
    CursorIcon, FullOutput, Key, OutputCommand, PointerButton, RawInput, Rect, Ui, Vec2,
    ViewportCommand, ViewportId,
};

use super::Window;
use super::canvas::Canvas;
use super::fonts::Fallbacks;
use super::input::{self, Input};
use super::link::Link;
use crate::editor::Editor;
use crate::host::system::{self, Desktop};
use crate::state::{Shared, View, lock};

/// The audio thread cannot wake a window, so its requests are polled.
const POLLS_PER_SECOND: u32 = 64;

pub struct Surface {
    canvas: RefCell<Canvas>,
    window: WindowContext,
    owner: Window,
    link: Arc<Link>,
    ctx: egui::Context,
    desktop: Desktop,
    fonts: RefCell<Fallbacks>,
    input: RefCell<Input>,
    /// The file that we are dragging out, until it has left our own window.
    own_file: RefCell<Option<PathBuf>>,
    ticks: Cell<u32>,
    opened_at: Instant,
    /// As last drawn.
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
        let (ctx, waker, zoom) = (
            egui::Context::default(),
            window.waker(),
            owner.instance.shared.desk().view.zoom,
        );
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
        surface
            .shared()
            .telemetry
            .editor_is_open
            .store(true, Ordering::Relaxed);
        surface.shared().telemetry.repaint.request();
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
        let size = self
            .window
            .size()
            .physical
            .to_logical::<f32>(self.pixels_per_point());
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
        input
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .native_pixels_per_point = Some(self.scale() as f32);
        input
    }

    fn show(&self, ui: &mut Ui) {
        if self.has_failed.get() {
            ui.label("The editor met a fault. Descent is still playing; close this window and open it again.");
        } else if let Some(editor) = lock(&self.owner.editor).as_mut() {
            // A fault in drawing must not take the user's unsaved song with it.
            self.has_failed
                .set(panic::catch_unwind(AssertUnwindSafe(|| editor.show(ui))).is_err());
        }
    }

    /// `None` if this call has come from within one of the editor's.
    fn with_editor<T>(&self, work: impl FnOnce(&mut Editor) -> T) -> Option<T> {
        self.owner.editor.try_lock().ok()?.as_mut().map(work)
    }

    fn hold_files(&self, data: DropData, is_dropped: bool) -> EventStatus {
        let paths = match data {
            DropData::Files(paths) if paths.first() != self.own_file.borrow().as_ref() => paths,
            _ => Vec::new(),
        };
        let status = if paths.is_empty() {
            EventStatus::Ignored
        } else {
            EventStatus::AcceptDrop(DropEffect::Copy)
        };
        self.with_editor(|editor| editor.hold_files(paths, is_dropped));
        status
    }

    fn carry_out(&self, output: FullOutput) {
        let icon = output.platform_output.cursor_icon;
        if self.cursor.replace(icon) != icon {
            _ = self.window.set_mouse_cursor(input::cursor(icon));
        }
        for command in output.platform_output.commands {
            if let OutputCommand::CopyText(text) = command {
                self.input.borrow_mut().copy(text);
            }
        }

        let mut commands = output
            .viewport_output
            .values()
            .flat_map(|viewport| &viewport.commands);
        let dragged = commands.find_map(|command| {
            if let ViewportCommand::InnerSize(size) = command {
                Some(*size)
            } else {
                None
            }
        });
        let (zoom, scale) = (self.ctx.zoom_factor(), self.scale());
        let is_stale = (
            self.zoom.replace(zoom),
            self.owner.scale.swap(scale, Ordering::Relaxed),
        ) != (zoom, scale);
        if let Some(size) =
            dragged.or_else(|| is_stale.then(|| Vec2::from(self.shared().desk().view.size)))
        {
            let size = LogicalSize::new(size.x * zoom, size.y * zoom);
            _ = self.window.resize(size.to_physical::<u32>(scale));
            self.link.ask_for_size(size.into(), scale);
        }
    }
}

impl WindowHandler for Surface {
    fn draw(&self) -> Result<(), HandlerError> {
        let Ok(mut canvas) = self.canvas.try_borrow_mut() else {
            return Ok(());
        };
        let mut output = self
            .ctx
            .run_ui(self.raw_input(canvas.max_texture_side()), |ui| {
                self.show(ui)
            });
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
        self.poll();
        if self
            .ticks
            .replace(self.ticks.get().wrapping_add(1))
            .is_multiple_of(POLLS_PER_SECOND)
        {
            self.desktop.every_second();
        }
        // Not from within a frame, as Windows stays in the call for as long as the drag lasts.
        if let Some(file) = self.with_editor(Editor::take_dragged_file).flatten() {
            self.own_file.replace(Some(file.clone()));
            // The release of the button will go to the drag.
            self.input
                .borrow_mut()
                .button(PointerButton::Primary, false);
            self.desktop.drag_out(&file);
        }
    }

    fn resized(&self, size: WindowSize) -> Result<(), HandlerError> {
        let points = size.physical.to_logical::<f32>(self.pixels_per_point());
        // A size that the host worked out for another scale is not the user's, and the next frame corrects it.
        if self.scale() == self.owner.scale.load(Ordering::Relaxed) {
            let view = &mut self.shared().desk().view;
            *view = View {
                size: points.into(),
                ..*view
            }
            .clamped();
        }
        self.shared().telemetry.repaint.request();
        Ok(())
    }

    fn on_event(&self, event: Event) -> EventStatus {
        if matches!(event, Event::Mouse(MouseEvent::ButtonPressed { .. }))
            && !self.window.has_focus()
        {
            _ = self.window.focus();
        }
        self.window.request_redraw();
        let Ok(mut input) = self.input.try_borrow_mut() else {
            return EventStatus::Ignored;
        };
        match event {
            Event::Mouse(
                MouseEvent::DragEntered { position, data, .. }
                | MouseEvent::DragMoved { position, data, .. },
            ) => {
                input.point_at(position, self.pixels_per_point());
                return self.hold_files(data, false);
            }
            Event::Mouse(MouseEvent::DragDropped { position, data, .. }) => {
                input.point_at(position, self.pixels_per_point());
                let status = self.hold_files(data, true);
                self.own_file.take();
                return status;
            }
            Event::Mouse(MouseEvent::DragLeft) => {
                self.own_file.take();
                self.hold_files(DropData::None, false);
            }
            Event::Mouse(event) => input.mouse(&event, self.pixels_per_point()),
            Event::Keyboard(mut event) => {
                self.desktop.follow_layout(&mut event);
                let is_ours = match input.keyboard(&event) {
                    (Some(Key::Z | Key::Y), modifiers) if modifiers.command => true,
                    (Some(Key::Space), _) => self.ctx.text_edit_focused(),
                    _ => self.ctx.egui_wants_keyboard_input(),
                };
                if !is_ours {
                    return EventStatus::Ignored;
                }
            }
            Event::Window(WindowEvent::Focused) => {
                input.events.push(egui::Event::WindowFocused(true))
            }
            Event::Window(WindowEvent::Unfocused) => {
                input.events.push(egui::Event::WindowFocused(false))
            }
            _ => {}
        }
        EventStatus::Captured
    }
}

impl Drop for Surface {
    fn drop(&mut self) {
        self.shared()
            .telemetry
            .editor_is_open
            .store(false, Ordering::Relaxed);
    }
}
