//! Asks X11 not to lift a held key before each repeat, which would strike a pad again.

use std::ptr;

use baseview::WindowContext;
use raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use x11_dl::xlib::{True, Xlib};

/// The setting holds only for the window's own connection, so the host's keys are unaffected.
pub fn keep_held_keys_down(window: &WindowContext) {
    let handle = window.display_handle().map(|handle| handle.as_raw());
    if let Ok(RawDisplayHandle::Xlib(handle)) = handle
        && let Some(display) = handle.display
        && let Ok(xlib) = Xlib::open()
    {
        // SAFETY: the display is open as long as the window is, and the last argument may be null.
        unsafe {
            (xlib.XkbSetDetectableAutoRepeat)(display.as_ptr().cast(), True, ptr::null_mut())
        };
    }
}
