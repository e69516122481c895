//! Names one parameter: a global one, or one of a lane.

use super::spec::{Scope, Spec};
use super::table::GROUPS_BY_FORMAT;
use super::{Global, Kind, LaneParam, loosely_equal};
use crate::LANES;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ParamId {
    Global(Global),
    Lane(usize, LaneParam),
}

impl From<Global> for ParamId {
    fn from(param: Global) -> Self {
        Self::Global(param)
    }
}

impl LaneParam {
    pub fn of(self, lane: usize) -> ParamId {
        ParamId::Lane(lane, self)
    }
}

impl ParamId {
    pub const COUNT: usize = Global::ALL.len() + LANES * LaneParam::ALL.len();

    pub fn all() -> impl Iterator<Item = Self> {
        Self::globals().chain((0..LANES).flat_map(Self::of_lane))
    }

    pub fn globals() -> impl Iterator<Item = Self> {
        Global::ALL.iter().map(|&param| param.into())
    }

    pub fn of_lane(lane: usize) -> impl Iterator<Item = Self> {
        LaneParam::ALL.iter().map(move |param| param.of(lane))
    }

    /// Finds `L3 Accent Shift`, whatever its case and spacing.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|id| loosely_equal(&id.name(), name))
    }

    /// Returns the parameter's place in `all`.
    pub fn index(self) -> usize {
        match self {
            Self::Global(param) => param as usize,
            Self::Lane(lane, param) => {
                Global::ALL.len() + lane * LaneParam::ALL.len() + param as usize
            }
        }
    }

    pub fn lane(self) -> Option<usize> {
        match self {
            Self::Global(_) => None,
            Self::Lane(lane, _) => Some(lane),
        }
    }

    /// Returns the format of saved state that the parameter came with.
    pub fn format(self) -> u32 {
        self.spec().format
    }

    /// Names the group in which hosts list the parameter. The oldest global ones have an empty
    /// name.
    pub fn group(self) -> String {
        let groups = &GROUPS_BY_FORMAT[self.format() as usize - 1];
        match self.lane() {
            None => groups.global.into(),
            Some(lane) if groups.lane.is_empty() => format!("Lane {}", lane + 1),
            Some(lane) => format!("Lane {} {}", lane + 1, groups.lane),
        }
    }

    /// Says whether scenes B to H can have a value of their own for the parameter.
    pub fn is_scenic(self) -> bool {
        matches!(self.spec().scope, Scope::Scenic | Scope::Sound)
    }

    /// Says whether the parameter goes with the lane's sound, as into a kit.
    pub fn is_of_the_sound(self) -> bool {
        matches!(self.spec().scope, Scope::Sound | Scope::Sample)
    }

    /// Says whether the parameter is true of one sample only, so that a new sound resets it.
    pub fn is_of_the_sample(self) -> bool {
        self.spec().scope == Scope::Sample
    }

    /// Wiring is how Descent is connected to a song, rather than what it plays. Presets leave it
    /// out.
    pub fn is_wiring(self) -> bool {
        self.spec().scope == Scope::Wiring
    }

    /// Returns the name that saved state uses.
    pub fn key(self) -> String {
        match self.lane() {
            Some(lane) => format!("l{}_{}", lane + 1, self.spec().id),
            None => self.spec().id.into(),
        }
    }

    /// Returns the name that a host shows.
    pub fn name(self) -> String {
        match self.lane() {
            Some(lane) => format!("L{} {}", lane + 1, self.short_name()),
            None => self.short_name().into(),
        }
    }

    /// Returns the name without the lane.
    pub fn short_name(self) -> &'static str {
        self.spec().name
    }

    pub fn help(self) -> &'static str {
        self.spec().help
    }

    pub fn kind(self) -> Kind {
        self.spec().kind
    }

    pub fn default(self) -> f32 {
        self.spec().defaults[self.lane().unwrap_or(0)]
    }

    fn spec(self) -> &'static Spec {
        match self {
            Self::Global(param) => param.spec(),
            Self::Lane(_, param) => param.spec(),
        }
    }
}
