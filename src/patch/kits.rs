//! Deals a kit's sounds to the lanes, so that each new sound takes the place of its like.

use std::array;

use super::{LaneParam, Naming, Patch, SCENE_A, Source};
use crate::LANES;
use crate::role::{DrumKind, Role};
use crate::sampler::{Drum, Kit};

/// A lane's family is the role of its sound, which all scenes share. See `Patch::families`.
pub type Family = Role;

/// Every built-in kit has its drums in this order.
const IN_A_KIT: [DrumKind; LANES] = [
    DrumKind::Kick,
    DrumKind::Snare,
    DrumKind::ClosedHat,
    DrumKind::OpenHat,
    DrumKind::Clap,
    DrumKind::Tom,
    DrumKind::Click,
    DrumKind::Bell,
];

impl Family {
    /// Returns the kit's drum of this family, if it has one.
    pub fn in_kit(self, kit: Kit) -> Option<Drum> {
        let place = IN_A_KIT.iter().position(|&kind| self == Role::Drum(kind))?;
        Some(kit.drums()[place])
    }
}

fn family_of_built_in(drum: Drum) -> Family {
    match drum {
        Drum::Rim => Role::Drum(DrumKind::Click),
        Drum::Crash | Drum::Ride => Role::Drum(DrumKind::Cymbal),
        tuned if tuned.note().is_some() => Role::Melody { is_sliced: false },
        in_a_kit => Role::Drum(IN_A_KIT[in_a_kit as usize % LANES]),
    }
}

impl Patch {
    /// A lane's sound is a drum only if every scene plays it as one. Its kind then goes by the
    /// built-in drum or by the sample's name, and by the lane's Note only if those tell nothing.
    pub fn families(&self) -> [Family; LANES] {
        array::from_fn(|lane| self.family(lane))
    }

    fn family(&self, lane: usize) -> Family {
        if let Some(role) = self.roles(lane).find(|role| !role.is_drum()) {
            return role;
        }
        match (&self.sources[lane], self.role(SCENE_A, lane)) {
            (Source::Drum(drum), _) => family_of_built_in(*drum),
            (file, Role::Drum(kind_of_note)) => {
                let naming = Naming::on_lane(file.title(), kind_of_note);
                Role::Drum(naming.map_or(kind_of_note, |naming| naming.kind))
            }
            (_, role) => role,
        }
    }

    /// Gives each lane the kit's drum of its own kind. Returns the lanes for which there is none.
    pub fn deal_built_in(&mut self, kit: Kit) -> Vec<usize> {
        let mut unchanged = Vec::new();
        for (lane, family) in self.families().into_iter().enumerate() {
            match family.in_kit(kit) {
                Some(drum) => self.set_source(lane, Source::Drum(drum), None),
                None => unchanged.push(lane),
            }
        }
        unchanged
    }

    /// Gives each lane a sound of its own family from `kit`, with its settings. A drum for which
    /// there is none takes a drum that is left over, and any other lane keeps its sound.
    pub fn deal(&mut self, kit: &Self) {
        let wanted = self.families();
        let offered = kit.families();
        let mut places = matched_by_family(wanted, offered);
        for (lane, family) in wanted.into_iter().enumerate() {
            if self.has_mixed_roles(lane) {
                continue;
            }
            // A second lane of one family shares the kit's only sound of that family.
            let like = offered.iter().position(|&other| other == family);
            let can_stand_in = |&place: &usize| {
                family.is_drum() && offered[place].is_drum() && !places.contains(&Some(place))
            };
            let left_over = (0..LANES).find(can_stand_in);
            if let Some(place) = places[lane].or(like).or(left_over) {
                places[lane] = Some(place);
                self.take_sound(lane, kit, place);
            }
        }
    }

