//! Holds what every panel draws with, and what it draws from.

pub mod icons;
pub mod layout;
pub mod paint;
pub mod shown_bars;
pub mod snapshot;
pub mod strip;
pub mod sweep;
pub mod theme;
