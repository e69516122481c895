//! Exports what a VST3 host finds in the library: Descent, or in the second bundle Descent Multi.
//!
//! Some hosts refuse a bundle of two classes, and the framework's own export has no place for
//! the shim.

use std::ffi::c_void;
use std::ptr;

use nice_plug::wrapper::setup_logger;
use nice_plug::wrapper::vst3::PluginInfo;
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactory3,
    IPluginFactory3Trait, IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo,
    kInvalidArgument, kResultOk, tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComWrapper};

use super::{Descent, new_instance};
use crate::host::shim;

/// The two bundles are one library, but for the last letter here, which the bundler turns to `M`.
/// That spares a second build, and a renamed bundle is still the plugin that songs ask for.
static EDITION: [u8; 23] = *b"Descent VST3 edition: S";

/// A bundle has one class, and this is its index.
const ONLY_CLASS: i32 = 0;

struct Factory<const MULTI: bool> {
    plugin: PluginInfo,
}

impl<const MULTI: bool> Class for Factory<MULTI> {
    type Interfaces = (IPluginFactory, IPluginFactory2, IPluginFactory3);
}

impl<const MULTI: bool> Factory<MULTI> {
    fn create() -> *mut IPluginFactory {
        let plugin = PluginInfo::for_plugin::<Descent<MULTI>>();
        let factory = ComWrapper::new(Self { plugin });
        factory
            .to_com_ptr()
            .map_or(ptr::null_mut(), |factory| factory.into_raw())
    }
}

/// # Safety
///
/// `place` is null, or has room for the answer.
unsafe fn answer<T>(class: i32, place: *mut T, value: T) -> tresult {
    if class != ONLY_CLASS || place.is_null() {
        return kInvalidArgument;
    }
    // SAFETY: the caller promises room for the answer, and `place` is not null.
    unsafe { place.write(value) };
    kResultOk
}

// SAFETY, here and below: a host passes pointers that are null or valid, as VST3 has it.
impl<const MULTI: bool> IPluginFactoryTrait for Factory<MULTI> {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        unsafe { answer(ONLY_CLASS, info, self.plugin.create_factory_info()) }
    }

    unsafe fn countClasses(&self) -> i32 {
        1
    }

    unsafe fn getClassInfo(&self, class: i32, info: *mut PClassInfo) -> tresult {
        unsafe { answer(class, info, self.plugin.create_class_info()) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        place: *mut *mut c_void,
    ) -> tresult {
        if interface.is_null() || place.is_null() {
            return kInvalidArgument;
        }
        let wanted_class = unsafe { class.cast::<[u8; 16]>().as_ref() };
        if wanted_class != Some(self.plugin.cid) {
            return kInvalidArgument;
        }
        let Some(component) = shim::vst3::create::<Descent<MULTI>>(new_instance()) else {
            return kInvalidArgument;
        };
        unsafe {
            let unknown = component.as_ptr().cast::<FUnknown>();
            let query_interface = (*(*unknown).vtbl).queryInterface;
            query_interface(unknown, interface.cast(), place)
        }
    }
}

impl<const MULTI: bool> IPluginFactory2Trait for Factory<MULTI> {
    unsafe fn getClassInfo2(&self, class: i32, info: *mut PClassInfo2) -> tresult {
        unsafe { answer(class, info, self.plugin.create_class_info_2()) }
    }
}

impl<const MULTI: bool> IPluginFactory3Trait for Factory<MULTI> {
    unsafe fn getClassInfoUnicode(&self, class: i32, info: *mut PClassInfoW) -> tresult {
        unsafe { answer(class, info, self.plugin.create_class_info_unicode()) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}

#[unsafe(no_mangle)]
extern "system" fn GetPluginFactory() -> *mut IPluginFactory {
    // SAFETY: it is a static. A plain read would be folded into the value that was compiled.
    let edition = unsafe { ptr::read_volatile(&raw const EDITION) };
    if edition.ends_with(b"M") {
        Factory::<true>::create()
    } else {
        Factory::<false>::create()
    }
}

/// Exports the functions that a host calls when it loads the library and before it unloads it. Each
/// system has its own names for them.
macro_rules! entry_and_exit {
    ($entry:ident, $exit:ident) => {
        #[unsafe(no_mangle)]
        extern "system" fn $entry() -> bool {
            setup_logger::<Descent>();
            true
        }

        #[unsafe(no_mangle)]
        extern "system" fn $exit() -> bool {
            true
        }
    };
}

#[cfg(target_os = "linux")]
entry_and_exit!(ModuleEntry, ModuleExit);
#[cfg(target_os = "macos")]
entry_and_exit!(bundleEntry, bundleExit);
#[cfg(windows)]
entry_and_exit!(InitDll, ExitDll);
