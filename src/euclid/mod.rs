//! Thomas Morrill's array E(k,N), from "On The Euclidean Algorithm: Rhythm Without Recursion".

mod array;
mod bezout;
mod rhythm;
mod sequence;
#[cfg(test)]
mod tests;

pub use array::{Array, Column};
pub use rhythm::Rhythm;
pub use sequence::Sequence;

/// The most steps that a rhythm has: one to a bit of a `u64`.
pub const MAX_STEPS: u32 = 64;