    /// No sound of a kit suits a lane that is, say, a drum in A and a melody in B.
    fn has_mixed_roles(&self, lane: usize) -> bool {
        let in_a = self.role(SCENE_A, lane);
        let is_alike = |role: Role| role == in_a || (role.is_drum() && in_a.is_drum());
        !self.roles(lane).all(is_alike)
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

/// Finds each lane a place in `offered` that has its family, and prefers the lane's own place. No
/// place is given twice.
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::presets::Preset;

    const LANE: usize = 5;
    const SCENE_B: usize = 1;
    /// Each of these makes a lane no drum.
    const MELODY: (LaneParam, f32) = (LaneParam::Range, 6.0);
    const SLICES: (LaneParam, f32) = (LaneParam::Slices, 16.0);
    const LOOP: (LaneParam, f32) = (LaneParam::Playback, 2.0);

    fn sample(name: &str) -> Source {
        Source::of_file(name.into(), None, name.as_bytes())
    }

    fn patch_with(source: Source, scene: usize, (param, value): (LaneParam, f32)) -> Patch {
        let mut patch = Patch::default();
        patch.sources[LANE] = source;
        patch.change_content(scene, |content| content.values.set(param.of(LANE), value));
        patch
    }

    fn kit_with(source: Source, setting: (LaneParam, f32)) -> Patch {
        Preset::kit(String::new(), &patch_with(source, 0, setting)).patch
    }

    #[test]
    fn the_built_in_drum_that_a_fit_picks_for_a_note_is_of_the_notes_kind() {
        for note in 0..128 {
            let family = match Drum::for_note(note) {
                // In their kit these two stand in for the clap and the snare.
                Drum::Bongo | Drum::HighConga => Role::Drum(DrumKind::Tom),
                drum => family_of_built_in(drum),
            };
            assert_eq!(family, Role::Drum(DrumKind::of_note(note)), "note {note}");
        }
    }

    #[test]
    fn a_hat_that_is_not_called_closed_stays_the_open_hat_on_that_lane() {
        for (name, want) in [
            ("hat 1.wav", Drum::ClubOpenHat),
            ("closed hat.wav", Drum::ClubClosedHat),
        ] {
            let mut patch = Patch::default();
            patch.sources[3] = sample(name);
            patch.deal_built_in(Kit::Club);
            assert_eq!(patch.sources[3], Source::Drum(want));
        }
    }

    #[test]
    fn a_built_in_kit_leaves_a_lane_that_is_no_drum_in_some_scene() {
        for scene in [0, SCENE_B] {
            for setting in [MELODY, SLICES, LOOP] {
                let mut patch = patch_with(sample("mine.wav"), scene, setting);
                let unchanged = patch.deal_built_in(Kit::Club);
                assert_eq!(unchanged, [LANE], "{setting:?} in scene {scene}");
                assert_eq!(patch.sources[LANE], sample("mine.wav"));
                assert_eq!(patch.sources[0], Source::Drum(Drum::ClubKick));
            }
        }
    }

    #[test]
    fn a_melody_slices_and_a_loop_take_only_a_kits_sound_that_is_played_as_they_are() {
        let offers = [
            (Source::Drum(Drum::SubBass), MELODY),
            (sample("break.wav"), SLICES),
            (sample("loop.wav"), LOOP),
        ];
        for setting in [MELODY, SLICES, LOOP] {
            for (offered, offered_setting) in offers.clone() {
                let mut patch = patch_with(sample("mine.wav"), 0, setting);
                patch.deal(&kit_with(offered.clone(), offered_setting));
                let wanted = if setting == offered_setting {
                    offered
                } else {
                    sample("mine.wav")
                };
                assert_eq!(patch.sources[LANE], wanted, "{setting:?}");
            }
        }
    }

    #[test]
    fn a_drum_takes_only_a_drum_from_a_kit() {
        for setting in [SLICES, LOOP] {
            let mut patch = Patch::default();
            patch.deal(&kit_with(sample("break.wav"), setting));
            assert_eq!(patch, Patch::default(), "{setting:?}");
        }
        let mut kit = Patch::default();
        kit.sources[LANE] = Source::Drum(Drum::Crash);
        let mut patch = Patch::default();
        patch.deal(&kit);
        assert_eq!(patch.sources, kit.sources);
    }

    #[test]
    fn a_lane_that_is_a_drum_in_only_some_scenes_takes_nothing_from_a_kit() {
        let before = patch_with(sample("mine.wav"), SCENE_B, MELODY);
        for kit in [
            Patch::default(),
            kit_with(Source::Drum(Drum::SubBass), MELODY),
        ] {
            let mut patch = before.clone();
            patch.deal(&kit);
            assert_eq!(patch, before);
        }
    }
}
