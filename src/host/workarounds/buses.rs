//! Lets a VST3 host turn off, leave out or pass as null any of the lanes' buses.
//!
//! The framework skips a block that lacks a bus, reads past the host's list, trusts its pointers
//! and ignores `activateBus`. So an instance gets copies of two of its method tables with one
//! method replaced in each, and the framework is always shown nine buses, with Main in place of any
//! missing.

use std::slice;
use std::sync::atomic::{AtomicU16, Ordering};

use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    AudioBusBuffers, BusDirections_, IAudioProcessor, IAudioProcessorVtbl, IComponent,
    IComponentVtbl, MediaTypes_, ProcessData,
};
use nice_plug::wrapper::vst3::vst3::Steinberg::{TBool, tresult};

use crate::LANES;

const BUSES: usize = 1 + LANES;

/// The table comes first, so that an interface's pointer to it is also one to the whole.
#[repr(C)]
struct Guard<Table: 'static> {
    table: Table,
    original: &'static Table,
    /// Each lane's bus has a bit here. All are off until the host says otherwise.
    turned_on: &'static AtomicU16,
}

impl<Table> Guard<Table> {
    fn leak(table: Table, original: &'static Table, turned_on: &'static AtomicU16) -> *const Table {
        let guard = Self {
            table,
            original,
            turned_on,
        };
        Box::into_raw(Box::new(guard)).cast()
    }
}

/// The tables, about 300 bytes, are never freed, as only the framework knows when the instance is.
///
/// # Safety
///
/// Both interfaces are those of one new instance, which no other thread has yet.
pub unsafe fn guard(component: *mut IComponent, processor: *mut IAudioProcessor) {
    let turned_on = &*Box::leak(Box::default());
    // SAFETY: the caller promises a new, unshared instance. The framework's own tables are static.
    unsafe {
        let original = &*(*component).vtbl;
        let table = IComponentVtbl {
            activateBus: activate_bus,
            ..*original
        };
        (*component).vtbl = Guard::leak(table, original, turned_on);

        let original = &*(*processor).vtbl;
        let table = IAudioProcessorVtbl {
            process,
            ..*original
        };
        (*processor).vtbl = Guard::leak(table, original, turned_on);
    }
}

unsafe extern "system" fn activate_bus(
    this: *mut IComponent,
    media: i32,
    direction: i32,
    bus: i32,
    on: TBool,
) -> tresult {
    // SAFETY: only a guard's table leads here.
    let guard = unsafe { &*(*this).vtbl.cast::<Guard<IComponentVtbl>>() };
    let is_output = i64::from(media) == i64::from(MediaTypes_::kAudio)
        && i64::from(direction) == i64::from(BusDirections_::kOutput);
    if is_output && let Ok(lane_bus @ 1..BUSES) = usize::try_from(bus) {
        let bit = 1 << lane_bus;
        if on != 0 {
            guard.turned_on.fetch_or(bit, Ordering::Relaxed);
        } else {
            guard.turned_on.fetch_and(!bit, Ordering::Relaxed);
        }
    }
    // SAFETY: this passes on the host's own call.
    unsafe { (guard.original.activateBus)(this, media, direction, bus, on) }
}

unsafe extern "system" fn process(this: *mut IAudioProcessor, data: *mut ProcessData) -> tresult {
    // SAFETY: only a guard's table leads here. What the host passes is read only as far as it says
    // that it goes, and only where it is not null.
    unsafe {
        let guard = &*(*this).vtbl.cast::<Guard<IAudioProcessorVtbl>>();
        let Some(host) = data.as_ref() else {
            return (guard.original.process)(this, data);
        };
        let given = list(host.outputs, host.numOutputs);
        let turned_on = guard.turned_on.load(Ordering::Relaxed);
        let main = given.first().filter(|bus| is_stereo(bus));

        let mut shown: [AudioBusBuffers; BUSES] = [std::mem::zeroed(); BUSES];
        for (number, place) in shown.iter_mut().enumerate() {
            let is_on = main.is_some() && (number == 0 || turned_on & (1 << number) != 0);
            let bus = match given.get(number) {
                Some(own) if is_on && is_stereo(own) => Some(own),
                Some(unusable) => {
                    silence(unusable, host.numSamples);
                    main
                }
                None => main,
            };
            if let Some(bus) = bus {
                *place = AudioBusBuffers {
                    numChannels: 2,
                    ..*bus
                };
            }
        }
        // With no Main the framework takes the block for a change of parameters alone,
        // and the other buses have been cleared.
        let count = if main.is_some() { BUSES as i32 } else { 0 };
        let mut data = ProcessData {
            numOutputs: count,
            outputs: shown.as_mut_ptr(),
            ..*host
        };
        (guard.original.process)(this, &mut data)
    }
}

/// # Safety
///
/// `first` is null, or leads to `count` items that outlive the list.
unsafe fn list<'a, T>(first: *const T, count: i32) -> &'a [T] {
    if first.is_null() {
        return &[];
    }
    // SAFETY: the caller promises `count` items, and `first` is not null.
    unsafe { slice::from_raw_parts(first, count.max(0) as usize) }
}

/// # Safety
///
/// The bus is one that the host has passed for this block.
unsafe fn channels(bus: &AudioBusBuffers) -> &[*mut f32] {
    // SAFETY: the caller promises a bus that the host has passed for this block.
    unsafe { list(bus.__field0.channelBuffers32, bus.numChannels) }
}

/// # Safety
///
/// The bus is one that the host has passed for this block.
unsafe fn is_stereo(bus: &AudioBusBuffers) -> bool {
    // SAFETY: the caller promises what `channels` needs.
    match unsafe { channels(bus) } {
        [left, right, ..] => !left.is_null() && !right.is_null(),
        _ => false,
    }
}

/// # Safety
///
/// The bus is one that the host has passed for this block, which has this many frames.
unsafe fn silence(bus: &AudioBusBuffers, frames: i32) {
    // SAFETY: the caller promises what `channels` needs, and this many frames in each channel.
    unsafe {
        for channel in channels(bus) {
            if !channel.is_null() {
                channel.write_bytes(0, frames.max(0) as usize);
            }
        }
    }
}
