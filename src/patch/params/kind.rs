//! Gives each kind of value its range and resolution. Values are plain, which means that they are
//! in the unit that they show.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Switch,
    /// The value is a position in the list.
    Choice(&'static [&'static str]),
    /// The value is a whole number between these two, inclusive.
    Whole(i32, i32),
    /// The value is a whole number between these two, and the least is called Off.
    OffOrWhole(i32, i32),
    Note,
    /// The value is a note, or -1 for Off.
    OffOrNote,
    /// The value is a percentage between these two, inclusive.
    Percent(f32, f32),
    Decibels,
    Pan,
    Semitones,
    Tempo,
    /// The value is in milliseconds.
    Decay,
}

impl Kind {
    pub const NO_NOTE: f32 = -1.0;
    /// This is the bottom of the range, which means silence.
    pub const SILENT_DB: f32 = -72.0;
    /// This is the top of the range, which means no decay.
    pub const FULL_DECAY_MS: f32 = crate::sampler::FULL_DECAY_MS;

    /// Returns the least value and the most.
    pub fn bounds(self) -> (f32, f32) {
        match self {
            Self::Switch => (0.0, 1.0),
            Self::Choice(names) => (0.0, names.len() as f32 - 1.0),
            Self::Whole(min, max) | Self::OffOrWhole(min, max) => (min as f32, max as f32),
            Self::Note => (0.0, 127.0),
            Self::OffOrNote => (Self::NO_NOTE, 127.0),
            Self::Percent(min, max) => (min, max),
            Self::Decibels => (Self::SILENT_DB, 6.0),
            Self::Pan => (-100.0, 100.0),
            Self::Semitones => (-24.0, 24.0),
            Self::Tempo => (20.0, 400.0),
            Self::Decay => (crate::sampler::SHORTEST_DECAY_MS, Self::FULL_DECAY_MS),
        }
    }

    /// Says whether hosts see separate steps rather than a continuous range.
    pub fn is_stepped(self) -> bool {
        matches!(
            self,
            Self::Switch
                | Self::Choice(_)
                | Self::Whole(..)
                | Self::OffOrWhole(..)
                | Self::Note
                | Self::OffOrNote
        )
    }

    /// Every value is a whole number of these parts, so the text that it shows is exact.
    pub fn parts_per_unit(self) -> f64 {
        match self {
            Self::Percent(..) | Self::Decibels => 10.0,
            Self::Semitones | Self::Tempo => 100.0,
            _ => 1.0,
        }
    }

    /// Returns the nearest value that the parameter can have.
    pub fn snap(self, value: f32) -> f32 {
        let (min, max) = self.bounds();
        self.exact(value.clamp(min, max)) as f32
    }

    /// Returns the value without the error of its `f32`, and never negative zero.
    pub fn exact(self, value: f32) -> f64 {
        let parts = (f64::from(value) * self.parts_per_unit()).round();
        // Adding zero turns -0 into 0.
        parts / self.parts_per_unit() + 0.0
    }

    /// A value's share of the range is raised to this power to give the host's 0 to 1.
    pub fn skew(self) -> f32 {
        match self {
            Self::Decibels => 2.5,
            Self::Decay => crate::sampler::DECAY_SKEW,
            _ => 1.0,
        }
    }

    /// Turns a plain value into the host's 0 to 1.
    pub fn normalize(self, value: f32) -> f32 {
        let (min, max) = self.bounds();
        let share_of_range = (value.clamp(min, max) - min) / (max - min);
        share_of_range.powf(self.skew())
    }

    /// Turns the host's 0 to 1 into a plain value.
    pub fn unnormalize(self, normalized: f32) -> f32 {
        let (min, max) = self.bounds();
        let share_of_range = normalized.clamp(0.0, 1.0).powf(self.skew().recip());
        share_of_range * (max - min) + min
    }
}
