//! Draws the button that makes a lane melodic, which asks before it replaces a sample.

use egui::{Popup, Rect, Ui};

use crate::editor::actions::tunes;
use crate::editor::controls::{Button, menu_item};
use crate::editor::drawing::layout::Cut;
use crate::editor::session::Session;

const HELP: &str = "Turns this lane into a bass line or a melody in the song's key, on its own \
    MIDI channel. A built-in drum is replaced by a tuned sound.";

pub fn button(ui: &Ui, mut rect: Rect, session: &mut Session) {
    let Session {
        document, messages, ..
    } = session;
    let lane = session.view.lane;
    rect.cut_top(13.0);
    let button = Button::text("Make melodic", HELP).enabled(!tunes::is_melodic(document, lane));
    let button = button.show(ui, rect.with_height(26.0));
    if !tunes::has_unpitched_sample(document, lane) {
        if button.clicked() {
            tunes::make_melodic(document, messages, lane, false);
        }
        return;
    }
    Popup::menu(&button).show(|ui| {
        let sample = document.patch().sources[lane].name().to_owned();
        let tuned = document.patch().tuned_sound_for(lane).name();
        ui.weak("Descent does not know this sample's note.");
        let choices = [
            (format!("Keep {sample}, and play the tune with it"), false),
            (format!("Replace it with {tuned}"), true),
        ];
        for (choice, replaces_sample) in choices {
            if menu_item(ui, &choice, false).clicked() {
                tunes::make_melodic(document, messages, lane, replaces_sample);
            }
        }
    });
}
