use std::sync::{Arc, Mutex};

use egui::Key;
use nice_plug::context::gui::{GuiContext, GuiContextInner};
use nice_plug::editor::HostMainThreadCaller;
use nice_plug::prelude::{ParamPtr, PluginApi, PluginState};

use super::link::Link;
use super::slot::EditorSlot;
use crate::editor::{Editor, Host};
use crate::host::instance::Instance;
use crate::patch::{LaneParam, ParamId};
use crate::state::lock;

/// Stands in for the framework, which only queues an edit until the host asks for it.
struct Queue {
    api: PluginApi,
    calls: Mutex<Vec<&'static str>>,
}

impl GuiContextInner for Queue {
    fn plugin_api(&self) -> PluginApi {
        self.api
    }

    unsafe fn raw_begin_set_parameter(&self, _: ParamPtr) {
        lock(&self.calls).push("begin");
    }

    unsafe fn raw_set_parameter_normalized(&self, _: ParamPtr, _: f32) {
        lock(&self.calls).push("set");
    }

    unsafe fn raw_end_set_parameter(&self, _: ParamPtr) {
        lock(&self.calls).push("end");
    }

    fn get_state(&self) -> PluginState {
        unreachable!("the editor never asks the framework for a state")
    }

    fn set_state(&self, _: PluginState) {}

    fn request_restart(&self) {}
}

struct UnansweredBell;

impl HostMainThreadCaller for UnansweredBell {
    fn call_main_thread(&mut self) {}
}

fn linked(api: PluginApi) -> (Arc<Link>, Arc<Queue>) {
    let calls = Mutex::default();
    let queue = Arc::new(Queue { api, calls });
    let context = GuiContext::new(queue.clone());
    let link = Link::new(Arc::default(), context, Some(Box::new(UnansweredBell)));
    (Arc::new(link), queue)
}

fn hits() -> ParamId {
    LaneParam::Hits.of(0)
}

fn set_hits(link: &Link, value: f32) {
    link.begin_gesture(hits());
    link.set_in_gesture(hits(), value);
    link.end_gesture(hits());
}

#[test]
fn a_save_holds_an_edit_at_once_and_the_host_still_hears_all_of_it() {
    for api in [PluginApi::Clap, PluginApi::Vst3] {
        let (link, queue) = linked(api);
        set_hits(&link, 9.0);
        let reopened = Instance::default();
        assert!(reopened.load(link.instance.save()));
        assert_eq!(reopened.values()[hits()], 9.0, "{api}");
        link.deliver(None);
        assert_eq!(*lock(&queue.calls), ["begin", "set", "end"], "{api}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_edit_that_waits_for_the_hosts_thread_never_lands_on_a_later_song() {
    let (link, queue) = linked(PluginApi::Vst3);
    set_hits(&link, 9.0);
    assert!(link.instance.load(Instance::default().save()));
    link.deliver(None);
    assert_eq!(link.base_value(hits()), 4.0);
    assert_eq!(*lock(&queue.calls), ["begin", "end"]);
}

fn opened() -> (EditorSlot, Arc<Instance>) {
    let (link, _queue) = linked(PluginApi::Clap);
    let instance = link.instance.clone();
    let slot = EditorSlot::new(instance.clone());
    slot.connect(link);
    (slot, instance)
}

fn press_pad(editor: &mut Editor) {
    assert!(editor.press_key(&egui::Context::default(), Key::A, false));
}

/// Draws a frame in which R is struck.
fn start_a_take(editor: &mut Editor) {
    let ctx = egui::Context::default();
    Editor::install(&ctx);
    let mut input = egui::RawInput::default();
    input.events.push(egui::Event::Key {
        key: Key::R,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers: egui::Modifiers::NONE,
    });
    let mut output = ctx.run_ui(input, |ui| editor.show(ui));
    output.textures_delta.clear();
}

#[test]
fn a_window_that_goes_within_one_of_the_editors_calls_ends_its_take_and_its_pad() {
    let (slot, instance) = opened();
    let input = &instance.shared.input;
    slot.with(|editor| {
        start_a_take(editor);
        press_pad(editor);
        assert!(input.tape.scene().is_some());
        slot.disconnect();
        assert_eq!((input.tape.scene(), input.take_pads().down), (None, 0));
    });
    // A take that was still on would arm the tape again.
    slot.with(Editor::tick);
    assert_eq!(input.tape.scene(), None);
}

#[test]
fn a_key_that_comes_up_within_one_of_the_editors_calls_is_lifted_and_plays_again() {
    let (slot, instance) = opened();
    let input = &instance.shared.input;
    slot.with(|editor| {
        press_pad(editor);
        slot.lift_key(Key::A);
    });
    assert_eq!(input.take_pads().down, 0);
    slot.with(press_pad);
    assert_eq!(input.take_pads().struck, 1);
}
