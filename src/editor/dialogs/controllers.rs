//! Lists the learned controllers, with their modes and ranges.

use egui::{Align2, Popup, Rect, ScrollArea, Ui, vec2};

use super::buttons::{Pressed, two_buttons};
use crate::editor::control::Control;
use crate::editor::controls::{Button, Field, menu_item};
use crate::editor::drawing::layout::Cut;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;
use crate::patch::Mode;

const LIST_HEIGHT: f32 = 320.0;
const ROW_HEIGHT: f32 = 24.0;

/// Returns false once the dialog is dismissed.
pub fn show(ui: &mut Ui, session: &mut Session) -> bool {
    ui.heading("Controllers");
    ui.weak(
        "To link a MIDI knob, right-click any control. It then moves between the two values here.",
    );
    ScrollArea::vertical()
        .max_height(LIST_HEIGHT)
        .show(ui, |ui| {
            let count = session.document.arrangement().controllers.list.len();
            let removed = (0..count).filter(|&place| row(ui, place, session)).last();
            if let Some(place) = removed {
                session.document.change("removing a controller", |patch| {
                    patch.arrangement.controllers.list.remove(place);
                });
            }
        });
    let pressed = two_buttons(ui, "Done", "Make this the default for new instances");
    if pressed == Some(Pressed::Other) {
        let list = session.document.arrangement().controllers.clone();
        session.library.make_default_controllers(list);
    }
    pressed.is_none()
}

/// Returns true if the controller is to be removed.
fn row(ui: &mut Ui, place: usize, session: &mut Session) -> bool {
    let controller = session.document.arrangement().controllers.list[place];
    let (_, mut row) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    // The row has a child `Ui` of its own, as a text box would move the next row down.
    let ui = &mut ui.new_child(egui::UiBuilder::new().max_rect(row));
    let name = format!("Remove controller {}", place + 1);
    let remove = Button::text(&name, "Undo brings it back.")
        .showing("Remove")
        .show(ui, row.cut_right(64.0));
    row.cut_right(12.0);
    mode_menu(ui, row.cut_right(100.0), place, session);
    row.cut_right(12.0);
    paint::caption(
        ui.painter(),
        row.cut_left(124.0),
        Align2::LEFT_CENTER,
        &controller.knob.name(),
    );
    let parameter = controller.parameter.name();
    paint::text(
        ui.painter(),
        row.cut_left(146.0),
        Align2::LEFT_CENTER,
        parameter,
        theme::strong(theme::BODY),
        theme::TEXT,
    );
    let width = (row.width() - 22.0) / 2.0;
    let end = |which| {
        Field::new(Control::End {
            place,
            which,
            kind_of: controller.parameter,
        })
    };
    end(0).show(ui, row.cut_left(width), session);
    paint::caption(
        ui.painter(),
        row.cut_left(22.0),
        Align2::CENTER_CENTER,
        "to",
    );
    end(1).show(ui, row, session);
    remove.clicked()
}

fn mode_menu(ui: &Ui, rect: Rect, place: usize, session: &mut Session) {
    let controller = session.document.arrangement().controllers.list[place];
    let name = format!("Controller {} mode", place + 1);
    let chosen = Mode::NAMES[controller.mode as usize];
    let button = Button::menu(&name, chosen, help(controller.mode)).show(ui, rect);
    Popup::menu(&button).show(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let suits = |mode: &&Mode| {
            !controller.knob.is_note() || matches!(mode, Mode::Absolute | Mode::Toggle)
        };
        for &mode in Mode::ALL.iter().filter(suits) {
            let item = menu_item(ui, Mode::NAMES[mode as usize], mode == controller.mode);
            if item.on_hover_text(help(mode)).clicked() {
                session.document.change("a controller's mode", |patch| {
                    patch.arrangement.controllers.list[place].mode = mode;
                });
            }
        }
    });
}

fn help(mode: Mode) -> &'static str {
    match mode {
        Mode::Absolute => {
            "The value jumps to wherever your knob is. A button is on while you hold it."
        }
        Mode::Pickup => {
            "Nothing changes until your knob reaches the current value, so there is no jump."
        }
        Mode::Relative => "For an endless encoder that sends 1 for up and 127 for down.",
        Mode::Offset => "For an endless encoder that sends 65 for up and 63 for down.",
        Mode::Toggle => {
            "Each press of your button switches between the two values, such as off and on."
        }
    }
}
