//! Calls the VST3 as a host does.

use std::ptr;
use std::sync::{Arc, Mutex};

use nice_plug::wrapper::vst3::vst3::ComPtr;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::*;
use nice_plug::wrapper::vst3::vst3::Steinberg::{kResultFalse, kResultOk, tresult};
use nice_plug::wrapper::vst3::vst3::{Class, ComWrapper};

use super::buses::Buses;
use crate::host::instance::Instance;
use crate::host::plugin::Descent;
use crate::patch::{Controller, Knob, ParamId};
use crate::state::lock;

const FRAMES: usize = 256;
const RELEASED_ID_OF_L1_HITS: ParamID = 707_399_162;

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
    super::create::<Descent<MULTI>>(instance).unwrap()
}

/// The bus comes flagged as silent, as the plugin before us in the host may have left it.
fn stereo_bus(sides: &mut [*mut f32; 2]) -> AudioBusBuffers {
    AudioBusBuffers {
        numChannels: 2,
        silenceFlags: 3,
        __field0: AudioBusBuffers__type0 {
            channelBuffers32: sides.as_mut_ptr(),
        },
    }
}

fn set_up(processor: &ComPtr<IAudioProcessor>) {
    // SAFETY: zeros are a valid setup, and no block is being processed.
    unsafe {
        processor.setupProcessing(&mut ProcessSetup {
            maxSamplesPerBlock: FRAMES as i32,
            sampleRate: 48_000.0,
            ..std::mem::zeroed()
        })
    };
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
    let mut buses = Vec::from_iter(pointers.iter_mut().map(stereo_bus));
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
        set_up(&processor);
        component.setActive(1);

        let mut data = ProcessData {
            numSamples: FRAMES as i32,
            numOutputs: buses.len() as i32,
            outputs: buses.as_mut_ptr(),
            ..std::mem::zeroed()
        };
        assert_eq!(processor.process(&mut data), kResultOk);
    }
    assert!(buses.iter().all(|bus| bus.silenceFlags == 0));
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
            input.mark_moved();
            assert_eq!(input.take_moved(), mode == REALTIME);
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

#[test]
fn no_two_channels_that_the_framework_is_shown_overlap() {
    let mut audio = [[0.0_f32; FRAMES]; 2];
    let mut sides = audio.each_mut().map(|side| side.as_mut_ptr());
    // Lane 1's bus is on but has Main's memory, and the others are left out.
    let mut given = [stereo_bus(&mut sides); 2];
    let buses = Buses::new(8);
    buses.turn(1, true);
    let mut starts = Vec::new();
    // SAFETY: the block's buffers outlive these calls, and each bus that is shown has two channels.
    unsafe {
        buses.make_room(FRAMES as i32);
        let mut shown = buses.show(&ProcessData {
            numSamples: FRAMES as i32,
            numOutputs: 2,
            outputs: given.as_mut_ptr(),
            ..std::mem::zeroed()
        });
        for bus in shown.as_buses() {
            starts.extend([0, 1].map(|side| bus.__field0.channelBuffers32.add(side).read().addr()));
        }
    }
    starts.sort();
    assert_eq!(starts.len(), 18);
    assert!(starts.is_sorted_by(|one, next| one + size_of::<[f32; FRAMES]>() <= *next));
}

#[test]
fn a_new_instance_has_an_endless_tail_writable_controllers_and_only_stereo_buses() {
    let component = create::<true>(Arc::default());
    let processor = component.cast::<IAudioProcessor>().unwrap();
    let controller = component.cast::<IEditController>().unwrap();
    // SAFETY: these are a host's calls, with lists as long as they say.
    unsafe {
        assert_eq!(processor.getTailSamples(), kInfiniteTail);

        let mut info = std::mem::zeroed();
        controller.getParameterInfo(controller.getParameterCount() - 1, &mut info);
        assert_eq!(info.flags, ParameterInfo_::ParameterFlags_::kIsHidden);

        let arrange = |mut outputs: [SpeakerArrangement; 9]| {
            processor.setBusArrangements(ptr::null_mut(), 0, outputs.as_mut_ptr(), 9)
        };
        let mut outputs = [SpeakerArr::kStereo; 9];
        assert_eq!(arrange(outputs), kResultOk);
        outputs[8] = SpeakerArr::kMono;
        assert_eq!(arrange(outputs), kResultFalse);
    }
}

