//! Puts the editor in the framework's window.
//!
//! The framework fixes an egui window's size when the plugin is made, before the host has loaded
//! the saved one. So each opening makes a new window, and the editor outlives them all.

use std::error::Error;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use atomic_float::AtomicF32;
use egui::ViewportCommand;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize};
use nice_plug::editor::{HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{EguiEditorState, EguiNiceSettings, Frame, Key, KeyCapture, NiceEguiApp, create_egui_editor};

use super::handle::{self, Handle, Resizer};
use super::{Editor, theme};
use crate::presets;
use crate::state::{Shared, View, lock};

#[derive(Clone)]
pub struct Window {
    shared: Arc<Shared>,
    /// Made at the first opening, so that an instance that is never looked at pays nothing.
    editor: Arc<Mutex<Option<Editor>>>,
    /// The system's pixels to a point, as last seen.
    scale: Arc<AtomicF32>,
}

impl Window {
    pub fn new(shared: Arc<Shared>) -> Self {
        Self { shared, editor: Arc::default(), scale: Arc::new(AtomicF32::new(1.0)) }
    }
}

impl nice_plug::editor::Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        host: GuiContext,
        mut host_methods: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let view = self.shared.notes().view;
        let state = EguiEditorState::from_size(LogicalSize::<f32>::from(view.size), view.zoom);
        let settings = EguiNiceSettings::new().with_tile("Descent").with_resize_hint(self.resize_hint());
        let (resizer, host_line) = host_methods.take_if(|_| cfg!(target_os = "linux")).map(handle::split).unzip();
        let opening = Opening { window: self.clone(), resizer, misjudged_size: None, zoom: view.zoom, failed: false };
        let window = create_egui_editor(state, self.shared.telemetry.repaint.clone(), settings, opening)
            .ok_or("there is no editor")?;
        Ok(Handle::wrap(window.spawn(parent, wait_for_parent, fallback_scale_factor, host, host_methods)?, host_line))
    }

    fn size(&self) -> NativeSize<u32> {
        let view = self.shared.notes().view;
        let size = LogicalSize::<f32>::from(view.size.map(|side| side * view.zoom));
        NativeSize::from_size(size.into(), self.scale.load(Ordering::Relaxed).into())
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable().with_min_logical_size(View::MIN_SIZE.into())
    }
}

/// Lives for as long as one window is open.
struct Opening {
    window: Window,
    resizer: Option<Resizer>,
    /// The size to ask for again, as the host was given it before the scale was known.
    misjudged_size: Option<[f32; 2]>,
    zoom: f32,
    failed: bool,
}

impl Opening {
    /// In points, before zoom.
    fn ask_for_size(&mut self, size: [f32; 2]) {
        let (size, scale) =
            (LogicalSize::<f32>::from(size.map(|side| side * self.zoom)), self.window.scale.load(Ordering::Relaxed));
        self.resizer.iter_mut().for_each(|resizer| resizer.ask(size.into(), scale.into()));
    }
}

impl NiceEguiApp for Opening {
    fn build(&mut self, ctx: egui::Context, host: GuiContext, frame: &mut Frame) -> Result<(), HandlerError> {
        let Window { shared, editor, scale } = &self.window;
        // If this fails the window may well draw anyway, so it is no reason not to open.
        #[cfg(target_os = "linux")]
        let _ = super::first_frame::announce_mapped(frame.baseview_window());
        Editor::install(&ctx);
        frame.set_clear_color(theme::BACKGROUND.into());
        let system_scale = frame.baseview_window().size().scale_factor as f32;
        if scale.swap(system_scale, Ordering::Relaxed) != system_scale {
            self.misjudged_size = Some(shared.notes().view.size);
        }
        let mut editor = lock(editor);
        editor
            .get_or_insert_with(|| Editor::new(shared.clone(), host.clone(), presets::user_folder()))
            .session
            .connect(host);
        shared.telemetry.editor_is_open.store(true, Ordering::Relaxed);
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        if self.failed {
            ui.label("The editor met a fault. Descent is still playing; close this window and open it again.");
            return;
        }
        let mut editor = lock(&self.window.editor);
        // A fault in drawing must not take the user's unsaved song with it.
        self.failed =
            editor.as_mut().is_some_and(|editor| panic::catch_unwind(AssertUnwindSafe(|| editor.show(ui))).is_err());
        drop(editor);
        let new_size =
            |command: &ViewportCommand| if let ViewportCommand::InnerSize(size) = command { Some(*size) } else { None };
        let dragged = ui.ctx().viewport(|viewport| viewport.commands.iter().find_map(new_size));
        if let Some(size) = dragged.map(Into::into).or(self.misjudged_size.take()) {
            self.ask_for_size(size);
        }
        let space_bar = vec![Key::Character(" ".into())];
        frame.set_key_capture(if ui.ctx().text_edit_focused() {
            KeyCapture::CaptureAll
        } else {
            KeyCapture::IgnoreKeys(space_bar)
        });
    }

    fn resized(&mut self, size: WindowSize) {
        self.window.scale.store(size.scale_factor as f32 / self.zoom, Ordering::Relaxed);
        let view = &mut self.window.shared.notes().view;
        *view = View { size: [size.logical.width as f32, size.logical.height as f32], ..*view }.clamped();
    }

    fn zoom_factor_changed(&mut self, zoom: f32) {
        self.zoom = zoom;
        let size = self.window.shared.notes().view.size;
        self.ask_for_size(size);
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        let telemetry = &self.window.shared.telemetry;
        telemetry.editor_is_open.store(false, Ordering::Relaxed);
        if let Some(editor) =
            lock(&self.window.editor).as_mut().filter(|_| !telemetry.is_closing.load(Ordering::SeqCst))
        {
            editor.session.end_drag();
        }
    }
}
