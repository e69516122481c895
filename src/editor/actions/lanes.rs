//! Changes a lane as a whole, or its steps.

use super::values;
use crate::editor::document::Document;
use crate::editor::session::{Focus, Messages};
use crate::files::presets::NamedRhythm;
use crate::patch::LaneParam::{Hits, Invert, Rotation, Sequence, Steps};
use crate::patch::SceneContent;
use crate::sequencer::{Decision, Edit};

pub fn set_rhythm(document: &mut Document, lane: usize, named: &NamedRhythm) {
    let values = [
        (Hits, named.hits as f32),
        (Steps, named.steps as f32),
        (Rotation, named.rotation as f32),
        (Sequence, 0.0),
        (Invert, 0.0),
    ];
    document.change_content(named.name, |content| {
        for (param, value) in values {
            content.values.set(param.of(lane), value);
        }
        content.edits[lane].clear();
    });
}

/// Rotates the lane by `turns` of its cycle from the rotation that the drag began with.
pub fn drag_rotation(document: &mut Document, focus: &Focus, lane: usize, start: f32, turns: f32) {
    let steps = values::in_scene(document, Steps.of(lane));
    let moved = (turns * steps).round();
    let rotation = if moved == 0.0 {
        start
    } else {
        (start + moved) % steps
    };
    values::drag_to(document, focus, Rotation.of(lane).into(), rotation);
}

/// Adds or removes the hit. The step keeps its other fields for when it is a hit again.
pub fn toggle_step(document: &mut Document, lane: usize, step: &Decision) {
    document.change_content("editing a step", |content| {
        set_hit(content, lane, step, !step.is_hit)
    });
}

/// Makes one move of a drag across steps.
pub fn paint_steps(document: &mut Document, lane: usize, steps: &[Decision], adds_hits: bool) {
    let scene = document.scene();
    document.drag("across steps", |patch| {
        patch.change_content(scene, |content| {
            for step in steps.iter().filter(|step| step.is_hit != adds_hits) {
                set_hit(content, lane, step, adds_hits);
            }
        });
    });
}

pub fn clear_step(document: &mut Document, lane: usize, column: u32) {
    document.change_content("clearing a step", |content| {
        content.edits[lane].remove(&column);
    });
}

pub fn clear_edits(document: &mut Document, lane: usize) {
    document.change_content("clearing the edits", |content| content.edits[lane].clear());
}

pub fn has_own_edits(document: &Document, lane: usize) -> bool {
    document.scene() > 0
        && document.arrangement().edits_and_chain.edits[document.scene()][lane].is_some()
}

pub fn follow_a(document: &mut Document, lane: usize) {
    let scene = document.scene();
    document.change("making a lane follow A", |patch| {
        patch.arrangement.clear_lane(scene, lane)
    });
}

/// Turns `cycle`, which is what the lane plays now, into the nearest E(k,N) and the fewest edits.
pub fn fit(
    document: &mut Document,
    messages: &mut Messages,
    lane: usize,
    cycle: impl Iterator<Item = Decision>,
) {
    let steps: Vec<Option<Edit>> = cycle
        .map(|step| if step.is_hit { Some(step.edit) } else { None })
        .collect();
    let mut found = String::new();
    document.change_content("fitting a lane", |content| {
        let fit = content.fit_lane(lane, &steps);
        found = fit.in_steps();
    });
    messages.announce(format!("Lane {} is {found}", lane + 1));
}

/// Where that is what the array plays, the choice goes back to the array.
fn set_hit(content: &mut SceneContent, lane: usize, step: &Decision, is_hit: bool) {
    let hit = (is_hit != step.after_logic).then_some(is_hit);
    content.change_edit(lane, step.column, |edit| edit.with_hit(hit));
}
