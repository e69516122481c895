//! Descent: a Euclidean drum sequencer.

mod choice;
mod euclid;
