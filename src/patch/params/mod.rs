//! Keeps the parameters in one table, which hosts, presets, the command line and the editor all
//! read.

mod edit_field;
mod id;
mod kind;
mod note;
mod parse;
mod show;
mod spec;
mod table;
#[cfg(test)]
mod tests;
mod values;

pub use edit_field::{describe_field, lane_param_behind};
pub use id::ParamId;
pub use kind::Kind;
pub use note::note_name;
pub use parse::loosely_equal;
pub use table::{Global, LaneParam};
pub use values::Values;
