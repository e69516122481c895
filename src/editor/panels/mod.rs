//! One part of the window to a file.

pub mod array;
pub mod footer;
pub mod header;
pub mod inspector;
pub mod lane_rows;
mod preset_bar;
pub mod rings;
mod step_strip;
