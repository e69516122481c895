//! Draws the index, integer and residue rows, and under them each column's step and edit.

use std::ops::Range;

use egui::{
    Align2, Color32, CursorIcon, FontId, Id, Painter, Pos2, Rect, Role, Sense, Stroke, StrokeKind,
    Ui, WidgetInfo, pos2, vec2,
};

use super::Picture;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::panels::step_gestures;
use crate::editor::session::Session;
use crate::euclid::Column;
use crate::patch::describe_field;
use crate::sequencer::EditField;

const ROWS: usize = 5;
const NARROWEST_COLUMN: f32 = 34.0;
const NARROWEST_NOTE_COLUMN: f32 = 46.0;
const PLATE_RADIUS: f32 = 4.0;
const DIGIT_WIDTH: f32 = 7.2;

pub fn columns_that_fit(picture: &Picture, width: f32) -> usize {
    let digits = picture
        .columns
        .iter()
        .map(|column| integer_text(column.integer).chars().count())
        .max()
        .unwrap_or(1);
    let has_notes = picture.lane.cells[0].decision.degree.is_some();
    let narrowest = if has_notes {
        NARROWEST_NOTE_COLUMN
    } else {
        NARROWEST_COLUMN
    };
    let column_width = (digits as f32 * DIGIT_WIDTH + 17.0).max(narrowest);
    ((width / column_width) as usize).clamp(2, picture.columns.len())
}

pub fn show(
    ui: &Ui,
    labels: Rect,
    rect: Rect,
    picture: &Picture,
    shown: Range<usize>,
    session: &mut Session,
) {
    row_labels(ui, labels, picture);
    let painter = ui.painter();
    let width = rect.width() / shown.len() as f32;
    let response = ui.interact(rect, Id::unique("table"), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "Columns of the array"));
    let index_at =
        |point: Pos2| (shown.start + ((point.x - rect.left()) / width) as usize).min(shown.end - 1);
    let step_at = |point| {
        picture
            .cell(&picture.columns[index_at(point)])
            .map(|(step, _)| step)
    };
    step_gestures::handle(
        ui,
        &response,
        session.view.lane,
        picture.lane,
        step_at,
        width,
        session,
    );
    if let Some(index) = response.hover_pos().map(index_at) {
        let before = index.checked_sub(1).map(|before| picture.columns[before]);
        response.on_hover_cursor(CursorIcon::PointingHand);
        session.messages.hint = Some(explain(picture, &picture.columns[index], before));
    }
    for (slot, index) in shown.enumerate() {
        let area = Rect::from_min_size(
            pos2(rect.left() + width * slot as f32, rect.top()),
            vec2(width, rect.height()),
        );
        // The marks stand between the columns, clear of their plates.
        let plate = area.shrink2(vec2((width * 0.1).clamp(5.0, 14.0), 0.0));
        let has_left_neighbour = slot > 0;
        paint_column(
            painter,
            area,
            plate,
            picture,
            index,
            has_left_neighbour,
            session.focus.step,
        );
    }
}

/// `index` is a place in the picture's columns, and `selected` is the selected step's column.
fn paint_column(
    painter: &Painter,
    area: Rect,
    plate: Rect,
    picture: &Picture,
    index: usize,
    has_left_neighbour: bool,
    selected: Option<u32>,
) {
    let column = &picture.columns[index];
    if picture.is_hit(column) {
        let share = theme::STRONGEST_TINT * (0.7 + 0.3 * picture.flash(column));
        painter.rect_filled(plate, PLATE_RADIUS, theme::tint(picture.colour, share));
    }
    let playing = picture.playhead().map(|playhead| playhead as usize);
    if playing == Some(index) {
        let stroke = Stroke::new(1.5, theme::TEXT);
        painter.rect_stroke(plate, PLATE_RADIUS, stroke, StrokeKind::Inside);
    }

    let cells = cells(area, picture);
    let [
        index_cell,
        integer_cell,
        residue_cell,
        step_cell,
        edit_cell,
        ref second_cells @ ..,
    ] = cells[..]
    else {
        return;
    };
    for (row, &place) in picture.second_rows.iter().zip(second_cells) {
        if let Some((_, cell)) = picture.cell(column)
            && let Some(text) = row.text(cell, picture)
        {
            let ink = if cell.decision.is_hit {
                picture.colour
            } else {
                theme::DIM
            };
            number(painter, place, text, theme::strong(11.0), ink);
        }
    }
    let dim_number = |cell, text| number(painter, cell, text, theme::regular(11.5), theme::DIM);
    dim_number(index_cell, signed(column.index));
    dim_number(integer_cell, integer_text(column.integer));
    paint_residue(painter, residue_cell, picture, column);
    if has_left_neighbour {
        let mark = picture.columns[index - 1].mark(*column);
        paint_comparison(painter, residue_cell, mark, picture.colour);
    }
    if let Some(step) = picture.step_of(column) {
        paint_step(painter, step_cell, step);
    }
    if let Some((_, cell)) = picture.cell(column)
        && cell.is_edited()
    {
        paint_edit(painter, edit_cell, cell.decision.edit.hit(), picture.colour);
    }
    if selected.map(i64::from) == Some(column.index) {
        let stroke = Stroke::new(1.5, picture.colour);
        painter.rect_stroke(plate, PLATE_RADIUS, stroke, StrokeKind::Outside);
    }
}

fn paint_residue(painter: &Painter, cell: Rect, picture: &Picture, column: &Column) {
    let ink = if picture.is_hit(column) {
        picture.colour
    } else if column.index < 0 {
        theme::DIM
    } else {
        theme::TEXT
    };
    let text = column.residue.to_string();
    number(painter, cell, text, theme::strong(13.0), ink);
    if picture.gcd_column == Some(column.index) {
        let width = if column.residue > 9 { 24.0 } else { 18.0 };
        let ring = Rect::from_center_size(cell.center(), vec2(width, 17.0));
        painter.rect_stroke(ring, 9.0, Stroke::new(1.0, theme::TEXT), StrokeKind::Inside);
    }
}

