//! Holds what only benchmarks and tests use.

#[cfg(feature = "bench")]
pub mod bench;
#[cfg(test)]
pub mod fuzz;
