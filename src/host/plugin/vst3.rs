//! Exports what a VST3 host finds in the library: Descent, or in the second bundle Descent Multi.
//!
//! Some hosts refuse a bundle of two classes, and the framework's own export cannot take our
//! workarounds.

use std::ffi::c_void;
use std::ptr;

use nice_plug::wrapper::setup_logger;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IAudioProcessor, IComponent, IEditController,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    FIDString, FUnknown, IPluginFactory, IPluginFactory2, IPluginFactory2Trait, IPluginFactory3,
    IPluginFactory3Trait, IPluginFactoryTrait, PClassInfo, PClassInfo2, PClassInfoW, PFactoryInfo,
    kInvalidArgument, kResultOk, tresult,
};
use nice_plug::wrapper::vst3::vst3::{Class, ComWrapper};
use nice_plug::wrapper::vst3::{PluginInfo, Wrapper};

use super::Descent;
use crate::host::workarounds::{buses, controller_names, process_mode};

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
        let instance = ComWrapper::new(Wrapper::<Descent<MULTI>>::new());
        let Some(component) = instance.as_com_ref::<IComponent>() else {
            return kInvalidArgument;
        };
        let Some(processor) = instance.as_com_ref::<IAudioProcessor>() else {
            return kInvalidArgument;
        };
        let Some(controller) = instance.as_com_ref::<IEditController>() else {
            return kInvalidArgument;
        };
        unsafe {
            controller_names::rename(controller.as_ptr());
            process_mode::keep_current::<MULTI>(processor.as_ptr());
            if MULTI {
                buses::guard(component.as_ptr(), processor.as_ptr());
            }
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

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
    use nice_plug::wrapper::vst3::vst3::{ComPtr, Interface};

    use super::*;
    use crate::host::instance::Instance;
    use crate::host::plugin::PREPARED;
    use crate::patch::ParamId;
    use crate::state::lock;

    const FRAMES: usize = 256;

    const AUDIO: i32 = 0;
    const OUTPUT: i32 = 1;

    /// The host may have turned lane 2's bus on or off, or left it alone.
    enum Bus {
        Untouched,
        Off,
        On,
    }

    /// Says which of Main and lane 2's bus sound.
    #[derive(Debug, PartialEq)]
    enum Heard {
        Nowhere,
        OnMain,
        OnOwnBus,
        OnBoth,
    }

    fn create<const MULTI: bool>(instance: Arc<Instance>) -> ComPtr<IComponent> {
        // There is one place for a prepared instance, and tests run side by side.
        static TURN: Mutex<()> = Mutex::new(());
        let _turn = lock(&TURN);
        *lock(&PREPARED) = Some(instance);
        let class = PluginInfo::for_plugin::<Descent<MULTI>>().cid;
        let mut found = ptr::null_mut();
        // SAFETY: these are the first calls that a host makes.
        unsafe {
            let factory = ComPtr::from_raw(Factory::<MULTI>::create()).unwrap();
            let interface = IComponent::IID.as_ptr().cast();
            let result = factory.createInstance(class.as_ptr().cast(), interface, &mut found);
            assert_eq!(result, kResultOk);
            ComPtr::from_raw(found.cast()).unwrap()
        }
    }

    /// Plays lane 2 to its own bus, in a host that spoils its list of buses.
    fn play(own_bus: Bus, spoil: fn(&mut Vec<AudioBusBuffers>)) -> Heard {
        let instance = Instance::default();
        for (name, value) in [
            ("Clock", 2.0),
            ("Play", 1.0),
            ("L2 Solo", 1.0),
            ("L2 Rotation", 0.0),
            ("L2 Output", 1.0),
        ] {
            instance
                .params
                .set_without_host(ParamId::named(name).unwrap(), value);
        }
        let component = create::<true>(instance.into());
        let mut audio = [[[0.0_f32; FRAMES]; 2]; 9];
        let mut pointers = audio
            .each_mut()
            .map(|bus| bus.each_mut().map(|side| side.as_mut_ptr()));
        let bus = |sides: &mut [*mut f32; 2]| AudioBusBuffers {
            numChannels: 2,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 {
                channelBuffers32: sides.as_mut_ptr(),
            },
        };
        let mut buses = Vec::from_iter(pointers.iter_mut().map(bus));
        spoil(&mut buses);
        // SAFETY: these are a host's calls in their order, with buffers that outlive them.
        unsafe {
            let processor = component.cast::<IAudioProcessor>().unwrap();
            assert_eq!(component.getBusCount(AUDIO, OUTPUT), 9);
            if !matches!(own_bus, Bus::Untouched) {
                component.activateBus(AUDIO, OUTPUT, 2, 1);
            }
            if matches!(own_bus, Bus::Off) {
                component.activateBus(AUDIO, OUTPUT, 2, 0);
            }
            processor.setupProcessing(&mut ProcessSetup {
                maxSamplesPerBlock: FRAMES as i32,
                sampleRate: 48_000.0,
                ..std::mem::zeroed()
            });
            component.setActive(1);

            let mut data = ProcessData {
                numSamples: FRAMES as i32,
                numOutputs: buses.len() as i32,
                outputs: buses.as_mut_ptr(),
                ..std::mem::zeroed()
            };
            assert_eq!(processor.process(&mut data), kResultOk);
        }
        let sounds = |bus: usize| audio[bus][0].iter().any(|&sample| sample != 0.0);
        match (sounds(0), sounds(2)) {
            (false, false) => Heard::Nowhere,
            (true, false) => Heard::OnMain,
            (false, true) => Heard::OnOwnBus,
            (true, true) => Heard::OnBoth,
        }
    }

    fn make_null(bus: &mut AudioBusBuffers) {
        bus.__field0.channelBuffers32 = ptr::null_mut();
    }

    fn leave_noise(bus: &mut AudioBusBuffers) {
        // SAFETY: the list has a channel, and that has a frame.
        unsafe { bus.__field0.channelBuffers32.read().write(0.5) };
    }

    fn make_right_channel_null(bus: &mut AudioBusBuffers) {
        // SAFETY: the list has two channels.
        unsafe { bus.__field0.channelBuffers32.add(1).write(ptr::null_mut()) };
    }

    #[test]
    fn a_bounce_is_known_from_its_start_to_its_end_in_both_editions() {
        const REALTIME: i32 = 0;
        const OFFLINE: i32 = 2;
        let id = ParamId::named("L1 Hits").unwrap();
        for create in [create::<false>, create::<true>] {
            let instance = Arc::new(Instance::default());
            let component = create(instance.clone());
            let processor = component.cast::<IAudioProcessor>().unwrap();
            for mode in [REALTIME, OFFLINE, REALTIME] {
                // SAFETY: these are a host's calls in their order.
                unsafe {
                    processor.setupProcessing(&mut ProcessSetup {
                        processMode: mode,
                        maxSamplesPerBlock: FRAMES as i32,
                        sampleRate: 48_000.0,
                        ..std::mem::zeroed()
                    });
                    component.setActive(1);
                    component.setActive(0);
                }
                let input = &instance.shared.input;
                input.mark_moved(id);
                assert_eq!(input.take_moved(id), mode == REALTIME);
            }
        }
    }

    #[test]
    fn a_lane_whose_bus_is_off_left_out_empty_or_null_plays_on_main() {
        use Bus::{Off, On, Untouched};
        use Heard::{Nowhere, OnMain, OnOwnBus};

        assert_eq!(play(On, |_| {}), OnOwnBus);
        assert_eq!(play(On, |buses| buses.truncate(3)), OnOwnBus);
        assert_eq!(play(Off, |_| {}), OnMain);
        assert_eq!(play(Untouched, |_| {}), OnMain);
        assert_eq!(play(On, |buses| buses.truncate(2)), OnMain);
        assert_eq!(play(On, |buses| buses[2].numChannels = 0), OnMain);
        assert_eq!(play(On, |buses| make_null(&mut buses[2])), OnMain);
        assert_eq!(
            play(On, |buses| make_right_channel_null(&mut buses[2])),
            OnMain
        );
        assert_eq!(
            play(On, |buses| {
                make_null(&mut buses[0]);
                leave_noise(&mut buses[2]);
            }),
            Nowhere
        );
        assert_eq!(play(On, Vec::clear), Nowhere);
    }
}
