//! Puts a fitted groove or song into the user's own patch.

use super::{Fitted, Form};
use crate::LANES;
use crate::patch::{Family, Global, LaneParam, ParamId, Patch, SCENE_A, SceneContent};
use crate::role::{DrumKind, Role};
use crate::sequencer::{Restart, SCENES, Selection};

/// Says what is taken from the file beside its notes.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Takes {
    pub sounds: bool,
    pub tempo: bool,
    pub meter: bool,
}

impl Patch {
    /// A single groove goes into `scene`, and a song into all scenes. `fitted` must have been
    /// fitted to this patch's families.
    pub fn take_fitted(&mut self, fitted: &Fitted, scene: usize, takes: Takes) {
        let old = self.clone();
        if fitted.form == Form::Song {
            self.clear_scenes_of_drums();
            for scene in (0..SCENES).filter(|&scene| !fitted.patch.arrangement.is_empty(scene)) {
                self.change_content(scene, |content| {
                    take_rhythm(content, fitted, scene, takes, &old)
                });
            }
            *self.arrangement.chain_mut() = fitted.patch.arrangement.chain().clone();
            self.values
                .set(Global::Scene, f32::from(Selection::Chain as u8));
            self.values
                .set(Global::Restart, f32::from(Restart::Off as u8));
        } else {
            self.change_content(scene, |content| {
                take_rhythm(content, fitted, SCENE_A, takes, &old)
            });
            let others =
                (1..SCENES).filter(|&other| other != scene && !old.arrangement.is_empty(other));
            for other in others {
                self.set_content(other, &old.content(other));
            }
        }
        self.take_setup(fitted, takes);
    }

    /// Makes B to H follow A, but for the lanes that a fit leaves alone.
    fn clear_scenes_of_drums(&mut self) {
        let families = self.families();
        for scene in 1..SCENES {
            self.arrangement.differences[scene].retain(|id, _| id.lane().is_some());
            for lane in (0..LANES).filter(|&lane| families[lane].is_drum()) {
                self.arrangement.clear_lane(scene, lane);
            }
        }
    }

    fn take_setup(&mut self, fitted: &Fitted, takes: Takes) {
        for lane in (0..LANES).filter(|&lane| takes.sounds && fitted.lanes.drums[lane].is_some()) {
            self.take_sound(lane, &fitted.patch, lane);
        }
        if takes.tempo {
            self.values
                .set(Global::Tempo, fitted.patch.values[Global::Tempo]);
        }
        if takes.meter {
            self.arrangement.clock_meter = Some(fitted.meter);
        }
    }
}

/// Takes the drums' edits and every value that shapes their notes, except Mute. A lane whose Note
/// is of its drum's kind already keeps it, as it picks the user's sound in another instrument.
fn take_rhythm(
    content: &mut SceneContent,
    fitted: &Fitted,
    scene: usize,
    takes: Takes,
    old: &Patch,
) {
    let theirs = fitted.patch.content(scene);
    let families = old.families();
    let is_a_drum = |lane: usize| families[lane].is_drum();
    for id in ParamId::all().filter(|id| id.is_scenic() && !id.is_of_the_sound()) {
        let value = match id {
            ParamId::Global(Global::Key | Global::Scale | Global::Transpose) => continue,
            ParamId::Lane(lane, _) if !is_a_drum(lane) => continue,
            ParamId::Lane(_, LaneParam::Mute) => old.values[id],
            ParamId::Lane(lane, LaneParam::Note) => {
                let is_alike = DrumKind::of_note(content.values[id] as u8)
                    == DrumKind::of_note(theirs.values[id] as u8);
                let is_unused = fitted.lanes.drums[lane].is_none();
                if is_unused || (is_alike && !takes.sounds) {
                    continue;
                }
                theirs.values[id]
            }
            _ => theirs.values[id],
        };
        content.values.set(id, value);
    }
    for lane in (0..LANES).filter(|&lane| is_a_drum(lane)) {
        content.edits[lane].clone_from(&theirs.edits[lane]);
    }
}

impl Fitted {
    /// Returns the lanes that stand in for a kind of drum that `families` lack, each with that
    /// drum's name.
    pub fn stand_ins(&self, families: [Family; LANES]) -> Vec<(usize, &str)> {
        let stands_in = |&lane: &usize| {
            let drum = self.lanes.drums[lane];
            drum.is_some_and(|drum| Role::Drum(DrumKind::of_note(drum.key)) != families[lane])
        };
        let named = |lane: usize| (lane, self.patch.sources[lane].name());
        (0..LANES).filter(stands_in).map(named).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::patch::{Clip, Performance, PlayedNote, Request};

    const TOM_LANE: usize = 5;
    const SCENE_B: usize = 1;

    /// Fits a bar of kicks and toms into `patch`, with their sounds.
    fn with_kicks_and_toms(patch: &Patch, form: Form, scene: usize) -> Patch {
        let note = |(beat, key): (u8, u8)| PlayedNote {
            beats: beat.into(),
            channel: 9,
            key,
            velocity: 100,
        };
        let performance = Performance {
            notes: [(0, 36), (1, 45), (2, 36), (3, 45)].map(note).into(),
            ..Performance::default()
        };
        let request = Request {
            form,
            from_bar: None,
            families: Some(patch.families()),
        };
        let fitted = Clip::new(performance).unwrap().fit(&request).unwrap();
        let takes = Takes {
            sounds: true,
            ..Takes::default()
        };
        let mut after = patch.clone();
        after.take_fitted(&fitted, scene, takes);
        after
    }

    fn assert_lane_is_left(form: Form, own_scene: usize, fitted_scene: usize) {
        for (param, value) in [
            (LaneParam::Range, 6.0),
            (LaneParam::Slices, 16.0),
            (LaneParam::Playback, 2.0),
        ] {
            let mut before = Patch::default();
            before.change_content(own_scene, |content| {
                content.values.set(param.of(TOM_LANE), value);
                content.change_edit(TOM_LANE, 1, |edit| edit.with_hit(Some(true)));
            });
            let after = with_kicks_and_toms(&before, form, fitted_scene);
            assert!(after.content(fitted_scene) != before.content(fitted_scene));
            assert_eq!(after.sources[TOM_LANE], before.sources[TOM_LANE]);
            for scene in 0..SCENES {
                let [old, new] = [&before, &after].map(|patch| patch.content(scene));
                assert_eq!(new.edits[TOM_LANE], old.edits[TOM_LANE], "{param:?}");
                for id in ParamId::of_lane(TOM_LANE) {
                    assert_eq!(new.values[id], old.values[id], "{id:?} with {param:?}");
                }
            }
        }
    }

    #[test]
    fn a_groove_leaves_a_lane_that_is_no_drum_in_some_scene() {
        for form in [Form::Simple, Form::AsPlayed] {
            for own_scene in [SCENE_A, SCENE_B] {
                for fitted_scene in [SCENE_A, SCENE_B] {
                    assert_lane_is_left(form, own_scene, fitted_scene);
                }
            }
        }
    }

    #[test]
    fn a_song_leaves_a_lane_that_is_no_drum_in_some_scene() {
        for own_scene in [SCENE_B, SCENE_A] {
            assert_lane_is_left(Form::Song, own_scene, SCENE_A);
        }
    }
}
