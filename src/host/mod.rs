//! This is the only folder that knows the plugin framework, its windowing library or an operating system.

pub mod app;
mod instance;
mod params;
mod plugin;
mod saved;
mod shim;
pub mod system;
mod window;
mod workarounds;

#[cfg(test)]
pub use self::{
    instance::Instance,
    plugin::test_audio::{Heard, TestAudio},
};
