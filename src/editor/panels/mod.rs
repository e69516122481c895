//! Each file here draws one part of the window.

pub mod array;
mod bar_ruler;
mod chain;
pub mod drop_hint;
pub mod footer;
mod harmony_bar;
pub mod header;
pub mod inspector;
mod kit_menu;
pub mod lane_rows;
pub mod lower;
mod map_menu;
mod meter_menu;
mod mixer;
mod more_menu;
mod preset_bar;
mod record_button;
pub mod rings;
pub mod scene_bar;
mod song;
mod step_gestures;
mod step_strip;
