//! Does what is particular to Windows.

use std::path::Path;

use baseview::WindowContext;
use baseview::dpi::PhysicalPosition;
use keyboard_types::KeyboardEvent;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use windows::Win32::Foundation::{
    DRAGDROP_S_CANCEL, DRAGDROP_S_DROP, DRAGDROP_S_USEDEFAULTCURSORS, HWND, S_OK,
};
use windows::Win32::System::Com::IDataObject;
use windows::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE,
};
use windows::Win32::System::Ole::{
    DROPEFFECT, DROPEFFECT_COPY, DoDragDrop, IDropSource, IDropSource_Impl,
};
use windows::Win32::System::SystemServices::{MK_LBUTTON, MODIFIERKEYS_FLAGS};
use windows::Win32::UI::HiDpi::{GetDpiForSystem, GetDpiForWindow};
use windows::Win32::UI::Input::KeyboardAndMouse::ReleaseCapture;
use windows::Win32::UI::Shell::{BHID_DataObject, IShellItem, SHCreateItemFromParsingName};
use windows::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MessageBoxW};
use windows_core::{BOOL, HRESULT, HSTRING, implement, w};

/// A scale of 1 has this many dots per inch.
const BASE_DPI: u32 = 96;

pub fn why_no_window() -> Option<&'static str> {
    None
}

/// Returns 1 in a host that leaves the scaling to Windows.
pub fn likely_scale() -> f64 {
    // SAFETY: it takes nothing and cannot fail.
    let dpi = unsafe { GetDpiForSystem() };
    f64::from(dpi) / f64::from(BASE_DPI)
}

/// The windowing library's own answer is wrong before Windows 10 1803 and in Wine 8, where it mixes
/// up the kinds of awareness of scale.
pub fn scale_of(window: &WindowContext) -> f64 {
    let Ok(RawWindowHandle::Win32(handle)) = window.window_handle().map(|handle| handle.as_raw())
    else {
        return 1.0;
    };
    // SAFETY: for a window that is gone it gives 0.
    let dpi = unsafe { GetDpiForWindow(HWND(handle.hwnd.get() as _)) };
    f64::from(dpi.max(BASE_DPI)) / f64::from(BASE_DPI)
}

/// The program has no console of its own, so that the app opens without one.
pub fn find_console() {
    // SAFETY: it takes no pointer. Output that was redirected stays so.
    _ = unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
}

pub fn alert(message: &str) {
    // SAFETY: both texts outlive the call.
    unsafe {
        if GetStdHandle(STD_ERROR_HANDLE).is_err() {
            MessageBoxW(None, &HSTRING::from(message), w!("Descent"), MB_ICONERROR);
        }
    }
}

pub struct Desktop;

impl Desktop {
    pub fn new(_: &WindowContext) -> Self {
        Self
    }

    pub fn every_second(&self) {}

    pub fn follow_layout(&self, _: &mut KeyboardEvent) {}

    pub fn do_keys_follow_the_pointer(&self) -> bool {
        false
    }

    /// Returns `None`, as the windowing library's events carry the pointer's position here.
    pub fn pointer_of_event(&self) -> Option<PhysicalPosition<f64>> {
        None
    }

    pub fn drop_point(&self, given: PhysicalPosition<f64>) -> PhysicalPosition<f64> {
        given
    }

    /// Returns once the file has been dropped. The window gets its messages meanwhile.
    pub fn drag_out(&self, file: &Path) {
        // SAFETY: OLE is set up on this thread, as the window takes drops, and all that is passed
        // outlives the calls.
        unsafe {
            // The windowing library answers the loss of its capture by releasing whoever has it then.
            _ = ReleaseCapture();
            let item = SHCreateItemFromParsingName::<_, _, IShellItem>(&HSTRING::from(file), None);
            if let Ok(data) =
                item.and_then(|item| item.BindToHandler::<_, IDataObject>(None, &BHID_DataObject))
            {
                _ = DoDragDrop(
                    &data,
                    &IDropSource::from(Source),
                    DROPEFFECT_COPY,
                    &mut DROPEFFECT::default(),
                );
            }
        }
    }
}

#[implement(IDropSource)]
struct Source;

impl IDropSource_Impl for Source_Impl {
    fn QueryContinueDrag(&self, escape: BOOL, held: MODIFIERKEYS_FLAGS) -> HRESULT {
        match (escape.as_bool(), held.contains(MK_LBUTTON)) {
            (true, _) => DRAGDROP_S_CANCEL,
            (false, true) => S_OK,
            (false, false) => DRAGDROP_S_DROP,
        }
    }

    fn GiveFeedback(&self, _: DROPEFFECT) -> HRESULT {
        DRAGDROP_S_USEDEFAULTCURSORS
    }
}
