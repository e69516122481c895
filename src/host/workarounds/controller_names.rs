//! Gives the 2,080 hidden parameters that carry MIDI controllers in VST3 the names that hosts know.
//!
//! pedalboard skips those that begin with "MIDI CC ", as JUCE's do. Under the framework's own names
//! it probes each one two thousand times, and takes minutes to load the plugin.

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IEditController, IEditControllerVtbl, ParameterInfo,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{kResultOk, tresult};

/// The table comes first, so that an interface's pointer to it is also one to the whole.
#[repr(C)]
struct Renamer {
    table: IEditControllerVtbl,
    original: &'static IEditControllerVtbl,
}

/// The table, 152 bytes, is never freed, as only the framework knows when the instance is.
///
/// # Safety
///
/// The interface is that of a new instance, which no other thread has yet.
pub unsafe fn rename(controller: *mut IEditController) {
    // SAFETY: the caller promises a new, unshared instance. The framework's own table is static.
    unsafe {
        let original = &*(*controller).vtbl;
        let table = IEditControllerVtbl {
            getParameterInfo: parameter_info,
            ..*original
        };
        (*controller).vtbl = Box::into_raw(Box::new(Renamer { table, original })).cast();
    }
}

unsafe extern "system" fn parameter_info(
    this: *mut IEditController,
    index: i32,
    info: *mut ParameterInfo,
) -> tresult {
    // SAFETY: only a renamer's table leads here, and the framework has filled `info` if it
    // succeeds.
    unsafe {
        let renamer = &*(*this).vtbl.cast::<Renamer>();
        let result = (renamer.original.getParameterInfo)(this, index, info);
        if result == kResultOk
            && let Some(info) = info.as_mut()
        {
            retitle(info);
        }
        result
    }
}

/// "MIDI Ch. 1 CC 7" becomes "MIDI CC 1|7". Any other title stays.
fn retitle(info: &mut ParameterInfo) {
    let title = String::from_utf16_lossy(&info.title);
    let Some(rest) = title.strip_prefix("MIDI Ch. ") else {
        return;
    };
    let name = format!("MIDI CC {}", rest.replace(" CC ", "|"));
    for (place, unit) in info.title.iter_mut().zip(name.encode_utf16()) {
        *place = unit;
    }
    info.shortTitle = info.title;
}
