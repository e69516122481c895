//! Gives a CLAP host the drums' names for its piano roll. All of this runs on the main thread.

use std::collections::BTreeMap;
use std::ffi::c_char;
use std::sync::Mutex;

use clap_sys::ext::note_name::{
    CLAP_EXT_NOTE_NAME, clap_host_note_name, clap_note_name, clap_plugin_note_name,
};
use clap_sys::plugin::clap_plugin;
use clap_sys::string_sizes::CLAP_NAME_SIZE;

use super::{ANY, Shim};
use crate::host::instance::Instance;
use crate::state::lock;

pub static EXTENSION: clap_plugin_note_name = clap_plugin_note_name {
    count: Some(count),
    get: Some(get),
};

/// Holds the names as the host last counted them or was told of them, so that they stand still
/// while it reads them one by one.
pub struct NoteNames(Mutex<BTreeMap<u8, String>>);

impl NoteNames {
    pub fn of(instance: &Instance) -> Self {
        Self(instance.patch().note_names().into())
    }

    /// Returns whether they have changed.
    fn update(&self, instance: &Instance) -> bool {
        let names = instance.patch().note_names();
        let mut known = lock(&self.0);
        let has_changed = *known != names;
        *known = names;
        has_changed
    }
}

/// # Safety
///
/// This is the main thread, and the plugin has been initialised.
pub unsafe fn tell_if_changed(shim: &Shim) {
    // SAFETY: the host outlives its plugins, and its extension of this id has this type.
    let changed = unsafe {
        (*shim.host).get_extension.and_then(|get_extension| {
            let found = get_extension(shim.host, CLAP_EXT_NOTE_NAME.as_ptr());
            found.cast::<clap_host_note_name>().as_ref()?.changed
        })
    };
    if let Some(changed) = changed
        && shim.note_names.update(&shim.handover.instance)
    {
        // SAFETY: the caller promises the main thread.
        unsafe { changed(shim.host) };
    }
}

unsafe extern "C" fn count(plugin: *const clap_plugin) -> u32 {
    // SAFETY: this is one of our functions.
    let shim = unsafe { Shim::behind(plugin) };
    shim.note_names.update(&shim.handover.instance);
    lock(&shim.note_names.0).len() as u32
}

unsafe extern "C" fn get(
    plugin: *const clap_plugin,
    index: u32,
    place: *mut clap_note_name,
) -> bool {
    // SAFETY: this is one of our functions.
    let shim = unsafe { Shim::behind(plugin) };
    let names = lock(&shim.note_names.0);
    let Some((&key, name)) = names.iter().nth(index as usize) else {
        return false;
    };
    if place.is_null() {
        return false;
    }
    let entry = clap_note_name {
        name: c_name(name),
        port: ANY,
        key: key.into(),
        channel: ANY,
    };
    // SAFETY: the host's pointer is not null, so it has room for the answer.
    unsafe { place.write(entry) };
    true
}

/// A long name is cut between two characters, with room left for the zero that ends it.
fn c_name(name: &str) -> [c_char; CLAP_NAME_SIZE] {
    let kept = &name[..name.floor_char_boundary(CLAP_NAME_SIZE - 1)];
    let mut text = [0; CLAP_NAME_SIZE];
    for (place, byte) in text.iter_mut().zip(kept.bytes()) {
        *place = byte as c_char;
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_ends_with_a_whole_character() {
        let text = c_name(&"é".repeat(200));
        assert_eq!(text.iter().position(|&byte| byte == 0), Some(254));
    }
}
