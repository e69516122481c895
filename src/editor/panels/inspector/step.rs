//! All the fields of the selected step.

use egui::{Align2, Key, Rect, Ui};

use super::groups::{GAP, control, heading};
use crate::editor::controls::Button;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::paint;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::session::{Control, Session};
use crate::sequencer::EditField;

const FIELD_WIDTH: f32 = 78.0;

pub fn show(ui: &mut Ui, mut rect: Rect, column: u32, session: &mut Session, snapshot: &Snapshot) {
    let lane = session.view.lane;
    let cells = &snapshot.lanes[session.view.lane].cells;
    let Some(step) = cells.iter().position(|cell| cell.decision.column == column) else {
        session.step = None;
        return;
    };
    heading(
        ui,
        &mut rect,
        &format!(
            "Step {} of lane {}, which is column {column} of its array",
            step + 1,
            lane + 1
        ),
    );
    for (&field, label) in EditField::ALL.iter().zip(EditField::NAMES) {
        let is_idle = field != EditField::Hit && !cells[step].decision.is_hit;
        let id = Control::Step {
            lane,
            column,
            field,
        };
        control(
            ui,
            rect.cut_left(FIELD_WIDTH),
            id,
            label,
            is_idle.then_some("This step has no hit."),
            session,
        );
    }
    rect.cut_left(2.0 * GAP);
    paint::caption(
        ui.painter(),
        rect.cut_bottom(15.0),
        Align2::LEFT_CENTER,
        "A dot marks what this step has of its own.",
    );
    rect.cut_top(8.0);
    let mut buttons = rect.with_height(26.0);
    let clear = Button::text("Clear step", "Gives this step back to the array.")
        .enabled(cells[step].is_edited());
    if clear.show(ui, buttons.cut_left(84.0)).clicked() {
        session.clear_step(lane, column);
    }
    buttons.cut_left(4.0);
    let close = Button::text("Close", "Shows the lane's controls again (Escape).")
        .show(ui, buttons.cut_left(60.0));
    if close.clicked() || ui.input(|input| input.key_pressed(Key::Escape)) {
        session.step = None;
    }
}
