//! Mends how a VST3 is set up, and what goes in and out of each of its blocks.

use std::sync::atomic::Ordering;

use nice_plug::wrapper::vst3::vst3::ComRef;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IAudioProcessor, IAudioProcessorVtbl, IParamValueQueueTrait, IParameterChangesTrait,
    ProcessData, ProcessSetup, SpeakerArrangement, kInfiniteTail,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{
    kInvalidArgument, kResultFalse, kResultOk, tresult,
};

use super::buses::{Shown, list};
use super::{Mended, Shim};
use crate::host::shim::MOST_BUSES;

pub fn mend(original: IAudioProcessorVtbl) -> IAudioProcessorVtbl {
    IAudioProcessorVtbl {
        setBusArrangements: set_bus_arrangements,
        setupProcessing: set_up,
        getTailSamples: tail,
        process,
        ..original
    }
}

/// The framework refuses a null list of no inputs, and never looks at the last lane's bus.
unsafe extern "system" fn set_bus_arrangements(
    this: *mut IAudioProcessor,
    _inputs: *mut SpeakerArrangement,
    input_count: i32,
    outputs: *mut SpeakerArrangement,
    output_count: i32,
) -> tresult {
    // SAFETY: this is one of our methods.
    let Mended { original, .. } = unsafe { Mended::behind((*this).vtbl) };
    // SAFETY: the host says how long its list is.
    let wanted = unsafe { list(outputs, output_count) };
    if input_count != 0 || wanted.iter().any(|speakers| speakers.count_ones() != 2) {
        return kResultFalse;
    }
    // SAFETY: this passes on the host's own outputs.
    unsafe { (original.setBusArrangements)(this, &mut 0, 0, outputs, output_count) }
}

/// The framework hands on the process mode of the call before, so it is called twice.
unsafe extern "system" fn set_up(this: *mut IAudioProcessor, setup: *mut ProcessSetup) -> tresult {
    // SAFETY: this is one of our methods, and passes on the host's own call. VST3 allows that call
    // only while no block is being processed.
    unsafe {
        let Mended { original, shim, .. } = Mended::behind((*this).vtbl);
        if let Some(setup) = setup.as_ref() {
            shim.buses.make_room(setup.maxSamplesPerBlock);
        }
        (original.setupProcessing)(this, setup);
        (original.setupProcessing)(this, setup)
    }
}

/// The framework says 0 until the first block, and a host may then put the sequencer to sleep.
unsafe extern "system" fn tail(_: *mut IAudioProcessor) -> u32 {
    kInfiniteTail
}

unsafe extern "system" fn process(this: *mut IAudioProcessor, data: *mut ProcessData) -> tresult {
    // SAFETY: this is one of our methods, and the block is the host's. The framework gets that
    // block with other buses, which outlive the call.
    unsafe {
        let Mended { original, shim, .. } = Mended::behind((*this).vtbl);
        let Some(host) = data.as_ref() else {
            return kInvalidArgument;
        };
        let pass_on = |shown: &mut Shown, frames| {
            let mut buses = shown.as_buses();
            let mut data = ProcessData {
                numSamples: frames,
                numOutputs: buses.len() as i32,
                outputs: buses.as_mut_ptr(),
                ..*host
            };
            (original.process)(this, &mut data)
        };
        let result = if host.numSamples == 0 && shim.is_active.load(Ordering::Acquire) {
            let mut frame = [[0.0; 2]; MOST_BUSES];
            let mut shown = Shown::one_frame(&mut frame);
            shim.stand_ins.during_empty_block(|| pass_on(&mut shown, 1))
        } else {
            let mut shown = shim.buses.show(host);
            shim.stand_ins.set_lanes(shown.lanes_stood_in_for);
            pass_on(&mut shown, host.numSamples)
        };
        if shim.instance.params.take_news() {
            tell_values(shim, host);
        }
        result
    }
}

/// Tells the host of the values that controllers have set, as they stand at the block's last frame.
///
/// # Safety
///
/// `block` is the one that the host is having processed.
#[cold]
unsafe fn tell_values(shim: &Shim, block: &ProcessData) {
    // SAFETY: the caller promises that the host's list is null or alive.
    let changes = unsafe { ComRef::from_raw(block.outputParameterChanges) };
    let last_frame = (block.numSamples - 1).max(0);
    shim.instance.params.tell_untold(|value| {
        shim.has_set_values.store(true, Ordering::Relaxed);
        // A host with no list does not want to be told.
        let Some(changes) = changes else {
            return true;
        };
        // SAFETY: a queue of the host's list lives as long as the list.
        unsafe {
            let queue = ComRef::from_raw(changes.addParameterData(&value.host_id, &mut 0));
            queue.is_some_and(|queue| {
                queue.addPoint(last_frame, value.normalized.into(), &mut 0) == kResultOk
            })
        }
    });
}
