//! Tests the drums' names in a host that keeps a copy of them, as a piano roll does.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ffi::{CStr, c_char, c_void};
use std::{mem, ptr};

use clack_host::prelude::*;
use clap_sys::events::clap_input_events;
use clap_sys::ext::note_name::*;
use clap_sys::ext::params::{CLAP_EXT_PARAMS, clap_plugin_params};
use clap_sys::ext::state::{CLAP_EXT_STATE, clap_plugin_state};
use clap_sys::factory::plugin_factory::{CLAP_PLUGIN_FACTORY_ID, clap_plugin_factory};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::clap_process;
use clap_sys::stream::clap_istream;
use serde_json::{Value, json};

use crate::host::{Block, Controls, DESCENT, RATE, framed, stopped};

#[derive(Default)]
struct PianoRoll {
    plugin: Cell<*const clap_plugin>,
    wants_callback: Cell<bool>,
    /// The names were read once for each time that the plugin said that they had changed.
    readings: RefCell<Vec<BTreeMap<i16, String>>>,
}

// SAFETY, in all of this file: these are a host's calls in their order, on one thread, and what
// their pointers lead to outlives the plugin or the call.
impl PianoRoll {
    fn with(test: impl FnOnce(&Self)) {
        let roll = Self::default();
        unsafe {
            let host = clap_host {
                clap_version: clap_sys::version::CLAP_VERSION,
                host_data: ptr::from_ref(&roll).cast_mut().cast(),
                get_extension: Some(host_extension),
                request_callback: Some(request_callback),
                ..mem::zeroed()
            };
            let found = DESCENT.raw_entry().get_factory.unwrap()(CLAP_PLUGIN_FACTORY_ID.as_ptr());
            let factory = &*found.cast::<clap_plugin_factory>();
            let id = c"audio.descent.descent".as_ptr();
            let plugin = factory.create_plugin.unwrap()(factory, &host, id);
            roll.plugin.set(plugin);
            assert!((*plugin).init.unwrap()(plugin));
            test(&roll);
            (*plugin).destroy.unwrap()(plugin);
        }
    }

    fn extension<Extension>(&self, id: &CStr) -> &Extension {
        let plugin = self.plugin.get();
        unsafe {
            let found = (*plugin).get_extension.unwrap()(plugin, id.as_ptr());
            found.cast::<Extension>().as_ref().unwrap()
        }
    }

    fn names(&self) -> BTreeMap<i16, String> {
        let names: &clap_plugin_note_name = self.extension(CLAP_EXT_NOTE_NAME);
        let plugin = self.plugin.get();
        let entry = |index| unsafe {
            let mut entry: clap_note_name = mem::zeroed();
            assert!(names.get.unwrap()(plugin, index, &mut entry));
            let name = CStr::from_ptr(entry.name.as_ptr()).to_str().unwrap();
            (entry.key, name.to_owned())
        };
        let count = unsafe { names.count.unwrap()(plugin) };
        (0..count).map(entry).collect()
    }

    fn load(&self, state: &Value) {
        let bytes = framed(state);
        let mut rest = &bytes[..];
        let stream = clap_istream {
            ctx: ptr::from_mut(&mut rest).cast(),
            read: Some(read),
        };
        let state: &clap_plugin_state = self.extension(CLAP_EXT_STATE);
        assert!(unsafe { state.load.unwrap()(self.plugin.get(), &stream) });
    }

    fn flush(&self, block: &Block) {
        let params: &clap_plugin_params = self.extension(CLAP_EXT_PARAMS);
        let events = block.events.as_input();
        unsafe { params.flush.unwrap()(self.plugin.get(), events.as_raw(), ptr::null()) };
    }

    fn process(&self, block: &Block) {
        let plugin = self.plugin.get();
        let events: InputEvents = block.events.as_input();
        let mut audio = [(); 2].map(|()| vec![0.0_f32; block.frames as usize]);
        let mut sides = audio.each_mut().map(|side| side.as_mut_ptr());
        unsafe {
            let mut main = clap_sys::audio_buffer::clap_audio_buffer {
                data32: sides.as_mut_ptr(),
                channel_count: 2,
                ..mem::zeroed()
            };
            let process = clap_process {
                frames_count: block.frames,
                audio_outputs: &mut main,
                audio_outputs_count: 1,
                in_events: ptr::from_ref::<clap_input_events>(events.as_raw()),
                ..mem::zeroed()
            };
            assert!((*plugin).activate.unwrap()(plugin, RATE, 1, block.frames));
            (*plugin).process.unwrap()(plugin, &process);
            (*plugin).deactivate.unwrap()(plugin);
        }
    }

    /// Runs the main thread, and returns the names for each change that the plugin has told of.
    fn idle(&self) -> Vec<BTreeMap<i16, String>> {
        let plugin = self.plugin.get();
        if self.wants_callback.take() {
            unsafe { (*plugin).on_main_thread.unwrap()(plugin) };
        }
        self.readings.take()
    }
}

unsafe extern "C" fn host_extension(_: *const clap_host, id: *const c_char) -> *const c_void {
    static NOTE_NAMES: clap_host_note_name = clap_host_note_name {
        changed: Some(changed),
    };
    if unsafe { CStr::from_ptr(id) } == CLAP_EXT_NOTE_NAME {
        ptr::from_ref(&NOTE_NAMES).cast()
    } else {
        ptr::null()
    }
}

unsafe extern "C" fn request_callback(host: *const clap_host) {
    let roll = unsafe { &*(*host).host_data.cast::<PianoRoll>() };
    roll.wants_callback.set(true);
}

unsafe extern "C" fn changed(host: *const clap_host) {
    let roll = unsafe { &*(*host).host_data.cast::<PianoRoll>() };
    roll.readings.borrow_mut().push(roll.names());
}

unsafe extern "C" fn read(stream: *const clap_istream, place: *mut c_void, size: u64) -> i64 {
    unsafe {
        let rest = &mut *(*stream).ctx.cast::<&[u8]>();
        let part = rest.split_off(..rest.len().min(size as usize)).unwrap();
        ptr::copy_nonoverlapping(part.as_ptr(), place.cast(), part.len());
        part.len() as i64
    }
}

fn setting(assignments: &str) -> Block {
    let mut block = stopped();
    block.change(0, &Controls::new(&DESCENT).changes(assignments));
    block
}

#[test]
fn they_follow_a_lanes_note_and_role_and_the_host_is_told_on_its_main_thread() {
    for send in [PianoRoll::flush, PianoRoll::process] {
        PianoRoll::with(|roll| {
            assert_eq!(roll.names()[&36], "Kick");
            send(roll, &setting("L1 Hits=5"));
            assert!(roll.idle().is_empty());

            send(roll, &setting("L1 Note=35"));
            assert!(roll.readings.borrow().is_empty());
            let [names] = &roll.idle()[..] else { panic!() };
            assert!(names.contains_key(&35) && !names.contains_key(&36));

            send(roll, &setting("L1 Range=5"));
            let [names] = &roll.idle()[..] else { panic!() };
            assert!(!names.contains_key(&35));
        });
    }
}

#[test]
fn a_loaded_song_brings_the_names_of_its_map() {
    let mut state = Controls::new(&DESCENT).save_json();
    let map = json!({"name": "Rack", "drums": [{"for": 36, "note": 60, "name": "Große Trommel"}]});
    state["fields"]["map"] = map.to_string().into();
    PianoRoll::with(|roll| {
        roll.load(&state);
        assert_eq!(roll.idle(), [[(60, "Große Trommel".into())].into()]);
        roll.load(&state);
        assert!(roll.idle().is_empty());
    });
}