fn paint_comparison(painter: &Painter, residue_cell: Rect, mark: char, colour: Color32) {
    let place = residue_cell.left_center() - vec2(0.0, 0.5);
    let draw = |font, ink| painter.text(place, Align2::CENTER_CENTER, mark, font, ink);
    if mark == '>' {
        draw(theme::strong(13.0), colour);
    } else {
        draw(theme::regular(11.0), theme::DIM);
    }
}

fn paint_step(painter: &Painter, cell: Rect, step: usize) {
    let text = (step + 1).to_string();
    if step == 0 {
        // The badge marks where the lane's lap begins, which is what Rotation moves.
        let badge = Rect::from_center_size(cell.center(), vec2(18.0, 13.0));
        painter.rect_filled(badge, 3.0, theme::TEXT);
        number(painter, cell, text, theme::strong(11.0), theme::BACKGROUND);
    } else {
        number(painter, cell, text, theme::regular(11.0), theme::DIM);
    }
}

fn paint_edit(painter: &Painter, cell: Rect, hit: Option<bool>, colour: Color32) {
    let sign = match hit {
        Some(true) => "+",
        Some(false) => "−",
        None => "•",
    };
    let badge = Rect::from_center_size(cell.center(), vec2(18.0, 12.0));
    painter.rect_filled(badge, 3.0, colour);
    let place = cell.translate(vec2(0.0, -0.5));
    number(
        painter,
        place,
        sign.into(),
        theme::strong(12.0),
        theme::BACKGROUND,
    );
}

fn cells(mut area: Rect, picture: &Picture) -> Vec<Rect> {
    area = area.shrink2(vec2(0.0, 1.0));
    let rows = ROWS + picture.second_rows.len();
    let height = area.height() / rows as f32;
    (0..rows).map(|_| area.cut_top(height)).collect()
}

fn number(painter: &Painter, cell: Rect, text: String, font: FontId, ink: Color32) {
    painter.text(cell.center(), Align2::CENTER_CENTER, text, font, ink);
}

fn row_labels(ui: &Ui, rect: Rect, picture: &Picture) {
    let array = picture.pattern.array;
    let formula = picture.pattern.array.sequence().formula();
    let rows = [
        (
            "index",
            "i".to_owned(),
            "Numbers the columns, one for each step, from 0. Column −1 never plays: it is only \
             there for column 0 to be compared with.",
        ),
        (
            "integer",
            formula.into(),
            "The count that the rhythm is made from. With the Euclid sequence it goes up by Hits \
             (k) in each column. Other sequences multiply their own numbers by k.",
        ),
        (
            "residue",
            format!("mod {}", array.n()),
            "The residue is what remains after dividing the number above by Steps (N). A > marks \
             where it falls. That is called a descent, and makes a hit.",
        ),
        (
            "step",
            format!(
                "i {} {}",
                if picture.rotation < -1 { '−' } else { '+' },
                (picture.rotation + 1).abs()
            ),
            "Which step of the lane plays this column. Rotation and Drift slide this row along.",
        ),
        (
            "edit",
            String::new(),
            "Your changes to each step: + is a hit that you added, and − one that you removed. A • \
             marks a step with its own settings, such as velocity.",
        ),
    ];
    let rows = rows
        .into_iter()
        .chain(picture.second_rows.iter().map(|row| row.label()));
    for (cell, (name, formula, help)) in cells(rect, picture).into_iter().zip(rows) {
        let cell = cell.with_max_x(cell.right() - 6.0);
        let taken = paint::text(
            ui.painter(),
            cell,
            Align2::LEFT_CENTER,
            name,
            theme::regular(11.0),
            theme::TEXT,
        );
        paint::caption(
            ui.painter(),
            cell.with_min_x(taken.right()),
            Align2::RIGHT_CENTER,
            &formula,
        );
        paint::describe(ui, cell, name, help);
    }
}

fn explain(picture: &Picture, column: &Column, before: Option<Column>) -> String {
    let Column {
        index,
        integer,
        residue,
    } = *column;
    let sum = format!(
        "Column {}: {} mod {} = {residue}.",
        signed(index),
        signed(integer),
        picture.pattern.array.n()
    );
    let (Some(before), Some(step)) = (before, picture.step_of(column)) else {
        return format!("{sum} It is only here for column 0 to be compared with.");
    };
    let kind = if before.residue > residue {
        "a descent"
    } else {
        "no descent"
    };
    let plays = if picture.is_hit(column) {
        "hit"
    } else {
        "rest"
    };
    let field = |(field, value)| {
        format!(
            " {} {}.",
            EditField::NAMES[field as usize],
            describe_field(field).0.show(value)
        )
    };
    let edit: String = picture
        .cell(column)
        .iter()
        .flat_map(|(_, cell)| cell.decision.edit.fields())
        .map(field)
        .collect();
    let edit = if edit.is_empty() {
        edit
    } else {
        format!(" Edited:{edit}")
    };
    format!(
        "{sum} {} {} {residue} is {kind}. Step {} plays this column, as a {plays}.{edit}",
        before.residue,
        before.mark(*column),
        step + 1
    )
}

fn signed(number: i64) -> String {
    number.to_string().replace('-', "−")
}

/// Cubes and Fibonacci numbers outgrow any column; the tooltip has them in full.
fn integer_text(integer: i64) -> String {
    if integer < 1_000_000 {
        signed(integer)
    } else {
        format!("{:.1e}", integer as f64)
    }
}
