//! The framework's window handle, with our own way of asking the host for another size.
//!
//! Under X11 the framework resizes its window and tells the host once that has happened. In a GTK
//! host such as Ardour it never happens, as only the host may resize the window. So we ask first.

use std::cell::RefCell;
use std::sync::{Arc, Mutex};

use nice_plug::editor::dpi::{NativeSize, Size};
use nice_plug::editor::{
    EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, ParentWindowHandle, SpawnedEditor,
};
use nice_plug_egui::EguiEditorHandle;
use nice_plug_egui::baseview::{self, Error};

use crate::state::lock;

/// A size and the system's scale, on their way from the window's thread to the host's.
type Wish = Arc<Mutex<Option<(Size, f64)>>>;

/// The window thread's end.
pub struct Resizer {
    wish: Wish,
    main_thread: Box<dyn HostMainThreadCaller>,
}

impl Resizer {
    pub fn ask(&mut self, size: Size, scale: f64) {
        *lock(&self.wish) = Some((size, scale));
        self.main_thread.call_main_thread();
    }
}

/// The main thread's end.
pub struct HostLine {
    wish: Wish,
    callbacks: RefCell<Box<dyn HostCallbacks>>,
}

pub fn split(host: HostMethods) -> (Resizer, HostLine) {
    let wish = Wish::default();
    (
        Resizer { wish: wish.clone(), main_thread: host.main_thread_caller },
        HostLine { wish, callbacks: host.callbacks.into() },
    )
}

pub struct Handle(EguiEditorHandle);

impl Handle {
    pub fn wrap(spawned: SpawnedEditor<EguiEditorHandle>, host: Option<HostLine>) -> SpawnedEditor<Self> {
        SpawnedEditor { handle: Self(spawned.handle), window: (spawned.window, host) }
    }
}

impl EditorHandle for Handle {
    type Window = (baseview::Window, Option<HostLine>);
    type Error = Error;

    fn host_main_thread_callback(&self, (window, host): &Self::Window) {
        self.0.host_main_thread_callback(window);
        let Some(host) = host else { return };
        let wish = lock(&host.wish).take();
        if let (Some((size, scale)), Ok(mut callbacks)) = (wish, host.callbacks.try_borrow_mut()) {
            // If the host refuses, the editor scrolls.
            _ = callbacks.request_resize(size, scale);
        }
    }

    fn run_until_closed((window, _): Self::Window) -> Result<(), Error> {
        EguiEditorHandle::run_until_closed(window)
    }

    fn set_parent(&self, parent: ParentWindowHandle, (window, _): &Self::Window) -> Result<(), Error> {
        self.0.set_parent(parent, window)
    }

    fn show(&self, (window, _): &Self::Window) -> Result<(), Error> {
        self.0.show(window)
    }

    fn hide(&self, (window, _): &Self::Window) -> Result<(), Error> {
        self.0.hide(window)
    }

    fn set_size(&self, size: NativeSize<u32>, (window, _): &Self::Window) -> Result<(), Error> {
        self.0.set_size(size, window)
    }

    fn adjust_size(&self, size: NativeSize<u32>, (window, _): &Self::Window) -> Option<NativeSize<u32>> {
        self.0.adjust_size(size, window)
    }

    fn set_fallback_scale_factor(&self, scale: f64, (window, _): &Self::Window) -> Result<(), Error> {
        self.0.set_fallback_scale_factor(scale, window)
    }

    fn state_changed(&self) {
        self.0.state_changed();
    }

    fn param_value_changed(&self, id: &str, value: f32) {
        self.0.param_value_changed(id, value);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.0.param_modulation_changed(id, offset);
    }
}
