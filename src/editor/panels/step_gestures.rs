//! What the pointer and the keyboard do to a lane's steps, in its row and in the array alike.

use egui::{EventFilter, Key, PointerButton, Pos2, Response, Ui};

use crate::editor::drawing::snapshot::LaneSnapshot;
use crate::editor::session::{Control, Session};
use crate::patch::LaneParam;
use crate::sequencer::EditField;

pub const HELP: &str = "Click to add or remove a hit, and again to give the step back to the array. Drag a hit up or down for \
                        its velocity, or sideways to rotate the lane. Right-click, or use the arrow keys, for all of a step's fields.";
const VELOCITY_PER_POINT: f32 = 1.0;
const VELOCITY_PER_PRESS: f32 = 4.0;

/// What a drag does is settled by its first move.
#[derive(Clone, Copy)]
enum Grip {
    Velocity { column: u32, start: f32 },
    Rotation { start: f32 },
}

/// `step_at` gives the step under a point, and a step is `step_width` wide.
pub fn handle(
    ui: &Ui,
    response: &Response,
    (index, lane): (usize, &LaneSnapshot),
    step_at: impl Fn(Pos2) -> Option<usize>,
    step_width: f32,
    session: &mut Session,
) {
    let velocity = |column| Control::Step {
        lane: index,
        column,
        field: EditField::Velocity,
    };
    let pointer = ui
        .input(|input| input.pointer.press_origin())
        .or(response.interact_pointer_pos());
    let pressed = pointer
        .and_then(step_at)
        .and_then(|step| lane.cells.get(step))
        .map(|cell| cell.decision);
    let (is_click, is_right_click) = (
        response.clicked_by(PointerButton::Primary),
        response.secondary_clicked(),
    );
    if is_click || is_right_click || response.drag_started() {
        let shows_fields = is_right_click || session.step.is_some();
        response.request_focus();
        session.select(index);
        session.step = pressed.filter(|_| shows_fields).map(|step| step.column);
    }
    if let Some(step) = pressed.filter(|_| is_click) {
        session.toggle_step(index, &step);
    }
    if let Some(moved) = response
        .total_drag_delta()
        .filter(|_| response.dragged_by(PointerButton::Primary))
    {
        let grip = ui
            .data(|data| data.get_temp(response.id))
            .filter(|_| !response.drag_started())
            .unwrap_or_else(|| {
                let first = response
                    .interact_pointer_pos()
                    .zip(pointer)
                    .map_or(moved, |(now, origin)| now - origin);
                match pressed.filter(|step| step.is_hit && first.y.abs() > first.x.abs()) {
                    Some(step) => Grip::Velocity {
                        column: step.column,
                        start: step
                            .edit
                            .get(EditField::Velocity)
                            .unwrap_or(step.velocity.into()),
                    },
                    None => Grip::Rotation {
                        start: session.base_value(LaneParam::Rotation.of(index)),
                    },
                }
            });
        ui.data_mut(|data| data.insert_temp(response.id, grip));
        match grip {
            Grip::Velocity { column, start } => {
                session.drag_to(velocity(column), start - moved.y * VELOCITY_PER_POINT)
            }
            Grip::Rotation { start } => {
                session.drag_rotation(index, start, moved.x / step_width / lane.cells.len() as f32)
            }
        }
    }

    if !response.has_focus() {
        return;
    }
    let arrows = EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
    let presses = |key| ui.input(|input| input.num_presses(key) as isize);
    let selected = session.step.filter(|_| session.view.lane == index);
    let selected = lane
        .cells
        .iter()
        .position(|cell| Some(cell.decision.column) == selected);
    let (across, upwards) = (
        presses(Key::ArrowRight) - presses(Key::ArrowLeft),
        presses(Key::ArrowUp) - presses(Key::ArrowDown),
    );
    match selected.map(|step| (step, &lane.cells[step].decision)) {
        Some((_, step)) if presses(Key::Enter) > 0 => session.toggle_step(index, step),
        Some((_, step)) if presses(Key::Delete) + presses(Key::Backspace) > 0 => {
            session.clear_step(index, step.column)
        }
        Some((_, step)) if upwards != 0 => {
            let now = step
                .edit
                .get(EditField::Velocity)
                .unwrap_or(step.velocity.into());
            session.set(
                velocity(step.column),
                now + upwards as f32 * VELOCITY_PER_PRESS,
            );
        }
        selected if across != 0 || presses(Key::Enter) > 0 => {
            let next = selected.map_or(0, |(step, _)| {
                (step as isize + across).rem_euclid(lane.cells.len() as isize)
            });
            session.select(index);
            session.step = Some(lane.cells[next as usize].decision.column);
        }
        _ => {}
    }
}
