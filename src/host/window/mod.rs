//! Puts the editor in a window. Each opening makes a new one, and the editor outlives them all.
//!
//! The framework's own egui window cannot serve. It fixes its size before the host has loaded the
//! saved one, and it discards dropped files and the places of keys.

mod canvas;
mod fonts;
mod handle;
mod host_keys;
mod input;
mod link;
mod slot;
mod surface;
#[cfg(test)]
mod tests;

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use atomic_float::AtomicF64;
use baseview::WindowSettings;
use baseview::gl::GlConfig;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, Size};
use nice_plug::editor::{HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor};

use self::handle::{Handle, Opened};
use self::link::Link;
use self::slot::EditorSlot;
use self::surface::Surface;
use super::instance::Instance;
use super::system;
use crate::state::{View, lock};

#[derive(Clone)]
pub struct Window {
    instance: Arc<Instance>,
    editor: Arc<EditorSlot>,
    /// This is the system's scale in pixels to a point, as the host last heard of it.
    scale: Arc<AtomicF64>,
}

impl Window {
    pub fn new(instance: Arc<Instance>) -> Self {
        Self {
            editor: Arc::new(EditorSlot::new(instance.clone())),
            instance,
            scale: Arc::new(AtomicF64::new(system::likely_scale())),
        }
    }

    fn saved_size(&self) -> Size {
        let view = *self.instance.shared.view();
        LogicalSize::<f32>::from(view.size.map(|side| side * view.zoom)).into()
    }

    fn opening_size(&self) -> Size {
        if cfg!(windows) {
            self.native_size().into()
        } else {
            self.saved_size()
        }
    }

    fn native_size(&self) -> NativeSize<u32> {
        NativeSize::from_size(self.saved_size(), self.scale.load(Ordering::Relaxed))
    }
}

impl nice_plug::editor::Editor for Window {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale_factor: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let (bell, callbacks) = match host {
            Some(host) => (Some(host.main_thread_caller), Some(host.callbacks)),
            None => (None, None),
        };
        let link = Arc::new(Link::new(self.instance.clone(), context, bell));
        self.editor.connect(link.clone());
        let settings = WindowSettings::new()
            .with_title("Descent")
            .with_size(self.opening_size())
            .with_resizable(true)
            .with_min_size::<Size>(Some(
                LogicalSize::<f32>::from(View::smallest_window()).into(),
            ))
            .with_parent(parent.as_ref())
            .with_wait_for_parent(wait_for_parent)
            .with_fallback_scale_factor(fallback_scale_factor)
            .with_gl_config(GlConfig::default());
        let owner = self.clone();
        let surface_link = link.clone();
        let make_surface = move |window| Surface::new(window, owner, surface_link);
        let window = baseview::Window::create(settings, make_surface).inspect_err(|error| {
            *lock(&self.instance.window_fault) = Some(error.to_string());
        })?;
        let handle = Handle {
            repaint: self.instance.shared.telemetry.repaint.clone(),
            limits: self.resize_hint(),
            keys: link.keys.clone(),
        };
        Ok(SpawnedEditor {
            handle,
            window: Opened::new(window, callbacks, link, self.editor.clone()),
        })
    }

    fn size(&self) -> NativeSize<u32> {
        self.native_size()
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::resizable().with_min_logical_size(View::smallest_window().into())
    }

    unsafe fn assume_standalone_in_process(&self) {
        // SAFETY: the caller promises the same.
        unsafe { baseview::assume_standalone_in_process() };
    }
}
