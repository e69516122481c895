//! macOS. This file is type-checked, and has never been run.

use std::path::Path;

use baseview::WindowContext;
use keyboard_types::KeyboardEvent;
use objc2::runtime::AnyObject;
use objc2::{class, msg_send, sel};
use objc2_foundation::{NSPoint, NSRect, NSSize, NSString};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

/// The windowing library paces its frames by a call that came with macOS 14, and makes it
/// unguarded.
pub fn why_no_window() -> Option<&'static str> {
    // SAFETY: every class answers this, with a boolean.
    let has_it: bool = unsafe {
        msg_send![class!(NSView), instancesRespondToSelector: sel!(displayLinkWithTarget:selector:)]
    };
    if has_it {
        None
    } else {
        Some("the editor needs macOS 14 or later")
    }
}

/// Sizes here are in points.
pub fn likely_scale() -> f64 {
    1.0
}

pub fn scale_of(window: &WindowContext) -> f64 {
    window.scale_factor()
}

pub fn find_console() {}

pub fn alert(_: &str) {}

pub struct Desktop(WindowContext);

impl Desktop {
    pub fn new(window: &WindowContext) -> Self {
        Self(window.clone())
    }

    pub fn every_second(&self) {}

    pub fn follow_layout(&self, _: &mut KeyboardEvent) {}

    pub fn is_only_repeating(&self, _: &KeyboardEvent) -> bool {
        false
    }

    pub fn drag_out(&self, file: &Path) {
        let Ok(RawWindowHandle::AppKit(handle)) =
            self.0.window_handle().map(|handle| handle.as_raw())
        else {
            return;
        };
        let view = handle.ns_view.as_ptr().cast::<AnyObject>();
        let path = NSString::from_str(&file.to_string_lossy());
        // SAFETY: the view is open, this is its thread, and the types are those that AppKit
        // declares.
        unsafe {
            let app: *mut AnyObject = msg_send![class!(NSApplication), sharedApplication];
            let event: *mut AnyObject = msg_send![app, currentEvent];
            if !event.is_null() {
                let in_window: NSPoint = msg_send![event, locationInWindow];
                let no_view = std::ptr::null::<AnyObject>();
                let origin: NSPoint = msg_send![view, convertPoint: in_window, fromView: no_view];
                let icon = NSRect::new(origin, NSSize::new(32.0, 32.0));
                let _: bool = msg_send![
                    view, dragFile: &*path, fromRect: icon, slideBack: true, event: event
                ];
            }
        }
    }
}
