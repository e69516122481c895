//! What one row of the table of parameters says.

use super::Kind;
use crate::LANES;

pub struct Spec {
    /// What saved state calls it.
    pub id: &'static str,
    /// What people call it.
    pub name: &'static str,
    pub kind: Kind,
    /// By lane; a global parameter uses the first.
    pub defaults: [f32; LANES],
    /// The format of saved state that it came with.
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
    /// Part of the groove. Scenes B to H can have a value of their own for it.
    Scenic,
    /// Part of the groove, with one value for all the scenes.
    Common,
    /// A setting of a lane's sound. Kits hold these, and scenes can.
    Sound,
    /// How Descent is wired into a song, rather than what it plays. Presets leave it out.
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
