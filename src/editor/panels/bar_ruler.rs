//! Draws the switch that gives all rows the same bars, and the ruler that they then share.

use egui::{Align2, Popup, Rect, Stroke, Ui, vec2};

use crate::editor::controls::{Button, Switch, menu_item};
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::shown_bars::ShownBars;
use crate::editor::drawing::snapshot::Snapshot;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::state::View;

/// Two bars of sixteenths are as many as fit with room to click them.
const FIRST_BARS: u8 = 2;
/// Beats that are closer than this many points get no lines.
const NARROWEST_BEAT: f32 = 12.0;
const NUMBER_HEIGHT: f32 = 16.0;

pub fn switch(ui: &Ui, rect: Rect, session: &mut Session) {
    let is_on = session.view.row_bars.is_some();
    let switch = Switch {
        label: "Bars",
        help: "Lines all rows up on the same bars, so that you see where a lane of 7 steps meets \
               the kick. While it is off, each row shows its own pattern once.",
        is_on,
        colour: theme::TEXT,
    };
    if switch.show(ui, rect).clicked() {
        session.change_view(|view| view.row_bars = (!is_on).then_some(FIRST_BARS));
    }
}

/// Draws the bars and the beats down through `rect`, with the bars' numbers at its foot.
pub fn lines(ui: &Ui, rect: Rect, shown: &ShownBars, snapshot: &Snapshot) {
    let painter = ui.painter();
    let x_of = |beats| shown.x_of(beats, rect) - 1.0;
    let beside_rows = rect.top()..=rect.bottom() - NUMBER_HEIGHT;
    for bar in shown.bars.clone() {
        let line = snapshot.bars.line(bar);
        painter.vline(x_of(line), rect.y_range(), Stroke::new(1.0, theme::DIM));
        let mut foot = rect.with_min_x(x_of(line) + 5.0);
        let number = (bar + 1).to_string();
        paint::caption(
            painter,
            foot.cut_bottom(NUMBER_HEIGHT),
            Align2::LEFT_CENTER,
            &number,
        );
        if x_of(line + 1.0) - x_of(line) < NARROWEST_BEAT {
            continue;
        }
        for beat in 1..snapshot.bars.length.ceil() as u32 {
            let x = x_of(line + f64::from(beat));
            painter.vline(x, beside_rows.clone(), Stroke::new(1.0, theme::FAINT));
        }
    }
}

/// Says which bars are shown, and while the song is stopped turns to others.
pub fn pager(
    ui: &Ui,
    mut row: Rect,
    shown: &ShownBars,
    session: &mut Session,
    snapshot: &Snapshot,
) {
    let (first, end) = (shown.bars.start, shown.bars.end);
    let is_stopped = snapshot.position.is_none();
    // The rows stay where the song stops, so that what was just heard can be edited.
    if !is_stopped {
        session.focus.bar = first;
    }
    let earlier = Button::icon(
        Icon::Previous,
        "Earlier bars",
        "Shows the bars before these.",
    );
    let earlier = earlier.enabled(is_stopped && first > 0);
    if earlier.show(ui, row.cut_left(20.0)).clicked() {
        session.focus.bar = first - 1;
    }
    let later = Button::icon(Icon::Next, "Later bars", "Shows the bars after these.");
    if later
        .enabled(is_stopped)
        .show(ui, row.cut_right(20.0))
        .clicked()
    {
        session.focus.bar = end;
    }
    let text = match end - first {
        1 => format!("Bar {end}"),
        _ => format!("Bars {}–{end}", first + 1),
    };
    let help = "Choose how many bars the rows show. They follow the song while it plays.";
    let menu = Button::menu("Shown bars", &text, help).show(ui, row.shrink2(vec2(2.0, 0.0)));
    Popup::menu(&menu).show(|ui| {
        for bars in View::ROW_BARS {
            let name = format!("{bars} at a time");
            if menu_item(ui, &name, session.view.row_bars == Some(bars)).clicked() {
                session.change_view(|view| view.row_bars = Some(bars));
            }
        }
    });
}
