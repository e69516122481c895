//! Shows all the fields of the selected step.

use egui::{Align2, Key, Rect, Ui, vec2};

use super::groups::{GAP, control, heading};
use super::waveform::Waveform;
use crate::editor::actions::lanes;
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field, Toggle};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::panels::lane_rows;
use crate::editor::session::Session;
use crate::patch::Kind;
use crate::sequencer::EditField;

const KNOB_WIDTH: f32 = 78.0;
const PLATE_WIDTH: f32 = 62.0;

pub fn show(
    ui: &mut Ui,
    mut rect: Rect,
    column: u32,
    waveform: &mut Waveform,
    session: &mut Session,
    snapshot: &Snapshot,
) {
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
    let control_of = |field| Control::Step {
        lane,
        column,
        field,
    };
    let idle =
        |field| (field != EditField::Hit && !decision.is_hit).then_some("This step has no hit.");
    rect.cut_right(GAP);
    if decision.voicing.slice.is_some() {
        // Two lines of plates leave room for the waveform, in which the slice is chosen.
        let per_line = fields.len().div_ceil(2);
        let mut area = rect.cut_left(PLATE_WIDTH * per_line as f32);
        let height = area.height() / 2.0;
        for fields in fields.chunks(per_line) {
            let mut line = area.cut_top(height);
            for &&field in fields {
                let place = line.cut_left(PLATE_WIDTH);
                plate(ui, place, control_of(field), field, idle(field), session);
            }
        }
        rect.cut_left(GAP);
        waveform.choose_slice(ui, rect, control_of(EditField::Slice), session);
    } else {
        let width = KNOB_WIDTH.min(rect.width() / fields.len() as f32);
        for &field in fields {
            let (place, label) = (rect.cut_left(width), EditField::NAMES[field as usize]);
            control(ui, place, control_of(field), label, idle(field), session);
        }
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

fn plate(
    ui: &mut Ui,
    mut rect: Rect,
    id: Control,
    field: EditField,
    idle: Option<&str>,
    session: &mut Session,
) {
    let label = EditField::NAMES[field as usize];
    paint::caption(
        ui.painter(),
        rect.cut_top(14.0),
        Align2::CENTER_CENTER,
        label,
    );
    let place = rect.cut_top(23.0).shrink2(vec2(1.5, 0.0));
    if id.kind() == Kind::Switch {
        let colour = theme::LANE[session.view.lane];
        Toggle::new(id, &session.text(id), colour).show(ui, place, session);
    } else {
        Field::new(id).idle_because(idle).show(ui, place, session);
    }
}
