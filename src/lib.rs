//! Descent: a Euclidean drum sequencer, as a VST3 and CLAP plugin and as a program.
//!
//! # Threads
//!
//! The audio thread never allocates, frees, locks, logs or panics, and it rebuilds a lane's rhythm
//! only when the lane's settings change. It reads parameters from atomics, takes sounds, edits and
//! scenes from lock-free mailboxes and reports to the editor in atomics. Every other thread may block.
//! Files are decoded by whichever of them asks, and `state` frees what the audio thread has let go.

mod choice;
mod cli;
mod drum_map;
mod editor;
mod engine;
mod euclid;
mod files;
mod hooks;
mod host;
mod patch;
mod role;
mod sampler;
mod sequencer;
mod state;

pub use cli::run;
#[cfg(feature = "bench")]
#[doc(hidden)]
pub use hooks::bench;

#[cfg(panic = "abort")]
compile_error!("Descent keeps faults in decoders and in the editor from the host by unwinding");

const LANES: usize = 8;
