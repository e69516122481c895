//! Applies the pointer and the keyboard to a lane's steps, in its row and in the array alike.

use std::ops::RangeInclusive;

use egui::{Key, PointerButton, Pos2, Response, Ui, Vec2};

use crate::editor::actions::lanes;
use crate::editor::control::Control;
use crate::editor::controls::keep_arrow_keys;
use crate::editor::drawing::snapshot::LaneSnapshot;
use crate::editor::session::Session;
use crate::patch::LaneParam;
use crate::sequencer::{Decision, EditField};

const VELOCITY_PER_POINT: f32 = 1.0;
const VELOCITY_PER_PRESS: f32 = 4.0;
const POINTS_PER_DEGREE: f32 = 8.0;

pub fn help(step: &Decision) -> String {
    let height = if step.degree.is_some() {
        "its note"
    } else {
        "velocity"
    };
    format!("Drag across to paint, up for {height}. Shift-drag rotates. Right-click for more.")
}

/// Up and down change a hit's height, which is a note's degree or a drum's velocity.
#[derive(Clone, Copy)]
struct Height {
    control: Control,
    start: f32,
    per_point: f32,
    per_press: f32,
}

impl Height {
    fn of(lane: usize, step: &Decision) -> Self {
        let control = |field| Control::Step {
            lane,
            column: step.column,
            field,
        };
        match step.degree {
            Some(degree) => Self {
                control: control(EditField::Degree),
                start: degree as f32,
                per_point: POINTS_PER_DEGREE.recip(),
                per_press: 1.0,
            },
            None => Self {
                control: control(EditField::Velocity),
                start: step
                    .edit
                    .get(EditField::Velocity)
                    .unwrap_or(step.velocity.into()),
                per_point: VELOCITY_PER_POINT,
                per_press: VELOCITY_PER_PRESS,
            },
        }
    }
}

/// What a drag does is settled by its first move.
#[derive(Clone, Copy)]
enum Grip {
    Height(Height),
    Rotation {
        start: f32,
    },
    /// The painting has come as far as the step `last`.
    Paint {
        adds_hits: bool,
        last: usize,
    },
}

/// `step_at` gives the step under a point, and a step is `step_width` wide.
pub fn handle(
    ui: &Ui,
    response: &Response,
    index: usize,
    lane: &LaneSnapshot,
    step_at: impl Fn(Pos2) -> Option<usize>,
    step_width: f32,
    session: &mut Session,
) {
    let pointer = ui
        .input(|input| input.pointer.press_origin())
        .or(response.interact_pointer_pos());
    let pressed_step = pointer.and_then(&step_at);
    let pressed = pressed_step
        .and_then(|step| lane.cells.get(step))
        .map(|cell| cell.decision);
    let is_click = response.clicked_by(PointerButton::Primary);
    let is_right_click = response.secondary_clicked();
    if is_click || is_right_click || response.drag_started() {
        let shows_fields = is_right_click || session.focus.step.is_some();
        response.request_focus();
        session.select(index);
        session.focus.step = pressed.filter(|_| shows_fields).map(|step| step.column);
    }
    if let Some(step) = pressed.filter(|_| is_click) {
        lanes::toggle_step(&mut session.document, index, &step);
    }
    if let Some(moved) = response.total_drag_delta()
        && response.dragged_by(PointerButton::Primary)
    {
        let kept = ui
            .data(|data| data.get_temp(response.id))
            .filter(|_| !response.drag_started());
        let grip = kept.or_else(|| {
            let rotates = ui.input(|input| input.modifiers.shift);
            take_grip(
                index,
                lane,
                pressed_step,
                first_move(response, pointer),
                rotates,
                session,
            )
        });
        let Some(mut grip) = grip else {
            return;
        };
        match grip {
            Grip::Height(height) => {
                session.drag_to(height.control, height.start - moved.y * height.per_point);
            }
            Grip::Rotation { start } => {
                let turns = moved.x / step_width / lane.steps() as f32;
                lanes::drag_rotation(&mut session.document, &session.focus, index, start, turns);
            }
            Grip::Paint { adds_hits, last } => {
                let step = response
                    .interact_pointer_pos()
                    .and_then(step_at)
                    .unwrap_or(last);
                let since_last = if response.drag_started() {
                    first_move(response, pointer)
                } else {
                    response.drag_delta()
                };
                let crossed = crossed_steps(last, step, since_last.x / step_width);
                let decisions = crossed.filter_map(|step| Some(lane.cells.get(step)?.decision));
                lanes::paint_steps(
                    &mut session.document,
                    index,
                    &Vec::from_iter(decisions),
                    adds_hits,
                );
                grip = Grip::Paint {
                    adds_hits,
                    last: step,
                };
            }
        }
        ui.data_mut(|data| data.insert_temp(response.id, grip));
    }
    if response.has_focus() {
        keep_arrow_keys(ui, response);
        handle_keys(ui, index, lane, session);
    }
}

fn first_move(response: &Response, origin: Option<Pos2>) -> Vec2 {
    match (response.interact_pointer_pos(), origin) {
        (Some(now), Some(origin)) => now - origin,
        _ => Vec2::ZERO,
    }
}

fn take_grip(
    index: usize,
    lane: &LaneSnapshot,
    pressed: Option<usize>,
    first_move: Vec2,
    rotates: bool,
    session: &Session,
) -> Option<Grip> {
    if rotates {
        let start = session.base_value(LaneParam::Rotation.of(index));
        return Some(Grip::Rotation { start });
    }
    let step = &lane.cells.get(pressed?)?.decision;
    let is_vertical = first_move.y.abs() > first_move.x.abs();
    Some(if step.is_hit && is_vertical {
        Grip::Height(Height::of(index, step))
    } else {
        Grip::Paint {
            adds_hits: !step.is_hit,
            last: pressed?,
        }
    })
}

/// A quick hand passes several steps in a frame. One that slips to a row's other line passes none.
fn crossed_steps(last: usize, now: usize, steps_moved: f32) -> RangeInclusive<usize> {
    const SLACK_STEPS: f32 = 4.0;
    if last.abs_diff(now) as f32 > steps_moved.abs() + SLACK_STEPS {
        now..=now
    } else {
        last.min(now)..=last.max(now)
    }
}

fn handle_keys(ui: &Ui, index: usize, lane: &LaneSnapshot, session: &mut Session) {
    let presses = |key| ui.input(|input| input.num_presses(key) as isize);
    let across = presses(Key::ArrowRight) - presses(Key::ArrowLeft);
    let upwards = presses(Key::ArrowUp) - presses(Key::ArrowDown);
    let entered = presses(Key::Enter) > 0;
    let deleted = presses(Key::Delete) + presses(Key::Backspace) > 0;

    let column = session.focus.step.filter(|_| session.view.lane == index);
    let selected = lane
        .cells
        .iter()
        .position(|cell| Some(cell.decision.column) == column);
    match selected.map(|step| &lane.cells[step].decision) {
        Some(step) if entered => lanes::toggle_step(&mut session.document, index, step),
        Some(step) if deleted => lanes::clear_step(&mut session.document, index, step.column),
        Some(step) if upwards != 0 => {
            let height = Height::of(index, step);
            session.set(
                height.control,
                height.start + upwards as f32 * height.per_press,
            );
        }
        _ if across != 0 || entered => {
            let steps = lane.steps().min(lane.cells.len()) as isize;
            let next = selected.map_or(0, |step| (step as isize + across).rem_euclid(steps));
            session.select(index);
            session.focus.step = Some(lane.cells[next as usize].decision.column);
        }
        _ => {}
    }
}
