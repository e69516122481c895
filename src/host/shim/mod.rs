//! Stands between the host and the framework, and answers the calls that the framework gets wrong.
//!
//! Both shims rely on the host to keep its format's rules: a pointer is null or valid for the call,
//! and each call comes on the thread and at the time that the format allows.

pub mod clap;
mod handover;
pub mod vst3;

pub use self::handover::{Handover, StandIns};

/// There is Main, and a bus for each lane.
const MOST_BUSES: usize = 1 + crate::LANES;
