//! Each file here works around one fault of the framework. Check them all when upgrading it.

#[cfg(target_os = "linux")]
pub mod first_frame;
pub mod main_thread;
pub mod slices;
pub mod worker;
