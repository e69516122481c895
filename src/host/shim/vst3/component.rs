//! Notes what the host turns on and off, which the framework does not pass on.

use std::sync::atomic::Ordering;

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    BusDirections_, IComponent, IComponentVtbl, MediaTypes_,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{TBool, kResultOk, tresult};

use super::Mended;

pub fn mend(original: IComponentVtbl) -> IComponentVtbl {
    IComponentVtbl {
        activateBus: activate_bus,
        setActive: set_active,
        ..original
    }
}

unsafe extern "system" fn activate_bus(
    this: *mut IComponent,
    media: i32,
    direction: i32,
    bus: i32,
    on: TBool,
) -> tresult {
    // SAFETY: this is one of our methods.
    let Mended { original, shim, .. } = unsafe { Mended::behind((*this).vtbl) };
    // The constants are signed on Windows and unsigned elsewhere.
    let is_output = i64::from(media) == i64::from(MediaTypes_::kAudio)
        && i64::from(direction) == i64::from(BusDirections_::kOutput);
    if is_output {
        shim.buses.turn(bus, on != 0);
    }
    // SAFETY: this passes on the host's own call.
    unsafe { (original.activateBus)(this, media, direction, bus, on) }
}

unsafe extern "system" fn set_active(this: *mut IComponent, on: TBool) -> tresult {
    // SAFETY: this is one of our methods.
    let Mended { original, shim, .. } = unsafe { Mended::behind((*this).vtbl) };
    // SAFETY: this passes on the host's own call.
    let result = unsafe { (original.setActive)(this, on) };
    let is_active = on != 0 && result == kResultOk;
    shim.is_active.store(is_active, Ordering::Release);
    // Hosts on JUCE 6, such as pedalboard, keep their old values whatever a block tells them, and
    // write those back when they start the plugin again.
    if !is_active && shim.has_set_values.swap(false, Ordering::Relaxed) {
        shim.refresh_host();
    }
    result
}
