//! Gives a VST3 instance copies of three of the framework's method tables, with some methods
//! replaced by ours.

mod buses;
mod component;
mod controller;
mod processor;
#[cfg(test)]
mod tests;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use nice_plug::prelude::Vst3Plugin;
use nice_plug::wrapper::vst3::Wrapper;
use nice_plug::wrapper::vst3::vst3::Steinberg::Vst::{
    IAudioProcessor, IAudioProcessorVtbl, IComponent, IComponentHandler, IComponentHandlerTrait,
    IComponentVtbl, IEditController, IEditControllerVtbl, RestartFlags_,
};
use nice_plug::wrapper::vst3::vst3::{ComPtr, ComWrapper};

use self::buses::Buses;
use super::{Handover, StandIns};
use crate::host::instance::Instance;
use crate::state::lock;

/// Our methods share this.
struct Shim {
    instance: Arc<Instance>,
    stand_ins: Arc<StandIns>,
    buses: Buses,
    is_active: AtomicBool,
    /// A controller has set a value since the plugin was activated.
    has_set_values: AtomicBool,
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
}

impl Shim {
    /// Has the host read every parameter's value again. Only the main thread may call this.
    fn refresh_host(&self) {
        let handler = lock(&self.handler).clone();
        if let Some(handler) = handler {
            // SAFETY: the handler lives, as we hold a reference to it.
            unsafe { handler.restartComponent(RestartFlags_::kParamValuesChanged) };
        }
    }
}

/// The table comes first, so that an interface's pointer to it is also one to the whole.
#[repr(C)]
struct Mended<Table> {
    table: Table,
    original: Table,
    shim: Arc<Shim>,
}

impl<Table: Copy> Mended<Table> {
    fn new(original: Table, mend: fn(Table) -> Table, shim: &Arc<Shim>) -> Self {
        Self {
            table: mend(original),
            original,
            shim: shim.clone(),
        }
    }

    fn as_table(&self) -> *const Table {
        std::ptr::from_ref(self).cast()
    }

    /// # Safety
    ///
    /// `table` came from `as_table`, and its instance outlives the result. That holds for the table
    /// of the interface that one of our methods is called on, as no other table leads there.
    unsafe fn behind<'a>(table: *const Table) -> &'a Self {
        // SAFETY: the caller promises a pointer to a whole, living `Mended`.
        unsafe { &*table.cast() }
    }
}

struct Tables {
    component: Mended<IComponentVtbl>,
    controller: Mended<IEditControllerVtbl>,
    processor: Mended<IAudioProcessorVtbl>,
}

/// Makes the framework's plugin around `instance`, with the shim in place.
pub fn create<P: Vst3Plugin>(instance: Arc<Instance>) -> Option<ComPtr<IComponent>> {
    let handover = Handover::new(instance);
    let wrapper = ComWrapper::new(handover.give_to(Wrapper::<P>::new));
    let component = wrapper.as_com_ref::<IComponent>()?.as_ptr();
    let controller = wrapper.as_com_ref::<IEditController>()?.as_ptr();
    let processor = wrapper.as_com_ref::<IAudioProcessor>()?.as_ptr();
    let shim = Arc::new(Shim {
        instance: handover.instance.clone(),
        stand_ins: handover.stand_ins.clone(),
        buses: Buses::new(P::AUDIO_IO_LAYOUTS.first()?.aux_output_ports.len()),
        is_active: AtomicBool::new(false),
        has_set_values: AtomicBool::new(false),
        handler: Mutex::default(),
    });
    // SAFETY: the interfaces are those of a new object, which no other thread has. The plugin keeps
    // the tables, and the framework drops the plugin only after the host's last call has begun.
    unsafe {
        let tables = Arc::new(Tables {
            component: Mended::new(*(*component).vtbl, component::mend, &shim),
            controller: Mended::new(*(*controller).vtbl, controller::mend, &shim),
            processor: Mended::new(*(*processor).vtbl, processor::mend, &shim),
        });
        (*component).vtbl = tables.component.as_table();
        (*controller).vtbl = tables.controller.as_table();
        (*processor).vtbl = tables.processor.as_table();
        handover.keep(tables);
    }
    wrapper.to_com_ptr()
}
