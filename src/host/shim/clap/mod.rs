//! Gives a CLAP host a copy of the framework's table of functions, with some replaced by ours.
//!
//! The framework finds its instance by the table's `plugin_data` alone, so its functions work on
//! the copy too.

mod block;
mod note_names;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::Arc;

use clap_sys::events::{clap_input_events, clap_output_events};
use clap_sys::ext::note_name::CLAP_EXT_NOTE_NAME;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::stream::clap_istream;
use nice_plug::prelude::ClapPlugin;
use nice_plug::wrapper::clap::Wrapper;

use self::note_names::NoteNames;
use super::Handover;
use crate::host::instance::Instance;

/// In an address this stands for any port, channel, key or note.
const ANY: i16 = -1;

static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };

/// The table comes first, so that the host's pointer to it is also one to the whole.
#[repr(C)]
struct Shim {
    table: clap_plugin,
    original: clap_plugin,
    params: Mended<clap_plugin_params>,
    state: Mended<clap_plugin_state>,
    host: *const clap_host,
    handover: Handover,
    note_names: NoteNames,
}

struct Mended<Extension> {
    table: Extension,
    original: Extension,
}

impl Shim {
    /// # Safety
    ///
    /// `plugin` came from `create`, and outlives the result. That holds for the plugin that one of
    /// our functions is called with, as no other table leads there.
    unsafe fn behind<'a>(plugin: *const clap_plugin) -> &'a Self {
        // SAFETY: the caller promises a pointer to a whole, living `Shim`.
        unsafe { &*plugin.cast() }
    }

    /// Asks the host to call `on_main_thread`. Any thread may do so.
    fn request_callback(&self) {
        // SAFETY: the host outlives its plugins.
        unsafe {
            if let Some(request) = (*self.host).request_callback {
                request(self.host);
            }
        }
    }
}

/// Makes the framework's plugin around `instance`, with the shim in place.
///
/// # Safety
///
/// `host` is not null, and outlives the plugin.
pub unsafe fn create<P: ClapPlugin>(
    host: *const clap_host,
    instance: Arc<Instance>,
) -> Option<*const clap_plugin> {
    let handover = Handover::new(instance);
    // SAFETY: the caller promises the host.
    let wrapper = handover.give_to(|| unsafe { Wrapper::<P>::new(host) });
    let original = *wrapper.clap_plugin.borrow();
    // SAFETY: each id goes with its type, and the framework's plugin is alive.
    let (params, state): (clap_plugin_params, clap_plugin_state) = unsafe {
        (
            extension(&original, CLAP_EXT_PARAMS)?,
            extension(&original, CLAP_EXT_STATE)?,
        )
    };
    let shim = Shim {
        table: clap_plugin {
            destroy: Some(destroy),
            process: Some(block::process),
            get_extension: Some(get_extension),
            on_main_thread: Some(on_main_thread),
            ..original
        },
        original,
        params: Mended {
            table: clap_plugin_params {
                flush: Some(flush),
                ..params
            },
            original: params,
        },
        state: Mended {
            table: clap_plugin_state {
                load: Some(load),
                ..state
            },
            original: state,
        },
        host,
        note_names: NoteNames::of(&handover.instance),
        handover,
    };
    // The framework's `destroy` takes this reference back.
    std::mem::forget(wrapper);
    Some(Box::into_raw(Box::new(shim)).cast())
}

/// # Safety
///
/// The plugin is alive, and `id` names an extension of this type.
unsafe fn extension<Extension: Copy>(plugin: &clap_plugin, id: &CStr) -> Option<Extension> {
    // SAFETY: the caller promises the plugin and the type.
    unsafe {
        let found = plugin.get_extension?(plugin, id.as_ptr());
        found.cast::<Extension>().as_ref().copied()
    }
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: this is the box that `create` gave away, and the host makes no call after this one.
    unsafe {
        let shim = Box::from_raw(plugin.cast::<Shim>().cast_mut());
        if let Some(destroy) = shim.original.destroy {
            destroy(&shim.original);
        }
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    if id.is_null() {
        return ptr::null();
    }
    // SAFETY: this is one of our functions, and the host's id is a string.
    let (shim, name) = unsafe { (Shim::behind(plugin), CStr::from_ptr(id)) };
    if name == CLAP_EXT_NOTE_NAME {
        ptr::from_ref(&note_names::EXTENSION).cast()
    } else if name == CLAP_EXT_TAIL {
        ptr::from_ref(&TAIL).cast()
    } else if name == CLAP_EXT_PARAMS {
        ptr::from_ref(&shim.params.table).cast()
    } else if name == CLAP_EXT_STATE {
        ptr::from_ref(&shim.state.table).cast()
    } else if let Some(get_extension) = shim.original.get_extension {
        // SAFETY: this passes on the host's own call.
        unsafe { get_extension(plugin, id) }
    } else {
        ptr::null()
    }
}

/// The framework says 0 until the first block, and a host may then put the sequencer to sleep.
unsafe extern "C" fn tail(_: *const clap_plugin) -> u32 {
    u32::MAX
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: this is one of our functions, on the main thread, and passes on the host's own call.
    unsafe {
        let shim = Shim::behind(plugin);
        if let Some(on_main_thread) = shim.original.on_main_thread {
            on_main_thread(plugin);
        }
        note_names::tell_if_changed(shim);
    }
}

unsafe extern "C" fn load(plugin: *const clap_plugin, stream: *const clap_istream) -> bool {
    // SAFETY: this is one of our functions, on the main thread, and passes on the host's own call.
    unsafe {
        let shim = Shim::behind(plugin);
        let load = shim.state.original.load;
        let is_loaded = load.is_some_and(|load| load(plugin, stream));
        note_names::tell_if_changed(shim);
        is_loaded
    }
}

/// Parameters change here while no blocks are processed, and the notes' names may change with them.
/// An edit of the map comes this way too, as it moves the parameter that marks the song as changed.
unsafe extern "C" fn flush(
    plugin: *const clap_plugin,
    incoming: *const clap_input_events,
    outgoing: *const clap_output_events,
) {
    // SAFETY: this is one of our functions, and passes on the host's own call.
    unsafe {
        let shim = Shim::behind(plugin);
        if let Some(flush) = shim.params.original.flush {
            flush(plugin, incoming, outgoing);
        }
        shim.request_callback();
    }
}
