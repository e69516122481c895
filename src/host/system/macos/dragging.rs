//! Makes the objects that AppKit needs for dragging a file out of the window.

use objc2::rc::{Allocated, Retained};
use objc2::runtime::{AnyObject, NSObject};
use objc2::{AnyThread, class, define_class, msg_send};
use objc2_foundation::{NSPoint, NSRect, NSSize, NSString};

/// This is AppKit's `NSDragOperationCopy`.
const COPY: usize = 1;
const ICON_POINTS: f64 = 32.0;

define_class!(
    // SAFETY: NSObject may be subclassed, and this class has no fields and no `Drop`. It is given no
    // name, so that Descent and Descent Multi can share one class in one process.
    #[unsafe(super(NSObject))]
    pub struct DragSource;

    impl DragSource {
        // SAFETY: The signature is that of `NSDraggingSource`'s one required method.
        #[unsafe(method(draggingSession:sourceOperationMaskForDraggingContext:))]
        fn allowed_operations(&self, _session: *mut AnyObject, _context: isize) -> usize {
            COPY
        }
    }
);

impl DragSource {
    pub fn new() -> Retained<Self> {
        // SAFETY: NSObject's `init` takes nothing, and returns the object.
        unsafe { msg_send![Self::alloc(), init] }
    }
}

/// Returns an item that carries the file's URL, and shows its icon at `pointer`.
pub fn dragging_item(path: &NSString, pointer: NSPoint) -> Retained<AnyObject> {
    let corner = NSPoint::new(pointer.x - ICON_POINTS / 2.0, pointer.y - ICON_POINTS / 2.0);
    let frame = NSRect::new(corner, NSSize::new(ICON_POINTS, ICON_POINTS));
    // SAFETY: The types are those that AppKit declares, and none of these calls returns nil.
    unsafe {
        let url: Retained<AnyObject> = msg_send![class!(NSURL), fileURLWithPath: path];
        let workspace: Retained<AnyObject> = msg_send![class!(NSWorkspace), sharedWorkspace];
        let icon: Retained<AnyObject> = msg_send![&*workspace, iconForFile: path];
        let item: Allocated<AnyObject> = msg_send![class!(NSDraggingItem), alloc];
        let item: Retained<AnyObject> = msg_send![item, initWithPasteboardWriter: &*url];
        let () = msg_send![&*item, setDraggingFrame: frame, contents: &*icon];
        item
    }
}
