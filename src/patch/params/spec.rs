//! Defines what one row of the table of parameters says.

use super::Kind;
use crate::LANES;

pub struct Spec {
    /// Saved state uses this name.
    pub id: &'static str,
    /// People see this name.
    pub name: &'static str,
    pub kind: Kind,
    /// Each lane has its own default, and a global parameter uses the first.
    pub defaults: [f32; LANES],
    /// The parameter came with this format of saved state.
    pub format: u32,
    pub scope: Scope,
    pub help: &'static str,
}

/// Names the groups in which hosts list the parameters that came with one format.
pub struct Groups {
    pub global: &'static str,
    /// These words follow the lane's name, as in `Lane 3 motion and shape`.
    pub lane: &'static str,
}

/// Says whether presets, scenes and kits hold a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// The parameter is part of the groove, and scenes B to H can have a value of their own for it.
    Scenic,
    /// The parameter is part of the groove, with one value for all the scenes.
    Common,
    /// The parameter is a setting of a lane's sound. Kits hold it, and scenes can.
    Sound,
    /// The parameter is a fact about a lane's sample. Kits hold it, scenes cannot, and a new sound
    /// resets it.
    Sample,
    /// The parameter connects Descent to a song, and is no part of the groove. Presets leave it
    /// out.
    Wiring,
}

/// Declares an enum with a variant for each row. A row lists the fields of its `Spec`.
macro_rules! parameters {
    ($group:ident {
        $($variant:ident { $($field:ident: $value:expr,)* })*
    }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum $group {
            $($variant),*
        }

        impl $group {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub(super) fn spec(self) -> &'static Spec {
                const SPECS: &[Spec] = &[$(Spec { $($field: $value),* }),*];
                &SPECS[self as usize]
            }
        }
    };
}

pub(super) use parameters;
