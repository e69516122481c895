//! Holds what differs between the systems. Each has a `Desktop`, for one open window, and these
//! functions:
//!
//! - `why_no_window` gives the reason, if no window can be opened here.
//! - `likely_scale` guesses the pixels to a point before there is a window; `scale_of` asks one.
//! - `find_console` finds a console for a command to print in.
//! - `alert` shows a message in a box on Windows, if there is no console to show it.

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
