//! Mends what goes in and out of each of a CLAP's blocks.

use std::ptr;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_DONT_RECORD, CLAP_EVENT_PARAM_VALUE, clap_event_header,
    clap_event_param_value, clap_input_events,
};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{
    CLAP_PROCESS_CONTINUE, CLAP_PROCESS_ERROR, clap_process, clap_process_status,
};

use super::{ANY, Shim};
use crate::host::params::{HostParams, Untold};
use crate::host::shim::MOST_BUSES;

pub unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    // SAFETY: this is one of our functions, and the block is the host's.
    unsafe {
        let shim = Shim::behind(plugin);
        let (Some(block), Some(process)) = (block.as_ref(), shim.original.process) else {
            return CLAP_PROCESS_ERROR;
        };
        let status = if block.frames_count == 0 {
            process_empty(shim, block, |shown| process(plugin, shown))
        } else {
            process(plugin, block)
        };
        let params = &shim.handover.instance.params;
        if params.take_news() {
            tell_values(params, block);
            // The notes' names may have changed.
            shim.request_callback();
        }
        status
    }
}

/// # Safety
///
/// `block` is the one that the host is having processed.
#[cold]
unsafe fn process_empty(
    shim: &Shim,
    block: &clap_process,
    process: impl FnOnce(&clap_process) -> clap_process_status,
) -> clap_process_status {
    // The framework would slice the block at a later event, and write past our one frame.
    // SAFETY: the caller promises that the host's list is null or alive.
    if unsafe {
        block
            .in_events
            .as_ref()
            .is_some_and(|list| has_later_event(list))
    } {
        return CLAP_PROCESS_CONTINUE;
    }
    let mut frame = [[0.0_f32; 2]; MOST_BUSES];
    let mut sides = frame
        .each_mut()
        .map(|bus| bus.each_mut().map(ptr::from_mut));
    let mut buses = sides.each_mut().map(|sides| clap_audio_buffer {
        data32: sides.as_mut_ptr(),
        data64: ptr::null_mut(),
        channel_count: 2,
        latency: 0,
        constant_mask: 0,
    });
    let shown = clap_process {
        frames_count: 1,
        audio_outputs: buses.as_mut_ptr(),
        audio_outputs_count: MOST_BUSES as u32,
        ..*block
    };
    let stand_ins = &shim.handover.stand_ins;
    stand_ins.during_empty_block(|| process(&shown))
}

/// Says whether any event comes after frame 0.
///
/// # Safety
///
/// `list` is that of the block that the host is having processed.
unsafe fn has_later_event(list: &clap_input_events) -> bool {
    let (Some(size), Some(get)) = (list.size, list.get) else {
        return false;
    };
    // SAFETY: the caller promises the list, and each index is under its size.
    unsafe {
        let mut events = (0..size(list)).filter_map(|index| get(list, index).as_ref());
        events.any(|event| event.time > 0)
    }
}

/// Tells the host of the values that controllers have set, as they stand at the block's last frame.
///
/// # Safety
///
/// `block` is the one that the host is having processed.
#[cold]
unsafe fn tell_values(params: &HostParams, block: &clap_process) {
    // SAFETY: the caller promises that the host's list is null or alive.
    let Some(try_push) = unsafe { block.out_events.as_ref() }.and_then(|list| list.try_push) else {
        return;
    };
    params.tell_untold(|value| {
        let event = value_event(&value, block.frames_count.saturating_sub(1));
        // SAFETY: the list is alive, and the event begins with a header that gives its size.
        unsafe { try_push(block.out_events, ptr::from_ref(&event).cast()) }
    });
}

fn value_event(value: &Untold, frame: u32) -> clap_event_param_value {
    clap_event_param_value {
        header: clap_event_header {
            size: size_of::<clap_event_param_value>() as u32,
            time: frame,
            space_id: CLAP_CORE_EVENT_SPACE_ID,
            type_: CLAP_EVENT_PARAM_VALUE,
            // The host records the controller itself, and automation would then pull against it.
            flags: CLAP_EVENT_DONT_RECORD,
        },
        param_id: value.host_id,
        cookie: ptr::null_mut(),
        note_id: ANY.into(),
        port_index: ANY,
        channel: ANY,
        key: ANY,
        // Under CLAP the framework counts a stepped parameter in steps, and any other from 0 to 1.
        value: match value.steps {
            Some(steps) => (f64::from(value.normalized) * steps as f64).round(),
            None => value.normalized.into(),
        },
    }
}
