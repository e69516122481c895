//! Does what is particular to macOS. This file is type-checked, and has never been run.

mod dragging;

use std::cell::RefCell;
use std::path::Path;
use std::ptr;

use baseview::WindowContext;
use baseview::dpi::PhysicalPosition;
use keyboard_types::KeyboardEvent;
use objc2::rc::Retained;
use objc2::runtime::AnyObject;
use objc2::{class, msg_send, sel};
use objc2_foundation::{NSPoint, NSRect, NSString};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};

use self::dragging::{DragSource, dragging_item};
use super::flipped::View;

/// These are AppKit's types of event for the left button going down, the right one going down, a
/// drag with the left, and the wheel.
const LEFT_DOWN: usize = 1;
const RIGHT_DOWN: usize = 3;
const LEFT_DRAGGED: usize = 6;
const WHEEL: usize = 22;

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

/// The scale is 1, as macOS gives sizes in points.
pub fn likely_scale() -> f64 {
    1.0
}

pub fn scale_of(window: &WindowContext) -> f64 {
    window.scale_factor()
}

pub fn find_console() {}

pub fn alert(_: &str) {}

pub struct Desktop {
    window: WindowContext,
    /// This keeps the left button's last press or drag, as AppKit begins a drag only from one.
    mouse_event: RefCell<Option<Retained<AnyObject>>>,
    /// AppKit asks this what a drag may do, for as long as the drag lasts.
    drag_source: Retained<DragSource>,
}

// SAFETY, throughout: the view is open, this is its thread, and the types are those that AppKit
// declares.
impl Desktop {
    pub fn new(window: &WindowContext) -> Self {
        Self {
            window: window.clone(),
            mouse_event: RefCell::default(),
            drag_source: DragSource::new(),
        }
    }

    pub fn every_second(&self) {}

    pub fn follow_layout(&self, _: &mut KeyboardEvent) {}

    pub fn do_keys_follow_the_pointer(&self) -> bool {
        false
    }

    /// The windowing library gives a press no position, and follows the pointer only in the key
    /// window. So the first click after using the DAW would land where the pointer last was.
    pub fn pointer_of_event(&self) -> Option<PhysicalPosition<f64>> {
        let app: *mut AnyObject = unsafe { msg_send![class!(NSApplication), sharedApplication] };
        let event: Option<Retained<AnyObject>> = unsafe { msg_send![app, currentEvent] };
        let event = event?;
        let kind: usize = unsafe { msg_send![&*event, type] };
        if matches!(kind, LEFT_DOWN | LEFT_DRAGGED) {
            self.mouse_event.replace(Some(event.clone()));
        }
        if !matches!(kind, LEFT_DOWN | RIGHT_DOWN | WHEEL) {
            return None;
        }
        let in_window: NSPoint = unsafe { msg_send![&*event, locationInWindow] };
        Some(self.view()?.pixel_at(in_window.x, in_window.y))
    }

    /// The windowing library gives a drop's point in the window, scaled but not flipped.
    pub fn drop_point(&self, given: PhysicalPosition<f64>) -> PhysicalPosition<f64> {
        self.view().map_or(given, |view| {
            view.pixel_at(given.x / view.scale, given.y / view.scale)
        })
    }

    pub fn drag_out(&self, file: &Path) {
        let (Some(view), Some(event)) = (self.ns_view(), self.mouse_event.take()) else {
            return;
        };
        let path = NSString::from_str(&file.to_string_lossy());
        let in_window: NSPoint = unsafe { msg_send![&*event, locationInWindow] };
        let pointer: NSPoint =
            unsafe { msg_send![view, convertPoint: in_window, fromView: ptr::null::<AnyObject>()] };
        let item = dragging_item(&path, pointer);
        // The older `dragFile:` works only inside `mouseDown:`, and this is called from a timer.
        unsafe {
            let items: Retained<AnyObject> = msg_send![class!(NSArray), arrayWithObject: &*item];
            let _: *mut AnyObject = msg_send![
                view,
                beginDraggingSessionWithItems: &*items,
                event: &*event,
                source: &*self.drag_source
            ];
        }
    }

    fn view(&self) -> Option<View> {
        let view = self.ns_view()?;
        let bounds: NSRect = unsafe { msg_send![view, bounds] };
        let in_window: NSRect =
            unsafe { msg_send![view, convertRect: bounds, toView: ptr::null::<AnyObject>()] };
        Some(View {
            left: in_window.origin.x,
            bottom: in_window.origin.y,
            height: in_window.size.height,
            scale: self.window.scale_factor(),
        })
    }

    fn ns_view(&self) -> Option<*mut AnyObject> {
        match self.window.window_handle().ok()?.as_raw() {
            RawWindowHandle::AppKit(handle) => Some(handle.ns_view.as_ptr().cast()),
            _ => None,
        }
    }
}
