//! Implements Thomas Morrill's array E(k,N), from "On The Euclidean Algorithm: Rhythm Without
//! Recursion".

mod array;
mod bezout;
mod rhythm;
mod sequence;
#[cfg(test)]
mod tests;

pub use array::{Array, Column};
pub use rhythm::Rhythm;
pub use sequence::Sequence;

/// A rhythm has at most this many steps, as each takes one bit of a `u64`.
pub const MAX_STEPS: u32 = 64;
