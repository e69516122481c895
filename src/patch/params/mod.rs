//! The parameters: one table that hosts, presets, the command line and the editor all read.

mod id;
mod kind;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod values;

pub use id::ParamId;
pub use kind::Kind;
pub use table::{Global, LaneParam, describe_field};
pub use text::{loosely_equal, note_name};
pub use values::Values;
