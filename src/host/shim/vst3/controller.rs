//! Mends what a VST3 host hears of the parameters.

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IComponentHandler, IEditController, IEditControllerVtbl, ParameterInfo,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{IBStream, kResultOk, tresult};

use super::Mended;
use crate::state::lock;

pub fn mend(original: IEditControllerVtbl) -> IEditControllerVtbl {
    IEditControllerVtbl {
        setComponentHandler: set_component_handler,
        setComponentState: set_component_state,
        getParameterInfo: parameter_info,
        ..original
    }
}

unsafe extern "system" fn set_component_handler(
    this: *mut IEditController,
    handler: *mut IComponentHandler,
) -> tresult {
    // SAFETY: this is one of our methods. We take a reference of our own to the host's handler, and
    // pass on the host's own call.
    unsafe {
        let Mended { original, shim, .. } = Mended::behind((*this).vtbl);
        *lock(&shim.handler) = ComRef::from_raw(handler).map(|handler| handler.to_com_ptr());
        (original.setComponentHandler)(this, handler)
    }
}

/// The host calls this on its main thread once it has loaded a state. Unless it is asked to read the
/// values again, it goes on showing the old ones and may write them back.
unsafe extern "system" fn set_component_state(
    this: *mut IEditController,
    state: *mut IBStream,
) -> tresult {
    // SAFETY: this is one of our methods, and passes on the host's own call.
    unsafe {
        let Mended { original, shim, .. } = Mended::behind((*this).vtbl);
        let result = (original.setComponentState)(this, state);
        shim.refresh_host();
        result
    }
}

unsafe extern "system" fn parameter_info(
    this: *mut IEditController,
    index: i32,
    info: *mut ParameterInfo,
) -> tresult {
    // SAFETY: this is one of our methods, and passes on the host's own call. The framework has
    // filled `info` if it succeeds.
    unsafe {
        let Mended { original, .. } = Mended::behind((*this).vtbl);
        let result = (original.getParameterInfo)(this, index, info);
        if result == kResultOk
            && let Some(info) = info.as_mut()
        {
            mend_midi_parameter(info);
        }
        result
    }
}

/// MIDI controllers come through 2,080 hidden parameters, so the host must be allowed to write them.
///
/// "MIDI Ch. 1 CC 7" also becomes "MIDI CC 1|7". pedalboard skips titles that begin so, as JUCE's
/// do. Any other it probes two thousand times, and it then takes minutes to load the plugin.
fn mend_midi_parameter(info: &mut ParameterInfo) {
    let title = String::from_utf16_lossy(&info.title);
    let Some(rest) = title.strip_prefix("MIDI Ch. ") else {
        return;
    };
    let name = format!("MIDI CC {}", rest.replace(" CC ", "|"));
    for (place, unit) in info.title.iter_mut().zip(name.encode_utf16()) {
        *place = unit;
    }
    info.shortTitle = info.title;
    info.flags &= !ParameterFlags_::kIsReadOnly;
}
