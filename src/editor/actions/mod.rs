//! Holds what the user can do. Each action is a function of the parts of the session that it needs.

pub mod chain;
pub mod clipboard;
pub mod dice;
pub mod export;
pub mod kept;
pub mod kits;
pub mod lanes;
pub mod maps;
pub mod offers;
pub mod own_map;
pub mod perform;
pub mod presets;
pub mod scenes;
pub mod shaping;
pub mod sounds;
pub mod sweeps;
pub mod texts;
pub mod tunes;
pub mod values;
