//! Exports what a CLAP host finds in the library. The framework's own export has no place for the
//! shim.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::LazyLock;

use nice_plug::wrapper::clap::{
    CLAP_PLUGIN_FACTORY_ID, CLAP_VERSION, PluginDescriptor, clap_host, clap_plugin,
    clap_plugin_descriptor, clap_plugin_entry, clap_plugin_factory,
};
use nice_plug::wrapper::setup_logger;

use super::{Descent, new_instance};
use crate::host::shim;

#[unsafe(export_name = "clap_entry")]
#[used]
static ENTRY: clap_plugin_entry = clap_plugin_entry {
    clap_version: CLAP_VERSION,
    init: Some(init),
    deinit: Some(deinit),
    get_factory: Some(factory),
};

static FACTORY: clap_plugin_factory = clap_plugin_factory {
    get_plugin_count: Some(plugin_count),
    get_plugin_descriptor: Some(descriptor),
    create_plugin: Some(create),
};

static DESCRIPTOR: LazyLock<PluginDescriptor> =
    LazyLock::new(PluginDescriptor::for_plugin::<Descent>);

extern "C" fn init(_path: *const c_char) -> bool {
    setup_logger::<Descent>();
    true
}

extern "C" fn deinit() {}

unsafe extern "C" fn factory(id: *const c_char) -> *const c_void {
    // SAFETY: a host's id is null or a string.
    if unsafe { is_named(id, CLAP_PLUGIN_FACTORY_ID) } {
        ptr::from_ref(&FACTORY).cast()
    } else {
        ptr::null()
    }
}

extern "C" fn plugin_count(_: *const clap_plugin_factory) -> u32 {
    1
}

extern "C" fn descriptor(
    _: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    if index == 0 {
        DESCRIPTOR.clap_plugin_descriptor()
    } else {
        ptr::null()
    }
}

unsafe extern "C" fn create(
    _: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: a host's id is null or a string, and a host outlives its plugins.
    unsafe {
        if host.is_null() || !is_named(id, DESCRIPTOR.clap_id()) {
            return ptr::null();
        }
        shim::clap::create::<Descent>(host, new_instance()).unwrap_or(ptr::null())
    }
}

/// # Safety
///
/// `id` is null or a string.
unsafe fn is_named(id: *const c_char, name: &CStr) -> bool {
    // SAFETY: the caller promises a string, as `id` is not null.
    !id.is_null() && unsafe { CStr::from_ptr(id) } == name
}
