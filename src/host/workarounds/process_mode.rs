//! Lets a VST3 know of a bounce when it begins, and not when the next thing does.
//!
//! The framework's `setupProcessing` hands on the mode of the call before it, so it is called twice.

use std::sync::OnceLock;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IAudioProcessor, IAudioProcessorVtbl, ProcessSetup,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{kInternalError, tresult};

struct Tables {
    mended: IAudioProcessorVtbl,
    original: &'static IAudioProcessorVtbl,
}

/// Descent and Descent Multi each have their own tables.
static TABLES: [OnceLock<Tables>; 2] = [const { OnceLock::new() }; 2];

/// # Safety
///
/// The interface is that of a new instance of that edition, with the framework's own table, which
/// no other thread has yet.
pub unsafe fn keep_current<const MULTI: bool>(processor: *mut IAudioProcessor) {
    // SAFETY: the caller promises a new, unshared instance. The framework's own table is static.
    unsafe {
        let original = &*(*processor).vtbl;
        let tables = TABLES[usize::from(MULTI)].get_or_init(|| Tables {
            mended: IAudioProcessorVtbl {
                setupProcessing: set_up_twice::<MULTI>,
                ..*original
            },
            original,
        });
        (*processor).vtbl = &tables.mended;
    }
}

unsafe extern "system" fn set_up_twice<const MULTI: bool>(
    this: *mut IAudioProcessor,
    setup: *mut ProcessSetup,
) -> tresult {
    let Some(tables) = TABLES[usize::from(MULTI)].get() else {
        return kInternalError;
    };
    // SAFETY: this passes on the host's own call.
    unsafe {
        (tables.original.setupProcessing)(this, setup);
        (tables.original.setupProcessing)(this, setup)
    }
}
