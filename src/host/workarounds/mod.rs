//! Each file here works around one fault of the framework. Check them all when upgrading it.

pub mod buses;
pub mod controller_names;
#[cfg(target_os = "linux")]
pub mod first_frame;
pub mod main_thread;
pub mod process_mode;
pub mod slices;
pub mod worker;
