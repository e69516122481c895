//! Does what is particular to Linux with X11.

mod drag;
mod drop_relay;
mod keys;
mod repeats;
mod server;

use std::cell::RefCell;
use std::path::Path;

use baseview::WindowContext;
use baseview::dpi::PhysicalPosition;
use keyboard_types::KeyboardEvent;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use self::drag::Drag;
use self::drop_relay::DropRelay;
use crate::host::workarounds::first_frame;

/// A host that has no display still gets an editor, which it will not open.
pub fn why_no_window() -> Option<&'static str> {
    None
}

pub fn likely_scale() -> f64 {
    1.0
}

pub fn scale_of(window: &WindowContext) -> f64 {
    window.scale_factor()
}

pub fn find_console() {}

pub fn alert(_: &str) {}

/// The window works without any of this, so a failure here is no reason not to open it.
pub struct Desktop {
    window: Option<u32>,
    relay: Option<DropRelay>,
    drag: RefCell<Option<Drag>>,
}

impl Desktop {
    pub fn new(window: &WindowContext) -> Self {
        repeats::keep_held_keys_down(window);
        let window = match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Xcb(handle)) => Some(handle.window.get()),
            Ok(RawWindowHandle::Xlib(handle)) => handle.window.try_into().ok(),
            _ => None,
        };
        if let Some(window) = window {
            _ = first_frame::announce_mapped(window);
        }
        Self {
            window,
            relay: window.and_then(|window| DropRelay::start(window).ok()),
            drag: RefCell::default(),
        }
    }

    pub fn every_second(&self) {
        if let Some(relay) = &self.relay {
            _ = relay.follow_window();
        }
    }

    pub fn follow_layout(&self, event: &mut KeyboardEvent) {
        if let Some(relay) = &self.relay {
            _ = keys::follow_layout(relay.server(), event);
        }
    }

    /// Unless the window itself has the focus, X11 gives it keys only while it is under the pointer.
    pub fn do_keys_follow_the_pointer(&self) -> bool {
        let Some(relay) = &self.relay else {
            return false;
        };
        relay.server().focus().ok() != self.window
    }

    /// Returns `None`, as the windowing library's events carry the pointer's position here.
    pub fn pointer_of_event(&self) -> Option<PhysicalPosition<f64>> {
        None
    }

    pub fn drop_point(&self, given: PhysicalPosition<f64>) -> PhysicalPosition<f64> {
        given
    }

    /// Starts the drag, and returns at once.
    pub fn drag_out(&self, file: &Path) {
        // The last drag ends before the next one starts.
        drop(self.drag.take());
        self.drag.replace(Drag::start(file).ok());
    }
}
