//! Sets a lane's parameters and edits so that it plays a grid of strokes.

use super::grid::{Grid, Stroke};
use super::{PlayedNote, by_use};
use crate::patch::{LaneParam, SceneContent};
use crate::sampler::Choke;
use crate::sequencer::{Edit, EditField};

const HI_HATS: [u8; 3] = [42, 44, 46];
/// Leaves room for several lanes at full velocity.
const LEVEL_DB: f32 = -3.0;
/// For a lane none of whose notes found a step.
const FALLBACK_VELOCITY: u8 = 100;

/// `notes` are those that `grid` was made from. They have one key, and there is at least one.
pub fn write(content: &mut SceneContent, lane: usize, notes: &[PlayedNote], grid: &Grid) {
    let steps = grid.shortest_period();
    let strokes: Vec<Stroke> = steps.iter().flatten().copied().collect();
    let usual = Stroke {
        velocity: most_used_velocity(&strokes),
        nudge: shared_nudge(&strokes),
    };
    let edits: Vec<Option<Edit>> = steps
        .iter()
        .map(|step| step.map(|stroke| edit_of(stroke, usual)))
        .collect();
    content.fit_lane(lane, &edits);

    let key = notes[0].key;
    let channel = by_use(notes.iter().map(|note| note.channel))[0];
    let choke = if HI_HATS.contains(&key) {
        Choke::A
    } else {
        Choke::Off
    };
    let mut set = |param: LaneParam, value: f32| content.values.set(param.of(lane), value);
    set(LaneParam::Rate, f32::from(grid.rate as u8));
    set(LaneParam::Note, key.into());
    set(LaneParam::Channel, f32::from(channel + 1));
    set(LaneParam::Velocity, usual.velocity.into());
    set(LaneParam::Nudge, nudge_percent(usual));
    set(LaneParam::Choke, f32::from(choke as u8));
    set(LaneParam::Level, LEVEL_DB);
    set(LaneParam::Pan, 0.0);
}

fn most_used_velocity(strokes: &[Stroke]) -> u8 {
    let velocities = by_use(strokes.iter().map(|stroke| stroke.velocity));
    velocities.first().copied().unwrap_or(FALLBACK_VELOCITY)
}

/// The lane has a Nudge only if most of its notes share it.
fn shared_nudge(strokes: &[Stroke]) -> i16 {
    for stroke in strokes {
        let sharing = strokes.iter().filter(|other| other.nudge == stroke.nudge);
        if 2 * sharing.count() > strokes.len() {
            return stroke.nudge;
        }
    }
    0
}

/// Holds only what differs from the lane's `usual` stroke.
fn edit_of(stroke: Stroke, usual: Stroke) -> Edit {
    let mut edit = Edit::default();
    if stroke.velocity != usual.velocity {
        edit = edit.with(EditField::Velocity, Some(stroke.velocity.into()));
    }
    if stroke.nudge != usual.nudge {
        edit = edit.with(EditField::Nudge, Some(nudge_percent(stroke)));
    }
    edit
}

fn nudge_percent(stroke: Stroke) -> f32 {
    f32::from(stroke.nudge) / 10.0
}
