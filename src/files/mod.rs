//! A patch to and from disk.

mod disk;
pub mod export;
pub mod presets;
mod sample;

pub use disk::{IfPresent, cause_of, name_of, read_at_most, user_folder, write_whole};
pub use sample::read_sample;
