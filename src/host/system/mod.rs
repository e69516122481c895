//! What differs between the systems. Each has a `Desktop`, for one open window, and these
//! functions:
//!
//! - `why_no_window`, if none can be opened here;
//! - `likely_scale`, in pixels to a point, before there is a window to ask, and `scale_of` one;
//! - `find_console`, for a command to print in;
//! - `alert`, for a message that no console may be there to show.

#[cfg(any(target_os = "macos", test))]
mod flipped;
#[cfg(target_os = "macos")]
mod macos;
#[cfg(windows)]
mod windows;
#[cfg(target_os = "linux")]
mod x11;

#[cfg(target_os = "macos")]
pub use self::macos::*;
#[cfg(windows)]
pub use self::windows::*;
#[cfg(target_os = "linux")]
pub use self::x11::*;
