//! Lets a VST3 host turn off, leave out or pass as null any of the lanes' buses.
//!
//! The framework skips a block that lacks a bus, reads past the host's list, trusts its pointers and
//! ignores `activateBus`. So an instance gets copies of two of its method tables with one method
//! replaced in each, and the framework is always shown nine buses, with Main in place of any missing.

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
    /// A bit for each output bus.
    turned_off: &'static AtomicU16,
}

/// The tables, about 300 bytes, are never freed, as only the framework knows when the instance is.
///
/// # Safety
///
/// Both interfaces are those of one new instance, which no other thread has yet.
pub unsafe fn guard(component: *mut IComponent, processor: *mut IAudioProcessor) {
    fn leak<Table>(
        table: Table,
        original: &'static Table,
        turned_off: &'static AtomicU16,
    ) -> *const Table {
        Box::into_raw(Box::new(Guard {
            table,
            original,
            turned_off,
        }))
        .cast()
    }
    let turned_off = &*Box::leak(Box::default());
    // SAFETY: the caller's promise; the framework's own tables are static.
    unsafe {
        let (of_component, of_processor) = (&*(*component).vtbl, &*(*processor).vtbl);
        (*component).vtbl = leak(
            IComponentVtbl {
                activateBus: activate_bus,
                ..*of_component
            },
            of_component,
            turned_off,
        );
        (*processor).vtbl = leak(
            IAudioProcessorVtbl {
                process,
                ..*of_processor
            },
            of_processor,
            turned_off,
        );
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
    match usize::try_from(bus) {
        Ok(bus @ 1..BUSES) if is_output && on == 0 => {
            _ = guard.turned_off.fetch_or(1 << bus, Ordering::Relaxed)
        }
        Ok(bus @ 1..BUSES) if is_output => {
            _ = guard.turned_off.fetch_and(!(1 << bus), Ordering::Relaxed)
        }
        _ => {}
    }
    // SAFETY: the host's own call, passed on.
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
        let given = if host.outputs.is_null() {
            &[]
        } else {
            slice::from_raw_parts(host.outputs, host.numOutputs.max(0) as usize)
        };
        let channels = |bus: &AudioBusBuffers| {
            let list = bus.__field0.channelBuffers32;
            if list.is_null() {
                &[]
            } else {
                slice::from_raw_parts(list, bus.numChannels.max(0) as usize)
            }
        };
        let is_whole = |bus: &&AudioBusBuffers| matches!(channels(bus), [left, right, ..] if !left.is_null() && !right.is_null());
        let (turned_off, mut buses) = (
            guard.turned_off.load(Ordering::Relaxed),
            [std::mem::zeroed(); BUSES],
        );
        let main = given.first().filter(is_whole);
        for (number, bus) in buses.iter_mut().enumerate() {
            let own = given
                .get(number)
                .filter(is_whole)
                .filter(|_| turned_off >> number & 1 == 0);
            *bus = own.or(main).map_or(*bus, |bus| AudioBusBuffers {
                numChannels: 2,
                ..*bus
            });
            if own.is_none() {
                let unused = given
                    .get(number)
                    .map_or(&[][..], channels)
                    .iter()
                    .filter(|channel| !channel.is_null());
                unused.for_each(|channel| channel.write_bytes(0, host.numSamples.max(0) as usize));
            }
        }
        // With no Main the framework takes the block for a change of parameters alone.
        let mut data = ProcessData {
            numOutputs: main.map_or(0, |_| BUSES as i32),
            outputs: buses.as_mut_ptr(),
            ..*host
        };
        (guard.original.process)(this, &mut data)
    }
}
