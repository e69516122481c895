//! Plays the built plugin in a CLAP host.

#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod allocations;
mod compatibility;
mod edges;
mod endurance;
mod export;
mod groove;
#[cfg_attr(
    not(target_os = "linux"),
    expect(dead_code, unused_imports, reason = "some is for `allocations`")
)]
mod host;
mod incoming;
mod keyboard;
mod learned;
mod meddling;
mod meters;
mod model;
mod note_names;
mod notes;
mod samples;
mod sawtooth;
mod sound;
mod state;
mod tally;
