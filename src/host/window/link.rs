//! Carries one open window's calls to the host.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::Size;
use nice_plug::editor::{HostCallbacks, HostMainThreadCaller};
use nice_plug::prelude::{ParamPtr, PluginApi};

use super::host_keys::HostKeys;
use crate::editor::Host;
use crate::host::instance::Instance;
use crate::host::workarounds::main_thread::Relay;
use crate::patch::ParamId;
use crate::state::Stamp;

#[derive(Clone, Copy)]
enum Gesture {
    Begin,
    /// The value is normalized.
    Set(f32),
    End,
}

enum Call {
    /// The stamp is that of the song that was edited.
    Edit(ParamPtr, Gesture, Stamp),
    Resize {
        size: Size,
        system_scale: f64,
    },
}

pub struct Link {
    pub instance: Arc<Instance>,
    pub keys: Arc<HostKeys>,
    context: GuiContext,
    api: PluginApi,
    /// The app has no relay.
    relay: Option<Relay<Call>>,
    has_closed: AtomicBool,
}

impl Link {
    pub fn new(
        instance: Arc<Instance>,
        context: GuiContext,
        bell: Option<Box<dyn HostMainThreadCaller>>,
    ) -> Self {
        let api = context.plugin_api();
        let relay = bell.map(Relay::new);
        Self {
            instance,
            keys: Arc::default(),
            context,
            api,
            relay,
            has_closed: AtomicBool::new(false),
        }
    }

    pub fn ask_for_size(&self, size: Size, system_scale: f64) {
        if let Some(relay) = &self.relay {
            relay.post(Call::Resize { size, system_scale });
        }
    }

    /// Makes the calls that wait. Only the host's thread may call this.
    pub fn deliver(&self, mut callbacks: Option<&mut Box<dyn HostCallbacks>>) {
        let Some(relay) = &self.relay else {
            return;
        };
        for call in relay.take() {
            match call {
                // The host has loaded another song since, and only the gesture's ends still matter.
                Call::Edit(_, Gesture::Set(_), stamp) if stamp != self.stamp() => {}
                Call::Edit(param, gesture, _) => self.tell_host(param, gesture),
                Call::Resize { size, system_scale } => {
                    if let Some(callbacks) = &mut callbacks {
                        // If the host refuses, the editor scrolls.
                        _ = callbacks.request_resize(size, system_scale);
                    }
                }
            }
        }
    }

    /// The host's thread calls this once the window is gone. Later edits go straight to the host.
    pub fn close(&self) {
        self.has_closed.store(true, Ordering::Relaxed);
        self.deliver(None);
    }

    fn edit(&self, param: ParamPtr, gesture: Gesture) {
        let is_off_thread = cfg!(target_os = "linux")
            && self.api == PluginApi::Vst3
            && !self.has_closed.load(Ordering::Relaxed);
        match &self.relay {
            Some(relay) if is_off_thread => {
                self.set_at_once(param, gesture);
                relay.post(Call::Edit(param, gesture, self.stamp()));
            }
            _ => self.tell_host(param, gesture),
        }
    }

    fn stamp(&self) -> Stamp {
        self.instance.shared.song.stamp()
    }

    /// The framework would set the value only in a later block or flush, which a bypass or a lost
    /// device can put off. A save until then would hold new sounds with old parameters.
    fn set_at_once(&self, param: ParamPtr, gesture: Gesture) {
        if let Gesture::Set(value) = gesture {
            // SAFETY: `param` is one of `instance`'s, which we keep alive.
            unsafe { param._internal_set_normalized_value(value) };
        }
    }

    fn tell_host(&self, param: ParamPtr, gesture: Gesture) {
        // A relayed value is set again, as a VST3 value that changes while the window is being
        // removed makes the framework panic.
        self.set_at_once(param, gesture);

        let telemetry = &self.instance.shared.telemetry;
        if self.is_app() || telemetry.is_closing.load(Ordering::SeqCst) {
            return;
        }
        // SAFETY: `param` is one of `instance`'s, which we keep alive.
        unsafe {
            match gesture {
                Gesture::Begin => self.context.raw_begin_set_parameter(param),
                Gesture::Set(value) => self.context.raw_set_parameter_normalized(param, value),
                Gesture::End => self.context.raw_end_set_parameter(param),
            }
        }
    }
}

impl Host for Link {
    fn value(&self, id: ParamId) -> f32 {
        self.instance.params.value(id)
    }

    fn base_value(&self, id: ParamId) -> f32 {
        self.instance.params.base_value(id)
    }

    fn begin_gesture(&self, id: ParamId) {
        self.edit(self.instance.params.pointer(id), Gesture::Begin);
    }

    fn set_in_gesture(&self, id: ParamId, value: f32) {
        self.edit(
            self.instance.params.pointer(id),
            Gesture::Set(id.kind().normalize(value)),
        );
    }

    fn end_gesture(&self, id: ParamId) {
        self.edit(self.instance.params.pointer(id), Gesture::End);
    }

    fn mark_song_changed(&self) {
        let mark = self.instance.params.next_change_mark();
        self.edit(mark.param, Gesture::Begin);
        self.edit(mark.param, Gesture::Set(mark.normalized));
        self.edit(mark.param, Gesture::End);
    }

    fn is_app(&self) -> bool {
        self.api == PluginApi::Standalone
    }
}
