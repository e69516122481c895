//! Retires the framework's worker thread under VST3 on Linux, where it can crash the host.
//!
//! While no editor is open, the audio thread tells that worker of each automated change. If an
//! editor opens meanwhile, the worker panics; if an instance is removed meanwhile, it quits. Either
//! way, removing the last instance then panics inside the host's call, which aborts the host.
//!
//! We have no use for the worker, so we end it ourselves, and keep one instance for ever so that
//! the last is never removed. An open editor's messages go by the host's run loop, not this way.

use std::panic;
use std::sync::Once;

use nice_plug::prelude::{AsyncExecutor, PluginApi, Vst3Plugin};
use nice_plug::wrapper::vst3::Wrapper;

/// Retiring the worker is the only background task.
pub struct Retire;

pub fn retire<P: Vst3Plugin<BackgroundTask = Retire>>(api: PluginApi, executor: &AsyncExecutor<P>) {
    static ONCE: Once = Once::new();
    if api == PluginApi::Vst3 && cfg!(all(unix, not(target_os = "macos"))) {
        ONCE.call_once(|| {
            std::mem::forget(Wrapper::<P>::new());
            executor.execute_background(Retire);
        });
    }
}

/// Unwinds the worker's thread without a message.
pub fn run(_: Retire) {
    panic::resume_unwind(Box::new(Retire));
}
