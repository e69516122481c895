//! Draws the Record button, which says what it waits for.

use egui::{Align2, Rect, Ui, vec2};

use crate::editor::controls::Button;
use crate::editor::drawing::icons::Icon;
use crate::editor::drawing::{paint, theme};
use crate::editor::session::Session;

const HELP: &str = "Records what you play into the scene that you are editing (R). Start playback, \
    then play MIDI notes, or the keys A S D F G H J K for lanes 1 to 8.";
/// The caption can reach left over the buttons of undo, which have none.
const WAITING_WIDTH: f32 = 96.0;

pub fn show(ui: &Ui, rect: Rect, session: &mut Session) {
    let waits_for = session.recording.waits_for(&session.document);
    let colour = if waits_for.is_some() {
        theme::WARNING
    } else {
        theme::ERROR
    };
    let button =
        Button::icon(Icon::Record, "Record", HELP).lit(session.recording.is_on().then_some(colour));
    if button.show(ui, rect).clicked() {
        session
            .recording
            .toggle(&mut session.document, &mut session.messages);
    }
    let above = Rect::from_min_size(rect.min - vec2(0.0, 15.0), vec2(rect.width(), 14.0));
    let Some(waits_for) = waits_for else {
        paint::caption(ui.painter(), above, Align2::CENTER_CENTER, "Rec");
        return;
    };
    let text = format!("Waits for {waits_for}");
    let place = above.with_min_x(above.right() - WAITING_WIDTH);
    paint::text(
        ui.painter(),
        place,
        Align2::RIGHT_CENTER,
        &text,
        theme::regular(theme::SMALL),
        colour,
    );
    paint::describe(ui, place, &text, "Recording begins when the clock runs.");
}
