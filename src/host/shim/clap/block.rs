//! Mends what goes in and out of each of a CLAP's blocks.

use std::ptr;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::events::{
    CLAP_CORE_EVENT_SPACE_ID, CLAP_EVENT_DONT_RECORD, CLAP_EVENT_MIDI, CLAP_EVENT_NOTE_CHOKE,
    CLAP_EVENT_NOTE_OFF, CLAP_EVENT_NOTE_ON, CLAP_EVENT_PARAM_VALUE, clap_event_header,
    clap_event_param_value, clap_input_events,
};
use clap_sys::plugin::clap_plugin;
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};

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
    let events = clap_input_events {
        ctx: block.in_events.cast_mut().cast(),
        size: Some(count_events),
        get: Some(event_unless_it_slices),
    };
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
        in_events: &events,
        ..*block
    };
    let stand_ins = &shim.handover.stand_ins;
    stand_ins.during_empty_block(|| process(&shown))
}

/// # Safety
///
/// `shown` is the list of `process_empty`, whose context is the host's list or null.
unsafe extern "C" fn count_events(shown: *const clap_input_events) -> u32 {
    // SAFETY: the caller promises both lists.
    unsafe {
        let hosts = (*shown).ctx.cast::<clap_input_events>().as_ref();
        hosts.and_then(|list| Some(list.size?(list))).unwrap_or(0)
    }
}

/// The framework would slice the block at a later parameter or transport, and write past our one
/// frame. It passes over a null event, and moves a later note onto that frame.
///
/// # Safety
///
/// `shown` is as for `count_events`, and `index` is under that count.
unsafe extern "C" fn event_unless_it_slices(
    shown: *const clap_input_events,
    index: u32,
) -> *const clap_event_header {
    // SAFETY: the caller promises both lists and the index, and the host's event is null or alive.
    unsafe {
        let hosts = (*shown).ctx.cast::<clap_input_events>().as_ref();
        let event = hosts.and_then(|list| Some(list.get?(list, index)));
        let is_safe = |event: &clap_event_header| event.time == 0 || is_note_or_midi(event);
        event
            .filter(|event| event.as_ref().is_some_and(is_safe))
            .unwrap_or(ptr::null())
    }
}

fn is_note_or_midi(event: &clap_event_header) -> bool {
    event.space_id == CLAP_CORE_EVENT_SPACE_ID
        && matches!(
            event.type_,
            CLAP_EVENT_NOTE_ON | CLAP_EVENT_NOTE_OFF | CLAP_EVENT_NOTE_CHOKE | CLAP_EVENT_MIDI
        )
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
