//! Takes a patch to and from disk.

pub mod controllers;
mod disk;
mod drafts;
mod drumkit;
mod encoding;
pub mod export;
mod groove;
pub mod kit;
pub mod maps;
mod paths;
pub mod presets;
pub mod recent;
mod sample;
#[cfg(test)]
mod tests;

pub use disk::{cause_of, has_extension, is_forbidden, name_of, read_at_most, user_folder};
pub use drafts::{IfPresent, remove_drafts, write_whole};
pub use groove::{is_midi_file, read_clip};
pub use paths::{FolderEntry, is_audio, list_folder, pasted_path};
pub use sample::{drum_kind, read_sample, recognise};
