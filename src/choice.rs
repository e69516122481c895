//! Declares enums whose variants a user picks from a list.

/// Declares an enum with the text shown for each variant. Hosts store the position in the list, so
/// the order never changes after a release. The first variant is the default.
macro_rules! choice {
    (
        $(#[$doc:meta])*
        $name:ident {
            $first:ident = $first_text:literal
            $(, $rest:ident = $text:literal)* $(,)?
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub enum $name {
            #[default]
            $first,
            $($rest),*
        }

        impl $name {
            pub const ALL: &[Self] = &[Self::$first, $(Self::$rest),*];
            pub const NAMES: &[&str] = &[$first_text, $($text),*];

            /// An index past the end gives the default.
            pub fn from_index(index: usize) -> Self {
                Self::ALL.get(index).copied().unwrap_or_default()
            }
        }
    };
}

pub(crate) use choice;
