//! Sets a lane's parameters and edits so that it plays a grid of hits.

use super::by_use;
use super::clip::Note;
use super::drums::Lanes;
use super::grid::{Grid, PlayedStep};
use crate::LANES;
use crate::patch::{LaneParam, SceneContent};
use crate::sequencer::{Edit, EditField};

/// A lane gets this velocity if none of its notes found a step.
const FALLBACK_VELOCITY: u8 = 100;

/// Makes a scene play these notes, which last `beats`. Returns how many had no step to themselves.
pub fn write_all(
    content: &mut SceneContent,
    lanes: &Lanes,
    notes: &[Note],
    beats: f64,
) -> Result<usize, String> {
    let mut crowded = 0;
    for lane in 0..LANES {
        let own = lanes.notes_of(lane, notes);
        let Some(&key) = by_use(own.iter().map(|note| note.key)).first() else {
            silence(content, lane, lanes);
            continue;
        };
        let grid = Grid::best(&own, beats).ok_or(NO_RATE)?;
        crowded += own.len() - grid.notes_kept;
        write(content, lane, &grid);
        content.values.set(LaneParam::Note.of(lane), key.into());
    }
    Ok(crowded)
}

pub const NO_RATE: &str = "no Rate spans a bar of its meter in 64 steps";

/// The silent lane still gets its drum's Note, for the scenes in which it plays.
pub fn silence(content: &mut SceneContent, lane: usize, lanes: &Lanes) {
    content.values.set(LaneParam::Hits.of(lane), 0.0);
    content.edits[lane].clear();
    if let Some(drum) = lanes.drums[lane] {
        content
            .values
            .set(LaneParam::Note.of(lane), drum.key.into());
    }
}

fn write(content: &mut SceneContent, lane: usize, grid: &Grid) {
    let hits: Vec<PlayedStep> = grid.steps.iter().flatten().copied().collect();
    let usual = PlayedStep {
        velocity: most_used_velocity(&hits),
        nudge: shared_nudge(&hits),
        ratchet: 1,
    };
    let edit = |step: &Option<PlayedStep>| step.map(|hit| edit_of(hit, usual));
    content.fit_lane(lane, &Vec::from_iter(grid.steps.iter().map(edit)));
    let mut set = |param: LaneParam, value: f32| content.values.set(param.of(lane), value);
    set(LaneParam::Rate, f32::from(grid.rate as u8));
    set(LaneParam::Velocity, usual.velocity.into());
    set(LaneParam::Nudge, nudge_percent(usual));
}

fn most_used_velocity(hits: &[PlayedStep]) -> u8 {
    let velocities = by_use(hits.iter().map(|hit| hit.velocity));
    velocities.first().copied().unwrap_or(FALLBACK_VELOCITY)
}

/// The lane has a Nudge only if most of its notes share it.
fn shared_nudge(hits: &[PlayedStep]) -> i16 {
    for hit in hits {
        let sharing = hits.iter().filter(|other| other.nudge == hit.nudge);
        if 2 * sharing.count() > hits.len() {
            return hit.nudge;
        }
    }
    0
}

/// The edit holds only what differs from the lane's `usual` hit.
fn edit_of(hit: PlayedStep, usual: PlayedStep) -> Edit {
    let mut edit = Edit::default();
    if hit.velocity != usual.velocity {
        edit = edit.with(EditField::Velocity, Some(hit.velocity.into()));
    }
    if hit.nudge != usual.nudge {
        edit = edit.with(EditField::Nudge, Some(nudge_percent(hit)));
    }
    if hit.ratchet != usual.ratchet {
        edit = edit.with(EditField::Ratchet, Some(hit.ratchet as f32));
    }
    edit
}

fn nudge_percent(hit: PlayedStep) -> f32 {
    f32::from(hit.nudge) / 10.0
}
