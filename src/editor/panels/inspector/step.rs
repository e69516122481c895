//! Shows all the fields of the selected step.

use egui::{Key, Rect, Ui};

use super::groups::{GAP, control, heading};
use crate::editor::actions::lanes;
use crate::editor::controls::Button;
use crate::editor::drawing::layout::Cut;

use crate::editor::control::Control;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::panels::lane_rows;
use crate::editor::session::Session;
use crate::sequencer::EditField;

const FIELD_WIDTH: f32 = 78.0;

pub fn show(ui: &mut Ui, mut rect: Rect, column: u32, session: &mut Session, snapshot: &Snapshot) {
    let lane = session.view.lane;
    let cells = &snapshot.lanes[session.view.lane].cells;
    let Some(step) = cells.iter().position(|cell| cell.decision.column == column) else {
        session.focus.step = None;
        return;
    };
    let name = lane_rows::title(&session.document, lane);
    heading(ui, &mut rect, &format!("{name}, step {}", step + 1));
    let decision = cells[step].decision;
    session.focus.shown_step = Some(decision);
    let mut buttons = rect.cut_right(84.0).with_height(56.0);
    let is_of_use = |field: &&EditField| match field {
        _ if decision.edit.get(**field).is_some() => true,
        EditField::Degree => decision.degree.is_some(),
        EditField::Slice => decision.voicing.slice.is_some(),
        _ => true,
    };
    let fields = Vec::from_iter(EditField::ALL.iter().filter(is_of_use));
    let width = FIELD_WIDTH.min((rect.width() - GAP) / fields.len() as f32);
    for &field in fields {
        let label = EditField::NAMES[field as usize];
        let is_idle = field != EditField::Hit && !cells[step].decision.is_hit;
        let id = Control::Step {
            lane,
            column,
            field,
        };
        control(
            ui,
            rect.cut_left(width),
            id,
            label,
            is_idle.then_some("This step has no hit."),
            session,
        );
    }
    let clear = Button::text(
        "Clear step",
        "Removes all that you have set for this step. A dot marks each such value.",
    )
    .enabled(cells[step].is_edited());
    if clear.show(ui, buttons.cut_top(26.0)).clicked() {
        lanes::clear_step(&mut session.document, lane, column);
    }
    buttons.cut_top(4.0);
    let close =
        Button::text("Close", "Shows the lane's controls again (Escape).").show(ui, buttons);
    if close.clicked() || ui.input(|input| input.key_pressed(Key::Escape)) {
        session.focus.step = None;
    }
}
