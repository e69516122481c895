//! One fault of the framework to a file. Check each of them when upgrading it.

pub mod buses;
pub mod controller_names;
#[cfg(target_os = "linux")]
pub mod first_frame;
pub mod main_thread;
pub mod process_mode;
pub mod slices;
pub mod worker;
