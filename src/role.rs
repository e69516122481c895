//! What kind of lane a lane is, and what kind of drum a General MIDI note is.
//!
//! Everything here is safe on the audio thread.

/// What a lane plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Every hit plays the same drum.
    Drum(DrumKind),
    /// Every hit has a note of its own. The sound may be sliced or looped as well.
    Melody { is_sliced: bool },
    /// Every step plays one slice of the sound.
    Slices,
    /// The whole sound runs round with the song, and the hits let it through.
    Loop,
}

impl Role {
    /// Takes a lane's Range, its Slices, whether its Playback is Loop, and its Note.
    #[inline]
    pub fn of(range: u32, slices: u32, is_looped: bool, note: u8) -> Self {
        // A loop runs on whatever the steps do, so it ignores Slices.
        let is_sliced = slices > 1 && !is_looped;
        if range > 0 {
            Self::Melody { is_sliced }
        } else if is_looped {
            Self::Loop
        } else if is_sliced {
            Self::Slices
        } else {
            Self::Drum(DrumKind::of_note(note))
        }
    }

    #[inline]
    pub fn is_drum(self) -> bool {
        matches!(self, Self::Drum(_))
    }

    #[inline]
    pub fn is_melodic(self) -> bool {
        matches!(self, Self::Melody { .. })
    }

    /// A melody can be sliced too, so this is true of more lanes than `Role::Slices`.
    #[inline]
    pub fn is_sliced(self) -> bool {
        matches!(self, Self::Slices | Self::Melody { is_sliced: true })
    }
}

/// Drums of one kind can stand in for each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DrumKind {
    Kick,
    Snare,
    /// Shakers count as closed hats.
    ClosedHat,
    /// Tambourines count as open hats.
    OpenHat,
    Clap,
    /// Congas, bongos and timbales count as toms.
    Tom,
    /// Rims and claves are clicks, and so is any drum that is of no other kind.
    Click,
    Bell,
    Cymbal,
}

impl DrumKind {
    /// Every note has a kind, even one that General MIDI leaves without a drum.
    #[inline]
    pub fn of_note(note: u8) -> Self {
        match note {
            // Electronic kits send 22 and 26 for the edge of the hi-hat.
            22 | 42 | 44 | 69 | 70 | 73 | 74 | 82 => Self::ClosedHat,
            26 | 46 | 54 | 83 => Self::OpenHat,
            ..=36 | 86 | 87 => Self::Kick,
            38 | 40 => Self::Snare,
            39 => Self::Clap,
            41 | 43 | 45 | 47 | 48 | 50 | 58 | 60..=66 | 78 | 79 => Self::Tom,
            56 | 67 | 68 => Self::Bell,
            49 | 51 | 52 | 53 | 55 | 57 | 59 => Self::Cymbal,
            _ => Self::Click,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_comes_before_a_loop_and_a_loop_before_slices() {
        for (range, slices, is_looped, role) in [
            (0, 1, false, Role::Drum(DrumKind::Snare)),
            (0, 2, false, Role::Slices),
            (0, 1, true, Role::Loop),
            (0, 2, true, Role::Loop),
            (1, 1, false, Role::Melody { is_sliced: false }),
            (1, 2, false, Role::Melody { is_sliced: true }),
            (1, 1, true, Role::Melody { is_sliced: false }),
            (1, 2, true, Role::Melody { is_sliced: false }),
        ] {
            assert_eq!(Role::of(range, slices, is_looped, 38), role);
        }
    }

    #[test]
    fn a_lane_with_a_range_and_slices_is_both_melodic_and_sliced() {
        let role = Role::of(6, 16, false, 60);
        assert!(role.is_melodic() && role.is_sliced());
    }
}