#[test]
fn the_shim_goes_with_its_plugin() {
    let instance = Arc::new(Instance::default());
    drop(create::<true>(instance.clone()));
    assert_eq!(Arc::strong_count(&instance), 1);
}

/// Serves as a host's list of changes and as its one queue, which turns one parameter to its top.
#[derive(Default)]
struct Turn {
    id: ParamID,
    added_ids: Mutex<Vec<ParamID>>,
    added_values: Mutex<Vec<ParamValue>>,
    queue: Option<ComPtr<IParamValueQueue>>,
}

impl Class for Turn {
    type Interfaces = (IParameterChanges, IParamValueQueue);
}

impl IParameterChangesTrait for Turn {
    unsafe fn getParameterCount(&self) -> i32 {
        1
    }

    unsafe fn getParameterData(&self, _: i32) -> *mut IParamValueQueue {
        self.queue.as_ref().map_or(ptr::null_mut(), ComPtr::as_ptr)
    }

    unsafe fn addParameterData(&self, id: *const ParamID, _: *mut i32) -> *mut IParamValueQueue {
        // SAFETY: the plugin passes an id, and the list has one queue.
        unsafe {
            lock(&self.added_ids).push(*id);
            self.getParameterData(0)
        }
    }
}

impl IParamValueQueueTrait for Turn {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id
    }

    unsafe fn getPointCount(&self) -> i32 {
        1
    }

    unsafe fn getPoint(&self, _: i32, frame: *mut i32, value: *mut ParamValue) -> tresult {
        // SAFETY: the framework has room for both answers.
        unsafe { (*frame, *value) = (0, 1.0) };
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, value: ParamValue, _: *mut i32) -> tresult {
        lock(&self.added_values).push(value);
        kResultOk
    }
}

#[test]
fn a_controller_in_a_block_of_no_frames_acts_in_the_next_which_tells_the_host() {
    let instance = Arc::new(Instance::default());
    let parameter = ParamId::named("L1 Hits").unwrap();
    instance.shared.song.change(|song| {
        song.arrangement.controllers.list.push(Controller {
            knob: Knob::cc(0, 74),
            mode: Default::default(),
            parameter,
            ends: [None; 2],
        })
    });
    let component = create::<true>(instance.clone());
    let processor = component.cast::<IAudioProcessor>().unwrap();
    let mapping = component.cast::<IMidiMapping>().unwrap();
    let mut audio = [[0.0_f32; FRAMES]; 2];
    let mut sides = audio.each_mut().map(|side| side.as_mut_ptr());
    // SAFETY: these are a host's calls in their order, with buffers that outlive them.
    unsafe {
        let mut id = 0;
        mapping.getMidiControllerAssignment(0, 0, 74, &mut id);
        let queue = ComWrapper::new(Turn {
            id,
            ..Turn::default()
        });
        let changes = ComWrapper::new(Turn {
            queue: queue.to_com_ptr(),
            ..Turn::default()
        });
        set_up(&processor);
        component.setActive(1);
        processor.process(&mut ProcessData {
            inputParameterChanges: changes.as_com_ref().unwrap().as_ptr(),
            ..std::mem::zeroed()
        });
        processor.process(&mut ProcessData {
            numSamples: FRAMES as i32,
            numOutputs: 1,
            outputs: &mut stereo_bus(&mut sides),
            outputParameterChanges: changes.as_com_ref().unwrap().as_ptr(),
            ..std::mem::zeroed()
        });
        assert_eq!(*lock(&changes.added_ids), [RELEASED_ID_OF_L1_HITS]);
        assert_eq!(*lock(&queue.added_values), [1.0]);
    }
    assert_eq!(instance.params.base_value(parameter), 64.0);
}
