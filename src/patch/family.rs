//! What kind of drum a sound is, so that a new sound can take the place of its like.

use std::array;

use super::{LaneParam, Patch, Source};
use crate::LANES;
use crate::sampler::{Drum, Kit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Family {
    Kick,
    Snare,
    ClosedHat,
    OpenHat,
    Clap,
    Tom,
    /// Rims, claves and other short sounds of wood.
    Click,
    Bell,
    Cymbal,
    /// A melody or a sliced loop, which no drum takes the place of.
    NoDrum,
}

/// What each place in a built-in kit is for.
const IN_A_KIT: [Family; LANES] = [
    Family::Kick,
    Family::Snare,
    Family::ClosedHat,
    Family::OpenHat,
    Family::Clap,
    Family::Tom,
    Family::Click,
    Family::Bell,
];

struct Names {
    family: Family,
    /// What people call the drum itself.
    plain: &'static [&'static str],
    /// Other drums that can stand in for it.
    near: &'static [&'static str],
}

/// The first that fits counts.
const NAMES: [Names; 9] = [
    Names {
        family: Family::Kick,
        plain: &["kick", "kik", "bd", "bassdrum"],
        near: &["surdo"],
    },
    Names {
        family: Family::Click,
        plain: &["rim", "rs", "stick", "clave"],
        near: &["wood", "click"],
    },
    Names {
        family: Family::Snare,
        plain: &["snare", "snr", "sd", "sn"],
        near: &[],
    },
    Names {
        family: Family::Clap,
        plain: &["clap", "clp", "cp"],
        near: &["snap"],
    },
    Names {
        family: Family::Cymbal,
        plain: &["crash", "ride", "cymbal", "cy", "rd"],
        near: &["splash", "china"],
    },
    Names {
        family: Family::OpenHat,
        plain: &["oh", "ohh", "hho", "ohat", "ophat", "ophh"],
        near: &[],
    },
    Names {
        family: Family::ClosedHat,
        plain: &[
            "hat", "hats", "hihat", "hh", "ch", "chh", "hhc", "chat", "closed",
        ],
        near: &["shaker"],
    },
    Names {
        family: Family::Tom,
        plain: &["tom", "lt", "mt", "ht"],
        near: &["conga", "bongo"],
    },
    Names {
        family: Family::Bell,
        plain: &["cowbell", "cb"],
        near: &["bell", "agogo"],
    },
];

/// What a file's name says of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Naming {
    pub family: Family,
    /// It names the drum itself, and not one that can stand in for it.
    pub is_plain: bool,
}

impl Naming {
    pub fn of(title: &str) -> Option<Self> {
        let title = title.to_lowercase();
        let words: Vec<&str> = title.split(|c: char| !c.is_alphabetic()).collect();
        let joined = title.replace([' ', '_', '-'], "");
        // Short words turn up inside others, so they must stand alone or at an end of one.
        let has = |key: &&str| match key.len() {
            ..3 => words.contains(key),
            3 => words
                .iter()
                .any(|word| word.starts_with(key) || word.ends_with(key)),
            _ => joined.contains(key),
        };
        let naming = |family, is_plain| Some(Self { family, is_plain });
        let mut all = NAMES.iter();
        match all.find(|names| names.plain.iter().chain(names.near).any(has)) {
            Some(names) if names.family == Family::ClosedHat && (has(&"open") || has(&"op")) => {
                naming(Family::OpenHat, true)
            }
            Some(names) => naming(names.family, names.plain.iter().any(has)),
            None if has(&"open") => naming(Family::OpenHat, false),
            None if has(&"perc") => naming(Family::Click, false),
            None => None,
        }
    }
}

impl Family {
    pub fn of_drum(drum: Drum) -> Self {
        match drum {
            Drum::Rim => Self::Click,
            Drum::Crash | Drum::Ride => Self::Cymbal,
            tuned if tuned.note().is_some() => Self::NoDrum,
            in_a_kit => IN_A_KIT[in_a_kit as usize % LANES],
        }
    }

    /// In General MIDI.
    pub fn of_note(note: u8) -> Self {
        match Drum::for_note(note) {
            Drum::Bongo | Drum::HighConga => Self::Tom,
            drum => Self::of_drum(drum),
        }
    }

    /// `None` if the kit has no such drum.
    pub fn in_kit(self, kit: Kit) -> Option<Drum> {
        let place = IN_A_KIT.iter().position(|&family| family == self)?;
        Some(kit.drums()[place])
    }
}

impl Patch {
    /// By each lane's sound or, if that is a sample whose name tells nothing, by its Note.
    pub fn families(&self) -> [Family; LANES] {
        array::from_fn(|lane| match &self.sources[lane] {
            _ if self.is_melodic_or_sliced(lane) => Family::NoDrum,
            Source::Drum(drum) => Family::of_drum(*drum),
            file => match Naming::of(file.title()) {
                Some(naming) => naming.family,
                None => Family::of_note(self.values[LaneParam::Note.of(lane)] as u8),
            },
        })
    }

    fn is_melodic_or_sliced(&self, lane: usize) -> bool {
        let ids = [LaneParam::Range.of(lane), LaneParam::Slices.of(lane)];
        ids.into_iter().any(|id| self.values[id] != id.default())
    }

    /// Gives each lane the kit's drum of its own kind. Returns the lanes for which there is none.
    pub fn deal_built_in(&mut self, kit: Kit) -> Vec<usize> {
        let mut unchanged = Vec::new();
        for (lane, family) in self.families().into_iter().enumerate() {
            match family.in_kit(kit) {
                Some(drum) => self.sources[lane] = Source::Drum(drum),
                None => unchanged.push(lane),
            }
        }
        unchanged
    }

    /// Gives each lane a sound of `kit`, with its settings: one of its own kind if there is one,
    /// and otherwise one that is left over.
    pub fn deal(&mut self, kit: &Self) {
        let theirs = kit.families();
        let mut places = matched_by_family(self.families(), theirs);
        for (lane, family) in self.families().into_iter().enumerate() {
            // A second lane of one kind shares the kit's only drum of that kind.
            let like = theirs.iter().position(|&other| other == family);
            if family == Family::NoDrum && places[lane].is_none() {
                continue;
            }
            let left_over = (0..LANES).find(|place| !places.contains(&Some(*place)));
            let place = places[lane].or(like).or(left_over).unwrap_or(lane);
            places[lane] = Some(place);
            self.take_sound(lane, kit, place);
        }
    }

    /// Gives `lane` the sound that `other` has in `other_lane`, with its settings.
    pub fn take_sound(&mut self, lane: usize, other: &Self, other_lane: usize) {
        self.sources[lane] = other.sources[other_lane].clone();
        for param in LaneParam::ALL {
            if param.of(lane).is_of_the_sound() {
                let value = other.values[param.of(other_lane)];
                self.values.set(param.of(lane), value);
            }
        }
    }
}

/// For each lane, a place of `offered` that has its family, and its own place if it can. No place
/// is given twice.
fn matched_by_family(wanted: [Family; LANES], offered: [Family; LANES]) -> [Option<usize>; LANES] {
    let mut places = array::from_fn(|lane| (wanted[lane] == offered[lane]).then_some(lane));
    for lane in 0..LANES {
        if places[lane].is_none() {
            let is_free = |place: &usize| !places.contains(&Some(*place));
            places[lane] = (0..LANES)
                .filter(is_free)
                .find(|&place| offered[place] == wanted[lane]);
        }
    }
    places
}
