//! Shows the menu that sets the meter of the Internal clock.

use egui::{Grid, Popup, PopupCloseBehavior, Rect, Ui};

use crate::editor::controls::Button;
use crate::editor::document::{Document, timing};
use crate::editor::session::Session;
use crate::sequencer::Meter;

const TOPS_IN_A_ROW: i32 = 8;
const MOST_TOP: i32 = 32;
const BOTTOMS: [i32; 5] = [2, 4, 8, 16, 32];

pub fn show(ui: &Ui, rect: Rect, session: &mut Session) {
    let meter = timing::meter(&session.document);
    let Meter { top, bottom } = meter;
    let text = meter.to_string();
    let help = "The time signature for the Internal clock and for exports.";
    let button = Button::menu("Meter", &text, help)
        .enabled(timing::has_own_clock(&session.document))
        .show(ui, rect);
    let menu = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    menu.show(|ui| {
        Grid::new("meter").min_col_width(26.0).show(ui, |ui| {
            for other in 1..=MOST_TOP {
                if ui
                    .selectable_label(other == top, other.to_string())
                    .clicked()
                {
                    set_meter(&mut session.document, Meter::new(other, bottom));
                }
                if other % TOPS_IN_A_ROW == 0 {
                    ui.end_row();
                }
            }
        });
        ui.separator();
        ui.horizontal(|ui| {
            for other in BOTTOMS {
                if ui
                    .selectable_label(other == bottom, format!("/{other}"))
                    .clicked()
                {
                    set_meter(&mut session.document, Meter::new(top, other));
                }
            }
        });
    });
}

fn set_meter(document: &mut Document, meter: Meter) {
    document.change("the meter", |patch| {
        patch.arrangement.clock_meter = Some(meter)
    });
}
